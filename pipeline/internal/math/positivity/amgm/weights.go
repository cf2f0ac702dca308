package amgm

import (
	"context"
	"math"
	"math/big"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"realdim/pipeline/internal/math/algebra/linear"
	"realdim/pipeline/internal/math/run/budget"
)

// A ratio is that of a small term to its large one. Its logarithm is affine in the y_k = log |x_k|.
type ratio struct {
	mean, term int
	logarithm  float64 // at y = 0
	exponents  linear.Vector
}

func logarithm(c *big.Int) float64 {
	return math.Log(math.Abs(linear.Float(c, c.BitLen()))) + float64(c.BitLen())*math.Ln2
}

// weights proposes vectors of weights for the ratios. None is negative, and the monomials cancel exactly.
func weights(ctx context.Context, n, means int, ratios []ratio) (proposals []linear.Vector, err error) {
	const mostScale, mostProposals = 400, 4
	exponents := make([]linear.Vector, len(ratios))
	for i, r := range ratios {
		exponents[i] = r.exponents
	}
	basis, err := linear.Kernel(ctx, len(ratios), linear.Transpose(exponents, n))
	if err != nil || len(basis) == 1 {
		return basis, err
	}
	if n > budget.MostMeanTerms {
		return nil, nil
	}
	best, err := optimum(ctx, n, means, ratios)
	if best == nil {
		return nil, err
	}
	// The last index of a vector of the basis is its own.
	coordinates := make([]float64, len(basis))
	for k, v := range basis {
		coordinates[k] = best[v[len(v)-1].Index] / linear.Float(v[len(v)-1].Value, 0)
	}
	floats.Scale(1/floats.Max(coordinates), coordinates)
	for scale := 1.0; scale <= mostScale && len(proposals) < mostProposals; scale++ {
		var ν linear.Vector
		for k, v := range basis {
			if c := math.Round(scale * coordinates[k]); c > 0 {
				ν = linear.Combine(big.NewInt(1), ν, big.NewInt(int64(c)), v)
			}
		}
		if err := budget.Spend(ctx, len(basis)*ν.Work()); err != nil {
			return nil, err
		}
		if ν = ν.Primitive(); promising(ν, means, ratios) {
			proposals = append(proposals, ν)
		}
	}
	return proposals, nil
}

// promising reports whether no weight is negative, and floats put the left side about as high as the right one.
func promising(ν linear.Vector, means int, ratios []ratio) bool {
	if slices.ContainsFunc(ν, func(e linear.Entry) bool { return e.Value.Sign() < 0 }) {
		return false
	}
	λ, excess := make([]float64, means), 0.0
	for _, e := range ν {
		λ[ratios[e.Index].mean] += linear.Float(e.Value, 0)
	}
	for _, e := range ν {
		r, weight := ratios[e.Index], linear.Float(e.Value, 0)
		excess += weight * (r.logarithm + math.Log(λ[r.mean]/weight))
	}
	return excess > -1e-12*floats.Sum(λ)
}

// optimum returns about the best weights, or nil if the conditions have a strict solution. With P_j the sum of the
// ratios of a mean, it minimises the convex function log(Σ P_j^p)/p of y by Newton's method, for growing p. The weights
// are the shares of the ratios in it.
func optimum(ctx context.Context, n, means int, ratios []ratio) ([]float64, error) {
	const lastPower, mostSteps, mostHalvings = 1e6, 30, 30
	A := mat.NewDense(len(ratios), n, nil)
	for i, r := range ratios {
		for _, e := range r.exponents {
			A.Set(i, e.Index, linear.Float(e.Value, 0))
		}
	}
	y, ν, w := make([]float64, n), make([]float64, len(ratios)), make([]float64, means)
	// value sets ν, and the share w_j of each mean.
	value := func(y []float64, p float64) float64 {
		logs := slices.Repeat([]float64{math.Inf(-1)}, means)
		for i, r := range ratios {
			ν[i] = r.logarithm + floats.Dot(A.RawRowView(i), y)
			logs[r.mean] = floats.LogSumExp([]float64{logs[r.mean], ν[i]})
		}
		total := floats.LogSumExp(floats.ScaleTo(w, p, logs))
		for j := range w {
			w[j] = math.Exp(w[j] - total)
		}
		for i, r := range ratios {
			ν[i] = w[r.mean] * math.Exp(ν[i]-logs[r.mean])
		}
		return total / p
	}
	for p := 1.0; p <= lastPower; p *= 10 {
		for range mostSteps {
			if err := budget.Spend(ctx, 10+len(ratios)+n*n*(n+len(ratios))/1000); err != nil {
				return nil, err
			}
			now := value(y, p)
			if now < 0 {
				return nil, nil
			}
			H, gradient, parts := mat.NewSymDense(n, nil), mat.NewVecDense(n, nil), mat.NewDense(means, n, nil)
			for i, r := range ratios {
				H.SymRankOne(H, ν[i], A.RowView(i))
				gradient.AddScaledVec(gradient, ν[i], A.RowView(i))
				floats.AddScaled(parts.RawRowView(r.mean), ν[i], A.RawRowView(i))
			}
			for j := range means {
				if w[j] > 1e-100 {
					H.SymRankOne(H, (p-1)/w[j], parts.RowView(j))
				}
			}
			H.SymRankOne(H, -p, gradient)
			for k := range n {
				H.SetSym(k, k, H.At(k, k)+1e-11*p+mat.Norm(gradient, 2)/100)
			}
			var cholesky mat.Cholesky
			var step mat.VecDense
			if !cholesky.Factorize(H) || cholesky.SolveVecTo(&step, gradient) != nil || mat.Dot(&step, gradient) < 1e-14 {
				break
			}
			for halvings, next := 0, make([]float64, n); halvings < mostHalvings; halvings++ {
				if value(floats.AddScaledTo(next, y, -math.Ldexp(1, -halvings), step.RawVector().Data), p) < now {
					y = next
					break
				}
			}
		}
	}
	value(y, lastPower)
	return ν, nil
}
