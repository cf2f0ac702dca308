// Package crosscheck holds only tests. They compare the methods with known dimensions, with theorems, with one another,
// and with z3, QEPCAD and Singular. They also try each rule of the default method alone.
//
// REALDIM_TEST_LONG=1 selects the long versions of the tests on known sets. REALDIM_TEST_Z3, REALDIM_TEST_QEPCAD,
// REALDIM_TEST_GERMS, REALDIM_TEST_SPARSE and REALDIM_TEST_RULES each set the number of systems of one test.
// REALDIM_TEST_QUANTIFIERS, _IMAGES, _COUNTS and _REGIONS set the sizes of the checks of those questions.
// REALDIM_TEST_ANSWERS names a folder that keeps the answers of z3 and QEPCAD for later runs.
// A test whose peer is not installed is skipped, unless CI=true. The flag -rapid.seed draws other systems.
package crosscheck
