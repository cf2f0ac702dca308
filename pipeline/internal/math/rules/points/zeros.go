package points

import (
	"context"
	"iter"
	"math"
	"sync"

	"realdim/flint"
	"realdim/pipeline/internal/math/numerics/approximate"
	"realdim/pipeline/internal/math/run/budget"
	"realdim/pipeline/internal/math/run/random"
	"realdim/pipeline/internal/math/search/rule"
	"realdim/pipeline/internal/math/sets/semialgebraic"
	"realdim/pipeline/internal/wire/system"
)

// A branch is the part of a set where one alternative of each choice holds, each g ≠ 0 has one sign, and the weak
// inequalities are strict.
type branch struct {
	equations, positive []*flint.Poly
	*approximate.Problem
}

// A zero is where a start of Newton's method ended, on a branch or close to it.
type zero struct {
	x []float64
	*branch
	outcome approximate.Outcome
}

// A search looks for approximate points of a set, as far as it is asked to, and remembers them.
type search struct {
	// trunk leaves out the choices, and the conditions g ≠ 0.
	trunk *branch

	mu     sync.Mutex
	starts int
	zeros  []zero
}

var searchOf = &rule.Fact[*search]{Compute: func(_ context.Context, p *rule.Pass) (*search, error) {
	b := &branch{equations: p.S.Equations}
	for _, c := range p.S.Inequalities {
		if c.Relation != system.NonZero {
			b.positive = append(b.positive, c.G)
		}
	}
	b.Problem = approximate.NewProblem(p.S.N(), b.equations, b.positive)
	return &search{trunk: b}, nil
}}

// Approximate yields the approximate points of p.S found so far, then those from a number of new starts, and `most` at
// most. It stops early if ctx ends. It aims at a set of dimension k: some starts keep about k coordinates fixed, since
// Newton's method is drawn to the most singular points.
func Approximate(ctx context.Context, p *rule.Pass, k, starts, most int) iter.Seq[[]float64] {
	return func(yield func([]float64) bool) {
		for z := range zeros(ctx, p, k, starts, most, approximate.Found) {
			if !yield(z.x) {
				return
			}
		}
	}
}

// zeros is Approximate for the starts that have at least some outcome.
func zeros(ctx context.Context, p *rule.Pass, k, starts, most int, least approximate.Outcome) iter.Seq[zero] {
	return func(yield func(zero) bool) {
		s, err := searchOf.Of(ctx, p)
		for i := 0; most > 0 && err == nil; {
			s.mu.Lock()
			known := s.zeros
			s.mu.Unlock()
			switch {
			case i < len(known) && known[i].outcome < least:
				i++
			case i < len(known) && yield(known[i]):
				i, most = i+1, most-1
			case i < len(known) || starts == 0:
				return
			default:
				starts, err = starts-1, s.start(ctx, p, k)
			}
		}
	}
}

func (s *search) start(ctx context.Context, p *rule.Pass, k int) error {
	s.mu.Lock()
	number, n := s.starts, p.S.N()
	s.starts++
	s.mu.Unlock()
	stream := p.Random("search", n, len(p.S.Equations), number)
	z := zero{x: s.trunk.Start(stream, number), branch: s.trunk}
	if len(p.S.Choices) > 0 || len(s.trunk.positive) < len(p.S.Inequalities) {
		z.branch = new(branch)
		z.follow(p.S.Clause, z.x, stream, []float64{0, 0.5, 2}[number%3])
		z.Problem = approximate.NewProblem(n, z.equations, z.positive)
	}
	err := budget.Spend(ctx, 20+n+5*len(z.equations)+5*len(z.positive))
	frozen := stream.Perm(n)[:[]int{0, max(k-1, 0), k}[number%3]]
	if number%4 == 1 && err == nil {
		err = z.Assemble(ctx, stream, z.x, budget.JumpsPerVariable*n)
	}
	if err == nil {
		z.outcome, err = z.Solve(ctx, z.x, frozen...)
	}
	if z.outcome != approximate.Lost {
		s.mu.Lock()
		defer s.mu.Unlock()
		s.zeros = append(s.zeros, z)
	}
	return err
}

// follow adds a clause to the branch, with the alternatives that are nearest to holding at x, up to some noise.
// It returns how far that is from holding. An equation counts for more, since it costs a dimension.
func (b *branch) follow(C semialgebraic.Clause, x []float64, stream random.Stream, noise float64) (distance float64) {
	for _, f := range C.Equations {
		b.equations, distance = append(b.equations, f), distance+0.5+math.Abs(approximate.NewPoly(f).Relative(x))
	}
	for _, c := range C.Inequalities {
		g, value := c.G, approximate.NewPoly(c.G).Relative(x)
		if c.Relation == system.NonZero && value+noise*stream.NormFloat64() < 0 {
			g, value = g.Neg(), -value
		}
		b.positive, distance = append(b.positive, g), distance+max(0, -value)
	}
	for _, choice := range C.Choices {
		best, least := new(branch), math.Inf(1)
		for _, alternative := range choice {
			other := new(branch)
			if d := other.follow(alternative, x, stream, noise) + noise*stream.Float64(); d < least {
				best, least = other, d
			}
		}
		b.equations, b.positive, distance = append(b.equations, best.equations...), append(b.positive, best.positive...), distance+least
	}
	return distance
}
