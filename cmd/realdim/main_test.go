package main

import (
	"math/big"
	"os"
	"os/exec"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestStandardOutputIsTheDimensionAlone(t *testing.T) {
	for want, args := range map[string][]string{
		"1\n":  {"-e", "x^2+y^2", "--vars", "x,y,z"},
		"0\n":  {"-e", "x^2+y^2=1", "-e", "-x+0.5*y"},
		"-1\n": {"-e", "x^2+1"},
		"2\n":  {"-e", "x^2+y^2 <= 1"},
		"3\n":  {"-e", "0", "--vars", "x,y", "--vars", "z"},
	} {
		assert.Equal(t, outcome{0, want, ""}, realdim(t, append(args, "--seed", "1")...), args)
	}
}

func TestEveryMethod(t *testing.T) {
	for _, method := range methods {
		fields := realdim(t, "-e", "x^2+y^2-1", "--json", "--method", method).object(t)
		assert.Equal(t, method, fields["method"])
		assert.EqualValues(t, 1, fields["dimension"], fields)
	}
}

func TestSourcesOfInput(t *testing.T) {
	const sphere = "x,y,z\n0\nx^2+y^2+z^2-1\n"
	for _, name := range []string{"sphere.ms", "help", "completion", "version", "__complete", "__completeNoDesc"} {
		assert.Equal(t, outcome{0, "2\n", ""}, prepare(t, name, "--quiet").withFile(name, sphere).run(), name)
	}
	assert.Equal(t, "2\n", prepare(t, "--", "-f").withFile("-f", sphere).run().stdout)
	assert.Equal(t, "1\n", prepare(t, "f", "-e", "z").withFile("f", sphere).run().stdout)
	for _, args := range [][]string{{"-"}, {}} {
		p := prepare(t, args...)
		p.Stdin = strings.NewReader(sphere)
		assert.Equal(t, "2\n", p.run().stdout)
	}
}

func TestDrawnSeedIsReportedAndRepeatsTheRun(t *testing.T) {
	args := []string{"-e", "x^2+y^2-3", "--point"}
	first := realdim(t, args...)
	seed := regexp.MustCompile(`^realdim: seed (\d+)\n$`).FindStringSubmatch(first.stderr)
	require.NotNil(t, seed, first.stderr)
	assert.Equal(t, outcome{0, first.stdout, ""}, realdim(t, append(args, "--seed", seed[1], "--jobs", "1")...))
	assert.NotEqual(t, first.stderr, realdim(t, args...).stderr)
}

func TestJSON(t *testing.T) {
	o := realdim(t, "-e", "x^2+y^2", "--vars", "x,y,θ", "--seed", "9007199254740991", "--json")
	fields := o.object(t)
	assert.Empty(t, o.stderr)
	assert.Positive(t, fields["seconds"])
	assert.IsType(t, []any{}, fields["rests_on"])
	stats := fields["stats"].(map[string]any)
	assert.IsType(t, []any{}, stats["fibers_by_depth"])
	assert.Contains(t, stats, "max_degree")
	assert.Contains(t, stats, "primes")
	for _, varying := range []string{"seconds", "rests_on", "stats"} {
		delete(fields, varying)
	}
	assert.Equal(t, map[string]any{
		"dimension": 1.0, "lower": 1.0, "upper": 1.0, "variables": []any{"x", "y", "θ"}, "method": "auto", "seed": 9007199254740991.0,
	}, fields)
}

func TestExplainAndStats(t *testing.T) {
	o := realdim(t, "-e", "x^2+y^2-1", "--explain", "--stats", "--seed", "5")
	assert.Regexp(t, `^1\n.+\n`, o.stdout)
	for _, row := range []string{`variables +2`, `(?m)^degree +2`, `dimension +1`, `fibers by depth +\w`, `largest degree +\d`, `seed +5`, `time +\d`} {
		assert.Regexp(t, `(?m)^`+row, o.stderr)
	}
	fields := realdim(t, "-e", "x^2+y^2-1", "--explain", "--stats", "--json").object(t)
	assert.NotEmpty(t, fields["explanation"])
	assert.Contains(t, fields["stats"], "seconds_by_phase")
}

func rat(t *testing.T, s any) *big.Rat {
	x, ok := new(big.Rat).SetString(s.(string))
	require.True(t, ok, s)
	return x
}

func TestPoint(t *testing.T) {
	args := []string{"-e", "y^3 = -2", "-e", "3x = 1", "--point"}
	holdsCubeRoot := func(low, high *big.Rat) {
		cube := func(x *big.Rat) *big.Rat { return new(big.Rat).Mul(x, new(big.Rat).Mul(x, x)) }
		assert.Negative(t, cube(low).Cmp(big.NewRat(-2, 1)))
		assert.Positive(t, cube(high).Cmp(big.NewRat(-2, 1)))
	}
	o := realdim(t, append(args, "--digits", "40")...)
	box := regexp.MustCompile(`^0\ny in \[(-1\.\d{39}), (-1\.\d{39})\]\nx = 1/3\n$`).FindStringSubmatch(o.stdout)
	require.NotNil(t, box, o)
	low, high := rat(t, box[1]), rat(t, box[2])
	holdsCubeRoot(low, high)
	assert.Negative(t, new(big.Rat).Sub(high, low).Cmp(rat(t, "3e-39")))

	point := realdim(t, append(args, "--json")...).object(t)["point"].(map[string]any)
	assert.Equal(t, map[string]any{"low": "1/3", "high": "1/3", "approx": 1.0 / 3}, point["x"])
	y := point["y"].(map[string]any)
	holdsCubeRoot(rat(t, y["low"]), rat(t, y["high"]))
	assert.InDelta(t, -1.2599210498948732, y["approx"], 1e-14)
}

func TestEmptySetHasNoPoint(t *testing.T) {
	assert.Equal(t, "-1\n", realdim(t, "-e", "x^2+1", "--point").stdout)
	assert.Contains(t, realdim(t, "-e", "x^2+1", "--point", "--json").stdout, `"point":null`)
}

func TestLocalDimension(t *testing.T) {
	at := func(point string) outcome { return realdim(t, "-e", "x^2 = y^2*z", "--seed", "1", "--at", point) }
	assert.Equal(t, outcome{0, "1\n", ""}, at("x=0,y=0,z=-1/2"))
	assert.Equal(t, outcome{0, "2\n", ""}, at("z=1, y=0.5, x=1/2"))
	missed := at("x=1,y=0,z=0")
	assert.Equal(t, "-1\n", missed.stdout)
	assert.Contains(t, missed.stderr, "equation 1")
}

func TestCheckpointKeepsTheSeed(t *testing.T) {
	args := []string{"--checkpoint", t.TempDir(), "--json", "-e"}
	first := realdim(t, append(args, "x^2+y^2-1")...).object(t)
	second := realdim(t, append(args, "x^2+y^2-1")...).object(t)
	assert.EqualValues(t, 1, second["dimension"])
	assert.Equal(t, first["seed"], second["seed"])
	other := realdim(t, append(args, "x^2-y")...)
	assert.Equal(t, exitUsage, other.code)
	assert.Contains(t, other.stderr, args[1])
}

func TestBadInputAndUsage(t *testing.T) {
	t.Setenv("SLURM_JOB_ID", "")
	for cause, args := range map[string][]string{
		"f:2:4: found":           {"f"},
		"-e:1:3: exp":            {"-e", "x-exp(y)"},
		"-e #2:1:1":              {"-e", "x", "-e", "y", "--vars", "x"},
		"stdin:1:1":              {"-"},
		"cannot read g: no such": {"g"},
		"goes after -e":          {"x^2+y^2"},
		"is a directory":         {"."},
		"limit of 32 MiB":        {"/dev/zero"},
		"unknown flag":           {"--fast"},
		"needs an argument":      {"-e"},
		"las-vegas":              {"--method", "cad", "-e", "x"},
		"2^53":                   {"--seed", "9007199254740992", "-e", "x"},
		"at least 1":             {"--jobs", "0", "-e", "x"},
		"90s":                    {"--timeout", "soon", "-e", "x"},
		"8GiB":                   {"--memory", "-1", "-e", "x"},
		"needs --point":          {"--digits", "5", "-e", "x"},
		"number of digits":       {"--point", "--digits", "99999999", "-e", "x"},
		`given for "y"`:          {"--at", "x=0", "-e", "x*y"},
		`"z" is not a variable`:  {"--at", "x=0,z=0", "-e", "x"},
		"allocation":             {"--slurm", "-e", "x"},
		"zsh":                    {"--completion", "csh"},
	} {
		o := prepare(t, args...).withFile("f", "x\ny+ *2").run()
		assert.Equal(t, exitUsage, o.code, args)
		assert.Empty(t, o.stdout, args)
		assert.Contains(t, o.stderr, cause)

		o = prepare(t, append([]string{"--json"}, args...)...).withFile("f", "x\ny+ *2").run()
		assert.Equal(t, exitUsage, o.code, args)
		assert.Equal(t, "input", o.errorKind(t), args)
	}
	assert.Equal(t, "input", realdim(t, "--fast", "--json").errorKind(t))
}

func TestControlCharactersAreNeverPrinted(t *testing.T) {
	const hostile = "a\x1b[2J\r\n\u009b\x7f\u202e\xff"
	for _, args := range [][]string{{hostile}, {hostile + "2"}, {"-e", hostile}, {"--" + hostile}, {"--vars", hostile, "-e", "1"}} {
		o := prepare(t, append(args, "--json")...).withFile(hostile, hostile).run()
		assert.Regexp(t, `^[ -~]+\n$`, o.stderr)
		assert.Regexp(t, `^[ -~]+\n$`, o.stdout)
		assert.Equal(t, "input", o.errorKind(t))
	}
}

func TestMissingWorkerIsAnInternalFailure(t *testing.T) {
	t.Setenv("REALDIM_WORKER", t.TempDir())
	o := realdim(t, "-e", "x", "--json")
	assert.Equal(t, exitFailure, o.code)
	assert.Equal(t, "internal", o.errorKind(t))
	assert.Equal(t, exitFailure, realdim(t, "--version").code)
}

func TestVersion(t *testing.T) {
	assert.Regexp(t, `^realdim `+version+`\nmsolve \S+\nFLINT 3\.\S+\n$`, realdim(t, "--version").stdout)
	header, err := os.ReadFile("../../cbind/realdim.h")
	require.NoError(t, err)
	assert.Contains(t, string(header), `#define REALDIM_VERSION "`+version+`"`)
}

func TestCompletion(t *testing.T) {
	for _, shell := range shells {
		assert.Contains(t, realdim(t, "--completion", shell).stdout, shell+" completion")
	}
	assert.Equal(t, "auto\nfibers\nlas-vegas\n:4\n", realdim(t, "__complete", "--method", "").stdout)
	assert.Contains(t, realdim(t, "__complete", "--json", "--che").stdout, "--checkpoint")
}

func BenchmarkStartUp(b *testing.B) {
	for b.Loop() {
		require.NoError(b, exec.Command(program, "-e", "x^2+y^2").Run())
	}
}

func TestALikelyMistakeIsNotedWithoutATerminal(t *testing.T) {
	o := realdim(t, "-e", "f1 = x^2 + y^2 - 13", "--json")
	assert.EqualValues(t, 2, o.object(t)["dimension"])
	require.Len(t, o.object(t)["notes"], 1)
	assert.Contains(t, o.stderr, o.object(t)["notes"].([]any)[0])
	assert.Contains(t, o.stderr, "f1")
	assert.Empty(t, realdim(t, "-e", "f1 = x^2 + y^2 - 13", "--quiet").stderr)
}

func TestASymbolOfAnyCharactersKeepsItsName(t *testing.T) {
	const name = `<b>&", `
	for _, given := range []string{name, "|" + name + "|"} {
		script := "(declare-const |" + name + "| Real)(assert (> |" + name + "| 0))"
		o := prepare(t, "script", "--json", "--parameter", given).withFile("script", script).run().object(t)
		assert.Equal(t, []any{name}, o["variables"])
		assert.Len(t, o["pieces"], 2)
	}
}
