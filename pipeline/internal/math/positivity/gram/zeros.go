package gram

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"realdim/flint"
	"realdim/pipeline/internal/math/numerics/approximate"
	"realdim/pipeline/internal/math/run/budget"
)

// A landscape is f in floats, with its first derivatives.
type landscape struct {
	f        *flint.Poly
	height   approximate.Poly
	gradient []approximate.Poly
}

func newLandscape(f *flint.Poly) landscape {
	return landscape{f, approximate.NewPoly(f), approximate.NewSystem(f.Gradient())}
}

// hessian returns the second derivatives in some variables, on the scale of height.
func (l landscape) hessian(x []float64, variables []int) *mat.SymDense {
	H, row := mat.NewSymDense(len(variables), nil), make([]float64, len(x))
	for a, i := range variables {
		l.gradient[i].Gradient(x, row)
		for b, j := range variables[:a+1] {
			H.SetSym(a, b, math.Ldexp(row[j], l.gradient[i].Shift-l.height.Shift))
		}
	}
	return H
}

// descend moves some variables by damped Newton steps, and returns a zero of f, or nil if it reaches none.
func (l landscape) descend(ctx context.Context, x []float64, variables []int) ([]float64, error) {
	const mostSteps, noise, far, polishing = 100, 1e-14, 1e4, 2
	gradient, nextGradient := make([]float64, len(x)), make([]float64, len(x))
	value, magnitude := l.height.Gradient(x, gradient)
	damping, settled := 0.01, 0
	H := l.hessian(x, variables)
	for range mostSteps {
		if err := budget.Spend(ctx, 1+l.f.Len()*len(variables)/32); err != nil {
			return nil, err
		}
		step := newtonStep(H, pick(gradient, variables), damping)
		if step == nil {
			damping *= 4
			continue
		}
		next := slices.Clone(x)
		for k, i := range variables {
			next[i] -= step[k]
		}
		v, m := l.height.Gradient(next, nextGradient)
		if !(v < value+noise*magnitude) {
			damping *= 4
			continue
		}
		x, value, magnitude, gradient, nextGradient = next, v, m, nextGradient, gradient
		size := 1 + floats.Norm(x, 2)
		if floats.Norm(step, 2) < 1e-7*size {
			settled++
		}
		if settled == polishing || size > far {
			break
		}
		damping, H = max(damping/8, 1e-7), l.hessian(x, variables)
	}
	if settled == 0 || math.Abs(value) > noise*(magnitude+noise*mat.Norm(H, 1)) {
		return nil, nil
	}
	return x, nil
}

// newtonStep solves (H + damping·|H|)·step = gradient, if that matrix is positive definite.
func newtonStep(H *mat.SymDense, gradient []float64, damping float64) []float64 {
	n, shift := len(gradient), damping*mat.Norm(H, 1)
	damped := mat.NewSymDense(n, nil)
	damped.CopySym(H)
	for i := range n {
		damped.SetSym(i, i, H.At(i, i)+shift)
	}
	if !factorize(damped) {
		return nil
	}
	return solveFactored(damped, gradient)
}

// transversal returns variables in which the Hessian at the zero x is definite and has its whole rank.
func (l landscape) transversal(x []float64) []int {
	H := l.hessian(x, approximate.Indices(len(x)))
	return slices.Sorted(slices.Values(pivots(H, 1e-7*mat.Norm(H, 1))))
}
