package solve

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/require"

	"realdim/flint"
)

func TestASmallComponentOfALargeSet(t *testing.T) {
	const names = "x,y,z,w"
	large := flint.MustParse(names, "x^3-y-z*w-2", "y^3-z+x*w-3", "z^3+x*y-w^2-5")
	for name, c := range map[string]struct {
		small []string
		want  string
	}{
		"a conic, which two sections span": {[]string{"w-1", "x+y+z", "y^2+z^2-7"}, "[x4 - 1 x1 + x2 + x3 x2^2 + x3^2 - 7]"},
		// Each section of this quartic lies in a hyperplane, and two of them span the whole space.
		"a curve with no linear equation": {[]string{"y-x^2", "z-x*y", "w-y^2"}, "[x3^2 - x2*x4 x2*x3 - x1*x4 x1*x3 - x4 x2^2 - x4 x1*x2 - x3 x1^2 - x2]"},
	} {
		var products []*flint.Poly
		for _, f := range flint.MustParse(names, c.small...) {
			for _, g := range large {
				products = append(products, f.Mul(g))
			}
		}
		p, err := solver(t).Pencil(t.Context(), Of(4, products...), 1, 1)
		require.NoError(t, err)
		require.Equal(t, 2, p.Len(), name)
		j := 0
		if p.sections[0][0].W.Degree() == 27 {
			j = 1
		}
		component, err := p.Component(t.Context(), j, 2, nil)
		require.NoError(t, err)
		require.Equal(t, c.want, fmt.Sprint(component.Equations), name)
		require.Equal(t, len(component.Equations) == 3, len(p.sections[1-j]) < len(p.sections[j]), "%s: whether slices left out the large component", name)
	}
}
