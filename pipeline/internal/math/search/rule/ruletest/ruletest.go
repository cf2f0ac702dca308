// Package ruletest tries one rule at a time. Its users' TestMain must call workertest.Main.
package ruletest

import (
	"context"
	"errors"
	"sync"
	"testing"

	"github.com/stretchr/testify/require"

	"realdim/flint"
	"realdim/pipeline/internal/host/parse"
	"realdim/pipeline/internal/math/algebra/solve/solvetest"
	"realdim/pipeline/internal/math/run/progress"
	"realdim/pipeline/internal/math/run/random"
	"realdim/pipeline/internal/math/search"
	"realdim/pipeline/internal/math/search/rule"
	"realdim/pipeline/internal/math/sets/semialgebraic"
	"realdim/pipeline/internal/math/sets/witness"
	"realdim/pipeline/internal/wire/system"
)

// A Trial gives the bounds that a rule leaves on a set, in the first N of x, y, z, w, u, v.
// A rule that does not fire leaves −1 and N.
type Trial struct {
	Why          string
	N            int
	Text         string
	Lower, Upper int
}

// T returns a trial.
func T(why string, n int, text string, lower, upper int) Trial {
	return Trial{why, n, text, lower, upper}
}

// Set reads a formula in the first n of x, y, z, w, u, v.
func Set(tb testing.TB, n int, text string) semialgebraic.Set {
	tb.Helper()
	sys, _, err := parse.Read([]parse.Source{{Name: "trial", Data: []byte(text)}}, []string{"x", "y", "z", "w", "u", "v"}[:n])
	require.NoError(tb, err)
	return semialgebraic.Of(sys)
}

// At returns r with another effort than the usual.
func At(effort rule.Effort, r *rule.Rule) *rule.Rule {
	other := *r
	other.Apply = func(ctx context.Context, p *rule.Pass) (*rule.Step, error) {
		p.Effort = effort
		return r.Apply(ctx, p)
	}
	return &other
}

// Alone applies only r to each set, and all rules to the pieces that it makes.
func Alone(t *testing.T, r *rule.Rule, trials ...Trial) {
	t.Helper()
	for _, c := range trials {
		Check(t, c, Set(t, c.N, c.Text), r)
	}
}

// AtOrigin is Alone for the germs at the origin.
func AtOrigin(t *testing.T, r *rule.Rule, trials ...Trial) {
	t.Helper()
	for _, c := range trials {
		S := Set(t, c.N, c.Text)
		S.Germ = true
		Check(t, c, S, r)
	}
}

// Check applies some rules to S, and compares the bounds with the trial's. It also checks that S is left as it was,
// and that no point that a rule gives is visibly outside it.
func Check(t *testing.T, c Trial, S semialgebraic.Set, rules ...*rule.Rule) {
	t.Helper()
	var all []search.Tactic
	var mu sync.Mutex
	var found []witness.Point
	for _, r := range rules {
		all = append(all, restricted(search.Tactic{Rule: *r}, true, func(step *rule.Step) {
			if mu.Lock(); step != nil && step.Point != nil {
				found = append(found, step.Point)
			}
			mu.Unlock()
		}))
	}
	for _, r := range search.Strategy {
		all = append(all, restricted(r, false, func(*rule.Step) {}))
	}
	before, lower, upper := random.Digest(S), -1, S.N()
	result, err := search.Search(t.Context(), solvetest.Solver(t), S, all, func(l, u int, _ progress.Chance) { lower, upper = l, u })
	if !errors.Is(err, search.ErrUndecided) {
		require.NoError(t, err, c.Why)
	}
	require.Equal(t, [2]int{c.Lower, c.Upper}, [2]int{lower, upper}, c.Why)
	require.Equal(t, before, random.Digest(S), c.Why)
	mu.Lock()
	defer mu.Unlock()
	if result.Dimension >= 0 && err == nil && !S.Germ {
		found = append(found, result.Point)
	}
	for _, point := range found {
		const bits = 200
		box, err := point.Box(t.Context(), bits)
		require.NoError(t, err, c.Why)
		require.True(t, witness.IsNarrow(box, bits), c.Why)
		require.True(t, S.Satisfied(func(f *flint.Poly, r system.Relation) bool {
			return r.Holds(f.Ball(witness.Balls(box, 2*bits), 2*bits).Sign())
		}), "%s: the point is not in the set", c.Why)
	}
}

// restricted returns r for the root alone, or for all sets but the root.
func restricted(r search.Tactic, atRoot bool, observe func(*rule.Step)) search.Tactic {
	limited := r
	limited.Apply = func(ctx context.Context, p *rule.Pass) (*rule.Step, error) {
		isRoot := true
		for range p.Path {
			isRoot = false
			break
		}
		if isRoot != atRoot {
			return nil, nil
		}
		step, err := r.Apply(ctx, p)
		observe(step)
		return step, err
	}
	return limited
}
