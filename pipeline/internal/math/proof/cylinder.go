package proof

import (
	"cmp"
	"math/big"
	"math/bits"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/certificate"
	"realdim/pipeline/internal/math/algebra/solve"
	"realdim/pipeline/internal/math/run/budget"
	"realdim/pipeline/internal/math/sets/semialgebraic"
)

// A cylinder decomposes space into open cells on which some conditions keep their signs.
type cylinder struct {
	*scope
	atoms     []atom
	variables []int
	levels    [][]*flint.Poly
	samples   int
	open      bool
}

// byCylinder shows that some conditions of S fail above all open cells, and treats the walls between those.
func (s *scope) byCylinder(S semialgebraic.Set, d int) bool {
	const mostAtoms = 8
	all := plain(S.Clause).Polynomials()
	slices.SortStableFunc(all, func(f, g *flint.Poly) int { return cmp.Or(f.Degree()-g.Degree(), f.Len()-g.Len()) })
	all = all[:min(len(all), mostAtoms)]
	subsets := upTo(1 << len(all))[1:]
	slices.SortStableFunc(subsets, func(a, b int) int { return bits.OnesCount(uint(a)) - bits.OnesCount(uint(b)) })
	for _, subset := range subsets {
		var atoms []atom
		for i, g := range all {
			if subset>>i&1 == 1 {
				atoms = append(atoms, atom{g, s.signs(g)})
			}
		}
		if s.late() {
			return false
		}
		C, step := s.decompose(atoms)
		switch {
		case step == nil:
			continue
		case C.open || len(slices.Concat(C.levels[:len(C.levels)-1]...)) == 0:
			s.add(certificate.Step{Cylinder: step})
			s.empty = true
			return true
		}
		// It is enough that the conditions fail when they are relaxed a little, and that set is open.
		for _, scale := range []uint{4, 10, 24} {
			if s.try(func(t *scope) bool { return t.relaxed(atoms, scale) }) {
				return true
			}
		}
		if s.try(func(t *scope) bool { return t.byWalls(S, C, step, d) }) {
			return true
		}
	}
	return false
}

// relaxed refutes the atoms with g > −2^−scale in place of g ≥ 0.
func (s *scope) relaxed(atoms []atom, scale uint) bool {
	var strict []atom
	for _, a := range atoms {
		if a.signs&zero == 0 {
			strict = append(strict, a)
			continue
		}
		for _, sign := range []int64{1, -1} {
			if a.signs&certificate.Only(int(-sign)) == 0 {
				weight := new(big.Int).Lsh(big.NewInt(sign), scale)
				g := a.g.Scale(weight).Add(flint.Int(a.g.N(), 1))
				s.identity(times(-1, g), scaled(weight, a.g), times(1))
				strict = append(strict, atom{g, positive})
			}
		}
	}
	_, step := s.decompose(strict)
	if step != nil {
		s.add(certificate.Step{Cylinder: step})
		s.empty = true
	}
	return step != nil
}

// byWalls treats the zeros of each polynomial below the last level.
func (s *scope) byWalls(S semialgebraic.Set, C *cylinder, step *certificate.Cylinder, d int) bool {
	walls := slices.Concat(C.levels[:len(C.levels)-1]...)
	if slices.ContainsFunc(walls, func(g *flint.Poly) bool { return s.knows(g, zero) }) {
		return false
	}
	for _, g := range walls {
		if !s.split(g, zero, func(part *scope) bool { return part.anew(S.Adjoin(g), d) }) {
			return false
		}
	}
	s.add(certificate.Step{Cylinder: step})
	s.empty = true
	return true
}

// decompose returns the step that the atoms fail above every open cell, or nil.
func (s *scope) decompose(atoms []atom) (*cylinder, *certificate.Cylinder) {
	C, step := &cylinder{scope: s, atoms: atoms, open: true}, &certificate.Cylinder{}
	var pending, F []*flint.Poly
	add := func(f *flint.Poly) {
		for _, factor := range f.Factors() {
			if !slices.ContainsFunc(pending, factor.Base.Equal) {
				pending = append(pending, factor.Base)
			}
		}
	}
	for _, a := range atoms {
		F, C.open = append(F, a.g), C.open && a.signs&zero == 0
	}
	left := semialgebraic.Clause{Equations: F}.Support()
	if len(left) > budget.CertifyLevels || len(left) == 0 || slices.ContainsFunc(F, func(f *flint.Poly) bool { return words(f) > budget.CertifyWords }) {
		return nil, nil
	}
	for _, f := range F {
		add(f)
	}
	for len(left) > 0 {
		// The variable of the lowest degrees goes first.
		v := slices.MinFunc(left, func(i, j int) int { return weight(pending, i) - weight(pending, j) })
		left = slices.DeleteFunc(left, func(i int) bool { return i == v })
		level := slices.DeleteFunc(slices.Clone(pending), func(f *flint.Poly) bool { return f.DegreeIn(v) < 1 })
		pending = slices.DeleteFunc(pending, func(f *flint.Poly) bool { return f.DegreeIn(v) > 0 })
		for i := 0; i < len(level) && len(left) > 0; i++ {
			for _, g := range append(slices.Clone(level[:i]), level[i].Derivative(v)) {
				if s.late() || isTooLarge(level[i], g, v, len(left)) {
					return nil, nil
				}
				add(level[i].Resultant(g, v))
			}
		}
		C.variables, C.levels = slices.Insert(C.variables, 0, v), slices.Insert(C.levels, 0, level)
		step.Levels = slices.Insert(step.Levels, 0, certificate.Level{Variable: v, Polynomials: s.refsOf(level)})
	}
	if step.Conditions, step.Samples = s.refsOf(F), C.sweep(C.levels, atoms); step.Samples == nil {
		return nil, nil
	}
	return C, step
}

func weight(F []*flint.Poly, v int) (w int) {
	for _, f := range F {
		if d := f.DegreeIn(v); d > 0 {
			w += 1000*d*d + f.Coefficient(v, d).Degree()
		}
	}
	return w
}

// isTooLarge guesses that the resultant in v, which has some variables left, would be too much for the checker.
func isTooLarge(f, g *flint.Poly, v, left int) bool {
	p, q := f.DegreeIn(v), g.DegreeIn(v)
	degree := f.Degree()*q + g.Degree()*p - p*q
	terms := new(big.Int).Binomial(int64(degree+left), int64(left))
	// Sparse polynomials have sparse resultants.
	sparse := new(big.Int).Mul(new(big.Int).Binomial(int64(f.Len()+q-1), int64(q)), new(big.Int).Binomial(int64(g.Len()+p-1), int64(p)))
	if sparse.Cmp(terms) < 0 {
		terms = sparse
	}
	return degree > budget.CertifyDegree || terms.Mul(terms, big.NewInt(int64(1+(f.Bits()*q+g.Bits()*p)/64))).Cmp(big.NewInt(budget.CertifyWords)) > 0
}

// sweep returns the samples of the first of some levels, or nil if the atoms may hold. The earlier variables have values.
func (C *cylinder) sweep(levels [][]*flint.Poly, atoms []atom) (samples []certificate.Sample) {
	v := C.variables[len(C.variables)-len(levels)]
	var roots []solve.Root
	var owners []*flint.Poly
	for _, f := range levels[0] {
		own, err := C.roots(f.Univariate())
		if err != nil {
			return nil
		}
		roots, owners = append(roots, own...), append(owners, slices.Repeat([]*flint.Poly{f}, len(own))...)
	}
	order := separate(roots)
	values := []*big.Rat{new(big.Rat)}
	if len(roots) > 0 {
		sorted := make([]solve.Root, len(roots))
		for k, i := range order {
			sorted[k] = roots[i]
		}
		values = slices.Concat([]*big.Rat{sorted[0].Beyond(-1)}, solve.Separators(sorted), []*big.Rat{sorted[len(sorted)-1].Beyond(1)})
	}
	for k, x := range values {
		if C.samples++; C.samples > budget.CertifySamples || C.late() {
			return nil
		}
		var rest []atom
		fails, failsAtRoot := false, k == 0 || C.open || len(levels) > 1
		for _, a := range atoms {
			g := a.g.WithValue(v, x)
			if g.Degree() > 0 {
				rest = append(rest, atom{g, a.signs})
				continue
			}
			sign := certificate.Only(g.LeadingSign())
			if fails = fails || sign&a.signs == 0; !failsAtRoot {
				if _, vanishes := a.g.Quo(owners[order[k-1]].Normal()); vanishes {
					sign = zero
				}
				failsAtRoot = sign&a.signs == 0
			}
		}
		sample := certificate.Sample{At: x.RatString()}
		if !fails && len(levels) > 1 {
			var above [][]*flint.Poly
			for _, level := range levels[1:] {
				above = append(above, semialgebraic.Clause{Equations: level}.Map(func(f *flint.Poly) *flint.Poly { return f.WithValue(v, x) }).Equations)
			}
			sample.Above = C.sweep(above, rest)
		}
		if !failsAtRoot || !fails && sample.Above == nil {
			return nil
		}
		samples = append(samples, sample)
	}
	return samples
}

// roots isolates the real roots of a squarefree polynomial. Only a long one is worth a task.
func (s *scope) roots(u *flint.UPoly) (roots []solve.Root, err error) {
	const short = 8
	if u.Degree() > short {
		return s.RealRoots(s.ctx, u)
	}
	if c := u.Coefficients(); len(c) == 2 {
		x := new(big.Rat).SetFrac(c[0].Neg(c[0]), c[1])
		return []solve.Root{{W: u, Low: x, High: x}}, nil
	}
	for _, ball := range u.RealRoots() {
		low, high, _ := ball.Bounds()
		if u.SignAt(low) == 0 {
			high = low
		} else if u.SignAt(high) == 0 {
			low = high
		}
		roots = append(roots, solve.Root{W: u, Low: low, High: high})
	}
	return roots, nil
}

// separate refines distinct roots until their intervals are disjoint, and returns their order.
func separate(roots []solve.Root) []int {
	order := upTo(len(roots))
	for bits, apart := 16, false; !apart; bits *= 2 {
		slices.SortFunc(order, func(i, j int) int { return roots[i].Low.Cmp(roots[j].Low) })
		apart = true
		for k := 1; k < len(order); k++ {
			if a, b := &roots[order[k-1]], &roots[order[k]]; a.High.Cmp(b.Low) >= 0 {
				*a, *b, apart = a.Refined(bits), b.Refined(bits), false
			}
		}
	}
	return order
}
