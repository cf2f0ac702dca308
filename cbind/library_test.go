package main

import (
	"cmp"
	"context"
	"debug/elf"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
)

// These tests use the library that make built, from the C programs in testdata.

func built(t testing.TB, path string) string {
	path, err := filepath.Abs(filepath.Join("../build", path))
	require.NoError(t, err)
	require.FileExists(t, path, "run make first")
	return path
}

func run(t testing.TB, cmd *exec.Cmd) string {
	t.Helper()
	out, err := cmd.CombinedOutput()
	require.NoError(t, err, "%s\n%s", cmd, out)
	return string(out)
}

var strict = []string{"-Wall", "-Wextra", "-Werror", "-I."}

// compile builds testdata/name.c against the library.
func compile(t testing.TB, name string, flags ...string) string {
	library, program := built(t, "lib/librealdim.so"), filepath.Join(t.TempDir(), name)
	run(t, exec.Command("cc", slices.Concat(strict, []string{
		"-g", "-pthread", "-o", program, "testdata/" + name + ".c",
		library, "-Wl,-rpath," + filepath.Dir(library), "-lgmp",
	}, flags)...))
	return program
}

// host runs a program in an empty folder, where nothing but the library's own place leads to the worker program.
func host(t testing.TB, program string, env []string, args ...string) string {
	ctx, cancel := context.WithTimeout(t.Context(), 5*time.Minute)
	defer cancel()
	cmd := exec.CommandContext(ctx, program, args...)
	cmd.Dir, cmd.Env = t.TempDir(), append([]string{"PATH=/nonexistent"}, env...)
	return run(t, cmd)
}

func runCases(t *testing.T, program string, env ...string) {
	cases := strings.Fields(host(t, program, env))
	require.NotEmpty(t, cases)
	for _, name := range cases {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			require.Empty(t, host(t, program, env, name), "the library must print nothing")
		})
	}
}

func TestFeatures(t *testing.T) { runCases(t, compile(t, "features", "-fsanitize=address")) }
func TestErrors(t *testing.T)   { runCases(t, compile(t, "faults", "-fsanitize=address")) }

func TestHosts(t *testing.T) {
	libraries, err := open(t, "bin/realdim-worker").ImportedLibraries()
	require.NoError(t, err)
	flint := libraries[slices.IndexFunc(libraries, func(name string) bool { return strings.HasPrefix(name, "libflint") })]
	decoy := filepath.Join(t.TempDir(), flint)
	run(t, exec.Command("cc", "-shared", "-fPIC", "-Wl,-soname,"+flint, "-o", decoy, "testdata/decoy.c"))
	runCases(t, compile(t, "host", decoy), "LD_LIBRARY_PATH="+filepath.Dir(decoy))
}

func TestManyCallsLeaveNothingBehind(t *testing.T) {
	calls := cmp.Or(os.Getenv("REALDIM_TEST_CALLS"), "1000")
	t.Logf("%s calls from 8 threads:\n%s", calls, host(t, compile(t, "many"), nil, "soak", calls))
}

// BenchmarkKeptWorkers times parsing and solving a small system from C, with a pool.
func BenchmarkKeptWorkers(b *testing.B) {
	out := host(b, compile(b, "many"), nil, "time", strconv.Itoa(b.N))
	seconds, err := strconv.ParseFloat(strings.TrimSpace(out), 64)
	require.NoError(b, err)
	b.ReportMetric(0, "ns/op") // it would count the compiler
	b.ReportMetric(1000*seconds/float64(b.N), "ms/call")
}

func TestHeaderIsC99AndCxx17(t *testing.T) {
	check := slices.Concat(strict, []string{"-pedantic", "-fsyntax-only", "realdim.h"})
	run(t, exec.Command("cc", append([]string{"-std=c99", "-xc"}, check...)...))
	if _, err := exec.LookPath("c++"); err != nil && os.Getenv("CI") != "true" {
		t.Skip("there is no C++ compiler")
	}
	run(t, exec.Command("c++", append([]string{"-std=c++17", "-xc++"}, check...)...))
}

func open(t *testing.T, path string) *elf.File {
	file, err := elf.Open(built(t, path))
	require.NoError(t, err)
	t.Cleanup(func() { require.NoError(t, file.Close()) })
	return file
}

func TestExportsAreTheDocumentedFunctions(t *testing.T) {
	header, err := os.ReadFile("realdim.h")
	require.NoError(t, err)
	var documented, exported []string
	for _, match := range regexp.MustCompile(`\*/\n\w[\w *]*\b(realdim_\w+)\(`).FindAllSubmatch(header, -1) {
		documented = append(documented, string(match[1]))
	}

	library := open(t, "lib/librealdim.so")
	symbols, err := library.DynamicSymbols()
	require.NoError(t, err)
	for _, symbol := range symbols {
		if symbol.Section != elf.SHN_UNDEF {
			exported = append(exported, symbol.Name)
		}
	}
	require.ElementsMatch(t, documented, exported)

	soname, err := library.DynString(elf.DT_SONAME)
	require.NoError(t, err)
	require.Equal(t, []string{"librealdim.so.0"}, soname)
}

func TestHostsLinkNoEngine(t *testing.T) {
	for _, path := range []string{"lib/librealdim.so", "bin/realdim"} {
		libraries, err := open(t, path).ImportedLibraries()
		require.NoError(t, err)
		require.NotRegexp(t, "flint|msolve|neogb|gmp|mpfr", strings.Join(libraries, " "), path)
	}
}
