package linear

import (
	"context"
	"errors"
	"maps"
	"math/big"
	"slices"
	"strings"

	"realdim/pipeline/internal/math/run/budget"
)

// ErrTooLarge ends an elimination whose integers outgrow budget.MostWords.
var ErrTooLarge = errors.New("the linear system is too large")

// An Echelon is a basis of a space of vectors, each filed under its first index, its pivot.
type Echelon map[int]Vector

// Span returns a basis of the span of some vectors.
func Span(ctx context.Context, vectors []Vector) (Echelon, error) {
	E, words := Echelon{}, 0
	for _, v := range vectors {
		v, err := E.Rest(ctx, v)
		if err != nil {
			return nil, err
		}
		if words += v.words(); words > budget.MostWords {
			return nil, ErrTooLarge
		}
		if len(v) > 0 {
			E[v[0].Index] = v
		}
	}
	return E, nil
}

// Kernel returns a basis of the common zeros of some forms on Q^n. The last index of each vector occurs in no other.
func Kernel(ctx context.Context, n int, forms []Vector) ([]Vector, error) {
	basis, err := kernelTask.Do(ctx, matrix{n, forms})
	return basis, Restored(err)
}

// Restored returns ErrTooLarge for its text, which is all that comes back from a task, and any other error as it is.
func Restored(err error) error {
	if err != nil && strings.Contains(err.Error(), ErrTooLarge.Error()) {
		return ErrTooLarge
	}
	return err
}

type matrix struct {
	Columns int
	Rows    []Vector
}

var kernelTask = budget.Define("linear/kernel", kernel)

func kernel(ctx context.Context, in matrix) ([]Vector, error) {
	E, err := Span(ctx, in.Rows)
	if err != nil {
		return nil, err
	}
	rows, err := E.Reduced(ctx)
	if err != nil {
		return nil, err
	}
	var basis []Vector
	for j, column := range Transpose(rows, in.Columns) {
		if E[j] != nil {
			continue
		}
		multiple, g := big.NewInt(1), new(big.Int)
		for _, e := range column {
			pivot := rows[e.Index][0].Value
			multiple.Mul(multiple, g.Quo(pivot, g.GCD(nil, nil, multiple, pivot))).Abs(multiple)
		}
		for k, e := range column {
			pivot := rows[e.Index][0]
			c := new(big.Int).Quo(multiple, pivot.Value)
			column[k] = Entry{pivot.Index, c.Neg(c.Mul(c, e.Value))}
		}
		basis = append(basis, append(column, Entry{j, multiple}).Primitive())
		if err := budget.Spend(ctx, column.Work()); err != nil {
			return nil, err
		}
	}
	return basis, nil
}

// Pivots lists the pivots in increasing order.
func (E Echelon) Pivots() []int { return slices.Sorted(maps.Keys(E)) }

// Rest returns a positive multiple of v, less an element of the space, whose first index is no pivot.
// It is zero exactly when v lies in the space.
func (E Echelon) Rest(ctx context.Context, v Vector) (Vector, error) {
	work := 0
	for len(v) > 0 && E[v[0].Index] != nil {
		v = v.Eliminate(E[v[0].Index], v[0].Index)
		work += v.Work()
	}
	return v, budget.Spend(ctx, work)
}

// Add extends the space by v, and reports whether it grew.
func (E Echelon) Add(ctx context.Context, v Vector) (bool, error) {
	v, err := E.Rest(ctx, v)
	if len(v) > 0 {
		E[v[0].Index] = v
	}
	return len(v) > 0, err
}

// Reduced returns the basis in which each pivot occurs in one vector only, by increasing pivot.
func (E Echelon) Reduced(ctx context.Context) ([]Vector, error) {
	pivots := E.Pivots()
	basis, words := make([]Vector, len(pivots)), 0
	for k, pivot := range slices.Backward(pivots) {
		v, work := E[pivot].Primitive(), 0
		for _, e := range E[pivot][1:] {
			if w := E[e.Index]; w != nil {
				v = v.Eliminate(w, e.Index)
				work += v.Work()
			}
		}
		if err := budget.Spend(ctx, work); err != nil {
			return nil, err
		}
		if words += v.words(); words > budget.MostWords {
			return nil, ErrTooLarge
		}
		E[pivot], basis[k] = v, v
	}
	return basis, nil
}

// Solve sets the coordinates of x at the pivots, so that every form of the space vanishes at x.
func (E Echelon) Solve(x []*big.Rat) {
	for _, pivot := range slices.Backward(E.Pivots()) {
		E[pivot].solve(x, pivot)
	}
}

// solve sets x_i so that v vanishes at x.
func (v Vector) solve(x []*big.Rat, i int) {
	x[i] = nil
	rest := v.Dot(x)
	x[i] = rest.Quo(rest.Neg(rest), new(big.Rat).SetInt(v.At(i)))
}
