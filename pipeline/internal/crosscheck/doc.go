// Package crosscheck holds only tests. They compare the methods with known dimensions, with theorems, with one another,
// and with QEPCAD and Singular.
//
// REALDIM_TEST_LONG=1 selects their long versions, and REALDIM_TEST_QEPCAD=N compares N systems with QEPCAD.
// A test whose peer is not installed is skipped, unless CI=true. The flag -rapid.seed draws other systems.
package crosscheck
