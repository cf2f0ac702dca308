package points

import (
	"context"
	"iter"
	"sync"

	"realdim/pipeline/internal/math/bounds/rule"
	"realdim/pipeline/internal/math/budget"
	"realdim/pipeline/internal/math/guide"
	"realdim/pipeline/internal/math/random"
	"realdim/pipeline/internal/wire/system"
)

// A search looks for approximate real zeros, as far as it is asked to, and remembers them.
// Its system has further variables, after those of the set, which keep the inequalities strict.
type search struct {
	system guide.System
	n      int

	mu     sync.Mutex
	stream random.Stream
	starts int
	found  [][]float64
}

var searchOf = &rule.Fact[*search]{Compute: func(_ context.Context, p *rule.Pass) (*search, error) {
	strict := p.S.Zeros(p.S.Equations...)
	for _, c := range p.S.Inequalities {
		if !c.Strict() {
			c.Relation = system.Positive
		}
		strict.Inequalities = append(strict.Inequalities, c)
	}
	lifted := strict.Algebraic(false)
	return &search{system: guide.NewSystem(lifted.Equations), n: lifted.N(), stream: p.Random("search", lifted.N(), len(lifted.Equations))}, nil
}}

// Approximate yields the approximate points of p.S found so far, then those from a number of new starts, and `most` at
// most. It stops early if ctx ends. It aims at a set of dimension k: some starts keep about k coordinates fixed, since
// Newton's method is drawn to the most singular points.
func Approximate(ctx context.Context, p *rule.Pass, k, starts, most int) iter.Seq[[]float64] {
	return func(yield func([]float64) bool) {
		s, err := searchOf.Of(ctx, p)
		for i := 0; i < most && err == nil; {
			x, started := s.zero(i, p.S.N(), k, starts > 0)
			if started {
				starts, err = starts-1, budget.Spend(ctx, 100+s.n*s.n*(s.n+len(s.system))/20)
			} else if x == nil || !yield(x) {
				return
			} else {
				i++
			}
		}
	}
}

// zero returns the i-th zero if it is known, and otherwise makes a new start if it may.
func (s *search) zero(i, n, k int, mayStart bool) (x []float64, started bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if i < len(s.found) {
		return s.found[i], false
	}
	if mayStart {
		frozen := s.stream.Perm(n)[:[]int{0, max(k-1, 0), k}[s.starts%3]]
		if x, ok := s.system.Polish(guide.Start(s.stream, s.n, s.starts), frozen...); ok {
			s.found = append(s.found, x[:n])
		}
		s.starts++
	}
	return nil, mayStart
}
