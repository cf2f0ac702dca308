package approximate

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/lapack/lapack64"
	"gonum.org/v1/gonum/mat"

	"realdim/flint"
)

type slope struct {
	column int
	value  float64
}

// Eliminate runs Gaussian elimination on the Jacobian at x by the listed unknowns, which increase, or by all for nil.
// There are as many pivots as it seems to have rank. Each has at least the given share of the largest entry of its row,
// and among those the shortest column, which keeps the factors sparse. A row counts as 0 below the tolerance.
func (S System) Eliminate(x []float64, unknowns []int, share, tolerance float64) (pivots []flint.Pivot) {
	if unknowns == nil {
		unknowns = Indices(len(x))
	}
	rows, columns, largest := make([][]slope, len(S)), make([][]int, len(unknowns)), make([]float64, len(S))
	find := func(i, j int) float64 {
		k, _ := slices.BinarySearchFunc(rows[i], j, func(s slope, j int) int { return s.column - j })
		return rows[i][k].value
	}
	drop := func(i int) {
		for _, s := range rows[i] {
			columns[s.column] = slices.DeleteFunc(columns[s.column], func(other int) bool { return other == i })
		}
	}
	weigh := func(i int) {
		largest[i] = 0
		for _, s := range rows[i] {
			largest[i] = max(largest[i], math.Abs(s.value))
		}
		if !(largest[i] > tolerance) {
			drop(i)
		}
	}
	for i := range S {
		f, reach := &S[i], 1.0
		slopes := make([]float64, len(f.Support))
		f.At(x, slopes)
		for _, variable := range f.Support {
			reach = max(reach, math.Abs(x[variable]))
		}
		weight := reach / f.size(x) / float64(max(1, f.degree))
		for k, variable := range f.Support {
			if j, found := slices.BinarySearch(unknowns, variable); found {
				rows[i], columns[j] = append(rows[i], slope{j, weight * slopes[k]}), append(columns[j], i)
			}
		}
		weigh(i)
	}
	for {
		row, column, best := -1, -1, 0.0
		for j, among := range columns {
			if column >= 0 && (len(among) > len(columns[column]) || len(among) == len(columns[column]) && best > 0.9) {
				continue
			}
			for _, i := range among {
				// Among equals, a large row is the most reliable.
				part := math.Abs(find(i, j)) / largest[i]
				if merit := part * min(1, 1e3*largest[i]); part >= share && (column < 0 || len(among) < len(columns[column]) || merit > best) {
					row, column, best = i, j, merit
				}
			}
		}
		if row < 0 {
			return pivots
		}
		pivots = append(pivots, flint.Pivot{Equation: row, Variable: unknowns[column]})
		drop(row)
		others := columns[column]
		columns[column] = nil
		for _, i := range others {
			factor, a := find(i, column)/find(row, column), rows[i]
			rows[i] = make([]slope, 0, len(a)+len(rows[row]))
			for _, s := range rows[row] {
				for ; len(a) > 0 && a[0].column < s.column; a = a[1:] {
					rows[i] = append(rows[i], a[0])
				}
				if s.value *= -factor; len(a) > 0 && a[0].column == s.column {
					s.value, a = s.value+a[0].value, a[1:]
				} else {
					columns[s.column] = append(columns[s.column], i)
				}
				if s.column != column {
					rows[i] = append(rows[i], s)
				}
			}
			rows[i] = append(rows[i], a...)
			weigh(i)
		}
	}
}

// Free lists the variables, of n, that are in no pivot.
func Free(n int, pivots []flint.Pivot) []int {
	free := Indices(n)
	for _, pivot := range pivots {
		free[pivot.Variable] = -1
	}
	return slices.DeleteFunc(free, func(j int) bool { return j < 0 })
}

// Pivots orders the variables by how much each adds to the column space of the Jacobian at x, and returns those amounts.
// Near a zero of rank r, the first r variables are functions of the others. There is an equation.
func (S System) Pivots(x []float64) (order []int, sizes []float64) {
	J := mat.NewDense(max(len(S), len(x)), len(x), nil)
	for i := range S {
		S[i].Gradient(x, J.RawRowView(i))
		floats.Scale(1/S[i].size(x), J.RawRowView(i))
	}
	return triangulate(J)
}

// triangulate replaces A, which is not wide, by the R of its QR factors with the longest column first at each step.
// It returns the order of the columns, and the sizes on R's diagonal.
func triangulate(A *mat.Dense) (order []int, sizes []float64) {
	_, n := A.Dims()
	order = slices.Repeat([]int{-1}, n)
	lapack64.Geqp3(A.RawMatrix(), order, make([]float64, n), make([]float64, 3*n+1), 3*n+1)
	for j := range n {
		sizes = append(sizes, math.Abs(A.At(j, j)))
	}
	return order, sizes
}
