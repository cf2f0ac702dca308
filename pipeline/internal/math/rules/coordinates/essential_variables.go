package coordinates

import (
	"context"
	"slices"
	"strings"

	"realdim/flint"
	"realdim/pipeline/internal/math/search/rule"
	"realdim/pipeline/internal/math/sets/semialgebraic"
)

// essentialVariables: a polynomial is a function of the linear forms that its gradients span. Coordinates taken from
// those forms reveal the free variables and the blocks that other coordinates hide, and a linear change keeps the
// dimension. The change is made only if it reveals some.
func essentialVariables(_ context.Context, p *rule.Pass) (*rule.Step, error) {
	S := p.S
	var forms flint.Matrix
	var owners [][]int // for each constraint, its rows of forms
	hidden := false
	for _, C := range S.Conjuncts() {
		var slopes flint.Matrix
		for f := range C.Atoms() {
			slopes = append(slopes, gradientSpan(f)...)
		}
		rows, _ := slopes.Echelon()
		hidden = hidden || len(rows) < len(C.Support())
		var own []int
		for _, row := range rows {
			own, forms = append(own, len(forms)), append(forms, flint.Primitive(row))
		}
		owners = append(owners, own)
	}
	if !hidden {
		return nil, nil
	}
	for j := range S.N() {
		forms = append(forms, flint.Unit(S.N(), j))
	}
	// Column k of the echelon form writes form k in the basis of the first independent ones.
	rows, basis := forms.Transpose(S.N()).Echelon()
	supports := make([][]int, len(owners))
	for i, own := range owners {
		for j, row := range rows {
			if slices.ContainsFunc(own, func(k int) bool { return row[k].Sign() != 0 }) {
				supports[i] = append(supports[i], j)
			}
		}
	}
	blocks := semialgebraic.Connected(S.N(), supports)
	if len(blocks) == 1 {
		return nil, nil
	}
	// Any basis of a block's forms will do. The constraints' own may undo a hidden change of coordinates, and the
	// echelon one keeps most of the variables as they are.
	own := flint.Matrix(rule.Pick(forms, basis))
	if len(owners) == 1 {
		return inCoordinates(p, own), nil
	}
	var echelon flint.Matrix
	for _, block := range blocks {
		rows, _ := flint.Matrix(rule.Pick(own, block)).Echelon()
		for _, row := range rows {
			echelon = append(echelon, flint.Primitive(row))
		}
	}
	return slices.MinFunc([]*rule.Step{inCoordinates(p, own), inCoordinates(p, echelon)}, func(a, b *rule.Step) int {
		return terms(a.Pieces[0].Set) - terms(b.Pieces[0].Set)
	}), nil
}

func terms(S semialgebraic.Set) (count int) {
	for f := range S.Atoms() {
		count += f.Len()
	}
	return count
}

// inCoordinates takes n independent forms as the variables. Each is divided by its first coefficient, which keeps the
// scale that floats need.
func inCoordinates(p *rule.Pass, forms flint.Matrix) *rule.Step {
	S := p.S
	var definitions []string
	φ, y, names := forms.Inverse(), flint.Vars(S.N()), rule.FreshNames(S.Names, S.N())
	for j, row := range forms {
		form := flint.Linear(row)
		scale, definition := form.Terms()[0].Coefficient, p.Show(form)
		if scale.BitLen() > 1 {
			definition = "(" + definition + ")/" + scale.String()
		}
		y[j], definitions = y[j].Scale(scale), append(definitions, names[j]+" = "+definition)
	}
	for i, x := range φ.Images {
		φ.Images[i] = x.Compose(S.N(), y)
	}
	return rule.Transport(S.Pull(φ, names), φ, 0).Using().Say(0, "take the coordinates %s", strings.Join(definitions, ", "))
}

// gradientSpan returns vectors that span the values of ∇f.
func gradientSpan(f *flint.Poly) (span flint.Matrix) {
	support := f.Support()
	rows, _ := flint.Relations(f.Select(support).Gradient()).Echelon()
	for _, row := range rows {
		v := flint.Zeros(f.N())
		for j, i := range support {
			v[i] = row[j]
		}
		span = append(span, v)
	}
	return span
}
