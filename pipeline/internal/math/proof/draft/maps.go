package draft

import (
	"math/big"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/certificate"
	"realdim/pipeline/internal/math/run/budget"
	"realdim/pipeline/internal/math/sets/semialgebraic"
)

// Coordinates returns an affine function ψ with ψ∘φ = y_j, as a polynomial over an integer, for each j that it is
// given. It reports whether there are such functions.
func Coordinates(φ flint.Map, variables []int) (ψ flint.Map, found bool) {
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

// After returns φ∘ψ.
func After(φ, ψ flint.Map) flint.Map {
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

// Cover shows that the set, on which C holds, lies in the image of φ, and proves something of its preimage.
func (D *Draft) Cover(C semialgebraic.Clause, φ flint.Map, prove Writer) bool {
	ψ, found := Coordinates(φ, UpTo(φ.M))
	if !found {
		return false
	}
	var residuals []*flint.Poly
	back := After(φ, ψ)
	for i, f := range back.Images {
		if residual := f.Sub(flint.Var(D.N(), i).Scale(back.Denominator)); !residual.IsZero() {
			residuals = append(residuals, residual)
		}
	}
	if !D.Within(budget.CertifyRewriting, func(E *Draft) bool { return E.Derive(C, semialgebraic.Clause{Equations: residuals}) }) {
		return false
	}
	Y := New(D.Ctx, D.Solver, D.Table, φ.M)
	Y.Lenient = D.Lenient
	step := &certificate.Cover{Map: Y.Map(φ), Section: D.Map(ψ), Residuals: D.Refs(residuals)}
	for f := range Plain(C).Atoms() {
		if g := φ.Pull(f); Y.Learn(g, D.Signs(f)) {
			step.Pullbacks = append(step.Pullbacks, certificate.Pullback{Of: D.Ref(f), Is: Y.Ref(g)})
		}
	}
	if !prove(Y) {
		return false
	}
	step.Proof = Y.Steps
	D.add(certificate.Step{Cover: step})
	return true
}
