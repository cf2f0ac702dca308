package rule

import (
	"context"
	"sync"

	"realdim/pipeline/internal/math/run/budget"
)

// Facts holds what has been computed about one set, and beside it what holds for a whole run.
type Facts struct {
	ofSet sync.Map
	ofRun *sync.Map
}

// NewFacts starts a run.
func NewFacts() *Facts { return &Facts{ofRun: new(sync.Map)} }

// Another returns the facts of another set of the same run.
func (f *Facts) Another() *Facts { return &Facts{ofRun: f.ofRun} }

// A Fact is something that several rules want to know about a set.
type Fact[T any] struct {
	Compute func(context.Context, *Pass) (T, error)
}

type entry[T any] struct {
	sync.Mutex
	value T
	known bool
}

// Of returns the fact about p.S, which is computed once. While one rule does that, the others pass their turns.
func (f *Fact[T]) Of(ctx context.Context, p *Pass) (value T, err error) {
	stored, _ := p.Facts.ofSet.LoadOrStore(f, new(entry[T]))
	e := stored.(*entry[T])
	for !e.TryLock() {
		if err := budget.Pass(ctx); err != nil {
			return value, err
		}
	}
	defer e.Unlock()
	if !e.known {
		e.value, err = f.Compute(ctx, p)
		e.known = err == nil
	}
	return e.value, err
}

// Remember returns what compute gave for this key earlier in the run, on any set, or else calls it.
// The key's type is the caller's own.
func Remember[K comparable, T any](p *Pass, key K, compute func() (T, error)) (T, error) {
	if value, known := p.Facts.ofRun.Load(key); known {
		return value.(T), nil
	}
	value, err := compute()
	if err == nil {
		p.Facts.ofRun.Store(key, value)
	}
	return value, err
}

// ComplexDimension is the dimension of the complex zeros of the equations, of which there is one at least.
// If that is below the floor, it is only some upper bound up to the floor.
var ComplexDimension = &Fact[int]{func(ctx context.Context, p *Pass) (int, error) {
	return p.Narrow(ctx, p.Ideal(), p.Floor, p.S.N()-1, func(ctx context.Context, d int) error {
		if d >= p.Ceiling() {
			return nil
		}
		return p.Report(ctx, Upper(d).Using(p.S.Equations...).By(Ideal{}).Say(Lucky, "complex dimension at most %d", d))
	})
}}
