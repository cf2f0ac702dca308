package main

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// The set is two points, over which t is 4, and a third far from both, over which it is 9.
const threePoints = "x^2 = t, y = 1, (t - 4)*(x - 3) = 0"

// Each flag of a pair must leave its own mark on the answer, unless the pair is refused.
func TestEveryPairOfQuestionsIsAnsweredOrRefused(t *testing.T) {
	type object = map[string]any
	var folder string
	written := func(name string) func(object) bool {
		return func(object) bool {
			info, err := os.Stat(filepath.Join(folder, name))
			return err == nil && info.Size() > 0
		}
	}
	// count finds the largest count in an answer.
	count := func(o object) (most float64) {
		rows, _ := o["pieces"].([]any)
		regions, _ := o["regions"].([]any)
		for _, row := range slices.Concat(rows, regions, []any{o}) {
			n, _ := row.(object)["count"].(float64)
			most = max(most, n)
		}
		return most
	}
	has := func(field string) func(object) bool {
		return func(o object) bool { return o[field] != nil && !assert.ObjectsAreEqual([]any{}, o[field]) }
	}
	anything := func(object) bool { return true }
	flags := []struct {
		args string
		mark func(object) bool
	}{
		{"--count", func(o object) bool { return count(o) > 0 }},
		{"--solutions", has("solutions")},
		{"--ranges", has("ranges")},
		{"--point", has("point")},
		{"--parameter t", func(o object) bool { return has("pieces")(o) || has("regions")(o) }},
		{"--parameter y", func(o object) bool { return has("pieces")(o) || has("regions")(o) }},
		{"--onto y", func(o object) bool { return count(o) <= 1 }},
		{"--near x=2,y=1,t=4", func(o object) bool { return count(o) <= 1 }},
		{"--at x=2,y=1,t=4", anything},
		{"--plot p.svg", written("p.svg")},
		{"--certificate c.json", written("c.json")},
		{"--explain", has("explanation")},
		{"--method fibers", anything},
		{"--checkpoint saved", written("saved/checkpoint.db")},
		{"--tolerance 1e-5", anything},
	}
	var refused []string
	for i, f := range flags {
		for _, g := range flags[:i] {
			pair := g.args + " " + f.args
			p := prepare(t, append(strings.Fields(pair), "-e", threePoints, "--json", "--jobs", "1", "--seed", "1")...)
			folder = p.Dir
			o := p.run()
			if o.code == exitUsage {
				refused = append(refused, strings.Fields(g.args)[0]+" "+strings.Fields(f.args)[0])
			} else if assert.Zero(t, o.code, "%s: %s", pair, o.stderr) {
				answer := o.object(t)
				assert.EqualValues(t, 0, answer["dimension"], pair)
				assert.True(t, f.mark(answer) && g.mark(answer), "%s: %s", pair, o.stdout)
			}
		}
	}
	for _, pair := range []string{"--count --parameter", "--count --onto", "--count --near", "--onto --at", "--onto --near", "--point --onto", "--onto --plot", "--parameter --parameter", "--ranges --onto"} {
		assert.NotContains(t, refused, pair)
	}
}

func TestOneCheckpointServesEveryQuestion(t *testing.T) {
	saved := t.TempDir()
	for range 2 {
		for _, question := range []string{"--count", "--onto=t --count", "--ranges", "--parameter=t --count", "--solutions"} {
			args := append(strings.Fields(question), "-e", threePoints, "--seed", "1", "--jobs", "1")
			want := realdim(t, args...)
			require.Zero(t, want.code, want.stderr)
			assert.Equal(t, want, realdim(t, append(args, "--checkpoint", saved)...), question)
		}
	}
}

func TestNamesMustBeKnownAndDistinct(t *testing.T) {
	for args, want := range map[string]string{
		"--onto x,q":                  `"q" is not a variable`,
		"--onto x --onto x":           `"x" is named twice`,
		"--onto x,":                   `"" is not a variable`,
		"--parameter t --parameter t": `"t" is named twice`,
		"--free-totals":               "only a reaction network",
		"--equations e.txt":           "exact as it is",
		"--tolerance 1":               "below 1",
	} {
		o := realdim(t, append(strings.Fields(args), "-e", threePoints)...)
		assert.Equal(t, exitUsage, o.code, args)
		assert.Contains(t, o.stderr, want)
	}
}

func TestAnEmptySetStillAnswersEachQuestion(t *testing.T) {
	for flag, want := range map[string]string{"--ranges": "x takes no value\n", "--count": "0\n", "--solutions": "x_low,x_high\n"} {
		assert.Equal(t, outcome{0, want, ""}, realdim(t, "-e", "x^2 < 0", "--quiet", flag))
	}
}

func TestAnEmptySetNamesTheLinesThatConflict(t *testing.T) {
	ask := func(flag string) outcome { return prepare(t, "in", flag).withFile("in", "x > 1\ny > 0\nx < 0\n").run() }
	assert.Regexp(t, "\nthese lines conflict:\n  in:1: x > 1\n  in:3: x < 0\n$", ask("--explain").stdout)
	assert.Equal(t, []any{"in:1: x > 1", "in:3: x < 0"}, ask("--json").object(t)["conflict"])
}
