package semidefinite

import (
	"context"
	"math/big"
	"slices"

	"realdim/pipeline/internal/math/algebra/linear"
	"realdim/pipeline/internal/math/run/budget"
)

// A Square is Weight·(Form·z)², with a positive weight.
type Square struct {
	Weight *big.Rat
	Form   linear.Vector
}

var squaresTask = budget.Define("semidefinite/squares", decompose)

// decompose writes zᵀGz/2 as a sum of squares by completing them, shortest row first.
// It returns none if G is not positive semidefinite.
func decompose(ctx context.Context, G []linear.Vector) (squares []Square, err error) {
	// Each row of what is left is kept with its denominator, as one more entry.
	n, G := len(G), slices.Clone(G)
	var left []int
	for i := range G {
		if len(G[i]) > 0 {
			if G[i].At(i).Sign() <= 0 {
				return nil, nil
			}
			G[i], left = append(slices.Clip(G[i]), linear.Entry{Index: n, Value: big.NewInt(2)}), append(left, i)
		}
	}
	for len(left) > 0 {
		i := slices.MinFunc(left, func(i, j int) int { return len(G[i]) - len(G[j]) })
		left = slices.DeleteFunc(left, func(j int) bool { return j == i })
		row := G[i][:len(G[i])-1]
		if len(row) == 0 {
			continue
		}
		if row.At(i).Sign() <= 0 {
			return nil, nil
		}
		form := row.Primitive()
		weight := new(big.Rat).SetFrac(row.At(i), G[i].At(n))
		squares = append(squares, Square{weight.Quo(weight, new(big.Rat).SetInt(new(big.Int).Mul(form.At(i), form.At(i)))), form})
		work := len(left) / 100
		for _, e := range form {
			if e.Index != i {
				G[e.Index] = G[e.Index].Eliminate(form, i)
				work += G[e.Index].Work()
			}
		}
		if err := budget.Spend(ctx, work); err != nil {
			return nil, err
		}
	}
	return squares, nil
}
