package bounds

import (
	"context"
	"slices"
	"strings"

	"realdim/flint"
)

// essentialVariables: a polynomial is a function of the linear forms that its gradients span. Coordinates taken from
// those forms reveal the free variables and the blocks that other coordinates hide, and a linear change keeps the
// dimension. The change is made only if it reveals some.
func (V *node) essentialVariables(ctx context.Context) error {
	var forms flint.Matrix
	var owners [][]int // for each equation, its rows of forms
	hidden := false
	for _, f := range V.F {
		rows, _ := flint.CoefficientMatrix(f.Gradient()).Echelon()
		hidden = hidden || len(rows) < len(f.Support())
		var own []int
		for _, row := range rows {
			own, forms = append(own, len(forms)), append(forms, flint.Primitive(row))
		}
		owners = append(owners, own)
	}
	if !hidden {
		return nil
	}
	for j := range V.n {
		forms = append(forms, flint.Unit(V.n, j))
	}
	// Column k of the echelon form writes form k in the basis of the first independent ones.
	rows, basis := forms.Transpose(V.n).Echelon()
	supports := make([][]int, len(owners))
	for i, own := range owners {
		for j, row := range rows {
			if slices.ContainsFunc(own, func(k int) bool { return row[k].Sign() != 0 }) {
				supports[i] = append(supports[i], j)
			}
		}
	}
	if len(connected(supports)[0]) == V.n {
		return nil
	}
	coordinates, names := flint.Matrix(pick(forms, basis)), freshNames(V.names, V.n)
	// Each coordinate is its form over the first coefficient, which keeps the scale that floats need.
	var definitions []string
	φ, y := coordinates.Inverse(), flint.Vars(V.n)
	for j, row := range coordinates {
		form := flint.Linear(row)
		scale, definition := form.Terms()[0].Coefficient, V.show(form)
		if scale.BitLen() > 1 {
			definition = "(" + definition + ")/" + scale.String()
		}
		y[j], definitions = y[j].Scale(scale), append(definitions, names[j]+" = "+definition)
	}
	for i, x := range φ.Images {
		φ.Images[i] = x.Compose(V.n, y)
	}
	V.say(0, "take the coordinates %s", strings.Join(definitions, ", "))
	return V.transport(ctx, φ, names, φ.PullAll(V.F), 0)
}

// freshNames returns n names that are not taken.
func freshNames(taken []string, n int) []string {
	for prefix := "u"; ; prefix += "'" {
		names := flint.Names(prefix, n)
		if !slices.ContainsFunc(names, func(name string) bool { return slices.Contains(taken, name) }) {
			return names
		}
	}
}
