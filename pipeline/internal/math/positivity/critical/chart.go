package critical

import (
	"context"
	"math"
	"math/big"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/numerics/paths"
	"realdim/pipeline/internal/math/run/budget"
)

// A chart collects the certified critical points of f = form(1, y). Its boxes are pairwise disjoint, and each holds a
// simple critical point where f ≠ 0, and f > 0 if the point is real.
type chart struct {
	form     *flint.Poly
	count    int // of such points in a generic chart
	boxes    []box
	points   []paths.Vector // (1, y) at their centres, as unit vectors
	negative []*big.Rat     // a y where f < 0, once one is met
}

func (c *chart) done() bool { return c.negative != nil || len(c.boxes) >= c.count }

// fresh returns the sure or the doubtful ends, but for those that repeat a point, an end or a conjugate of one.
func (c *chart) fresh(ends []end, sure bool) (guesses []paths.Vector) {
	seen := slices.Clone(c.points)
	for _, e := range ends {
		x := e.Point
		if e.Sure == sure && !slices.ContainsFunc(seen, func(p paths.Vector) bool { return p.Distance(x) < 1e-11 }) {
			guesses, seen = append(guesses, e.Point), append(seen, x, x.Conjugate())
		}
	}
	return guesses
}

// Add takes each box and its conjugate, unless it meets a box that is already there.
func (c *chart) add(found []certificate) {
	for _, p := range found {
		if p.Negative {
			c.negative = p.Corner
			return
		}
		for _, b := range []box{p.Box, p.Box.conjugate()} {
			if !slices.ContainsFunc(c.boxes, b.meets) {
				c.boxes, c.points = append(c.boxes, b), append(c.points, b.centre())
			}
		}
	}
}

// A box in C^k is an interval for each real part, then one for each imaginary part.
type box [][2]float64

// enclose rounds balls outwards.
func enclose(balls []*flint.Ball) box {
	b := make(box, len(balls))
	for i, ball := range balls {
		low, high, _ := ball.Bounds()
		l, _ := low.Float64()
		h, _ := high.Float64()
		b[i] = [2]float64{math.Nextafter(l, math.Inf(-1)), math.Nextafter(h, math.Inf(1))}
	}
	return b
}

func (b box) meets(other box) bool {
	for i, side := range b {
		if side[1] < other[i][0] || other[i][1] < side[0] {
			return false
		}
	}
	return true
}

func (b box) conjugate() box {
	b = slices.Clone(b)
	for i := len(b) / 2; i < len(b); i++ {
		b[i] = [2]float64{-b[i][1], -b[i][0]}
	}
	return b
}

func (b box) centre() paths.Vector {
	x := paths.Vector{1}
	for i, im := range b[len(b)/2:] {
		x = append(x, complex((b[i][0]+b[i][1])/2, (im[0]+im[1])/2))
	}
	return x.Normalise()
}

type certifyRequest struct {
	F       *flint.Poly
	Guesses []paths.Vector
	MaxPrec int
}

// A certificate is a box that holds a simple critical point where f ≠ 0.
type certificate struct {
	Box      box
	Negative bool       // the point is real and f < 0 there; otherwise it is not real, or f > 0
	Corner   []*big.Rat // if so, a rational point where f < 0
}

// certifyTask returns a certificate for each guess that passes Krawczyk's test.
var certifyTask = budget.Define("critical/certify", func(ctx context.Context, in certifyRequest) (found []certificate, _ error) {
	if err := budget.Spend(ctx, len(in.Guesses)*(100+in.F.Len()*(2+in.F.N()/2))); err != nil {
		return nil, err
	}
	guesses := make([][]complex128, len(in.Guesses))
	for i, guess := range in.Guesses {
		guesses[i] = slices.Clone(guess[1:]).Scale(paths.Inverse(guess[0]))
	}
	variables := make([]int, in.F.N()-1)
	for i := range variables {
		variables[i] = 1 + i
	}
	for _, p := range in.F.Select(variables).CriticalPoints(guesses, in.MaxPrec) {
		if p == nil {
			continue
		}
		c := certificate{Box: enclose(slices.Concat(p.Re, p.Im)), Negative: p.Sign < 0}
		for i := 0; c.Negative && i < len(p.Re); i++ {
			low, _, _ := p.Re[i].Bounds()
			c.Corner = append(c.Corner, low)
		}
		found = append(found, c)
	}
	return found, nil
})
