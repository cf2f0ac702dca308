package projection

import (
	"cmp"
	"context"
	"fmt"

	"realdim/pipeline/internal/math/algebra/solve"
	"realdim/pipeline/internal/math/run/budget"
	"realdim/pipeline/internal/math/run/progress"
	"realdim/pipeline/internal/math/search"
)

// The bounds on one dimension are shared by all the ways that work on it.
type bounds struct {
	solve.Solver
	lower, upper int
	below, above progress.Proof // nil for a bound that is obvious
	report       search.Report
	// races has the function that ends each race for these bounds.
	races []context.CancelFunc
}

func newBounds(s solve.Solver, n int, report search.Report) *bounds {
	return &bounds{Solver: s, lower: -1, upper: n, report: report}
}

func (b *bounds) closed() bool { return b.lower >= b.upper }

func (b *bounds) atLeast(d int, proof progress.Proof) {
	if d > b.lower {
		b.lower, b.below = d, proof
		b.moved()
	}
}

func (b *bounds) atMost(d int, proof progress.Proof) {
	if d < b.upper {
		b.upper, b.above = d, proof
		b.moved()
	}
}

// exactly takes one argument for both bounds.
func (b *bounds) exactly(d int, proof progress.Proof) {
	if b.lower > d || b.upper < d {
		b.atLeast(d, proof)
		b.atMost(d, proof)
	} else if !b.closed() {
		b.lower, b.upper, b.below, b.above = d, d, proof, proof
		b.moved()
	}
}

func (b *bounds) moved() {
	if b.lower <= b.upper {
		b.report(b.lower, b.upper, b.below.Chance()|b.above.Chance())
	}
	if b.closed() {
		for _, stop := range b.races {
			stop()
		}
	}
}

// answer is the result once all ways have ended, perhaps with an error.
func (b *bounds) answer(err error) (search.Result, error) {
	if err == nil && b.lower != b.upper {
		err = search.ErrUndecided
	}
	return b.result(), err
}

func (b *bounds) result() search.Result {
	if len(b.below) > 0 && len(b.above) > 0 && &b.below[0] == &b.above[0] {
		return search.Result{Dimension: b.lower, Proof: b.below}
	}
	return search.Result{Dimension: b.lower, Proof: b.below.Then(b.above)}
}

// A way moves the bounds as far as it can.
type way struct {
	cost budget.Cost
	run  func(context.Context) error
}

// race gives the ways turns until the bounds are closed. If they all end before that, it returns the limit that one of
// them reached, or nil if none did.
func (b *bounds) race(ctx context.Context, ways ...way) error {
	if b.closed() {
		return nil
	}
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	b.races = append(b.races, stop)
	var limit error
	entrants := make([]budget.Entrant[struct{}], len(ways))
	for k, w := range ways {
		entrants[k] = budget.Entrant[struct{}]{Cost: w.cost, Run: func(ctx context.Context) (*struct{}, error) {
			if err := w.run(ctx); IsLimit(err) {
				limit = err
			} else if err != nil {
				return nil, err
			}
			return nil, nil
		}}
	}
	_, err := budget.Race(ctx, entrants...)
	switch {
	case b.lower > b.upper:
		return fmt.Errorf("two steps contradict each other, by a bug in realdim or by very bad luck: %d ≤ dimension ≤ %d", b.lower, b.upper)
	case b.closed():
		return nil
	}
	return cmp.Or(err, limit)
}
