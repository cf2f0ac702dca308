package crosscheck

import (
	"math/big"
	"slices"

	"pgregory.net/rapid"

	"realdim/flint"
)

// A scene draws conditions in R^n that are degenerate on purpose, mostly at the origin.
type scene struct {
	*rapid.T
	n int
	// gaps are the denominators of the distances by which a set may miss being degenerate.
	gaps []int64
}

func (s scene) between(low, high int) int { return between(s.T, low, high) }
func (s scene) number(c int) *flint.Poly  { return flint.Int(s.n, int64(c)) }
func (s scene) variable() *flint.Poly     { return flint.Var(s.n, s.between(0, s.n-1)) }

// poly is not constant.
func (s scene) poly(low, high int) *flint.Poly {
	for {
		if f := sparse(s.T, s.n, low, high); f.Degree() > 0 {
			return f
		}
	}
}

// nudge returns g, or g ± a gap.
func (s scene) nudge(g *flint.Poly) *flint.Poly {
	if s.between(0, 3) > 0 {
		return g
	}
	return g.Scale(big.NewInt(oneOf(s.T, s.gaps...))).Add(s.number(oneOf(s.T, 1, -1)))
}

// above says that g is not negative, in one of the ways to do so.
func (s scene) above(g *flint.Poly) formula {
	weak := condition(g, ">=")
	return oneOf(s.T, weak, weak, weak, weak, condition(g.Neg(), "<="), condition(g.Neg(), "<="), condition(g, ">"), condition(g, "="))
}

func (s scene) any(g *flint.Poly) formula {
	return condition(g, oneOf(s.T, ">=", ">=", "<=", "<=", ">", "<", "=", "=", "!="))
}

// tangency has two hypersurfaces that touch along a third.
func (s scene) tangency() []formula {
	f, l := s.poly(1, 2), s.poly(s.between(0, 1), 1)
	contact := oneOf(s.T, l.Mul(l), l.Mul(l), l.ToThe(3), l.Mul(l).Mul(s.variable()), flint.SquaredDistance(flint.Zeros(s.n)))
	return []formula{s.above(f), s.above(s.nudge(f.Add(contact).Neg()))}
}

func (s scene) sharedFactors() (all []formula) {
	factors := []*flint.Poly{s.poly(1, 1), s.poly(0, 1), s.poly(s.between(0, 1), 2)}
	for range s.between(2, 4) {
		g := oneOf(s.T, factors...)
		for range s.between(0, 2) {
			g = g.Mul(oneOf(s.T, factors...))
		}
		all = append(all, s.any(g))
	}
	return all
}

// opposed bounds one singular polynomial from both sides.
func (s scene) opposed() []formula {
	g, l := singular(s.T, s.n), s.poly(0, 1)
	return []formula{s.above(g), s.above(s.nudge(g.Neg()).Mul(oneOf(s.T, s.number(2), l, l.Mul(l))))}
}

// wholeFiber has a polynomial a·z^k + b that vanishes for every z where a = b = 0, and conditions that lead there.
func (s scene) wholeFiber() []formula {
	base := scene{s.T, s.n - 1, s.gaps}
	a, b, z := base.poly(1, 1).Embed(0, 1), base.poly(1, 2).Embed(0, 1), flint.Var(s.n, s.n-1)
	return []formula{
		s.any(a.Mul(z.ToThe(s.between(1, 2))).Add(b.Mul(oneOf(s.T, s.number(1), z.Add(s.number(1)))))),
		s.any(oneOf(s.T, a, a.Mul(b), a.Mul(a).Add(b.Mul(b)), b.Mul(z).Sub(a), b.Mul(b).Sub(a.Mul(a).Mul(z)))),
		s.any(oneOf(s.T, z, z.Mul(z).Sub(s.number(2)), z.Sub(a), b)),
	}
}

// polyhedron has a positive combination of some faces that is zero, or nearly so.
func (s scene) polyhedron() (all []formula) {
	sum := s.number(0)
	for k := range s.between(2, s.n+2) {
		l := s.poly(s.between(0, 1), 1)
		if all = append(all, s.above(l)); k == 0 || s.between(0, 1) == 0 {
			sum = sum.Add(l.Mul(s.number(s.between(1, 3))))
		}
	}
	return append(all, s.above(s.nudge(sum.Neg())))
}

// balls has spheres that touch at the origin, or at an irrational point, from inside or outside.
func (s scene) balls() (all []formula) {
	direction := flint.Zeros(s.n)
	for i := range direction {
		direction[i] = big.NewInt(int64(s.between(-1, 2)))
	}
	for _, k := range []int{1, oneOf(s.T, -1, -1, -2, 2), oneOf(s.T, -1, 3)}[:s.between(2, 3)] {
		inside := flint.Linear(direction).Mul(s.number(2 * k)).Sub(flint.SquaredDistance(flint.Zeros(s.n)))
		if k > 1 {
			inside = inside.Neg()
		}
		all = append(all, s.above(s.nudge(inside)))
		if s.between(0, 3) == 0 {
			slices.Reverse(direction)
		}
	}
	return all
}

// combination has conditions whose products add up to minus a sum of squares, or nearly so.
func (s scene) combination() []formula {
	g, h, l, q := s.poly(s.between(0, 1), 2), s.poly(s.between(0, 1), 1), s.poly(0, 1), s.poly(1, s.between(1, 2))
	sum := oneOf(s.T, g, g.Add(h), g.Mul(h), g.Add(h.Mul(l).Mul(l))).Add(oneOf(s.T, s.number(0), q.Mul(q), q.Mul(q).Add(l.Mul(l))))
	return []formula{s.above(g), s.above(h), s.above(s.nudge(sum.Neg()))}
}

// means is the case of equality between a mean and the geometric one, which fails without the signs.
func (s scene) means() (all []formula) {
	sum, product, power := s.number(0), s.number(1), s.between(1, 2)
	for _, x := range flint.Vars(s.n) {
		x = x.Mul(s.number(oneOf(s.T, 1, 1, 2))).Add(s.number(1))
		weight := oneOf(s.T, 1, 1, 1, 2)
		sum, product = sum.Add(s.number(1).Sub(x.ToThe(power)).Mul(s.number(weight))), product.Mul(x.ToThe(weight))
		if s.between(0, 4) > 0 {
			all = append(all, condition(x, oneOf(s.T, ">", ">=")))
		}
	}
	return append(all, s.above(sum), s.above(s.nudge(product.Sub(s.number(1)))))
}

// corner has a box, and a hypersurface through one of its corners.
func (s scene) corner() (all []formula) {
	for _, x := range flint.Vars(s.n) {
		rest := s.number(s.between(1, 2)).Sub(x)
		all = append(all, oneOf(s.T, []formula{s.above(x), condition(rest, ">=")}, []formula{s.above(x.Mul(rest))})...)
	}
	return append(all, s.above(s.nudge(s.poly(1, 3))))
}

// singularities has a singular hypersurface with its derivatives.
func (s scene) singularities() []formula {
	f := singular(s.T, s.n)
	return []formula{s.any(f), s.any(oneOf(s.T, f.Derivative(s.between(0, s.n-1)), singular(s.T, s.n)))}
}

// conjunction draws one of the scenes, perhaps with one more condition.
func (s scene) conjunction() []formula {
	all := oneOf(s.T, s.tangency, s.sharedFactors, s.opposed, s.wholeFiber, s.polyhedron, s.balls, s.combination, s.means, s.corner, s.singularities)()
	if s.between(0, 2) == 0 {
		all = append(all, s.any(s.poly(s.between(0, 1), s.between(1, 2))))
	}
	return all
}

// boolean puts some of the conditions under "or" and "not", with alternatives on the same or related polynomials.
func (s scene) boolean(all []formula) []formula {
	for range s.between(1, 2) {
		conditions := join("and", all...).conditions()
		other := func() formula { return s.any(oneOf(s.T, oneOf(s.T, conditions...).g, s.poly(s.between(0, 1), 1))) }
		k := s.between(0, len(all)-1)
		all[k] = oneOf(s.T,
			join("or", all[k], other()),
			join("or", all[k], join("and", other(), other())),
			join("or", join("and", all[k], other()), join("and", other(), other()), join("and", other(), other())),
			join("not", join("and", join("not", all[k]), other())),
			join("not", join("or", join("not", all[k]), other())))
	}
	return all
}

// shear returns an invertible linear map with small entries.
func (s scene) shear() []*flint.Poly {
	x := flint.Vars(s.n)
	for range s.between(0, s.n) {
		if i, j := s.between(0, s.n-1), s.between(0, s.n-1); i != j {
			x[i], x[j] = x[j], x[i].Add(x[j].Mul(s.number(s.between(-1, 1))))
		}
	}
	return x
}

// formula draws a set of low degree. Its coordinates are changed, and by move if that is not nil.
func (s scene) formula(move func(x []*flint.Poly)) formula {
	for {
		all, x := s.conjunction(), s.shear()
		if s.between(0, 3) == 0 {
			all = s.boolean(all)
		}
		if move != nil {
			move(x)
		}
		F := join("and", rapid.Permutation(all).Draw(s.T, "order")...).preimage(flint.Map{M: s.n, Images: x, Denominator: big.NewInt(1)})
		if !slices.ContainsFunc(F.conditions(), func(c formula) bool { return c.g.Degree() > min(6, 8-s.n) }) {
			return F
		}
	}
}

// degenerateSets draws sets in one of the given numbers of variables. The degenerate points may be irrational.
func degenerateSets(sizes ...int) *rapid.Generator[formula] {
	return rapid.Custom(func(t *rapid.T) formula {
		s := scene{t, oneOf(t, sizes...), []int64{1, 10, 1e6, 1e18}}
		return s.formula(func(x []*flint.Poly) {
			i := s.between(0, s.n-1)
			x[i] = oneOf(t, x[i], x[i], x[i].Mul(s.number(3)).Sub(s.number(1)), x[i].Add(s.number(1000)), x[i].Mul(x[i]).Sub(s.number(2)))
		})
	})
}

// degenerateGerms draws sets that are degenerate at the origin, and that hold no other surprise in nearOrigin's box.
func degenerateGerms() *rapid.Generator[formula] {
	return rapid.Custom(func(t *rapid.T) formula {
		s := scene{t, oneOf(t, 2, 2, 3), []int64{1}}
		if s.between(0, 3) > 0 {
			return s.formula(nil)
		}
		S := set{n: s.n}
		for range s.between(1, s.n-1) {
			S = S.where(s.poly(2, 2).Add(s.poly(2, 3)))
		}
		return S.formula()
	})
}
