package main

import (
	"encoding/json"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func several(t *testing.T, args ...string) outcome {
	slow := endless()
	return prepare(t, args...).withFile("circle", "x^2+y^2 = 1").withFile("point", "2*x = 1\ny = 3").
		withFile("empty", "x^2+y^2 < 0").withFile("typo", "x^2 + = 1").withFile("slow", slow[len(slow)-1]).run()
}

func TestSeveralFilesGetALineEach(t *testing.T) {
	assert.Equal(t, outcome{0, "circle: 1\nempty: -1\ncircle: 1\n", ""}, several(t, "circle", "empty", "circle", "--quiet"))
	assert.Equal(t, outcome{0, "point: 0\n  x = 1/2\n  y = 3\nempty: -1\n", ""}, several(t, "point", "empty", "--quiet", "--point"))
	assert.Equal(t, outcome{0, "circle: 0\npoint: -1\n", ""}, several(t, "circle", "point", "-e", "y = 0", "--quiet"))
	assert.Regexp(t, `^realdim: seed \d+\n$`, several(t, "circle", "empty").stderr)
}

func TestABadFileDoesNotStopTheRest(t *testing.T) {
	o := several(t, "typo", "absent", "circle", "--quiet")
	assert.Equal(t, exitUsage, o.code)
	assert.Equal(t, "typo: error (input)\nabsent: error (input)\ncircle: 1\n", o.stdout)
	assert.Regexp(t, `^realdim: typo:1:\d+: .*\nrealdim: cannot read absent: .*\n$`, o.stderr)
}

func TestLimitsApplyToEachFile(t *testing.T) {
	o := several(t, "slow", "circle", "--json", "--method", "fibers", "--jobs", "1", "--timeout", "2s")
	assert.Equal(t, exitLimit, o.code)
	assert.Contains(t, o.stderr, "realdim: slow: bounds so far")
	var reports []map[string]any
	for line := range strings.Lines(o.stdout) {
		var fields map[string]any
		require.NoError(t, json.Unmarshal([]byte(line), &fields))
		reports = append(reports, fields)
	}
	require.Len(t, reports, 2)
	assert.Equal(t, []any{"slow", nil, "circle", 1.0}, []any{reports[0]["file"], reports[0]["dimension"], reports[1]["file"], reports[1]["dimension"]})
}

func TestWhatSeveralFilesRefuse(t *testing.T) {
	for _, args := range [][]string{{"circle", "point", "--checkpoint", "saved"}, {"-", "-"}} {
		o := several(t, args...)
		assert.Equal(t, exitUsage, o.code, args)
		assert.Empty(t, o.stdout, args)
	}
	assert.NotContains(t, several(t, "circle", "--json").object(t), "file")
}
