package crosscheck

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"maps"
	"math"
	"runtime/debug"
	"slices"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"realdim/flint"
	"realdim/pipeline"
	"realdim/pipeline/internal/host/parse"
	"realdim/pipeline/internal/math/algebra/solve"
	"realdim/pipeline/internal/math/algebra/solve/solvetest"
	"realdim/pipeline/internal/math/run/budget"
	"realdim/pipeline/internal/math/run/progress"
	"realdim/pipeline/internal/math/search"
	"realdim/pipeline/internal/math/search/rule"
	"realdim/pipeline/internal/math/sets/semialgebraic"
	"realdim/pipeline/internal/math/sets/witness"
	"realdim/pipeline/internal/wire/system"
)

// An audit tries each rule alone, since in a whole run the first rule to finish hides the others.
type audit struct {
	solver solve.Solver
	mu     sync.Mutex
	// steps counts what each rule has claimed, and points holds the points that are still to be checked.
	steps  map[string]int
	points []claimedPoint
	spent  map[string]int64
	// share is the work after which a rule that has made a step is tried no more.
	share int64
}

type claimedPoint struct {
	rule  string
	S     semialgebraic.Set
	point witness.Point
}

func (F formula) set(t *testing.T, germ bool) semialgebraic.Set {
	sys, _, err := parse.Read([]parse.Source{{Data: []byte(F.String())}}, nil)
	require.NoError(t, err, F.String())
	S := semialgebraic.Of(sys)
	S.Germ = germ
	return S
}

// alone returns rules under which only r works on the set, once that is rewritten. All rules work on r's pieces.
func (a *audit) alone(r search.Tactic) (rules []search.Tactic) {
	// When r fails, the search goes back to sets that are not rewritten, which a whole run never does.
	var rewritten sync.Map
	for _, q := range search.Strategy {
		limited := q
		if label(q) == label(r) && q.Cost == r.Cost {
			limited.When = nil // A theorem also holds where it does not pay.
		}
		limited.Apply = func(ctx context.Context, p *rule.Pass) (step *rule.Step, err error) {
			defer func() {
				if cause := recover(); cause != nil {
					err = fmt.Errorf("rule %s panics: %v\n%s", q.Name, cause, debug.Stack())
				}
			}()
			if _, done := rewritten.Load(p.Facts); done || (label(q) != label(r) || q.Cost != r.Cost) && q.Cost != budget.Rewriting && !follows(p, r) {
				return nil, nil
			}
			observed := *p
			observed.Report = func(ctx context.Context, step *rule.Step) error { return p.Report(ctx, a.note(q, p.S, step)) }
			if step, err = q.Apply(ctx, &observed); err == nil {
				a.note(q, p.S, step)
			}
			if q.Cost == budget.Rewriting && step != nil && step.Simpler {
				rewritten.Store(p.Facts, true)
			}
			return step, err
		}
		rules = append(rules, limited)
	}
	return rules
}

func label(t search.Tactic) string { return fmt.Sprintf("%s at effort %d", t.Name, t.Effort) }

func follows(p *rule.Pass, r search.Tactic) bool {
	for earlier := range p.Path {
		if earlier.Name == r.Name {
			return true
		}
	}
	return false
}

func (a *audit) note(r search.Tactic, S semialgebraic.Set, step *rule.Step) *rule.Step {
	a.mu.Lock()
	defer a.mu.Unlock()
	if step != nil {
		if a.steps[label(r)]++; step.Point != nil && !S.Germ {
			a.points = append(a.points, claimedPoint{r.Name, S, step.Point})
		}
	}
	return step
}

// check compares the bounds that each rule gives in a short time with the truth. A rewriting rule that pays runs
// every time.
func (a *audit) check(t *testing.T, p solved, germ bool) {
	S := p.set(t, germ)
	a.solver.Seed = p.seed
	for _, r := range search.Strategy {
		if r.Cost == budget.Rewriting && r.When(S) || p.weight() > mostWeight(r) || a.hasHadItsShare(r) {
			continue
		}
		about := fmt.Sprintf("%s alone, seed %d, germ %v, expected %s", label(r), p.seed, germ, p.expected())
		lower, upper := -1, S.N()
		result, work, err := budget.Within(t.Context(), auditWork, func(ctx context.Context) (search.Result, error) {
			return search.Search(ctx, a.solver, S, a.alone(r), func(l, u int, _ progress.Chance) { lower, upper = l, u })
		})
		if !p.admits(lower, upper) {
			t.Errorf("wrong: %s, got %d to %d\n%s", about, lower, upper, p)
		} else if err != nil && !errors.Is(err, search.ErrUndecided) {
			t.Errorf("failed: %s: %v\n%s", about, err, p)
		}
		a.mu.Lock()
		points := a.points
		a.points = nil
		a.mu.Unlock()
		if result.Point != nil {
			points = append(points, claimedPoint{"the search", S, result.Point})
		}
		for _, c := range points {
			assert.NoError(t, c.check(t.Context()), "the point of %s; %s\n%s", c.rule, about, p)
		}
		a.spent[label(r)] += max(work, budget.Millisecond)
	}
}

// checkWithPeer checks the sets that a peer has answered. A long run leaves out those on which it is provably wrong.
func (a *audit) checkWithPeer(t *testing.T, sets iter.Seq[solved], many bool) {
	for p := range sets {
		if many {
			result, err := run(t, p.String(), pipeline.Options{Timeout: time.Second})
			if err == nil && refutes(t, result, p) {
				continue
			}
		}
		a.check(t, p, false)
	}
}

// mostWeight spares the slow rules the sets on which they would only run out of time.
func mostWeight(r search.Tactic) int {
	switch {
	case r.Cost >= budget.Costly:
		return fibersWeight
	case r.Cost >= budget.Moderate:
		return 1000 * autoWeight
	}
	return math.MaxInt
}

func (a *audit) hasHadItsShare(r search.Tactic) bool {
	a.mu.Lock()
	defer a.mu.Unlock()
	return a.steps[label(r)] > 0 && a.spent[label(r)] > a.share
}

// auditWork ends a search by one rule, which may be endless.
const auditWork = 100 * budget.Millisecond

// check fails if the point is visibly outside the set.
func (c claimedPoint) check(ctx context.Context) error {
	const bits = 400
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	box, err := c.point.Box(ctx, bits)
	if err == nil && !(witness.IsNarrow(box, bits) && c.S.Satisfied(func(f *flint.Poly, r system.Relation) bool {
		return r.Holds(f.Ball(witness.Balls(box, 2*bits), 2*bits).Sign())
	})) {
		return fmt.Errorf("the box %.300s is wide, or not in the set", fmt.Sprint(box))
	}
	return err
}

// aimedSets are for rules whose hypotheses the random sets seldom meet.
func aimedSets() (sets []solved) {
	add := func(dimension int, equation string, positive ...string) {
		parts := []formula{condition(flint.MustParse("x1,x2", equation)[0], "=")}
		for _, g := range flint.MustParse("x1,x2", positive...) {
			parts = append(parts, condition(g, ">"))
		}
		sets = append(sets, solved{join("and", parts...), 1, dimension, dimension})
	}
	add(1, "x1*x2-1", "x1", "3-x1-x2")
	add(-1, "x1*x2-1", "x1", "2-x1-x2")
	for dimension, equation := range []string{"x1^2+x2^4", "x1^2+x2^2+x1*x2+x1+x2"} {
		add(dimension, equation, "1+8*x1", "1-8*x1", "1+8*x2", "1-8*x2")
	}
	// A simplex in the squares of other variables, and the graph of |x1| inside a disc.
	const k = 18
	x, simplex := flint.Vars(2*k), []formula(nil)
	sum := flint.Int(2*k, -1)
	for i := range k {
		simplex, sum = append(simplex, condition(x[i].Sub(x[k+i].Mul(x[k+i])), "=")), sum.Add(x[i])
	}
	g := flint.MustParse("x1,x2", "x2-x1", "x2+x1", "x1", "-x1", "1-x1^2-x2^2")
	absolute := join("or", join("and", condition(g[0], "="), condition(g[2], ">=")), join("and", condition(g[1], "="), condition(g[3], ">")))
	// Two cranks hold a point on a curve.
	var cranks []formula
	for _, f := range flint.MustParse("x,y,z,w,u,v", "x^2+y^2-1", "z^2+w^2-1", "(u-x)^2+(v-y)^2-4", "(u-3-z)^2+(v-w)^2-4", "u-v^3") {
		cranks = append(cranks, condition(f, "="))
	}
	return append(sets,
		solved{join("and", cranks...), 1, 1, 1},
		solved{join("and", append(simplex, condition(sum, "="))...), 1, k - 1, k - 1},
		solved{join("and", absolute, condition(g[4], ">")), 1, 1, 1})
}

func TestEachRuleAlone(t *testing.T) {
	count, many := amount(t, "REALDIM_TEST_RULES", 40)
	a := audit{solver: solvetest.Solver(t), steps: map[string]int{}, spent: map[string]int64{}}
	draws := map[string]func(*testing.T){
		"z3": func(t *testing.T) {
			a.checkWithPeer(t, byZ3(t, count), many)
		},
		"qepcad": func(t *testing.T) {
			a.checkWithPeer(t, byQEPCAD(t, count), many)
		},
		"germs": func(t *testing.T) {
			for p := range germsByQEPCAD(t, count) {
				a.check(t, p, true)
			}
		},
		"boxes and quotients": func(t *testing.T) {
			for _, p := range aimedSets() {
				a.check(t, p, false)
			}
		},
		"known": func(t *testing.T) {
			for seed, K := range firstExamples(knownSets(fibersWeight, true), count/2) {
				a.check(t, solved{K.formula(), seed, K.dimension, K.dimension}, false)
			}
		},
		"large": func(t *testing.T) {
			for p := range largeSets(count / 3) {
				a.check(t, p, false)
			}
		},
		"sparse": func(t *testing.T) {
			for p := range withoutSparsity(t, count/2) {
				a.check(t, p, false)
			}
		},
	}
	complete := 0
	for _, name := range slices.Sorted(maps.Keys(draws)) {
		a.share += int64(count) * budget.Millisecond
		t.Run(name, func(t *testing.T) { draws[name](t); complete++ })
	}
	a.mu.Lock()
	defer a.mu.Unlock()
	for _, r := range search.Strategy {
		t.Logf("%-24s %6d steps, %d ms of work alone", label(r), a.steps[label(r)], a.spent[label(r)]/budget.Millisecond)
		if complete == len(draws) && a.steps[label(r)] == 0 {
			t.Errorf("the rule %s never made a step: draw sets for it", label(r))
		}
	}
}
