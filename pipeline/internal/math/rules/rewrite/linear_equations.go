package rewrite

import (
	"math/big"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/search/rule"
)

// linearEquations solves them all at once. They are independent, and come first in a normalized system.
func linearEquations(p *rule.Pass) *rule.Step {
	S := p.S
	var matrix flint.Matrix
	for _, f := range S.Equations {
		if f.Degree() == 1 {
			matrix = append(matrix, append(f.LinearPart(), f.ConstantTerm()))
		}
	}
	if len(matrix) < 2 {
		return nil
	}
	rows, solved := matrix.Echelon()
	values := make([]*big.Rat, S.N())
	for _, j := range solved {
		values[j] = new(big.Rat)
	}
	rows = slices.Collect(slices.Chunk(flint.Primitive(slices.Concat(rows...)), S.N()+1))
	φ := flint.Fix(values)
	free := φ.Images
	φ.Images, φ.Denominator = make([]*flint.Poly, S.N()), rows[0][solved[0]]
	var names []string
	for j := range S.N() {
		if k := slices.Index(solved, j); k >= 0 {
			φ.Images[j] = flint.Combine(rows[k][:S.N()], free).Add(flint.Constant(φ.M, rows[k][S.N()])).Neg()
		} else {
			φ.Images[j], names = free[j].Scale(φ.Denominator), append(names, S.Names[j])
		}
	}
	rest, width := S.WithEquations(S.Equations[len(matrix):]), 1
	for _, j := range solved {
		width = max(width, φ.Images[j].Len())
	}
	for g := range rest.Atoms() {
		if swells(g, solved, width, g.Degree()) {
			return nil
		}
	}
	return rule.Transport(rest.Pull(φ, names), φ, 0).Using(S.Equations[:len(matrix)]...).
		Say(0, "solve the %d linear equations for %s", len(rows), rule.ShowNames(rule.Pick(S.Names, solved)...))
}
