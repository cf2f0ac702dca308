package gram

import (
	"context"
	"math"
	"math/big"

	"gonum.org/v1/gonum/floats"

	"realdim/flint"
	"realdim/pipeline/internal/math/run/budget"
)

type longLattice struct {
	Basis       flint.Matrix
	Short, Bits int
}

var latticeTask = budget.Define("gram/lattice", func(ctx context.Context, in longLattice) (flint.Matrix, error) {
	d := len(in.Basis)
	if err := budget.Spend(ctx, d*d*d*in.Bits/600); err != nil {
		return nil, err
	}
	return shortest(in.Basis, in.Short, in.Bits), nil
})

// shortest guesses the r short vectors of a square lattice, whose columns from r on are longer by some bits.
//
// Those columns are scaled down and then let grow, a few digits at a time. Each round is so well conditioned that it
// needs no integers but at its end, which is many times quicker than one exact reduction.
func shortest(basis flint.Matrix, r, bits int) flint.Matrix {
	const digits, gap = 16, 1 << 10
	for hidden := bits; hidden > 0; {
		hidden = max(hidden-digits, 0)
		L := triangular(basis, r, hidden)
		U := reduce(L)
		if U == nil {
			break
		}
		if basis = basis.Recombined(U); len(L) > r && math.Abs(L[r][r]) > gap*floats.Norm(L[r-1], 2) {
			basis = basis[:r]
		}
	}
	return basis[:r]
}

// triangular returns a multiple of the rows, with their last columns scaled down, in their Gram–Schmidt frame.
func triangular(basis flint.Matrix, r, hidden int) (L [][]float64) {
	var frame [][]float64
	var x big.Float
	shift := height(basis[0][:r])
	for i, row := range basis {
		v, coordinates := make([]float64, len(row)), make([]float64, len(basis))
		for j, a := range row {
			exponent := -shift
			if j >= r {
				exponent -= hidden
			}
			v[j], _ = x.SetMantExp(x.SetPrec(53).SetInt(a), exponent).Float64()
		}
		for j, axis := range frame {
			coordinates[j] = floats.Dot(v, axis)
			floats.AddScaled(v, -coordinates[j], axis)
		}
		coordinates[i] = floats.Norm(v, 2)
		floats.Scale(1/coordinates[i], v)
		frame, L = append(frame, v), append(L, coordinates)
	}
	return L
}

// reduce is LLL on a lower triangular L, which rotations keep so. It returns the change of basis, unless floats fail.
func reduce(L [][]float64) (change flint.Matrix) {
	const lovász = 0.8
	d := len(L)
	U := make([][]float64, d)
	for i := range U {
		U[i] = make([]float64, d)
		U[i][i] = 1
	}
	subtract := func(k, j int) {
		if 2*math.Abs(L[k][j]) > math.Abs(L[j][j]) {
			μ := math.RoundToEven(L[k][j] / L[j][j])
			floats.AddScaled(L[k][:j+1], -μ, L[j][:j+1])
			floats.AddScaled(U[k], -μ, U[j])
		}
	}
	for k := 1; k < d; {
		subtract(k, k-1)
		a, b := L[k][k-1], L[k][k]
		if !(a*a+b*b < lovász*L[k-1][k-1]*L[k-1][k-1]) {
			for j := k - 2; j >= 0; j-- {
				subtract(k, j)
			}
			k++
			continue
		}
		L[k-1], L[k], U[k-1], U[k] = L[k], L[k-1], U[k], U[k-1]
		length := math.Sqrt(a*a + b*b)
		cos, sin := a/length, b/length
		for _, row := range L[k-1:] {
			row[k-1], row[k] = cos*row[k-1]+sin*row[k], sin*row[k-1]-cos*row[k]
		}
		L[k-1][k], k = 0, max(k-1, 1)
	}
	for _, row := range U {
		integers := flint.Zeros(d)
		for j, u := range row {
			if !(math.Abs(u) < 1<<53) {
				return nil
			}
			integers[j].SetInt64(int64(u))
		}
		change = append(change, integers)
	}
	return change
}
