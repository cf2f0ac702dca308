package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"realdim/flint"
)

func squeeze(text string) string { return strings.Join(strings.Fields(text), " ") }

func TestAFolderIsRunAndSummedUp(t *testing.T) {
	folder, out := filepath.Join(t.TempDir(), "mine"), t.TempDir()
	require.NoError(t, writeFiles(folder, map[string]string{
		"index.tsv": "dimension\tname\tfile\targs\n2\ta\n>=0\tb\tb.txt\n>=0\tc\n7\td\ta.ms\t--at 'x=1, y=2'\n",
		"a.ms":      "2", "b.txt": "3", "c.ms": "-1",
	}))
	realdim := script(t, `for a; do [ "$a" = "x=1, y=2" ] && d=7; done; echo "{\"dimension\": ${d:-$(cat)}}"`)
	table, err := bench(t, "--realdim", realdim, "--out", out, "--methods", "auto", "--folders", folder)
	require.ErrorIs(t, err, errNotRight)
	require.Contains(t, squeeze(table), "| mine | auto | 3 of 4 | 1 | 0 |")
	require.Equal(t, "answered -1, not >=0", saved(t, out).Rows[2].Measurements["auto"].Message)
}

func TestBadIndexes(t *testing.T) {
	for index, message := range map[string]string{
		"name dimension\n":                   "index.tsv:1: the columns",
		"name\tdimension\na\tone":            `index.tsv:2: the dimension "one"`,
		"name\tdimension\nb\t1":              "b.ms",
		"name\tdimension\na\t1\n\na\t1":      "index.tsv:4: a is listed twice",
		"name\tdimension\targs\na\t1\t-e 'x": "not closed",
	} {
		folder := t.TempDir()
		require.NoError(t, writeFiles(folder, map[string]string{"index.tsv": index, "a.ms": "x"}))
		_, err := readFolder(folder)
		require.ErrorContains(t, err, message)
	}
}

func TestExportedRowsAreReadBack(t *testing.T) {
	folder, want := t.TempDir(), []instance{mustGenerate(t, "posed_dyads_5", 1), mustGenerate(t, "p_4", 1)}
	require.NoError(t, export(folder, want))
	got, err := readFolder(folder)
	require.NoError(t, err)
	want[0].folder, want[1].folder = filepath.Base(folder), filepath.Base(folder)
	require.Equal(t, want, got)
}

func TestThePeersGetTheSameConditions(t *testing.T) {
	C, err := readConjunction(instance{text: "a,b\n0\n-a^2*3 + (b-1)^2/(-2) <\n 0.25*b, a == b"})
	require.NoError(t, err)
	want := flint.MustParse("a,b", "-12*a^2-2*(b-1)^2-b", "a-b")
	require.Len(t, C.conditions, 2)
	for k, c := range C.conditions {
		require.True(t, want[k].Equal(c.g), c.g)
		require.Equal(t, []string{"<", "="}[k], c.relation)
	}
	for _, text := range []string{"a > 0", "a\n0\nb", "a\n0\n1/a", "a\n0\na/0", "a\n0\n0 < a < 1", "a\n0\na^a", "a\n0\nsqrt(a)", "a\n0\na > 0 or a"} {
		_, err := readConjunction(instance{text: text})
		require.ErrorIs(t, err, errUnread, text)
	}
}

func TestPublishing(t *testing.T) {
	docs, out := t.TempDir(), filepath.Join(t.TempDir(), "sizes")
	page := filepath.Join(docs, "page.md")
	const before, after = "<!-- realdim-bench other table -->\nkept\n<!-- end -->\n<!-- realdim-bench sizes growth -->", "<!-- end -->\nlast\n<!-- end -->\n"
	require.NoError(t, os.WriteFile(page, []byte(before+"\nstale\n"+after), 0o644))
	realdim := script(t, `grep -q x3 && echo '{"error": {"kind": "timeout"}}' || echo '{"dimension": 1}'`)
	_, err := bench(t, "--realdim", realdim, "--methods", "auto", "--rows", "sphere_2,sphere_3,sphere_4", "--out", out, "--publish", page)
	require.NoError(t, err)
	text, err := os.ReadFile(page)
	require.NoError(t, err)
	middle := strings.TrimSuffix(strings.TrimPrefix(string(text), before), after)
	require.Regexp(t, `^\| family .* \| sphere \| 2: [0-9.]+; 3: > 40 \| Seed 1; realdim at commit unknown-.*\(sizes.svg\)$`, squeeze(middle))
	require.FileExists(t, filepath.Join(docs, "sizes.svg"))
}
