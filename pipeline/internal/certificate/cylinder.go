package certificate

import (
	"math/big"
	"slices"
)

// A decomposition is a cylinder whose projections have been checked.
type decomposition struct {
	*state
	variables  []int
	levels     [][]poly
	conditions []factored
	// open means that every condition is strict, so that the set where all hold is open.
	open bool
}

// A factored condition is on sign·Π factors, and level is the last at which it has a factor.
type factored struct {
	allowed Signs
	sign    int
	factors []place
	level   int
}

type place struct{ level, index int }

// cylinder: if the leading coefficients, discriminants and resultants of each level are products of the polynomials of
// the levels before it, then the roots of that level are continuous and stay apart above each open cell of those.
// So one sample tells the signs on a whole cell. If the conditions fail above every open cell of the last level but
// one, X lies in the zeros of the levels before the last. So it is empty if those have none on X, or if the conditions
// are strict and hold on an open set.
func (s *state) cylinder(step *Cylinder) {
	if len(step.Levels) > mostLevels {
		refuse("there are more than %d levels", mostLevels)
	}
	need(len(step.Levels) > 0, "there is no level")
	D := &decomposition{state: s, open: true}
	for k, level := range step.Levels {
		v := level.Variable
		need(0 <= v && v < s.n && !slices.Contains(D.variables, v), "level %d does not have a variable of its own", k)
		D.variables = append(D.variables, v)
		var F []poly
		for _, r := range level.Polynomials {
			f := s.poly(r)
			need(s.in(f, v).degree() > 0 && s.only(f, func(w int) bool { return slices.Contains(D.variables, w) }),
				"polynomial %d does not belong to level %d", r, k)
			F = append(F, f)
		}
		if k > 0 {
			D.project(F, v)
		}
		D.levels = append(D.levels, F)
	}
	for _, r := range step.Conditions {
		c := D.factor(s.poly(r))
		c.allowed = s.signs(r)
		D.conditions, D.open = append(D.conditions, c), D.open && c.allowed&Zero == 0
	}
	D.sweep(step.Samples, nil, nil)

	for _, level := range step.Levels[:len(step.Levels)-1] {
		for _, r := range level.Polynomials {
			need(D.open || s.signs(r)&Zero == 0, "polynomial %d may vanish, and not every condition is strict", r)
		}
	}
	s.empty = true
}

// project checks that the polynomials of a new level are delineable over the cells of the levels so far.
func (D *decomposition) project(F []poly, v int) {
	for i, f := range F {
		u := D.in(f, v)
		// This resultant is the discriminant times the leading coefficient.
		D.factor(D.resultant(u, D.in(D.derivative(f, v), v)))
		for _, g := range F[:i] {
			D.factor(D.resultant(u, D.in(g, v)))
		}
	}
}

// factor writes f as an integer, not zero, times polynomials of the levels so far.
func (D *decomposition) factor(f poly) (c factored) {
	need(len(f) > 0, "a condition, a discriminant or a resultant is zero")
	for k, level := range D.levels {
		for i, g := range level {
			for q, exact := D.divide(f, g); exact; q, exact = D.divide(f, g) {
				f, c.factors, c.level = q, append(c.factors, place{k, i}), k
			}
		}
	}
	need(f.isConstant(), "a condition, a discriminant or a resultant is not a product of the levels' polynomials")
	c.sign = f[0].c.Sign()
	return c
}

// at returns a positive multiple of f, with a value for the variable v.
func (m *meter) at(f poly, v int, x *big.Rat) poly {
	var value poly
	scale := one
	for _, c := range slices.Backward(m.in(f, v)) {
		value = m.cross(value, constant(x.Num()), constant(new(big.Int).Neg(scale)), c)
		scale = m.times(scale, x.Denom())
	}
	return value
}

// sweep checks the cells above a point of an open cell, at which the polynomials of its levels have some signs.
func (D *decomposition) sweep(samples []Sample, base []*big.Rat, signs [][]int) {
	k := len(base)
	v, last := D.variables[k], k == len(D.levels)-1
	need(len(samples) > 0, "the conditions may hold above a cell that has no samples")
	F, unseen := slices.Clone(D.levels[k]), make([]int, len(D.levels[k]))
	for i := range F {
		for j, x := range base {
			F[i] = D.at(F[i], D.variables[j], x)
		}
		unseen[i] = D.realRoots(F[i], v)
	}
	var previous *big.Rat
	var before []int
	for _, sample := range samples {
		x, now, crossed := D.rational(sample.At), make([]int, len(F)), false
		need(previous == nil || D.compare(previous, x) < 0, "the samples do not increase")
		for i, f := range F {
			value := D.at(f, v, x)
			need(len(value) > 0, "a sample is a root")
			if now[i] = value[0].c.Sign(); before != nil && before[i] != now[i] {
				need(!crossed, "two roots have no sample between them")
				unseen[i], crossed = unseen[i]-1, true
				section := slices.Clone(before)
				section[i] = 0
				need(!last || D.open || D.fails(append(signs, section)), "the conditions hold at a root")
			}
		}
		if cell := append(slices.Clip(signs), now); !D.fails(cell) {
			need(!last, "the conditions hold at a sample")
			D.sweep(sample.Above, append(slices.Clip(base), x), cell)
		}
		previous, before = x, now
	}
	need(!slices.ContainsFunc(unseen, func(count int) bool { return count != 0 }), "the samples do not separate all the roots")
}

// fails reports whether a condition fails on a cell, given the signs there of the first levels.
func (D *decomposition) fails(signs [][]int) bool {
	return slices.ContainsFunc(D.conditions, func(c factored) bool {
		if D.spend(1 + len(c.factors)); c.level >= len(signs) {
			return false
		}
		sign := c.sign
		for _, p := range c.factors {
			sign *= signs[p.level][p.index]
		}
		return c.allowed&Only(sign) == 0
	})
}
