package critical

import (
	"context"
	"errors"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"

	"realdim/pipeline/internal/math/numerics/paths"
	"realdim/pipeline/internal/math/run/budget"
	"realdim/pipeline/internal/wire/task"
)

var errUnluckyFlag = errors.New("critical: a critical point is out of reach in this flag")

const (
	pathsPerTask  = 48
	pointsPerTask = 12
	retryTasks    = 8 // between two looks at the count, when paths are tracked again
)

// A search directs the tasks. It reads their results in a fixed order, so it does not depend on the workers.
type search struct {
	runner task.Runner
	random *rand.Rand
	budget int // paths left
}

// climb solves the charts of a flag, each from the one below. It returns a point where F < 0, or nil if there is none.
func (s *search) climb(ctx context.Context, f flag, counts []int) ([]*big.Int, error) {
	switch sign := f.restrict(0).LeadingSign(); {
	case sign == 0 || f.A.Rank() < len(f.A):
		return nil, errUnluckyFlag
	case sign < 0:
		return f.embed(nil), nil
	}
	below := []paths.Vector{{1}}
	for k := 1; k < len(counts); k++ {
		c := chart{form: f.restrict(k), count: counts[k]}
		if err := s.solve(ctx, &c, below); err != nil {
			return nil, err
		}
		if c.negative != nil {
			return f.embed(c.negative), nil
		}
		below = c.points
	}
	return nil, nil
}

// solve fills a chart, or finds a negative point in it. One pass over the paths does that, unless some are lost.
// Each further pass has another angle and smaller steps, and one that finds nothing shows the flag to be at fault.
// The first pass is never cut short, so that it exposes a count that is too small.
func (s *search) solve(ctx context.Context, c *chart, below []paths.Vector) error {
	var starts []start
	for _, p := range below {
		for branch := range c.form.Degree() - 1 {
			starts = append(starts, start{p, branch})
		}
	}
	for pass := 0; !c.done(); pass++ {
		before, angle, size := len(c.boxes), 2*math.Pi*s.random.Float64(), max(1, len(starts))
		if pass > 0 {
			size = retryTasks * pathsPerTask
		}
		for some := range slices.Chunk(starts, size) {
			if s.budget -= len(some); s.budget < 0 {
				return ErrStalled
			}
			ends, err := spread(ctx, s.runner, trackTask, some, pathsPerTask, func(starts []start) trackRequest {
				return trackRequest{c.form, angle, pass, starts}
			})
			if err == nil {
				err = s.certify(ctx, c, ends, 160<<(2*min(pass, 1)))
			}
			if err != nil {
				return err
			}
			if c.done() {
				break
			}
		}
		if pass > 0 && len(c.boxes) == before && !c.done() {
			return errUnluckyFlag
		}
	}
	if c.negative == nil && len(c.boxes) > c.count {
		return ErrStalled
	}
	return nil
}

// certify adds ends to a chart. The doubtful ones are costly to refute, so they are tried only if the others fall short.
func (s *search) certify(ctx context.Context, c *chart, ends []end, maxPrec int) error {
	for _, sure := range []bool{true, false} {
		found, err := spread(ctx, s.runner, certifyTask, c.fresh(ends, sure), pointsPerTask, func(guesses []paths.Vector) certifyRequest {
			return certifyRequest{c.form, guesses, maxPrec}
		})
		if err != nil {
			return err
		}
		if c.add(found); c.done() {
			break
		}
	}
	return nil
}

// spread cuts the items into tasks of at most that size, runs them at once, and joins their results in order.
func spread[Item, In, Out any](ctx context.Context, r task.Runner, kind budget.Task[In, []Out], items []Item, size int,
	request func([]Item) In) ([]Out, error) {
	requests := make([]In, (len(items)+size-1)/size)
	for i := range requests {
		requests[i] = request(items[i*len(items)/len(requests) : (i+1)*len(items)/len(requests)])
	}
	results, err := kind.RunAll(budget.Insist(ctx, budget.Second), r, requests)
	return slices.Concat(results...), err
}
