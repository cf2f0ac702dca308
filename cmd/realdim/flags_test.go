package main

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestTimesAndSizes(t *testing.T) {
	for s, want := range map[string]time.Duration{
		"90s": 90 * time.Second, "1h30m": 90 * time.Minute, "2.5": 2500 * time.Millisecond, "2d": 48 * time.Hour, "5min": 5 * time.Minute,
	} {
		got, err := parseTime(s)
		assert.NoError(t, err)
		assert.Equal(t, want, got)
	}
	for s, want := range map[string]int64{"8GiB": 8 << 30, "1.5g": 3 << 29, "500MB": 500e6, "64 KiB": 64 << 10, "4096": 4096} {
		got, err := parseSize(s)
		assert.NoError(t, err)
		assert.Equal(t, want, got)
	}
	for _, s := range []string{"", "0", "-1", "0s", "NaN", "inf", "1e30", "3 parsecs", "1,5", "1:30"} {
		_, err := parseTime(s)
		assert.Error(t, err, s)
		_, err = parseSize(s)
		assert.Error(t, err, s)
	}
}

func TestManualsDescribeExactlyTheFlags(t *testing.T) {
	want := captured(`^ +(?:-\w, )?(--\w+)`, new(run).command().Flags().FlagUsages())
	require.Contains(t, want, "--expression")
	for file, pattern := range map[string]string{
		"realdim.1":             `^\.TP\n\.B.*?(--\w+)`,
		"../../docs/command.md": "^\\| (?:`-\\w.*`, )?`(--\\w+)",
	} {
		text, err := os.ReadFile(file)
		require.NoError(t, err)
		assert.ElementsMatch(t, want, captured(pattern, strings.ReplaceAll(string(text), `\-`, "-")), file)
	}
}

func TestListsOfNames(t *testing.T) {
	variables := []string{"m[1,2]", "a,b", "c d"}
	assert.Equal(t,
		[]string{"x", "y", "m[1,2]", "a,b", "c d", "|e,(f|", "left arm", "", "g("},
		splitNames([]string{" x , y", "m[1, 2]", "a,b", "c d,|e,(f|,left arm,", "g("}, variables))
}

// A flag that is added later must take its place in one of these lists.
func TestNoRepeatIsDroppedInSilence(t *testing.T) {
	lists := map[string]func(*run) []string{
		"expression":  func(r *run) []string { return r.expressions },
		"vars":        func(r *run) []string { return r.variables },
		"at":          func(r *run) []string { return r.at },
		"near":        func(r *run) []string { return r.near },
		"onto":        func(r *run) []string { return r.onto },
		"parameter":   func(r *run) []string { return r.parameters },
		"axes":        func(r *run) []string { return r.axes },
		"plot":        func(r *run) []string { return r.plot },
		"certificate": func(r *run) []string { return r.certificate },
		"equations":   func(r *run) []string { return r.equations },
	}
	special := map[string][]string{"method": methods, "completion": shells, "tolerance": {"0.1", "0.2"}}
	valued := captured(`^ +(?:-\w, )?--([\w-]+) \S`, new(run).command().Flags().FlagUsages())
	require.Greater(t, len(valued), len(lists))
	for _, name := range valued {
		r, values := new(run), slices.Concat(special[name], []string{"1", "2"})[:2]
		require.NoError(t, r.command().ParseFlags([]string{"--" + name, values[0], "--" + name, values[1]}))
		if list := lists[name]; list != nil {
			assert.Equal(t, values, list(r), name)
		} else {
			assert.Equal(t, []string{fmt.Sprintf("--%s takes one value, so %s is used and %s is not", name, values[1], values[0])}, r.overridden)
		}
	}
	assert.Equal(t, outcome{0, "0\n", "realdim: note: --seed takes one value, so 2 is used and 1 is not\n"}, realdim(t, "-e", "x", "--seed", "1", "--seed", "2"))
}
