package proof

import (
	"maps"
	"math/big"
	"slices"

	"realdim/flint"
)

// A place is a point that is known to about 2^−bits.
type place struct {
	x    []*big.Rat
	bits int
}

// box has a radius far above the error of the point, and a little above that of the certificate's box.
func (p place) box() []*flint.Ball {
	balls, r := make([]*flint.Ball, len(p.x)), flint.Dyadic(big.NewInt(1), 16-p.radiusBits())
	for i, x := range p.x {
		balls[i] = flint.NewBall(new(big.Rat).Sub(x, r), new(big.Rat).Add(x, r), 2*p.bits+x.Num().BitLen())
	}
	return balls
}

func (p place) radiusBits() int { return 3 * p.bits / 4 }

// signs returns a function that gives the sign of a polynomial around the point, or 0 if it seems to vanish there.
func (p place) signs() func(*flint.Poly) int {
	box := p.box()
	return func(f *flint.Poly) int { return f.Ball(box, 2*p.bits).Sign() }
}

// rounded returns x with a denominator of 2^bits, unless its own is smaller.
func rounded(x *big.Rat, bits int) *big.Rat {
	if x.Denom().BitLen() <= bits {
		return x
	}
	m := new(big.Int).Lsh(x.Num(), uint(bits))
	return flint.Dyadic(m.Quo(m, x.Denom()), -bits)
}

// A row is a sparse vector of floats.
type row map[int]*big.Float

func (r row) subtract(c *big.Float, other row) {
	for j, a := range other {
		product := new(big.Float).Mul(c, a)
		if r[j] == nil {
			r[j] = product.Neg(product)
		} else {
			r[j] = product.Sub(r[j], product)
		}
	}
}

// A jacobian holds equations whose gradients at a place are independent, in Gauss and Jordan's form.
// The column columns + k of a row says how much of equation k is in it, so those columns are the inverse.
type jacobian struct {
	place
	box       []*flint.Ball
	columns   int
	equations []*flint.Poly
	pivots    []int
	rows      []row
}

func newJacobian(p place) *jacobian { return &jacobian{place: p, box: p.box(), columns: len(p.x)} }

// add takes in an equation if its gradient seems independent of the others.
func (J *jacobian) add(f *flint.Poly) {
	if J.addRow(f.Support(), f.Derivative) {
		J.equations = append(J.equations, f)
	}
}

// addRow takes in the values of some polynomials as a row, if it seems independent of the others. An entry may be nil.
func (J *jacobian) addRow(columns []int, entry func(int) *flint.Poly) bool {
	n, prec, r, scale := J.columns, uint(J.bits), row{}, new(big.Float)
	for _, j := range columns {
		g := entry(j)
		if g == nil {
			continue
		}
		if ball := g.Ball(J.box, 2*J.bits); ball.Sign() != 0 {
			low, high, _ := ball.Bounds()
			r[j] = new(big.Float).SetPrec(prec).SetRat(low.Add(low, high))
			if size := new(big.Float).Abs(r[j].SetMantExp(r[j], -1)); size.Cmp(scale) > 0 {
				scale = size
			}
		}
	}
	r[n+len(J.rows)] = big.NewFloat(1).SetPrec(prec)
	for k, j := range J.pivots {
		if c := r[j]; c != nil {
			r.subtract(c, J.rows[k])
			delete(r, j)
		}
	}
	pivot, largest := -1, scale.SetMantExp(scale, -J.bits/3)
	for _, j := range slices.Sorted(maps.Keys(r)) {
		if size := new(big.Float).Abs(r[j]); j < n && size.Cmp(largest) > 0 {
			pivot, largest = j, size
		}
	}
	if pivot < 0 {
		return false
	}
	divisor := r[pivot]
	delete(r, pivot)
	for j := range r {
		r[j] = new(big.Float).Quo(r[j], divisor)
	}
	for _, earlier := range J.rows {
		if c := earlier[pivot]; c != nil {
			earlier.subtract(c, r)
			delete(earlier, pivot)
		}
	}
	J.pivots, J.rows = append(J.pivots, pivot), append(J.rows, r)
	return true
}

// preconditioner returns the inverse of the pivots' columns, to a quarter of the bits.
func (J *jacobian) preconditioner() (A [][]string) {
	for _, r := range J.rows {
		entries := make([]string, len(J.rows))
		for l := range entries {
			a := new(big.Rat)
			if entry := r[J.columns+l]; entry != nil {
				new(big.Float).SetPrec(uint(J.bits / 4)).Set(entry).Rat(a)
			}
			entries[l] = a.RatString()
		}
		A = append(A, entries)
	}
	return A
}

// moved returns the zero near the place at which the free variables are a little larger, by the chord method.
func (J *jacobian) moved(offset func() *big.Rat) place {
	const rounds = 24
	x := slices.Clone(J.x)
	for j := range x {
		if !slices.Contains(J.pivots, j) {
			x[j] = new(big.Rat).Add(x[j], offset())
		}
	}
	for range rounds {
		values := row{}
		for l, f := range J.equations {
			values[l] = new(big.Float).SetPrec(uint(J.bits)).SetRat(f.At(x))
		}
		settled := true
		for k, j := range J.pivots {
			step := new(big.Float)
			for l := range J.equations {
				if a := J.rows[k][len(x)+l]; a != nil {
					step.Add(step, new(big.Float).Mul(a, values[l]))
				}
			}
			if step.MantExp(nil) > 0 {
				return J.place
			}
			δ, _ := step.Rat(nil)
			x[j] = rounded(δ.Sub(x[j], δ), J.bits)
			settled = settled && (step.Sign() == 0 || step.MantExp(nil) < 8-J.bits)
		}
		if settled {
			return place{x, J.bits}
		}
	}
	return J.place
}
