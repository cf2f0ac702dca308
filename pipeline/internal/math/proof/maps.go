package proof

import (
	"math/big"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/certificate"
	"realdim/pipeline/internal/math/search"
	"realdim/pipeline/internal/math/sets/semialgebraic"
)

// coordinate returns an affine function ψ with ψ∘φ = y_j, as a polynomial over an integer, for each j that it is
// given. It reports whether there are such functions.
func coordinates(φ flint.Map, variables []int) (ψ flint.Map, found bool) {
	n := len(φ.Images)
	forms, scales := make([]*flint.Poly, len(variables)), make([]*big.Rat, len(variables))
	plainly := map[int]int{}
	for i, f := range φ.Images {
		if f.Len() == 1 && f.Degree() == 1 {
			plainly[f.Support()[0]] = i
		}
	}
	var hidden []int
	columns := append(slices.Clone(φ.Images), flint.Int(φ.M, 1))
	for k, j := range variables {
		if i, plain := plainly[j]; plain {
			forms[k], scales[k] = flint.Var(n, i), new(big.Rat).SetFrac(φ.Denominator, φ.Images[i].LeadingCoefficient())
		} else {
			hidden, columns = append(hidden, k), append(columns, flint.Var(φ.M, j))
		}
	}
	if len(hidden) > 0 {
		relations := flint.CoefficientMatrix(columns).Kernel(len(columns))
		if len(relations) < len(hidden) {
			return ψ, false
		}
		for l, c := range relations[len(relations)-len(hidden):] {
			if slices.IndexFunc(c[n+1:], func(a *big.Int) bool { return a.Sign() != 0 }) != l {
				return ψ, false
			}
			forms[hidden[l]] = flint.Linear(c[:n]).Scale(φ.Denominator).Add(flint.Constant(n, c[n]))
			scales[hidden[l]] = new(big.Rat).SetFrac(big.NewInt(-1), c[n+1+l])
		}
	}
	numerators, denominator := flint.CommonDenominator(scales)
	for k := range forms {
		forms[k] = forms[k].Scale(numerators[k])
	}
	return flint.Map{M: n, Images: forms, Denominator: denominator}, true
}

func upTo(n int) []int {
	all := make([]int, n)
	for i := range all {
		all[i] = i
	}
	return all
}

// after returns φ∘ψ.
func after(φ, ψ flint.Map) flint.Map {
	degree := 0
	for _, f := range φ.Images {
		degree = max(degree, f.Degree())
	}
	power := func(e int) *big.Int { return new(big.Int).Exp(ψ.Denominator, big.NewInt(int64(e)), nil) }
	χ := flint.Map{M: ψ.M, Denominator: new(big.Int).Mul(φ.Denominator, power(degree))}
	for _, f := range φ.Images {
		terms := f.SparseTerms()
		for k, t := range terms {
			terms[k].Coefficient = new(big.Int).Mul(t.Coefficient, power(degree-t.Degree()))
		}
		χ.Images = append(χ.Images, flint.NewSparse(φ.M, terms).Compose(ψ.M, ψ.Images))
	}
	return χ
}

// coverBy shows that S lies in the image of φ, and returns the step without its pullbacks and its proof, or nil.
func (s *scope) coverBy(S semialgebraic.Set, φ flint.Map) *certificate.Cover {
	ψ, found := coordinates(φ, upTo(φ.M))
	if !found {
		return nil
	}
	var atoms []atom
	step, back := &certificate.Cover{Map: s.mapOf(φ), Section: s.mapOf(ψ)}, after(φ, ψ)
	for i, f := range back.Images {
		if residual := f.Sub(flint.Var(S.N(), i).Scale(back.Denominator)); !residual.IsZero() {
			if step.Residuals = append(step.Residuals, s.ref(residual)); !s.knows(residual, zero) {
				atoms = append(atoms, atom{residual, zero})
			}
		}
	}
	if len(atoms) > 0 {
		s.derive(S.Zeros(S.Equations...), atoms)
	}
	if slices.ContainsFunc(atoms, func(a atom) bool { return !s.knows(a.g, zero) }) {
		return nil
	}
	return step
}

// through completes a cover with a proof that the preimage of S has dimension at most d.
func (s *scope) through(step *certificate.Cover, S semialgebraic.Set, φ flint.Map, T *search.Tree, d int) bool {
	Y := s.space(s.ctx)
	Y.lenient, Y.searched = s.lenient, s.searched
	var pulled []*flint.Poly
	for f := range plain(S.Clause).Atoms() {
		if g := φ.Pull(f); !g.IsZero() || s.signs(f)&zero == 0 {
			Y.learn(g, s.signs(f))
			pulled, step.Pullbacks = append(pulled, g), append(step.Pullbacks, certificate.Pullback{Of: s.ref(f), Is: s.ref(g)})
		}
	}
	if !Y.union(T.Set.Where(Y.describe(pulled)), []*search.Tree{T}, d, "a change of coordinates") {
		return false
	}
	step.Proof = Y.steps
	s.add(certificate.Step{Cover: step})
	return true
}

func (s *scope) product(S semialgebraic.Set, b search.Branch, d int) bool {
	var blocks [][]int
	var most []int
	for k, P := range b.Pieces {
		if P.Upper < 0 {
			return s.tower(S, [][]int{b.Step.Pieces[k].Variables}, b.Pieces[k:k+1], []int{-1})
		}
		blocks, most = append(blocks, b.Step.Pieces[k].Variables), append(most, P.Upper)
	}
	most[0] += d - b.Upper
	return s.tower(S, blocks, b.Pieces, most)
}

// tower bounds each block of variables by its tree, and the other variables by their number.
func (s *scope) tower(S semialgebraic.Set, blocks [][]int, trees []*search.Tree, most []int) bool {
	var storeys []certificate.Storey
	rest := upTo(S.N())
	for k, block := range blocks {
		storey, ok := s.storey(S, block, trees[k], most[k])
		if !ok {
			return false
		}
		storeys, rest = append(storeys, storey), without(rest, block...)
	}
	if len(rest) > 0 {
		storeys = append(storeys, certificate.Storey{Variables: rest})
	}
	s.add(certificate.Step{Tower: storeys})
	return true
}

// storey bounds a block of variables by the conditions that have no others, along their tree.
func (s *scope) storey(S semialgebraic.Set, block []int, T *search.Tree, d int) (_ certificate.Storey, ok bool) {
	section, values := flint.Map{Denominator: big.NewInt(1)}, slices.Repeat([]*big.Rat{new(big.Rat)}, S.N())
	for _, i := range block {
		section.Images, values[i] = append(section.Images, flint.Var(S.N(), i)), nil
	}
	own := slices.DeleteFunc(plain(S.Clause).Polynomials(), func(f *flint.Poly) bool {
		return slices.ContainsFunc(f.Support(), func(i int) bool { return values[i] != nil })
	})
	t, step := s.inner(), &certificate.Cover{Map: s.mapOf(identity(len(block))), Section: s.mapOf(section)}
	ok = t.through(step, S.Where(s.describe(own)), flint.Fix(values), T, d)
	return certificate.Storey{Variables: block, Proof: t.steps}, ok
}
