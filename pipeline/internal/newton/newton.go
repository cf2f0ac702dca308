// Package newton solves equations in floats, in the sense of least squares, by Newton's method with the damping of
// Levenberg and Marquardt. It is pure Go, so the host can use it too.
//
// A step δ minimises |r + J·δ|² + λ·|δ|², where λ is in proportion to |r|². So the equations may be too few, too many
// or dependent: the step is then about the shortest one, and x ends at a zero near its start.
package newton

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// A Function sets each residual r[i] at x, and slopes[i][k] to its derivative by the k-th variable of its support.
// It reports whether x is good enough. The residuals should be of comparable size.
type Function func(x, r []float64, slopes [][]float64) (solved bool)

// Options are those of one run. The zero value will do.
type Options struct {
	// Scale is the length of a long step. By default it is 1 more than the size of a typical unknown.
	Scale float64
	// Frozen lists unknowns that stay.
	Frozen []int
	// Orthogonal takes dense QR factors for the sparse normal equations. They cost more, and get closer to a singular zero.
	Orthogonal bool
	// Spend is told the operations of each step before it is taken, and its error ends the run.
	Spend func(operations int) error
}

// A Result has the residuals where a run ended, their length, and what the function said there.
type Result struct {
	Residuals []float64
	Norm      float64
	Solved    bool
}

// A state is the function at a point, with its slopes in units of the scale.
type state struct {
	Result
	slopes []float64
	rows   [][]float64 // of slopes
}

// Solve moves x until f is solved, or its residuals stall. Each step that it keeps shortens them.
func (P *Pattern) Solve(f Function, x []float64, o Options) (Result, error) {
	const patience, gain = 8, 0.93
	n := len(P.unknowns)
	before, step, scales := make([]float64, n), make([]float64, n), P.scales(x, o)
	solve, operations, damping, leastDamping := P.normalStep(), P.normal.operations, 1/float64(1+n), 0.0
	if o.Orthogonal && n > 0 {
		solve, operations, leastDamping = P.orthogonalStep, 2*n*n*(n+len(P.rows)), 1e-4*damping
	}
	now, next := P.newState(), P.newState()
	P.measure(now, f, x, scales)
	for k, slow, record := 0, 0, now.Norm; k < 150+n && slow < patience && !now.Solved && now.Norm > 0; k++ {
		if o.Spend != nil {
			if err := o.Spend(operations); err != nil {
				return now.Result, err
			}
		}
		solve(now, damping*now.Norm*now.Norm, step)
		for j, variable := range P.unknowns {
			before[j], x[variable] = x[variable], x[variable]-scales[j]*step[j]
		}
		if P.measure(next, f, x, scales); next.Norm < now.Norm {
			now, next, damping = next, now, max(damping/3, leastDamping)
		} else {
			damping *= 8
			for j, variable := range P.unknowns {
				x[variable] = before[j]
			}
		}
		if slow++; now.Norm < gain*record {
			slow, record = 0, now.Norm
		}
	}
	return now.Result, nil
}

// scales returns the unit of each unknown, which is 0 if it is frozen.
func (P *Pattern) scales(x []float64, o Options) []float64 {
	scales := make([]float64, len(P.unknowns))
	for j, variable := range P.unknowns {
		scales[j] = x[variable]
	}
	if o.Scale == 0 {
		o.Scale = 1 + floats.Norm(scales, 2)/math.Sqrt(float64(max(len(scales), 1)))
	}
	for j := range scales {
		scales[j] = o.Scale
	}
	for _, variable := range o.Frozen {
		if j, found := slices.BinarySearch(P.unknowns, variable); found {
			scales[j] = 0
		}
	}
	return scales
}

func (P *Pattern) newState() *state {
	m := len(P.rows)
	s := &state{Result{Residuals: make([]float64, m)}, make([]float64, P.starts[m]), make([][]float64, m)}
	for i := range s.rows {
		s.rows[i] = s.slopes[P.starts[i]:P.starts[i+1]]
	}
	return s
}

func (P *Pattern) measure(s *state, f Function, x, scales []float64) {
	s.Solved = f(x, s.Residuals, s.rows)
	s.Norm = math.Sqrt(floats.Dot(s.Residuals, s.Residuals))
	for j, column := range P.columns {
		for _, e := range column {
			s.slopes[e.place] *= scales[j]
		}
	}
}
