package gram

import (
	"context"
	"math"
	"math/big"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"realdim/flint"
	"realdim/pipeline/internal/math/run/budget"
)

// A fit looks in floats for G_b > 0 with Σ_b u_kbᵀ·G_b·u_kb = 1 at each point k. It has a frame for each block.
//
// It minimises y(f) − log det y(q·qᵀ) over the linear functionals y, which is convex. The frames follow y, so that
// y(q·qᵀ) = I. Each Newton step gives a G that meets the conditions, and near the minimum that G is definite.
type fit []frame

// A frame has the rows u_k = q(x_k)·T/√f(x_k).
type frame struct{ U, T *mat.Dense }

func newFit(values []flint.Matrix, targets []*big.Int) (p fit) {
	for _, block := range values {
		r := len(block[0])
		U, T := mat.NewDense(len(targets), r, nil), mat.NewDense(r, r, nil)
		var x big.Float
		for k, row := range block {
			root := new(big.Float).SetPrec(64).SetInt(targets[k])
			root.Sqrt(root)
			for j, value := range row {
				u, _ := x.SetPrec(64).SetInt(value).Quo(&x, root).Float64()
				U.Set(k, j, u)
			}
		}
		for j := range r {
			T.Set(j, j, 1)
		}
		p = append(p, frame{U, T})
	}
	return p
}

func (p fit) points() int { return p[0].U.RawMatrix().Rows }

func (p fit) squares() (r int) {
	for _, b := range p {
		r += b.U.RawMatrix().Cols
	}
	return r
}

// lengths returns each |u_k|².
func (p fit) lengths() []float64 {
	lengths := make([]float64, p.points())
	for _, b := range p {
		for k := range lengths {
			lengths[k] += floats.Dot(b.U.RawRowView(k), b.U.RawRowView(k))
		}
	}
	return lengths
}

// moments returns Σ y_k·u_k·u_kᵀ.
func (b frame) moments(y []float64) *mat.SymDense {
	var weighted, product mat.Dense
	weighted.Apply(func(k, _ int, u float64) float64 { return y[k] * u }, b.U)
	product.Mul(b.U.T(), &weighted)
	return mat.NewSymDense(product.RawMatrix().Rows, product.RawMatrix().Data)
}

// follow changes the frame so that the moments Λ become I, unless they are not definite.
func (b frame) follow(Λ *mat.SymDense) bool {
	if !factorize(Λ) {
		return false
	}
	blas64.Trsm(blas.Right, blas.NoTrans, 1, triangle(Λ), b.U.RawMatrix())
	blas64.Trsm(blas.Right, blas.NoTrans, 1, triangle(Λ), b.T.RawMatrix())
	return true
}

// hessian returns M_kl = Σ_b (u_kb·u_lb)².
func (p fit) hessian() *mat.SymDense {
	m := p.points()
	M, products := make([]float64, m*m), mat.NewSymDense(m, nil)
	for _, b := range p {
		products.SymOuterK(1, b.U)
		for k, c := range products.RawSymmetric().Data {
			M[k] += c * c
		}
	}
	return mat.NewSymDense(m, M)
}

// choose starts y as a mean over all points, and keeps m of them whose conditions are far from dependent.
func (p fit) choose(m int) []int {
	y := make([]float64, p.points())
	floats.AddConst(float64(p.squares())/float64(len(y)), y)
	// Weights that give each u_k unit length would be the minimum. A few rounds of scaling come near it.
	for range 8 {
		for _, b := range p {
			Λ := b.moments(y)
			for j := range Λ.SymmetricDim() {
				Λ.SetSym(j, j, Λ.At(j, j)*(1+1e-13))
			}
			if !b.follow(Λ) {
				return nil
			}
		}
		floats.Mul(y, p.lengths())
	}
	M, lengths := p.hessian(), p.lengths()
	for k := range lengths {
		for l := k; l < len(lengths); l++ {
			M.SetSym(k, l, M.At(k, l)/(lengths[k]*lengths[l]))
		}
	}
	chosen := pivots(M, 1e-11)
	if len(chosen) < m {
		return nil
	}
	for i, b := range p {
		p[i].U = mat.NewDense(m, b.U.RawMatrix().Cols, nil)
		for k, point := range chosen[:m] {
			p[i].U.SetRow(k, b.U.RawRowView(point))
		}
	}
	return chosen[:m]
}

// solve returns, column by column, frames T in which G = I nearly fits, or nil.
func (p fit) solve(ctx context.Context) (T [][]float64, _ error) {
	m, value := p.points(), float64(p.squares()) // y(f), which is positive if f is a sum of squares
	for step := 0; step < budget.GramSteps && value > 0; step++ {
		if err := budget.Spend(ctx, m*m*(m+3*p.squares())/4000); err != nil {
			return nil, err
		}
		M, descent := p.hessian(), p.lengths()
		if !factorize(M) {
			return nil, nil
		}
		floats.AddConst(-1, descent)
		δ := solveFactored(M, descent)
		var S []*mat.SymDense
		var λ []float64
		for b := range p {
			var eigen mat.EigenSym
			if S = append(S, p[b].moments(δ)); !(mat.Norm(S[b], 1) < math.MaxFloat32) || !eigen.Factorize(S[b], false) {
				return nil, nil
			}
			λ = append(λ, eigen.Values(nil)...)
		}
		if floats.Max(λ) < 0.9 {
			return p.frames(S), nil
		}
		α := stepLength(floats.Sum(δ), λ)
		for b := range p {
			if !p[b].follow(identityPlus(α, S[b])) {
				return nil, nil
			}
		}
		value += α * floats.Sum(δ)
	}
	return nil, nil
}

// frames returns those in which G = I − S is the identity.
func (p fit) frames(S []*mat.SymDense) (T [][]float64) {
	for i, b := range p {
		G := identityPlus(-1, S[i])
		if !factorize(G) {
			return nil
		}
		blas64.Trmm(blas.Right, blas.Trans, 1, triangle(G), b.T.RawMatrix())
		T = append(T, mat.DenseCopyOf(b.T.T()).RawMatrix().Data)
	}
	return T
}

func identityPlus(α float64, S *mat.SymDense) *mat.SymDense {
	var A mat.SymDense
	A.ScaleSym(α, S)
	for j := range A.SymmetricDim() {
		A.SetSym(j, j, A.At(j, j)+1)
	}
	return &A
}

// stepLength minimises α·slope − Σ log(1 + α·λ), by bisection.
func stepLength(slope float64, λ []float64) float64 {
	low, high := 0.0, 1/max(-floats.Min(λ), 0.01)
	for range 30 {
		α, derivative := (low+high)/2, slope
		for _, l := range λ {
			derivative -= l / (1 + α*l)
		}
		if derivative < 0 {
			low = α
		} else {
			high = α
		}
	}
	return low
}
