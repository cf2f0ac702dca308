package main

import (
	"os"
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
