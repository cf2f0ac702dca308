package search_test

import (
	"context"
	"errors"
	"slices"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"realdim/pipeline/internal/host/worker/workertest"
	"realdim/pipeline/internal/math/algebra/solve/solvetest"
	"realdim/pipeline/internal/math/run/budget"
	"realdim/pipeline/internal/math/run/progress"
	"realdim/pipeline/internal/math/search"
	"realdim/pipeline/internal/math/search/rule"
	"realdim/pipeline/internal/math/search/rule/ruletest"
	"realdim/pipeline/internal/math/sets/semialgebraic"
)

func TestMain(m *testing.M) { workertest.Main(m) }

// space is R^n under a name, by which the rules of these tests tell sets apart.
func space(name string, n int) semialgebraic.Set {
	return semialgebraic.Set{Names: slices.Repeat([]string{name}, n)}
}

func on(name string, cost budget.Cost, apply func(context.Context, *rule.Pass) (*rule.Step, error)) search.Tactic {
	return search.Tactic{Cost: cost, Rule: rule.Rule{Name: name, Scope: rule.Whole, Apply: apply, Hypothesis: func(S semialgebraic.Set) bool { return S.Names[0] == name }}}
}

func says(name string, step *rule.Step) search.Tactic {
	return on(name, budget.Quick, func(context.Context, *rule.Pass) (*rule.Step, error) { return step, nil })
}

func endless(name string) search.Tactic {
	return on(name, budget.Quick, func(ctx context.Context, _ *rule.Pass) (_ *rule.Step, err error) {
		for err == nil {
			err = budget.Spend(ctx, 1000)
		}
		return nil, err
	})
}

func pieces(n int, names ...string) (all []rule.Piece) {
	for _, name := range names {
		all = append(all, rule.Piece{Set: space(name, n), Name: name})
	}
	return all
}

// watch returns the result on S in R^5, and each pair of bounds on the way. It stops at the bounds given.
func watch(t *testing.T, stopAt [2]int, rules ...search.Tactic) (result search.Result, seen [][2]int, err error) {
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	result, err = search.Search(ctx, solvetest.Solver(t), space("S", 5), rules, func(lower, upper int, _ progress.Chance) {
		if seen = append(seen, [2]int{lower, upper}); seen[len(seen)-1] == stopAt {
			stop()
		}
	})
	return result, seen, err
}

var never = [2]int{-2, -2}

func dimension(t *testing.T, rules ...search.Tactic) int {
	result, _, err := watch(t, never, rules...)
	require.NoError(t, err)
	return result.Dimension
}

func TestASlowRuleDoesNotHoldUpAQuickOne(t *testing.T) {
	stuck := on("S", budget.Quick, func(ctx context.Context, _ *rule.Pass) (*rule.Step, error) { return nil, budget.Spend(ctx, 1<<50) })
	assert.Equal(t, -1, dimension(t, endless("S"), stuck, says("S", rule.Empty())))
}

func TestALowerBoundThatIsEnoughEndsTheSearch(t *testing.T) {
	result, err := search.Until(t.Context(), solvetest.Solver(t), ruletest.Set(t, 4, "z^2 = x^2 + 1, w^2 = y^2 + 1, z > 0, w > 0, z + w < 3"), 2, nil)
	require.NoError(t, err)
	assert.Equal(t, 2, result.Dimension)
	assert.Greater(t, result.Tree.Upper, 2)
}

func TestASlowPieceDoesNotHoldUpAQuickOne(t *testing.T) {
	assert.Equal(t, 3, dimension(t, says("S", rule.Upper(3)), says("S", rule.Split(pieces(5, "A", "B")...)), endless("A"), says("B", rule.Lower(3, nil))))
}

func TestAnEndlessTreeDoesNotHoldUpItsRoot(t *testing.T) {
	late := on("S", budget.Costly, func(context.Context, *rule.Pass) (*rule.Step, error) { return rule.Empty(), nil })
	forks := says("A", rule.Split(pieces(5, "A", "A")...).Tentative())
	assert.Equal(t, -1, dimension(t, says("S", rule.Split(pieces(5, "A")...).Tentative()), forks, endless("A"), late))
}

func TestADeepUnionReachesALeafBeforeItWidens(t *testing.T) {
	visits := 0
	forks := on("S", budget.Quick, func(ctx context.Context, p *rule.Pass) (*rule.Step, error) {
		if visits++; len(slices.Collect(rule.Earlier[rule.Rewritten](p))) == 60 {
			return rule.Lower(5, nil), nil
		}
		return rule.Split(pieces(5, "S", "S")...).By(rule.Rewritten{}), budget.Spend(ctx, 15_000)
	})
	assert.Equal(t, 5, dimension(t, forks))
	assert.Equal(t, 61, visits)
}

func TestTheUpperBoundFallsAsPiecesAreClosed(t *testing.T) {
	_, seen, err := watch(t, [2]int{1, 2}, says("S", rule.Split(pieces(5, "A", "B")...)),
		says("A", rule.Upper(2)), endless("A"), says("B", rule.Upper(4)), says("B", rule.Settle(1, nil)))
	assert.ErrorIs(t, err, context.Canceled)
	assert.Equal(t, [][2]int{{-1, 4}, {1, 2}}, seen)
}

func TestWhatEachClaimGives(t *testing.T) {
	one, two, empty := says("A", rule.Settle(1, nil)), says("B", rule.Settle(2, nil)), says("E", rule.Empty())
	free := func(name string) []rule.Piece { return []rule.Piece{{Set: space(name, 3), Free: 2}} }
	for why, c := range map[string]struct {
		step rule.Step
		want [2]int
	}{
		"a union":                 {rule.Step{Claim: rule.Union, Dimension: -1, Pieces: pieces(5, "A", "B", "E")}, [2]int{2, 2}},
		"a union with a rest":     {rule.Step{Claim: rule.Union, Dimension: 3, Pieces: pieces(5, "A")}, [2]int{1, 3}},
		"a cylinder":              {rule.Step{Claim: rule.Union, Dimension: -1, Pieces: free("A")}, [2]int{3, 3}},
		"an empty cylinder":       {rule.Step{Claim: rule.Union, Dimension: -1, Pieces: free("E")}, [2]int{-1, -1}},
		"subsets":                 {rule.Step{Claim: rule.Subsets, Pieces: pieces(5, "A", "B")}, [2]int{2, 5}},
		"a cover":                 {rule.Step{Claim: rule.Cover, Dimension: -1, Pieces: free("A")}, [2]int{-1, 3}},
		"a product":               {rule.Step{Claim: rule.Product, Pieces: pieces(2, "A", "B")}, [2]int{3, 3}},
		"an empty product":        {rule.Step{Claim: rule.Product, Pieces: pieces(2, "B", "E")}, [2]int{-1, -1}},
		"a premise":               {rule.Step{Claim: rule.Provided, Pieces: []rule.Piece{{Set: space("A", 3), Most: 1}}}, [2]int{-1, 0}},
		"a premise that is false": {rule.Step{Claim: rule.Provided, Pieces: []rule.Piece{{Set: space("B", 3), Most: 1}}}, [2]int{-1, 5}},
	} {
		result, _, err := watch(t, never, says("S", &c.step), one, two, empty)
		assert.Equal(t, c.want, [2]int{result.Tree.Lower, result.Tree.Upper}, why)
		assert.Equal(t, c.want[0] != c.want[1], errors.Is(err, search.ErrUndecided), why)
	}
}

func TestAProofHasOnlyTheStepsThatItNeeds(t *testing.T) {
	result, _, err := watch(t, never,
		says("S", rule.Upper(4).Say(progress.GenericChoices, "a weak bound")),
		says("S", rule.Split(pieces(5, "A", "B")...).Say(0, "a union")),
		says("A", rule.Lower(2, nil).Say(0, "a point")), says("A", rule.Upper(2).Say(0, "a bound")),
		says("B", rule.Upper(1).Say(progress.RandomPrimes, "a lucky bound")))
	require.NoError(t, err)
	assert.Equal(t, []string{"a union", "A has dimension 2", "  a point", "  a bound", "B has dimension at most 2", "  a lucky bound"}, result.Proof.Lines())
	assert.Equal(t, progress.RandomPrimes, result.Proof.Chance())
}

func TestStepsThatContradictEachOtherAreAnError(t *testing.T) {
	_, _, err := watch(t, never, says("S", rule.Upper(2)), says("S", rule.Lower(3, nil)))
	assert.ErrorContains(t, err, "contradict")
}

func TestAFactIsComputedOnce(t *testing.T) {
	var computed atomic.Int64
	fact := &rule.Fact[int]{Compute: func(ctx context.Context, _ *rule.Pass) (int, error) {
		computed.Add(1)
		return 2, budget.Spend(ctx, 1_000_000)
	}}
	using := func(claim rule.Claim) search.Tactic {
		return on("S", budget.Quick, func(ctx context.Context, p *rule.Pass) (*rule.Step, error) {
			d, err := fact.Of(ctx, p)
			return &rule.Step{Claim: claim, Dimension: d}, err
		})
	}
	assert.Equal(t, 2, dimension(t, using(rule.AtLeast), using(rule.AtMost)))
	assert.EqualValues(t, 1, computed.Load())
}
