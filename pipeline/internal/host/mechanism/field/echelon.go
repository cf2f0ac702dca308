package field

import (
	"maps"
	"slices"
)

// Constant is the column of the term that has no unknown. It is never a pivot.
const Constant = -1

// A Row is the linear equation Σ row[j]·x_j + row[Constant] = 0.
type Row[T Field[T]] map[int]T

// Add adds a to column j.
func (r Row[T]) Add(j int, a T) {
	if r[j] = r[j].Add(a); r[j].Weight() == 0 {
		delete(r, j)
	}
}

// An Echelon is a system of sparse linear equations, each with a pivot that no later one has. The zero value has none.
// Rows that come in the order of a band stay short.
type Echelon[T Field[T]] struct {
	// Noise is the weight up to which what is left of a row counts as 0.
	Noise float64
	// Inconsistent is set once the equations have no solution.
	Inconsistent bool

	pivots []int
	rows   []Row[T]    // x[pivots[i]] is the value of rows[i]
	place  map[int]int // the inverse of pivots
}

// Rank returns the number of independent equations.
func (e *Echelon[T]) Rank() int { return len(e.rows) }

// Reduce rewrites r in the unknowns that are no pivots.
func (e *Echelon[T]) Reduce(r Row[T]) {
	for {
		first := len(e.rows)
		for j := range r {
			if i, ok := e.place[j]; ok {
				first = min(first, i)
			}
		}
		if first == len(e.rows) {
			return
		}
		factor := r[e.pivots[first]]
		delete(r, e.pivots[first])
		for j, a := range e.rows[first] {
			r.Add(j, factor.Mul(a))
		}
	}
}

// Insert takes over an equation, and reports whether it raised the rank. Its pivot is the last of its heaviest columns.
func (e *Echelon[T]) Insert(r Row[T]) bool {
	e.Reduce(r)
	pivot, heaviest := Constant, e.Noise
	for _, j := range slices.Sorted(maps.Keys(r)) {
		if w := r[j].Weight(); j != Constant && w > e.Noise && w >= heaviest {
			pivot, heaviest = j, w
		}
	}
	if pivot == Constant {
		e.Inconsistent = e.Inconsistent || r[Constant].Weight() > e.Noise
		return false
	}
	factor := r[pivot].Inv().Neg()
	delete(r, pivot)
	for j, a := range r {
		r[j] = a.Mul(factor)
	}
	if e.place == nil {
		e.place = map[int]int{}
	}
	e.place[pivot] = len(e.rows)
	e.pivots, e.rows = append(e.pivots, pivot), append(e.rows, r)
	return true
}

// Solved returns each pivot as a function of the other unknowns. The caller must not change the rows.
func (e *Echelon[T]) Solved() map[int]Row[T] {
	solved := make(map[int]Row[T], len(e.rows))
	for i, r := range slices.Backward(e.rows) {
		e.Reduce(r)
		solved[e.pivots[i]] = r
	}
	return solved
}

// Solution returns the values of n unknowns, given those that are no pivots.
func (e *Echelon[T]) Solution(n int, free func() T) []T {
	x := make([]T, n)
	for j := range x {
		if _, ok := e.place[j]; !ok {
			x[j] = free()
		}
	}
	for i, r := range slices.Backward(e.rows) {
		sum := r[Constant]
		for j, a := range r {
			if j != Constant {
				sum = sum.Add(a.Mul(x[j]))
			}
		}
		x[e.pivots[i]] = sum
	}
	return x
}
