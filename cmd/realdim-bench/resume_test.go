package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestSittingsAddUp(t *testing.T) {
	// It answers at its second sitting, and at no other.
	realdim := script(t, `while [ "$1" != --checkpoint ]; do shift; done; mkdir -p "$2"; echo >>"$2/runs"; sleep 0.1
		[ "$(wc -l <"$2/runs")" = 2 ] && echo '{"dimension": 3}' || echo '{"stats": {"primes": 1200}, "error": {"kind": "timeout"}}'`)
	out := t.TempDir()
	args := []string{"--methods", "fibers", "--rows", "p_4", "--out", out, "--checkpoint", t.TempDir(), "--realdim"}
	var runs []measurement
	for _, cell := range []string{"> 40, 1,200 primes done", "in 2 sittings", "in 2 sittings"} {
		table, err := bench(t, append(args, realdim)...)
		require.NoError(t, err)
		require.Contains(t, table, cell)
		runs = append(runs, saved(t, out).Rows[0].Measurements["fibers"])
	}
	require.Equal(t, right, runs[1].Verdict)
	require.GreaterOrEqual(t, runs[1].Seconds, runs[0].Seconds+0.1)
	require.Equal(t, runs[1], runs[2])

	_, err := bench(t, append(args, script(t, "exit 1"))...)
	require.ErrorContains(t, err, "was begun with commit")
}

func TestTheCommitIgnoresTheManual(t *testing.T) {
	if _, err := exec.LookPath("git"); err != nil && os.Getenv("CI") != "true" {
		t.Skip(err)
	}
	checkout := t.TempDir()
	program := filepath.Join(checkout, "build", "realdim")
	require.NoError(t, writeFiles(filepath.Dir(program), nil))
	commit := func(folder, file string) string {
		require.NoError(t, writeFiles(filepath.Join(checkout, folder), map[string]string{file: "text"}))
		cmd := exec.Command("sh", "-c", "git init -q && git add -A && git -c user.name=test -c user.email=test commit -qm change")
		cmd.Dir = checkout
		out, err := cmd.CombinedOutput()
		require.NoError(t, err, string(out))
		return commitOf(t.Context(), program)
	}
	first := commit(".", "a.go")
	require.Regexp(t, "^[0-9a-f]{10}$", first)
	require.Equal(t, []string{first, first}, []string{commit("docs", "chart.svg"), commit(".", "README.md")})
	second := commit("package", "b.go")
	require.NotEqual(t, first, second)
	require.NoError(t, writeFiles(checkout, map[string]string{"a.go": "edited"}))
	require.Contains(t, commitOf(t.Context(), program), second+"-changed-")
}
