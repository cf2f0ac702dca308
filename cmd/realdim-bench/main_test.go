package main

import (
	"encoding/xml"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
)

func bench(t *testing.T, args ...string) (string, error) {
	var out strings.Builder
	cmd := newCommand()
	cmd.SetArgs(args)
	cmd.SetOut(&out)
	cmd.SetErr(io.Discard)
	err := cmd.ExecuteContext(t.Context())
	return out.String(), err
}

// script stands in for realdim.
func script(t *testing.T, body string) string {
	path := filepath.Join(t.TempDir(), "realdim")
	require.NoError(t, os.WriteFile(path, []byte("#!/bin/sh\n"+body+"\n"), 0o755))
	return path
}

func saved(t *testing.T, folder string) results {
	r := results{Seed: 1}
	require.NoError(t, r.load(filepath.Join(folder, "results.json")))
	return r
}

func TestSmallRowsHaveTheDimensionsClaimed(t *testing.T) {
	folder := t.TempDir()
	out, err := exec.Command("go", "build", "-o", folder, "../realdim", "../realdim-worker").CombinedOutput()
	require.NoError(t, err, string(out))
	_, err = bench(t, "--realdim", filepath.Join(folder, "realdim"), "--out", folder, "--methods", "auto,fibers", "--limit", "5m",
		"--rows", "p_3,p_4,b_3,s_1_2,s_2_2,s_2_3,d_2_3,d_3_2")
	require.NoError(t, err)
	r := saved(t, folder)
	require.Len(t, r.Rows, 8)
	for _, row := range r.Rows {
		require.Equal(t, right, row.Measurements["auto"].Verdict, row.Name)
		require.Equal(t, right, row.Measurements["fibers"].Verdict, row.Name)
	}

	var rows []string
	for _, l := range ladders {
		rows = append(rows, fmt.Sprintf("%s_%d", l.name, l.least), fmt.Sprintf("%s_%d", l.name, max(l.least+1, 3)))
	}
	table, err := bench(t, "--realdim", filepath.Join(folder, "realdim"), "--out", folder, "--methods", "auto", "--limit", "5m",
		"--shuffle", "--rows", strings.Join(rows, ","))
	require.NoError(t, err, table)
	require.Contains(t, table, fmt.Sprintf("%d of %[1]d", len(rows)))
}

func TestPeersAnswerSmallRows(t *testing.T) {
	for _, c := range contenders {
		if c.peer == "" {
			continue
		}
		t.Run(c.name, func(t *testing.T) {
			if _, err := exec.LookPath(c.peer); err != nil && os.Getenv("CI") != "true" {
				t.Skip(err)
			}
			for _, name := range []string{"s_1_2", "d_2_2"} {
				m := measureOnce(t.Context(), options{peerLimit: time.Minute}, c, mustGenerate(t, name, 1))
				require.Equal(t, right, m.Verdict, "%s: %s", name, m.Message)
				require.Positive(t, m.Seconds)
			}
			for text, dimension := range map[string]int{"a_1,b\n0\n-a_1^2-b^2 = 1/2": -1, "x,y\n0\nx^2/4+y^2 <= 1, x >= 2.0, y != 1\n": 0} {
				for claim, want := range map[int]string{dimension: right, -1 - dimension: wrong} {
					if c.name == "realrad" && dimension == 0 {
						want = unread
					}
					m := measureOnce(t.Context(), options{peerLimit: time.Minute}, c, instance{text: text, dimension: claim})
					require.Equal(t, want, m.Verdict, "%s: %s", text, m.Message)
				}
			}
		})
	}
}

func TestVerdicts(t *testing.T) {
	for _, c := range []struct {
		body, limit, verdict, cell string
		err                        error
	}{
		{`echo '{"dimension": 3}'`, "1m", right, "total", nil},
		{`echo '{"dimension": 2}'`, "1m", wrong, "wrong", errNotRight},
		{`echo '{"dimension": null}'; exit 1`, "1m", failed, "failed", errNotRight},
		{`sleep 600`, "50ms", late, "> 0.050", nil},
	} {
		folder := t.TempDir()
		table, err := bench(t, "--realdim", script(t, c.body), "--out", folder, "--methods", "auto", "--rows", "p_4", "--limit", c.limit)
		require.ErrorIs(t, err, c.err)
		require.Equal(t, c.verdict, saved(t, folder).Rows[0].Measurements["auto"].Verdict)
		require.Contains(t, table, c.cell)
	}
}

func TestDescendantsAreMeasuredAndEnded(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("this needs /proc")
	}
	// The grandchild holds 16 MiB and uses all the processor time.
	const busy = `setsid awk 'BEGIN { s = "x"; for (i = 0; i < 24; i++) s = s s; while (1); }' & echo $!; wait`
	e := execute(t.Context(), limit{500 * time.Millisecond, true}, "", "sh", "-c", busy)
	require.True(t, e.late)
	require.Greater(t, e.time, 250*time.Millisecond)
	require.Greater(t, e.peakBytes, int64(16<<20))
	require.NoDirExists(t, "/proc/"+strings.TrimSpace(e.stdout))
}

func TestRunsMerge(t *testing.T) {
	first, second, both := t.TempDir(), t.TempDir(), t.TempDir()
	realdim := script(t, `echo "{\"dimension\": $ANSWER}"`)
	t.Setenv("ANSWER", "2")
	_, err := bench(t, "--realdim", realdim, "--out", first, "--methods", "auto,fibers", "--rows", "p_10,p_5")
	require.NoError(t, err)
	t.Setenv("ANSWER", "0")
	_, err = bench(t, "--realdim", realdim, "--out", second, "--methods", "fibers", "--rows", "b_4,p_5")
	require.ErrorIs(t, err, errNotRight)
	files := filepath.Join(first, "results.json") + "," + filepath.Join(second, "results.json")
	_, err = bench(t, "--methods", "none", "--load", files, "--out", both)
	require.NoError(t, err)

	var got []string
	for _, row := range saved(t, both).Rows {
		got = append(got, row.Name+" "+row.Measurements["auto"].Verdict+"/"+row.Measurements["fibers"].Verdict)
	}
	require.Equal(t, []string{"p_5 right/wrong", "p_10 right/right", "b_4 /right"}, got)
	_, err = bench(t, "--methods", "none", "--load", files, "--out", both, "--seed", "2")
	require.ErrorContains(t, err, "--seed 1, not 2")
	_, err = bench(t, "--methods", "none", "--load", files, "--out", both, "--shuffle")
	require.ErrorContains(t, err, "--shuffle=false")
	_, err = bench(t, "--realdim", script(t, "exit 1"), "--methods", "auto", "--rows", "p_4", "--load", files, "--out", both)
	require.ErrorContains(t, err, "cannot be merged")
}

func TestTableAndChart(t *testing.T) {
	r := results{Seed: 1}
	require.NoError(t, r.add(rowOf(mustGenerate(t, "p_6", 1), map[string]measurement{
		"fibers": {Verdict: right, Seconds: 0.5, PeakBytes: 3 << 20, Stats: &stats{FibersByDepth: []int{3, 1}, MaxDegree: 7}},
		"qepcad": {Verdict: late, Seconds: 30.1, LimitSeconds: 30},
	})))
	require.Contains(t, strings.Join(strings.Fields(r.table()), " "), "| p_6 | 6 | 4 | 2 | 3 1 (10 10 1) | 7 (292) | 786 | 18 | 0.50 | 3 | 1,572 | > 30 |")

	var chart struct {
		Paths []struct {
			Fill string `xml:"fill,attr"`
		} `xml:"path"`
	}
	require.NoError(t, xml.Unmarshal([]byte(r.chart()), &chart))
	fills := map[string]int{}
	for _, path := range chart.Paths {
		fills[path.Fill]++
	}
	require.Equal(t, 2, fills[styles["fibers"].colour], "the legend and the row")
	require.Equal(t, 1, fills["none"], "the stopped run")
}

func TestExport(t *testing.T) {
	folder := t.TempDir()
	_, err := bench(t, "--rows", "p_4,b_3,p_4", "--export", folder)
	require.NoError(t, err)
	index, err := os.ReadFile(filepath.Join(folder, "index.tsv"))
	require.NoError(t, err)
	require.Regexp(t, `^name\tdimension\twhy\tpaper_seconds\np_4\t3\t.+\t0.4\nb_3\t0\t.+\t\n$`, string(index))
	text, err := os.ReadFile(filepath.Join(folder, "b_3.ms"))
	require.NoError(t, err)
	require.Regexp(t, `^x1,x2,x3\n0\nx1\^2\*x2\^2\*x3\^2\+\S+\+8\n$`, string(text))
}

func TestBadUsage(t *testing.T) {
	for flags, message := range map[string]string{
		"--methods cad":                 "unknown method",
		"--rows q_3":                    "unknown row",
		"--folders .":                   "index.tsv",
		"--checkpoint c --runs 2":       "leave out --runs",
		"--publish main.go":             "no place for these results",
		"--limit 0":                     "must be positive",
		"--methods none":                "nothing to time",
		"--realdim ./missing":           "cannot run realdim",
		"--methods none --load main.go": "does not hold results",
	} {
		_, err := bench(t, append([]string{"--rows", "p_4", "--out", t.TempDir()}, strings.Fields(flags)...)...)
		require.ErrorContains(t, err, message, flags)
	}
}
