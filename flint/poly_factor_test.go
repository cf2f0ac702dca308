package flint

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

// FLINT 3.1.3 aborts on these products, which a random search found.
func TestFactorsSurviveFlintsAbort(t *testing.T) {
	for _, texts := range [][]string{
		{"x*y^2*z^2+x*y^2*z+4*x*y*z^2+4*x*y*z+4*x*z^2+4*x*z-x+1", "z", "x^2*y*z+x^2*y+x^2*z+x^2-x*y-x*z-y*z+2*x"},
		{"2*x^2*y^3*z-2*x^2*y^2*z^2+x^2*y^2-x^2*y*z+y*z-1", "x", "2*x^3*y^3*z-2*x^3*y^2*z^2+x^3*y^2-x^3*y*z+y*z-2*z"},
	} {
		F := MustParse("x,y,z", texts...)
		var want, got []string
		for _, f := range F {
			want = append(want, f.Normal().String())
		}
		for _, factor := range F[0].Mul(F[1]).Mul(F[2]).Factors() {
			assert.Equal(t, 1, factor.Exponent)
			got = append(got, factor.Base.String())
		}
		assert.ElementsMatch(t, want, got)
	}
}
