package main

import (
	"encoding/json"
	"encoding/xml"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestAParameterGivesATable(t *testing.T) {
	for text, want := range map[string]string{
		"x^2+y^2 = t*(t-1)^2":    "t < 0       -1\nt = 0        0\n0 < t < 1    1\nt = 1        0\nt > 1        1\n",
		"x = t":                  "-oo < t < oo    0\n",
		"sqrt(t) = x, 2*t < 1":   "t < 0          -1\n0 <= t < 1/2    0\nt >= 1/2       -1\n",
		"cos(a) = t":             "t < -1         -1\n-1 <= t <= 1    0\nt > 1          -1\n",
		"x^2 = 3*t^3 - t - 1000": "t < r1    -1\nt >= r1    0\nr1 is the root of 3*t^3 - t - 1000 in [6.9496, 6.9497]\n",
	} {
		assert.Equal(t, outcome{0, want, ""}, realdim(t, "-e", text, "--parameter", "t", "--digits", "5", "--quiet"), text)
	}
}

func TestPiecesInJSON(t *testing.T) {
	fields := realdim(t, "-e", "x = t, 0 < t, t^2 <= 2", "--parameter", "t", "--digits", "2", "--json").object(t)
	pieces, err := json.Marshal(fields["pieces"])
	require.NoError(t, err)
	const zero, root = `{"low": "0", "high": "0", "approx": 0}`, `{"low": "7/5", "high": "3/2", "approx": 1.45, "polynomial": "t^2 - 2"}`
	assert.JSONEq(t, `[
		{"low": null, "high": `+zero+`, "low_closed": false, "high_closed": true, "dimension": -1},
		{"low": `+zero+`, "high": `+root+`, "low_closed": false, "high_closed": true, "dimension": 0},
		{"low": `+root+`, "high": null, "low_closed": false, "high_closed": false, "dimension": -1}]`, string(pieces))
	assert.Equal(t, 1.0, fields["dimension"])
}

// labels returns the texts of a picture, which must be well-formed.
func labels(t *testing.T, args ...string) []string {
	p := prepare(t, append(args, "--plot", "out.svg")...).withFile("out.svg", "an older picture")
	require.Zero(t, p.run().code)
	data, err := os.ReadFile(filepath.Join(p.Dir, "out.svg"))
	require.NoError(t, err)
	var picture struct {
		Texts []string `xml:"text"`
	}
	require.NoError(t, xml.Unmarshal(data, &picture))
	return picture.Texts
}

func TestPlots(t *testing.T) {
	assert.Subset(t, labels(t, "-e", "x^2 = y^2*z"), []string{"x", "y", "z", "local dimension 2", "local dimension 1", "certified point"})
	assert.Subset(t, labels(t, "-e", "cos(α) = u, sin(α) = v*w", "--axes", "w,α"), []string{"w", "α", "local dimension 2"})
	assert.Subset(t, labels(t, "-e", "x^2 = 2"), []string{"x", "local dimension 0"})
	assert.Contains(t, labels(t, "-e", "x^2 + y^2 < 0"), "There is no real solution")
	assert.Subset(t, labels(t, "-e", "x^2 = t", "--parameter", "t"), []string{"t", "dimension"})
}

func TestWhatParametersAndPlotsRefuse(t *testing.T) {
	for want, args := range map[string][]string{
		`"s" is not a variable`: {"--parameter", "s"},
		"does not go with":      {"--parameter", "x", "--point"},
		"--axes needs --plot":   {"--axes", "x,a"},
		`"q" is not a variable`: {"--plot", "p.svg", "--axes", "x,q"},
		"SVG only":              {"--plot", "p.PNG"},
		"named twice":           {"--plot", "p.svg", "--axes", "x,x"},
		"no single point":       {"--plot", "p.svg", "--at", "x=1,a=0"},
		"cannot write absent/p": {"--plot", "absent/p.svg"},
		"would overwrite input": {"--plot", "./input"},
		"writes one file":       {"--plot", "p.svg", "input"},
	} {
		o := prepare(t, append(args, "input")...).withFile("input", "x = cos(a)").run()
		assert.Equal(t, exitUsage, o.code, want)
		assert.Contains(t, o.stderr, want)
	}
}
