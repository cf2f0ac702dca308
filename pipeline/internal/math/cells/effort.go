package cells

import (
	"context"
	"errors"

	"realdim/flint"
	"realdim/pipeline/internal/math/algebra/solve"
	"realdim/pipeline/internal/math/run/budget"
)

// ErrTooLarge means that the projections outgrew their memory in every order that was tried.
var ErrTooLarge = errors.New("the cylindrical covering is too large")

var errObsolete = errors.New("the question has changed")

// mostWords takes the place of budget.CellsWords where no other method is left.
const mostWords = 1 << 25

// An effort counts work. Every step may be the last, so it ends a computation by a panic that only run recovers.
// Whatever outlives a run is written only once it is complete.
type effort struct {
	ctx    context.Context
	solver solve.Solver
	// modest means that other methods go on if this one gives up.
	modest bool
	room   int // in words, for the polynomials
	// obsolete, unless nil, reports that the others who take turns have made the present computation idle.
	obsolete func() bool
	spent    int
	unpaid   int // of that, not yet told to budget.Spend
}

type stop struct{ error }

// run calls f, and returns the error that stopped it.
func (e *effort) run(f func()) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			stopped, ours := cause.(stop)
			if !ours {
				panic(cause)
			}
			err = stopped.error
		}
	}()
	f()
	return nil
}

func check(err error) {
	if err != nil {
		panic(stop{err})
	}
}

// spend precedes the work that it counts, so a step that the turns have not paid for is never begun.
func (e *effort) spend(work int) {
	const batch = 200
	e.spent += work
	if e.unpaid += work; e.unpaid >= batch {
		work, e.unpaid = e.unpaid, 0
		if check(budget.Spend(e.ctx, work)); e.obsolete != nil && e.obsolete() {
			check(errObsolete)
		}
	}
}

// limbs is the size of a coefficient of f.
func limbs(f *flint.Poly) int { return 1 + f.Bits()/64 }

// words is the size of f.
func words(f *flint.Poly) int { return f.Len() * (1 + limbs(f)) }

// productWork is the work for the product of two polynomials.
func productWork(f, g *flint.Poly) int {
	return 2 + min(f.Len()*g.Len()*(8+limbs(f)*limbs(g))/500, words(f)*words(g)/20)
}
