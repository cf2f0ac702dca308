package points

import (
	"context"
	"iter"
	"math"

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
type branch struct{ Equations, Positive []*flint.Poly }

// A zero is where a start of Newton's method ended, on a branch or close to it.
type zero struct {
	X       []float64
	Outcome approximate.Outcome
	// Branch is nil for the trunk of the set, which leaves out the choices and the conditions g ≠ 0.
	Branch *branch

	equations []*flint.Poly // of that branch
	problem   *approximate.Problem
}

// A search looks for approximate points of a set, as far as it is asked to, and remembers them.
type search struct {
	trunk  *approximate.Problem
	starts int
	zeros  []zero
}

var searchOf = &rule.Fact[*search]{Compute: func(_ context.Context, p *rule.Pass) (*search, error) {
	return &search{trunk: trunkOf(p.S.N(), p.S.Clause)}, nil
}}

func trunkOf(n int, C semialgebraic.Clause) *approximate.Problem {
	var positive []*flint.Poly
	for _, c := range C.Inequalities {
		if c.Relation != system.NonZero {
			positive = append(positive, c.G)
		}
	}
	return approximate.NewProblem(n, C.Equations, positive)
}

// zeros yields the approximate points of p.S found so far, then those from a number of new starts, and `most` at most.
// Each has at least some outcome. It stops early if ctx ends. It aims at a set of dimension k: some starts keep about k
// coordinates fixed, since Newton's method is drawn to the most singular points.
func zeros(ctx context.Context, p *rule.Pass, k, starts, most int, least approximate.Outcome) iter.Seq[zero] {
	return func(yield func(zero) bool) {
		s, err := searchOf.Of(ctx, p)
		for i := 0; most > 0 && err == nil; {
			switch {
			case i < len(s.zeros) && s.zeros[i].Outcome < least:
				i++
			case i < len(s.zeros) && yield(s.zeros[i]):
				i, most = i+1, most-1
			case i < len(s.zeros) || starts == 0:
				return
			default:
				starts, err = s.extend(ctx, p, k, starts)
			}
		}
	}
}

// extend makes some of a number of starts, and returns how many are left.
func (s *search) extend(ctx context.Context, p *rule.Pass, k, starts int) (left int, _ error) {
	n, first := p.S.N(), s.starts
	s.starts += starts // another rule may have a turn meanwhile
	found, err := startsTask.Do(ctx, batch{n, p.S.Clause, p.Seed, first, starts, 1 + len(s.zeros)/2, k, s.trunk})
	if s.starts == first+starts {
		s.starts = first + found.Starts
	}
	for _, z := range found.Zeros {
		if z.equations, z.problem = p.S.Equations, s.trunk; z.Branch != nil {
			z.equations, z.problem = z.Branch.Equations, approximate.NewProblem(n, z.Branch.Equations, z.Branch.Positive)
		}
		s.zeros = append(s.zeros, z)
	}
	return starts - found.Starts, err
}

// A batch asks for some Starts, numbered from the First on, which aim at a Dimension. It ends early once it has the
// Wanted number of zeros, or has done a piece of work.
type batch struct {
	N int
	semialgebraic.Clause
	Seed                             uint64
	First, Starts, Wanted, Dimension int

	trunk *approximate.Problem // nil in a worker
}

type harvest struct {
	Zeros  []zero
	Starts int
}

var startsTask = budget.Define("points/starts", func(ctx context.Context, b batch) (h harvest, _ error) {
	if b.trunk == nil {
		b.trunk = trunkOf(b.N, b.Clause)
	}
	// A piece grows with the search, as its turns do.
	piece := budget.Spent(ctx) + min(budget.Piecework, int64(4+b.First/2)*budget.Millisecond)
	for ; h.Starts < b.Starts && len(h.Zeros) < b.Wanted && budget.Spent(ctx) < piece; h.Starts++ {
		if z, err := b.start(ctx, b.First+h.Starts); err != nil {
			return h, err
		} else if z.Outcome != approximate.Lost {
			h.Zeros = append(h.Zeros, z)
		}
	}
	return h, nil
})

func (b batch) start(ctx context.Context, number int) (z zero, err error) {
	n, P, stream := b.N, b.trunk, random.For(b.Seed, "search", b.N, len(b.Equations), number)
	z.X = P.Start(stream, number)
	if len(b.Choices) > 0 || len(P.Inequalities) < len(b.Inequalities) {
		z.Branch = new(branch)
		z.Branch.follow(b.Clause, z.X, stream, []float64{0, 0.5, 2}[number%3])
		P = approximate.NewProblem(n, z.Branch.Equations, z.Branch.Positive)
	}
	err = budget.Spend(ctx, 20+n+5*len(P.Equations)+5*len(P.Inequalities))
	frozen := stream.Perm(n)[:[]int{0, max(b.Dimension-1, 0), b.Dimension}[number%3]]
	if number%4 == 1 && err == nil {
		err = P.Assemble(ctx, stream, z.X, budget.JumpsPerVariable*n)
	} else if number%4 == 2 && err == nil {
		err = P.Balance(ctx, z.X)
	}
	if err == nil {
		z.Outcome, err = P.Solve(ctx, z.X, frozen...)
	}
	return z, err
}

// follow adds a clause to the branch, with the alternatives that are nearest to holding at x, up to some noise.
// It returns how far that is from holding. An equation counts for more, since it costs a dimension.
func (b *branch) follow(C semialgebraic.Clause, x []float64, stream random.Stream, noise float64) (distance float64) {
	for _, f := range C.Equations {
		b.Equations, distance = append(b.Equations, f), distance+0.5+math.Abs(approximate.NewPoly(f).Relative(x))
	}
	for _, c := range C.Inequalities {
		g, value := c.G, approximate.NewPoly(c.G).Relative(x)
		if c.Relation == system.NonZero && value+noise*stream.NormFloat64() < 0 {
			g, value = g.Neg(), -value
		}
		b.Positive, distance = append(b.Positive, g), distance+max(0, -value)
	}
	for _, choice := range C.Choices {
		best, least := new(branch), math.Inf(1)
		for _, alternative := range choice {
			other := new(branch)
			if d := other.follow(alternative, x, stream, noise) + noise*stream.Float64(); d < least {
				best, least = other, d
			}
		}
		b.Equations, b.Positive, distance = append(b.Equations, best.Equations...), append(b.Positive, best.Positive...), distance+least
	}
	return distance
}
