package flint

import (
	"testing"

	"github.com/stretchr/testify/require"
)

func TestMinors(t *testing.T) {
	row := func(texts ...string) []*Poly { return MustParse("x,y,z", texts...) }
	texts := func(fs []*Poly) (s []string) {
		for _, f := range fs {
			s = append(s, f.Normal().String())
		}
		return s
	}
	vandermonde := [][]*Poly{row("1", "1", "1"), row("x", "y", "z"), row("x^2", "y^2", "z^2")}
	require.Equal(t, texts(row("(x-y)*(x-z)*(y-z)")), texts(Minors(nil, vandermonde, 3)))
	require.ElementsMatch(t, texts(row("x-y", "x-z", "y-z", "x^2-y^2", "x^2-z^2", "y^2-z^2")), texts(Minors(vandermonde[:1], vandermonde[1:], 1)))
	require.Empty(t, Minors([][]*Poly{row("x", "0", "y"), row("x*z", "0", "y*z")}, nil, 0))
	require.Empty(t, Minors(vandermonde, vandermonde, 1), "there are only three columns")
}
