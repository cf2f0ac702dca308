package sweep

import (
	"context"
	"maps"
	"math/bits"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/run/budget"
)

// determinantTerms is the most terms that the minors of a Jacobian may have together.
const determinantTerms = 200_000

// jacobian returns the determinant of the gradients in x of as many polynomials, or nil if it would be too long.
// It expands along one row after another, and keeps the minors by their sets of columns.
func (w sweeper) jacobian(ctx context.Context, F []*flint.Poly) (*flint.Poly, error) {
	if w.t > 64 {
		return nil, nil
	}
	minors, rows, reached := map[uint64]*flint.Poly{0: flint.Int(w.S.N(), 1)}, slices.Clone(F), uint64(0)
	columns := func(f *flint.Poly) (set uint64) {
		for _, j := range f.Support() {
			if j < w.t {
				set |= 1 << j
			}
		}
		return set
	}
	for len(rows) > 0 {
		// The row that brings the fewest new columns makes the fewest minors.
		f := slices.MinFunc(rows, func(f, g *flint.Poly) int {
			return bits.OnesCount64(columns(f)&^reached) - bits.OnesCount64(columns(g)&^reached)
		})
		i := slices.Index(rows, f)
		rows, reached = slices.Delete(rows, i, i+1), reached|columns(f)
		later, larger, terms := uint64(0), map[uint64]*flint.Poly{}, 0
		for _, g := range rows {
			later |= columns(g)
		}
		for j, entry := range f.Gradient()[:w.t] {
			for _, set := range slices.Sorted(maps.Keys(minors)) {
				both := set | 1<<j
				if entry.IsZero() || both == set || reached&^both&^later != 0 {
					continue
				} else if err := budget.Spend(ctx, 2+entry.Len()*minors[set].Len()/10); err != nil {
					return nil, err
				}
				term := entry.Mul(minors[set])
				if bits.OnesCount64(set>>j)%2 == 1 {
					term = term.Neg()
				}
				if sum := larger[both]; sum != nil {
					term, terms = term.Add(sum), terms-sum.Len()
				}
				if larger[both], terms = term, terms+term.Len(); terms > determinantTerms {
					return nil, nil
				}
			}
		}
		minors = larger
	}
	for _, determinant := range minors {
		return determinant, nil
	}
	return flint.Int(w.S.N(), 0), nil
}

// interreduced returns generators of the same ideal, with the degrees that division by the others lowers.
func interreduced(F []*flint.Poly) []*flint.Poly {
	F = slices.Clone(F)
	for i := range F {
		for _, g := range F {
			if g.Degree() < 2 || g.Degree() >= F[i].Degree() || F[i].Len()*g.Len() > determinantTerms {
				continue
			} else if r := F[i].Modulo(g); r.Degree() < F[i].Degree() {
				F[i] = r
			}
		}
	}
	return slices.DeleteFunc(F, (*flint.Poly).IsZero)
}
