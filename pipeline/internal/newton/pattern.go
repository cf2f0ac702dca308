package newton

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/lapack/lapack64"
	"gonum.org/v1/gonum/mat"
)

// A Pattern says where a Jacobian J may be nonzero, and holds the order in which its unknowns are eliminated.
// It serves any number of runs, also at once.
type Pattern struct {
	unknowns []int
	// The slopes of residual i have the places from starts[i] on.
	starts        []int
	rows, columns [][]entry
	// normal is for JᵀJ, or for JJᵀ if that is sparser.
	normal     *cholesky
	transposed bool
}

// NewPattern takes the support of each residual, which lists the variables that it reads, each once; and the unknowns,
// which are the variables that move, in increasing order.
func NewPattern(supports [][]int, unknowns []int) *Pattern {
	P := &Pattern{unknowns: unknowns, starts: []int{0}, rows: make([][]entry, len(supports)), columns: make([][]entry, len(unknowns))}
	excess := 0
	for i, support := range supports {
		for k, variable := range support {
			if j, found := slices.BinarySearch(unknowns, variable); found {
				place := int32(P.starts[i] + k)
				P.rows[i], P.columns[j] = append(P.rows[i], entry{int32(j), place}), append(P.columns[j], entry{int32(i), place})
			}
		}
		P.starts, excess = append(P.starts, P.starts[i]+len(support)), excess+len(P.rows[i])*len(P.rows[i])
	}
	for _, column := range P.columns {
		excess -= len(column) * len(column)
	}
	if P.transposed = excess > 0; P.transposed {
		P.normal = newCholesky(P.columns, P.rows)
	} else {
		P.normal = newCholesky(P.rows, P.columns)
	}
	return P
}

// normalStep returns a function that sets step to (JᵀJ + λ)⁻¹·Jᵀ·r, which is also Jᵀ·(JJᵀ + λ)⁻¹·r.
func (P *Pattern) normalStep() func(s *state, λ float64, step []float64) {
	solve, r := P.normal.solver(), make([]float64, len(P.rows))
	return func(s *state, λ float64, step []float64) {
		if copy(r, s.Residuals); P.transposed {
			solve(s.slopes, λ, r)
		}
		for j, column := range P.columns {
			step[j] = 0
			for _, e := range column {
				step[j] += s.slopes[e.place] * r[e.index]
			}
		}
		if !P.transposed {
			solve(s.slopes, λ, step)
		}
	}
}

// orthogonalStep sets the same step, as the solution of (J; √λ)·step = (r; 0) in least squares.
func (P *Pattern) orthogonalStep(s *state, λ float64, step []float64) {
	m, n := len(P.rows), len(step)
	A := mat.NewDense(m+n, n, nil)
	for j, column := range P.columns {
		for _, e := range column {
			A.Set(int(e.index), j, s.slopes[e.place])
		}
		A.Set(m+j, j, math.Sqrt(λ))
	}
	b := slices.Concat(s.Residuals, make([]float64, n))
	work := make([]float64, 2*n)
	lapack64.Gels(blas.NoTrans, A.RawMatrix(), blas64.General{Rows: m + n, Cols: 1, Stride: 1, Data: b}, work, len(work))
	copy(step, b)
}
