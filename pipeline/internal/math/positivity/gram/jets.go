package gram

import (
	"math/big"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/algebra/monomials"
)

// A jet expands a germ modulo primes, in the offsets s of its free variables.
//
// Where the germ's component is finite over those variables, a polynomial of degree at most k that vanishes to order
// k + 1 at all conjugates of the point vanishes on the whole component. So the order is half the degree of f.
type jet struct {
	germ
	*shape
	order     int
	equations []expansion
	jacobian  [][]expansion // at s = 0
}

// An expansion is a polynomial in the bound variables, with series in s over Z for coefficients.
type expansion struct {
	monomials    [][]int32
	coefficients flint.Matrix
}

// newJet returns nil if the germ would set more than most conditions.
func newJet(g germ, order, most int) *jet {
	table := monomials.All(len(g.Free), order, most/g.W.Degree())
	if table == nil {
		return nil
	}
	j := jet{germ: g, shape: newShape(table), order: order}
	for _, h := range g.Equations {
		var row []expansion
		for _, i := range g.Bound {
			row = append(row, j.expand(h.Derivative(i), 0))
		}
		j.equations, j.jacobian = append(j.equations, j.expand(h, order)), append(j.jacobian, row)
	}
	return &j
}

// work estimates that of the conditions on some monomials, and of their echelon form, modulo one prime.
func (j *jet) work(columns int) int {
	δ, series := j.W.Degree(), columns
	for _, e := range j.equations {
		series += 2 * len(e.monomials)
	}
	return series*len(slices.Concat(j.products...))*δ*δ/1000 + len(j.degrees)*δ*columns*columns/4000
}

func (j *jet) expand(h *flint.Poly, order int) (e expansion) {
	place := map[string]int{}
	for _, t := range h.Terms() {
		x, s := pick(t.Exponents, j.Bound), pick(t.Exponents, j.Free)
		if monomials.Degree(s) > order {
			continue
		}
		key := flint.MonomialKey(x)
		if _, seen := place[key]; !seen {
			place[key] = len(e.monomials)
			e.monomials, e.coefficients = append(e.monomials, x), append(e.coefficients, flint.Zeros(j.UpTo[order]))
		}
		e.coefficients[place[key]][j.Index(s)] = t.Coefficient
	}
	return e
}

func (r ring) evaluate(e expansion, power func([]int32) series, order int) series {
	sum := r.accumulator(order)
	for k, monomial := range e.monomials {
		value := power(monomial)
		for s, c := range r.Reduce(e.coefficients[k][:r.UpTo[order]]) {
			r.addTerm(sum, c, 0, s, value, order)
		}
	}
	return r.reduce(sum)
}

// monomialValues returns the series of the monomials along the germ, or nil at an unlucky prime.
func (j *jet) monomialValues(field flint.Field) func(e []int32) series {
	r, x := j.point(field)
	if x == nil || !j.lift(r, x) {
		return nil
	}
	var free []series
	for k, i := range j.Free {
		s, value := r.zero(j.order), j.Values[i]
		s[0] = field.Times(field.Reduce([]*big.Int{value.Num()})[0], field.Inverse(value.Denom()))
		s[(1+k)*r.δ] = 1
		free = append(free, s)
	}
	power, variables := r.powers(append(free, x...), j.order), slices.Concat(j.Free, j.Bound)
	return func(e []int32) series { return power(pick(e, variables)) }
}

// point returns the bound variables at s = 0.
func (j *jet) point(field flint.Field) (r ring, x []series) {
	coefficients := j.W.Coefficients()
	r = ring{Field: field, shape: j.shape, δ: j.W.Degree()}
	w, scale := field.Reduce(coefficients), field.Inverse(coefficients[r.δ])
	if scale == 0 {
		return r, nil
	}
	for _, c := range w[:r.δ] {
		r.tail = append(r.tail, field.Neg(field.Times(c, scale)))
	}
	overSlope := field.InvMod(field.Derivative(w), w)
	for k, numerator := range j.Numerators {
		value := r.zero(j.order)
		copy(value, field.MulMod(field.Mul(field.Reduce(numerator), []uint32{field.Inverse(j.Denominators[k])}), overSlope, w))
		x = append(x, value)
	}
	return r, x
}

// lift solves the equations for x, an order at a time, with the Jacobian at s = 0 as a matrix over Z/p.
func (j *jet) lift(r ring, x []series) bool {
	if len(j.Free) == 0 {
		return true
	}
	size, power := len(x)*r.δ, r.powers(x, 0)
	augmented := make([][]uint32, size)
	for i := range augmented {
		augmented[i] = make([]uint32, 2*size)
		augmented[i][size+i] = r.Neg(1)
	}
	for a, row := range j.jacobian {
		for b, e := range row {
			entry := r.evaluate(e, power, 0)
			for k := range r.δ {
				shifted := r.accumulator(0)
				r.addTerm(shifted, 1, k, 0, entry, 0)
				for l, c := range r.reduce(shifted) {
					augmented[a*r.δ+l][b*r.δ+k] = c
				}
			}
		}
	}
	rows, pivots := r.Echelon(augmented)
	if pivots[size-1] >= size {
		return false
	}
	var correction []uint32 // minus the inverse
	for _, row := range rows {
		correction = append(correction, row[size:]...)
	}
	residual, step := make([]uint32, size), make([]uint32, size)
	for order := 1; order <= j.order; order++ {
		power = r.powers(x, order)
		var values []series
		for _, e := range j.equations {
			values = append(values, r.evaluate(e, power, order))
		}
		for s := r.UpTo[order-1]; s < r.UpTo[order]; s++ {
			for a, value := range values {
				copy(residual[a*r.δ:], value[s*r.δ:(s+1)*r.δ])
			}
			r.Apply(step, correction, residual)
			for b := range x {
				copy(x[b][s*r.δ:], step[b*r.δ:(b+1)*r.δ])
			}
		}
	}
	return true
}
