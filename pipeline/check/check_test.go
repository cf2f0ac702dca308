package check

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"realdim/pipeline/internal/certificate"
)

type outcome struct {
	code           int
	stdout, stderr string
}

func run(stdin string, args ...string) outcome {
	var stdout, stderr bytes.Buffer
	code := Main(args, strings.NewReader(stdin), &stdout, &stderr)
	return outcome{code, stdout.String(), stderr.String()}
}

// The files of testdata/format1 stand for those that users keep. Never write them again.
const fixtures = "testdata/format1/"

func fixture(tb testing.TB, name string) string {
	data, err := os.ReadFile(fixtures + name + ".json")
	require.NoError(tb, err)
	return string(data)
}

var dimensions = map[string]string{
	"circle": "1", "alternatives": "1", "disc_and_hyperbola": "-1", "motzkin": "0", "linkage": "3", "rotations": "6", "extremum": "1", "cylinder": "-1", "root": "1",
}

func TestFormat1StaysValid(t *testing.T) {
	var all string
	for name, dimension := range dimensions {
		assert.Equal(t, outcome{verified, dimension + "\n", ""}, run("", fixtures+name+".json", fixtures+name+".txt"), name)
		all += fixture(t, name)
	}
	for _, kind := range []string{"manifold", "identity", "range", "extremum", "cylinder", "split", "cases", "leading", "rank", "cover", "tower"} {
		assert.True(t, strings.Contains(all, `"`+kind+`":`), kind)
	}
}

func TestExitCodes(t *testing.T) {
	circle := fixture(t, "circle")
	changed := func(old, now string) string {
		require.Contains(t, circle, old)
		return strings.Replace(circle, old, now, 1)
	}
	const upper = `{"leading":{"equations":[0],"dimension":1}}`
	for _, c := range []struct {
		stdin string
		args  []string
		want  outcome
	}{
		{changed(upper, `{"assert":{"dimension":1,"reason":"fibers"}}`), []string{"-"}, outcome{asserted, "1..2\n", `asserted: upper[0].assert: the bound 1, by "fibers"`}},
		{changed(upper, strings.Replace(upper, ":1", ":0", 1)), []string{"-"}, outcome{refuted, "", "upper[0].leading: "}},
		{changed(`"dimension":1`, `"dimension":2`), []string{"-"}, outcome{refuted, "", "conclusion: "}},
		{changed(`"format":1`, `"format":2`), []string{"-"}, outcome{refused, "", "has format 2"}},
		{circle[:len(circle)/2], []string{"-"}, outcome{refused, "", "not a certificate"}},
		{circle, []string{"-", "-"}, outcome{refused, "", "only one"}},
		{"", []string{"absent.json"}, outcome{refused, "", "absent.json"}},
		{"", nil, outcome{refused, "", "usage: "}},
		{"x +", []string{fixtures + "circle.json", "-"}, outcome{refused, "", "-:1:"}},
	} {
		got := run(c.stdin, c.args...)
		assert.Contains(t, got.stderr, c.want.stderr)
		got.stderr = c.want.stderr
		assert.Equal(t, c.want, got)
	}
}

func TestTheInputMustBeTheSystem(t *testing.T) {
	for input, want := range map[string]int{
		"2*y*x > 2, 3 > 3*y^2 + 3*x^2, x*y > 1": verified,
		"x^2 + y^2 < 1, x*y >= 1":               refuted,
		"x^2 + y^2 < 1, x*y < 1":                refuted,
		"x^2 + y^2 < 1":                         refuted,
		"x^2 + y^2 < 1, x*y > 1, x > 0":         refuted,
		"x^2 + y^2 < 1 or x*y > 1":              refuted,
		"x^2 + z^2 < 1, x*z > 1":                refuted,
	} {
		assert.Equal(t, want, run(input, fixtures+"disc_and_hyperbola.json", "-").code, input)
	}
	assert.Equal(t, verified, run("x^2 + y^2 = 2", "--vars", "y,x", fixtures+"circle.json", "-").code)
	assert.Equal(t, refuted, run("x^2 + y^2 = 2", "--vars", "x,y,z", fixtures+"circle.json", "-").code)
}

func TestTheCheckerSharesOnlyTheParser(t *testing.T) {
	out, err := exec.Command("go", "list", "-deps", "-f", "{{.ImportPath}} {{.Standard}} {{len .CgoFiles}}", "realdim/cmd/realdim-check").Output()
	require.NoError(t, err)
	require.Contains(t, string(out), "realdim/pipeline/internal/certificate false 0")
	for line := range strings.Lines(string(out)) {
		assert.Regexp(t, `^(\S+ true|(golang.org/x/text/\S+|realdim/(cmd/realdim-check|pipeline/(check|internal/(certificate|wire/(system|job)|host/parse\S*)))) false) 0\n`, line)
	}
}

// FuzzCertificate looks for a crash, a hang, or verified bounds that contradict each other.
func FuzzCertificate(f *testing.F) {
	names, err := filepath.Glob(fixtures + "*.json")
	require.NoError(f, err)
	for _, name := range names {
		f.Add([]byte(fixture(f, strings.TrimSuffix(filepath.Base(name), ".json"))))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		if c, err := certificate.Read(data); err == nil {
			v, err := c.Check(certificate.MostWork / 250)
			require.LessOrEqual(t, v.Lower, v.Upper)
			require.True(t, err != nil || v.Lower <= c.Dimension && c.Dimension <= v.Upper)
		}
	})
}
