package cells

import (
	"math/big"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/run/budget"
	"realdim/pipeline/internal/math/sets/logic"
)

// realRoots returns the real roots above s of a trimmed f, in increasing order. They may be known to be simple.
func (s *point) realRoots(f *flint.Poly, simple bool) []number {
	y := s.level + 1
	switch d := f.DegreeIn(y); {
	case d <= 0:
		return nil
	case d == 1 && isUnivariate(f, y):
		return []number{rational(zeroOf(f))}
	case d == 1 || simple:
		return s.distinctRoots(f, nil)
	}
	if prec := isolationPrecision(f, y); isolationWork(f, y, prec) <= budget.CellsInDriver {
		if roots, ok := s.isolate(f, nil, prec); ok {
			return roots
		}
	}
	g := s.gcd(f, f.Derivative(y))
	switch {
	case g.DegreeIn(y) == 0:
		return s.distinctRoots(f, nil)
	case isUnivariate(f, y):
		return s.realRoots(s.quo(f, g), true)
	}
	// The exact f/g would be large. So f defines its simple roots, and the others are defined as roots of g.
	roots := s.distinctRoots(f, g)
	for _, x := range s.realRoots(g, false) {
		for prec := firstPrecision; ; prec *= 2 {
			if i := slices.IndexFunc(roots, x.isWithin); i >= 0 {
				roots[i] = x
				break
			}
			s.narrow(&x, prec)
		}
	}
	return roots
}

func (x *number) isWithin(y number) bool { return x.Low.Cmp(y.Low) >= 0 && x.High.Cmp(y.High) <= 0 }

// distinctRoots isolates the real roots of f/g, which are simple. g may be nil for 1.
func (s *point) distinctRoots(f, g *flint.Poly) []number {
	y := s.level + 1
	for prec := isolationPrecision(f, y); ; prec *= 2 {
		if work := isolationWork(f, y, prec); work > budget.CellsInDriver && g == nil && isUnivariate(f, y) {
			return s.rootsInWorker(f, work)
		}
		if roots, ok := s.isolate(f, g, prec); ok {
			return roots
		}
	}
}

// An isolation takes about so many tests.
const usualTests = 30

func isolationPrecision(f *flint.Poly, y int) int { return firstPrecision * (1 + f.DegreeIn(y)/16) }

func isolationWork(f *flint.Poly, y, prec int) int {
	d := f.DegreeIn(y)
	return usualTests * (2 + d*d*stepWork(prec)/2000)
}

// isolate is one attempt of distinctRoots.
func (s *point) isolate(f, g *flint.Poly, prec int) (roots []number, ok bool) {
	perTest := isolationWork(f, s.level+1, prec) / usualTests
	s.spend(perTest)
	brackets, tests, ok := s.over(f, prec, 10).Isolate(g)
	s.spend(perTest * tests)
	for _, b := range brackets {
		roots = append(roots, number{Bracket: b, t: f})
	}
	return roots, ok
}

func (e *effort) rootsInWorker(f *flint.Poly, work int) (roots []number) {
	e.spend(work)
	found, err := e.solver.RealRoots(e.ctx, f.Univariate())
	check(err)
	for _, r := range found {
		if r.Low.Cmp(r.High) == 0 {
			roots = append(roots, rational(r.Low))
		} else {
			roots = append(roots, number{Bracket: flint.Bracket{Low: r.Low, High: r.High}, t: f})
		}
	}
	return roots
}

// zeroOf is the root of a linear polynomial in one variable.
func zeroOf(f *flint.Poly) *big.Rat {
	return new(big.Rat).SetFrac(new(big.Int).Neg(f.ConstantTerm()), f.Terms()[0].Coefficient)
}

// simplify gives a number above s its minimal polynomial, if that is easy. So it finds most rational ones.
func (s *point) simplify(x *number) {
	if x.t == nil || !isUnivariate(x.t, s.level+1) {
		return
	}
	t := x.t
	if work := logic.FactorWork(t); s.level >= 0 && work <= budget.CellsInDriver {
		s.spend(work)
		factors := t.Factors()
		for i, factor := range factors {
			if t = factor.Base; i == len(factors)-1 || s.changesSign(t, x.Bracket) {
				break
			}
		}
	}
	if x.t = t; t.Degree() == 1 {
		*x = rational(zeroOf(t))
	}
}

// compare is the sign of a − b, for two numbers above s.
func (s *point) compare(a, b *number) int {
	for prec, unequal := firstPrecision, false; ; prec *= 2 {
		s.spend(1)
		switch {
		case a.t == nil && b.t == nil:
			return a.Low.Cmp(b.Low)
		case a.High.Cmp(b.Low) <= 0:
			return -1
		case b.High.Cmp(a.Low) <= 0:
			return 1
		}
		if !unequal && prec > firstPrecision {
			if unequal = !s.equal(a, b); !unequal {
				return 0
			}
		}
		s.narrow(a, prec)
		s.narrow(b, prec)
	}
}

// equal decides whether two numbers with overlapping brackets are one. If so, both get the simpler description.
func (s *point) equal(a, b *number) bool {
	if a.t == nil {
		a, b = b, a
	}
	if b.t == nil {
		if s.signAt(a.t, b.Low) != 0 {
			return false
		}
		*a = *b
		return true
	}
	common := number{Bracket: a.Bracket, t: s.gcd(a.t, b.t)}
	if b.Low.Cmp(a.Low) > 0 {
		common.Low = b.Low
	}
	if b.High.Cmp(a.High) < 0 {
		common.High = b.High
	}
	if !s.changesSign(common.t, common.Bracket) {
		return false
	}
	*a, *b = common, common
	return true
}

// between returns a simple rational strictly between two numbers a < b above s. A nil one is infinite.
func (s *point) between(a, b *number) *big.Rat {
	add := func(x, y *big.Rat) *big.Rat { return new(big.Rat).Add(x, y) }
	sub := func(x, y *big.Rat) *big.Rat { return new(big.Rat).Sub(x, y) }
	s.spend(5)
	switch half, two := big.NewRat(1, 2), big.NewRat(2, 1); {
	case a == nil && b == nil:
		return new(big.Rat)
	case a == nil:
		return flint.Simplest(sub(b.Low, add(two, new(big.Rat).Abs(b.Low))), sub(b.Low, half))
	case b == nil:
		return flint.Simplest(add(a.High, half), add(a.High, add(two, new(big.Rat).Abs(a.High))))
	}
	for prec := firstPrecision; ; prec *= 2 {
		// The gap that is known should be most of the true one.
		if gap := sub(b.Low, a.High); add(gap, gap).Cmp(sub(b.High, a.Low)) > 0 {
			margin := gap.Mul(gap, big.NewRat(1, 8))
			return flint.Simplest(add(a.High, margin), sub(b.Low, margin))
		}
		s.narrow(a, prec)
		s.narrow(b, prec)
	}
}
