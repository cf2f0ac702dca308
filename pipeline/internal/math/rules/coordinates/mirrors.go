package coordinates

import (
	"context"
	"math"
	"math/big"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"realdim/flint"
	"realdim/pipeline/internal/math/numerics/approximate"
	"realdim/pipeline/internal/math/run/budget"
)

var mirrorsTask = budget.Define("coordinates/mirrors", mirrors)

// mirrors proposes lists of n rational linear forms, in each of which f may be even.
//
// Among the coordinates of one volume, those that make f shortest are unique up to rotation, if f has finitely many
// symmetries (Kempf and Ness). So the symmetries are orthogonal there, and commute with the quadratic form
// X ↦ |d/dt f(exp(t·X)·x)|² on symmetric matrices. If they include n mirrors at right angles, that form has
// eigenvectors X that are diagonal in the mirrors' axes, and such an X shows the axes as its own eigenvectors.
func mirrors(ctx context.Context, f *flint.Poly) (frames []flint.Matrix, _ error) {
	s, directions := newSpace(f.N(), f.Degree()), tracelessBasis(f.N())
	A, g := exponential(0, directions[0]), s.round(f)
	// Floats lose digits in bad coordinates, so a second round starts from an exact change.
	for round := range 2 {
		if round > 0 {
			g = s.round(flint.LinearMap(roundToIntegers(A)).Pull(f))
		}
		var err error
		if g, err = s.balance(ctx, g, A, directions); g == nil || err != nil {
			return nil, err
		}
	}
	var form mat.SymDense
	form.SymOuterK(1, s.velocities(g, directions))
	_, eigenvectors := eigen(&form)
	for k := range directions {
		_, axes := eigen(combine(mat.Col(nil, k, eigenvectors), directions))
		var frame, forms mat.Dense
		if frame.Mul(A, axes); forms.Inverse(&frame) != nil {
			return nil, nil
		}
		if rational := rationalRows(&forms); rational != nil {
			frames = append(frames, rational)
		}
	}
	return frames, nil
}

// balance makes f shortest by Newton's method, and multiplies A by the change. It returns nil if it finds no minimum.
func (s *space) balance(ctx context.Context, f []float64, A *mat.Dense, directions []*mat.SymDense) ([]float64, error) {
	const near, converged, longest = 1e-3, 1e-12, 64
	for range budget.BalancingSteps {
		if err := budget.Spend(ctx, 1+len(f)*len(directions)*len(directions)/1000+len(f)*s.n/4); err != nil {
			return nil, err
		}
		floats.Scale(1/s.norm(f), f)
		V := s.velocities(f, directions)
		var hessian mat.SymDense
		var gradient, step mat.VecDense
		var factor mat.Cholesky
		hessian.SymOuterK(2, V)
		gradient.MulVec(V, mat.NewVecDense(len(f), floats.MulTo(make([]float64, len(f)), f, s.lengths)))
		if !factor.Factorize(&hessian) || factor.SolveVecTo(&step, &gradient) != nil {
			return nil, nil
		}
		X, size := combine(step.RawVector().Data, directions), step.Norm(2)
		if size < converged {
			return f, nil
		}
		α := min(1, 0.5/size)
		next := s.compose(f, exponential(-α, X))
		for ; size > near && α < longest; α *= 2 {
			further := s.compose(f, exponential(-2*α, X))
			if !(s.norm(further) < s.norm(next)) {
				break
			}
			next = further
		}
		A.Mul(A, exponential(-α, X))
		if f = next; !(mat.Norm(A, 1) < 0x1p40) {
			break
		}
	}
	return nil, nil
}

// tracelessBasis is an orthonormal basis of the symmetric matrices with trace 0.
func tracelessBasis(n int) (basis []*mat.SymDense) {
	for i := 1; i < n; i++ {
		diagonal, scale := mat.NewSymDense(n, nil), 1/math.Sqrt(float64(i*(i+1)))
		diagonal.SetSym(i, i, -float64(i)*scale)
		for j := range i {
			X := mat.NewSymDense(n, nil)
			X.SetSym(i, j, 1/math.Sqrt2)
			diagonal.SetSym(j, j, scale)
			basis = append(basis, X)
		}
		basis = append(basis, diagonal)
	}
	return basis
}

func combine(c []float64, basis []*mat.SymDense) *mat.SymDense {
	sum := mat.NewSymDense(basis[0].SymmetricDim(), nil)
	for k, X := range basis {
		floats.AddScaled(sum.RawSymmetric().Data, c[k], X.RawSymmetric().Data)
	}
	return sum
}

// eigen returns zeros if X is not finite.
func eigen(X *mat.SymDense) (values []float64, vectors *mat.Dense) {
	var e mat.EigenSym
	n := X.SymmetricDim()
	values, vectors = make([]float64, n), mat.NewDense(n, n, nil)
	if mat.Norm(X, 1) < math.MaxFloat64 && e.Factorize(X, true) {
		e.Values(values)
		e.VectorsTo(vectors)
	}
	return values, vectors
}

// exponential returns exp(t·X).
func exponential(t float64, X *mat.SymDense) *mat.Dense {
	var scaled, E mat.Dense
	values, vectors := eigen(X)
	scaled.Apply(func(_, j int, a float64) float64 { return a * math.Exp(t*values[j]) }, vectors)
	E.Mul(&scaled, vectors.T())
	return &E
}

// roundToIntegers replaces A by a nearby matrix, of which it returns an integer multiple.
func roundToIntegers(A *mat.Dense) (rounded flint.Matrix) {
	const bits = 24
	for i := range A.RawMatrix().Rows {
		row := A.RawRowView(i)
		integers := make([]*big.Int, len(row))
		for j, a := range row {
			a = math.Round(math.Ldexp(a, bits))
			integers[j], _ = big.NewFloat(a).Int(nil)
			row[j] = math.Ldexp(a, -bits)
		}
		rounded = append(rounded, integers)
	}
	return rounded
}

// rationalRows returns short integer vectors along the rows, if there are such.
func rationalRows(A *mat.Dense) (rows flint.Matrix) {
	const tolerance, mostBits = 1e-10, 18
	for i := range A.RawMatrix().Rows {
		row := slices.Clone(A.RawRowView(i))
		floats.Scale(1/floats.Norm(row, math.Inf(1)), row)
		integers, denominator := flint.CommonDenominator(approximate.AllNear(row, tolerance))
		if denominator.BitLen() > mostBits {
			return nil
		}
		rows = append(rows, integers)
	}
	return rows
}
