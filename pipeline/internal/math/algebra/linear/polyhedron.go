package linear

import (
	"context"
	"math/big"
	"math/rand/v2"
	"slices"

	"realdim/pipeline/internal/math/run/budget"
	"realdim/pipeline/internal/wire/system"
)

// A Polyhedron is what affine conditions define in R^n. In their forms, the index n stands for the constant 1.
type Polyhedron struct {
	// Σ Multipliers_j·a_j is a constant that is not positive, and those of the inequalities are not negative.
	// Every inequality that is an equation on the polyhedron has one.
	Multipliers Vector
	// Point is nil if the multipliers show that there is none. Otherwise it satisfies the equations, and strictly every
	// inequality without a multiplier, and every a_j ≠ 0 for which a_j is not zero on the whole affine hull.
	Point []*big.Rat
	// Dimension is that of the affine hull, the conditions a_j ≠ 0 aside.
	Dimension int
}

// Describe finds the affine hull of a polyhedron, and a point of low height in its relative interior.
func Describe(ctx context.Context, n int, conditions []Condition) (Polyhedron, error) {
	cone := append(slices.Clone(conditions), Condition{Unit(n), system.Positive})
	for j, c := range conditions {
		if c.Relation == system.NonZero {
			cone[j] = Condition{}
		}
	}
	A, err := Decide(ctx, n+1, cone)
	P := Polyhedron{Multipliers: A.Multipliers.Slice(0, len(conditions)), Dimension: -1}
	if len(A.Point) == 0 {
		return P, err
	}
	hull := Echelon{}
	var open []Condition
	for j, c := range conditions {
		if c.Relation != system.Zero && P.Multipliers.At(j).Sign() == 0 {
			open = append(open, c)
		} else if _, err := hull.Add(ctx, c.Form); err != nil {
			return P, err
		}
	}
	open = slices.DeleteFunc(open, func(c Condition) bool {
		if c.Relation != system.NonZero {
			return false
		}
		rest, _ := hull.Rest(ctx, c.Form) // nearby reports a cancellation
		return len(rest) == 0
	})
	for _, x := range A.Point {
		x.Quo(x, A.Point[n])
	}
	P.Dimension = n - len(hull)
	P.Point, err = nearby(ctx, A.Point, hull, open)
	return P, err
}

// nearby rounds x within the hull, ever more finely, until the open conditions hold strictly. They do near x, off some
// hyperplanes, which a shrinking random step avoids. The last coordinate of x is 1, and is not returned.
func nearby(ctx context.Context, x []*big.Rat, hull Echelon, open []Condition) ([]*big.Rat, error) {
	n, source := len(x)-1, rand.New(rand.NewPCG(0, 0))
	shaken := slices.ContainsFunc(open, func(c Condition) bool { return c.Relation == system.NonZero })
	work := n
	for _, c := range open {
		work += len(c.Form)
	}
	for bits := uint(0); ; bits += 1 + bits/2 {
		if err := budget.Spend(ctx, work); err != nil {
			return nil, err
		}
		y, scale := slices.Clone(x), new(big.Int).Lsh(one, bits)
		for i := range n {
			k := new(big.Int).Mul(x[i].Num(), scale)
			if k.Div(k, x[i].Denom()); shaken {
				k.Add(k, big.NewInt(source.Int64N(1<<min(bits/2, 60))))
			}
			y[i] = new(big.Rat).SetFrac(k, scale)
		}
		hull.Solve(y)
		if !slices.ContainsFunc(open, func(c Condition) bool {
			sign := c.Form.Dot(y).Sign()
			return sign == 0 || !c.Relation.Holds(sign)
		}) {
			return y[:n], nil
		}
	}
}
