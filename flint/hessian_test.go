package flint

import (
	"math"
	"math/big"
	"math/cmplx"
	"testing"

	"github.com/stretchr/testify/require"
)

// complexValue is f(x), computed exactly and then rounded.
func complexValue(f *Poly, x []complex128) complex128 {
	z, t := make([]*Poly, len(x)), Var(1, 0)
	for i, a := range x {
		z[i] = Int(1, int64(math.Ldexp(real(a), 50))).Add(t.Scale(big.NewInt(int64(math.Ldexp(imag(a), 50)))))
	}
	parts := Zeros(4) // by the power of t = i
	for _, term := range f.Compose(1, z).Terms() {
		sum := parts[term.Degree()%4]
		sum.Add(sum, term.Coefficient)
	}
	re, _ := Dyadic(parts[0].Sub(parts[0], parts[2]), -50*f.Degree()).Float64()
	im, _ := Dyadic(parts[1].Sub(parts[1], parts[3]), -50*f.Degree()).Float64()
	return complex(re, im)
}

func TestHessianMatchesExactArithmetic(t *testing.T) {
	const δ = 0x1p-20
	x := []complex128{0.5 + 0.25i + δ, 0.5 + 0.25i, -0.75i, 1.25, 1}
	for _, text := range []string{
		"a^2+3*a*b-b*c+c*d-7*e^2",
		"(a+2*b-c+3*d-e)^6+(a*b-c*e)^3",
		"(123456789123456789*a+987654321987654321*b+c+d+e)^3*(a-b)^3", // 40 bits cancel in the gradient
	} {
		F := MustParse("a,b,c,d,e", text)[0]
		gradient, matrix := make([]complex128, 5), make([]complex128, 25)
		NewHessian(F).At(gradient, matrix, x)
		scale := complex(math.Ldexp(1, F.Bits()), 0)
		check := func(f *Poly, got, size complex128) {
			require.Less(t, cmplx.Abs(got*scale-complexValue(f, x)), 1e-14*cmplx.Abs(size*scale), text)
		}
		for i, f := range F.Gradient() {
			check(f, gradient[i], gradient[0])
			for j, g := range f.Gradient() {
				check(g, matrix[5*i+j], matrix[1])
			}
		}
	}
}

func BenchmarkHessian(b *testing.B) {
	h := NewHessian(MustParse("a,b,c,d,e", "(a+2*b-c+3*d-e)^12")[0])
	gradient, matrix, x := make([]complex128, 5), make([]complex128, 25), []complex128{1i, 0.3, 0.2 - 1i, 0.7, 0.9}
	for b.Loop() {
		h.At(gradient, matrix, x)
	}
}
