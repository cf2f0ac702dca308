package proof

import (
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/certificate"
	"realdim/pipeline/internal/math/run/budget"
	"realdim/pipeline/internal/math/search"
	"realdim/pipeline/internal/math/sets/semialgebraic"
)

// A block is some variables, and the equations that are left to fix them.
type block struct {
	variables []int
	equations []*flint.Poly
}

// fiber is the dimension that the count of equations suggests.
func (b block) fiber() int { return max(len(b.variables)-len(b.equations), 0) }

// peeled takes off the variables that occur in the fewest equations, again and again. rest has the equations that remain.
func peeled(n int, F []*flint.Poly) (blocks []block, rest []*flint.Poly) {
	owners, supports := make([][]int, n), make([][]int, len(F))
	for i, f := range F {
		supports[i] = f.Support()
		for _, v := range supports[i] {
			owners[v] = append(owners[v], i)
		}
	}
	rest = slices.Clone(F)
	for {
		var best block
		var taken []int
		for _, own := range owners {
			if len(own) == 0 || len(own) > budget.CertifyBlock || taken != nil && len(own) >= len(taken) {
				continue
			}
			var b block
			for _, i := range own {
				b.equations = append(b.equations, F[i])
				for _, u := range supports[i] {
					if !slices.Contains(b.variables, u) && isSubset(owners[u], own) {
						b.variables = append(b.variables, u)
					}
				}
			}
			if len(b.variables) >= len(own) {
				best, taken = b, slices.Clone(own)
			}
		}
		if taken == nil {
			return blocks, slices.DeleteFunc(rest, func(f *flint.Poly) bool { return f == nil })
		}
		blocks = append(blocks, best)
		for _, i := range taken {
			rest[i] = nil
			for _, u := range supports[i] {
				owners[u] = without(owners[u], i)
			}
		}
	}
}

func isSubset(a, b []int) bool {
	return !slices.ContainsFunc(a, func(i int) bool { return !slices.Contains(b, i) })
}

func without[T comparable](list []T, unwanted ...T) []T {
	return slices.DeleteFunc(slices.Clone(list), func(x T) bool { return slices.Contains(unwanted, x) })
}

// byPeeling builds a tower of small blocks. The loci above which a block has larger fibers are split off first.
func (s *scope) byPeeling(S semialgebraic.Set, d int) bool {
	blocks, rest := peeled(S.N(), S.Equations)
	base, spare := upTo(S.N()), d
	for _, b := range blocks {
		base, spare = without(base, b.variables...), spare-b.fiber()
	}
	if len(rest) == 0 {
		spare -= len(base)
	}
	if len(blocks) == 0 || spare < 0 {
		return false
	}
	var storeys []certificate.Storey
	var loci [][]*flint.Poly
	for _, b := range slices.Backward(blocks) {
		support := S.Zeros(b.equations...).Support()
		around := slices.DeleteFunc(without(S.Equations, b.equations...), func(f *flint.Poly) bool { return !isSubset(f.Support(), support) })
		for e := b.fiber(); ; e, spare = e+1, spare-1 {
			F, storey := &fibration{n: S.N(), around: around}, s.inner()
			if !F.bound(storey, b, e) {
				return false
			}
			if len(F.loci) == 0 || spare == 0 || len(rest) > 0 {
				storeys, loci = append(storeys, certificate.Storey{Variables: b.variables, Proof: storey.steps}), append(loci, F.loci...)
				break
			}
		}
	}
	ground := certificate.Storey{Variables: base}
	if len(rest) > 0 {
		var ok bool
		T := S.Zeros(rest...)
		if ground, ok = s.storey(T, base, &search.Tree{Set: T.Select(base), Upper: len(base)}, spare); !ok {
			return false
		}
	}
	for _, L := range loci {
		if !s.split(sumOfSquares(L), zero, func(part *scope) bool {
			part.identity(squaresOf(L)...)
			return part.anew(S.Adjoin(L...), d)
		}) {
			return false
		}
	}
	s.add(certificate.Step{Tower: slices.Insert(storeys, 0, ground)})
	return true
}

func sumOfSquares(F []*flint.Poly) *flint.Poly {
	sum := flint.Int(F[0].N(), 0)
	for _, f := range F {
		sum = sum.Add(f.Mul(f))
	}
	return sum
}

// squaresOf is the identity that defines sumOfSquares.
func squaresOf(F []*flint.Poly) []product {
	I := []product{times(-1, sumOfSquares(F))}
	for _, f := range F {
		I = append(I, times(1, f, f))
	}
	return I
}

// A fibration bounds the fibers of a block outside some loci, whose sums of squares it takes to be positive.
type fibration struct {
	n int
	// around has the other equations in the variables of the block's equations.
	around []*flint.Poly
	loci   [][]*flint.Poly
}

// bound proves that the variables of b have dimension at most e once the others are fixed, by pseudo-division.
func (F *fibration) bound(s *scope, b block, e int) bool {
	E := slices.DeleteFunc(slices.Clone(b.equations), (*flint.Poly).IsZero)
	if s.empty || len(b.variables) <= e {
		return true
	}
	if s.late() || slices.ContainsFunc(E, func(f *flint.Poly) bool { return words(f) > budget.CertifyFactored }) {
		return false
	}
	f, v := divisor(E, b.variables)
	if f == nil {
		return F.exclude(s, E)
	}
	k, others := f.DegreeIn(v), without(E, f)
	lead, power := f.Coefficient(v, k), func(k int) *flint.Poly { return monomial(F.n, flint.Monomial{{Variable: v, Exponent: k}}) }
	if !s.split(lead, zero, func(part *scope) bool {
		tail := f.Sub(lead.Mul(power(k)))
		part.identity(times(-1, f), times(1, lead, power(k)), times(1, tail))
		return F.bound(part, block{b.variables, append(slices.Clone(others), tail, lead)}, e)
	}) {
		return false
	}
	if i := slices.IndexFunc(others, func(g *flint.Poly) bool { return g.DegreeIn(v) > 0 }); i >= 0 {
		g := others[i]
		q := g.Coefficient(v, g.DegreeIn(v)).Mul(power(g.DegreeIn(v) - k))
		r := lead.Mul(g).Sub(q.Mul(f))
		s.identity(times(-1, r), times(1, lead, g), times(-1, q, f))
		others[i] = r.Normal()
		return F.bound(s, block{b.variables, append(others, f)}, e)
	}
	below, rest := s.inner(), without(b.variables, v)
	if !F.bound(below, block{rest, others}, e) {
		return false
	}
	finite := &certificate.Leading{Equations: []certificate.Ref{s.ref(f)}, Units: []certificate.Ref{s.ref(lead)}}
	s.add(certificate.Step{Tower: []certificate.Storey{
		{Variables: rest, Proof: below.steps}, {Variables: []int{v}, Proof: certificate.Proof{{Leading: finite}}},
	}})
	return true
}

// divisor returns a variable that the fewest equations have, and one of those of the least degree in it; or nil.
func divisor(E []*flint.Poly, variables []int) (f *flint.Poly, v int) {
	var best []int
	for _, u := range variables {
		owners := slices.DeleteFunc(slices.Clone(E), func(g *flint.Poly) bool { return g.DegreeIn(u) < 1 })
		for _, g := range owners {
			k := g.DegreeIn(u)
			if cost := []int{len(owners), k, g.Coefficient(u, k).Degree(), g.Len()}; best == nil || slices.Compare(cost, best) < 0 {
				f, v, best = g, u, cost
			}
		}
	}
	return f, v
}

// exclude shows that some equations in the other variables have no zero, or else adds them to the loci.
func (F *fibration) exclude(s *scope, E []*flint.Poly) bool {
	if len(E) == 0 {
		return false
	}
	for _, f := range E {
		if I, found := asSquares(f, affineBasis(f)); found {
			E = append(slices.Clip(E), s.combination(semialgebraic.Clause{Equations: []*flint.Poly{f}}, I)...)
		}
	}
	if s.empty || len(F.around) > 0 && s.basisOf(F.n, slices.Concat(E, F.around)).bounds(-1) {
		return true
	}
	B := s.basisOf(F.n, E)
	if B.bounds(-1) || B.stuck {
		return !B.stuck
	}
	L := B.reduced()
	F.loci = append(F.loci, L)
	s.learn(sumOfSquares(L), nonzero)
	s.identity(squaresOf(L)...)
	return s.empty
}
