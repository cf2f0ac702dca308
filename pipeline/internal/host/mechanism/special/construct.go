package special

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"realdim/pipeline/internal/host/mechanism/field"
)

// construct takes the vectors in order, and rounds each coordinate that is still free on the set of solutions. After
// each it solves the conditions that have become linear. It fails if others are left, or if the result has strayed.
func (s *system) construct(order []int, tangents map[int][]float64, places int) map[int]field.Rational {
	c := construction{pending: slices.Clone(s.conditions), known: map[int]field.Rational{}}
	left := map[int][]float64{} // the part of each unknown's differential that those of the rounded ones do not give
	for x, t := range tangents {
		left[x] = slices.Clone(t)
	}
	for _, least := range []float64{1e-2, 1e-4} {
		for _, v := range order {
			for {
				x := slices.MaxFunc([]int{3 * v, 3*v + 1, 3*v + 2}, func(a, b int) int {
					return int(math.Round(1e6 * (floats.Norm(left[a], 2) - floats.Norm(left[b], 2))))
				})
				length := floats.Norm(left[x], 2)
				if length < least {
					break
				}
				unit := floats.ScaleTo(make([]float64, len(left[x])), 1/length, left[x])
				for _, t := range left {
					floats.AddScaled(t, -floats.Dot(t, unit), unit)
				}
				c.linear.Insert(field.Row[field.Rational]{x: field.Whole(-1), field.Constant: field.Round(s.values[x], places)})
			}
			if !c.propagate() {
				return nil
			}
		}
	}
	for x := range tangents {
		if value, ok := c.known[x]; !ok || math.Abs(float64(value.Real())-s.values[x]) > math.Pow(10, float64(4-places)) {
			return nil
		}
	}
	return c.known
}

// A construction has the conditions that are linear so far, and the unknowns that those fix.
type construction struct {
	linear  field.Echelon[field.Rational]
	pending []form
	known   map[int]field.Rational
}

// propagate reports whether the conditions can still be met, by numbers of a bearable length.
func (c *construction) propagate() bool {
	const mostBits = 3000
	for before := -1; before < len(c.known) && !c.linear.Inconsistent; {
		before = len(c.known)
		c.pending = slices.DeleteFunc(c.pending, c.absorb)
		for x, row := range c.linear.Solved() {
			value, constant := row[field.Constant]
			if value.Rat().Denom().BitLen() > mostBits {
				return false
			} else if len(row) == 0 || len(row) == 1 && constant {
				c.known[x] = value
			}
		}
	}
	return !c.linear.Inconsistent
}

// absorb takes in a condition if it is linear in the unknowns that are left.
func (c *construction) absorb(f form) bool {
	open := func(p product) []int {
		return slices.DeleteFunc(slices.Clone(p.unknowns), func(x int) bool { _, ok := c.known[x]; return ok })
	}
	coefficient := func(p product) field.Rational {
		value := field.Whole(p.sign)
		for _, x := range p.unknowns {
			if known, ok := c.known[x]; ok {
				value = value.Mul(known)
			}
		}
		return value
	}
	higher := map[[4]int]form{}
	for _, p := range f {
		if unknowns := open(p); len(unknowns) > 1 {
			key := [4]int{-1, -1, -1, -1} // no condition has a higher degree
			copy(key[:], unknowns)
			higher[key] = append(higher[key], p)
		}
	}
	for _, like := range higher {
		var sum field.Rational
		for _, p := range like {
			sum = sum.Add(coefficient(p))
		}
		if sum.Weight() > 0 {
			return false
		}
	}
	row := field.Row[field.Rational]{}
	for _, p := range f {
		if unknowns := open(p); len(unknowns) <= 1 {
			row.Add(append(unknowns, field.Constant)[0], coefficient(p))
		}
	}
	c.linear.Insert(row)
	return true
}
