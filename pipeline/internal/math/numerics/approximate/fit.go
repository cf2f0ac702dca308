package approximate

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"realdim/pipeline/internal/math/run/budget"
)

// noise is the relative size below which a value of a polynomial of low degree counts as 0.
const noise = 1e-14

// A fit is a sparse least-squares problem in some of the variables: the equations should vanish, and each inequality
// should reach its margin.
type fit struct {
	polys     System // the equations first
	equations int
	unknowns  []int
	// The slopes of polys[i] have the places from starts[i] on.
	starts        []int
	rows, columns [][]entry
	// normal is for JᵀJ, or for JJᵀ if that is sparser.
	normal     *cholesky
	transposed bool
	work       int // of a step
}

// newFit takes the unknowns in increasing order.
func newFit(equations, inequalities System, unknowns []int) *fit {
	f := &fit{polys: slices.Concat(equations, inequalities), equations: len(equations), unknowns: unknowns, starts: []int{0}}
	f.rows, f.columns = make([][]entry, len(f.polys)), make([][]entry, len(unknowns))
	products, excess := 0, 0
	for i, g := range f.polys {
		for k, variable := range g.support {
			if j, found := slices.BinarySearch(unknowns, variable); found {
				place := int32(f.starts[i] + k)
				f.rows[i], f.columns[j] = append(f.rows[i], entry{int32(j), place}), append(f.columns[j], entry{int32(i), place})
			}
		}
		f.starts, products, excess = append(f.starts, f.starts[i]+len(g.support)), products+len(g.monomials)*(2+min(g.degree, len(g.support))), excess+len(f.rows[i])*len(f.rows[i])
	}
	for _, column := range f.columns {
		excess -= len(column) * len(column)
	}
	if f.transposed = excess > 0; f.transposed {
		f.normal = newCholesky(f.columns, f.rows)
	} else {
		f.normal = newCholesky(f.rows, f.columns)
	}
	f.work = 1 + products/150 + f.normal.work/500
	return f
}

// A state is the residuals and their slopes at a point, each divided by the size of its polynomial.
type state struct {
	r, slopes []float64
	norm      float64
	// met means that the equations hold within the noise, and the inequalities with half their margins.
	met bool
}

func (f *fit) newState() *state {
	return &state{r: make([]float64, len(f.polys)), slopes: make([]float64, f.starts[len(f.polys)])}
}

func (f *fit) measure(s *state, x, sizes, margins, scales []float64) {
	s.met = true
	for i := range f.polys {
		slopes := s.slopes[f.starts[i]:f.starts[i+1]]
		value, _ := f.polys[i].at(x, slopes)
		weight := 1 / sizes[i]
		if value *= weight; i < f.equations {
			s.met = s.met && math.Abs(value) < f.polys[i].noise()
		} else {
			margin := margins[i-f.equations]
			if s.met, value = s.met && value > margin/2, value-margin; value > 0 {
				value, weight = 0, 0
			}
		}
		s.r[i] = value
		for _, e := range f.rows[i] {
			s.slopes[e.place] *= weight * scales[e.index]
		}
	}
	s.norm = math.Sqrt(floats.Dot(s.r, s.r))
}

func (f *Poly) noise() float64 { return noise * max(1, float64(f.degree)/16) }

// descend runs Levenberg–Marquardt on x until the conditions are met or it stalls. Frozen variables stay.
func (f *fit) descend(ctx context.Context, x, margins []float64, frozen []int) (*state, error) {
	const patience, gain = 8, 0.93
	n := len(f.unknowns)
	sizes, scales, before, step := make([]float64, len(f.polys)), make([]float64, n), make([]float64, n), make([]float64, n)
	for i := range f.polys {
		if sizes[i] = f.polys[i].size(x); sizes[i] == 0 || sizes[i] > math.MaxFloat64 {
			sizes[i] = math.NaN()
		}
	}
	for j, variable := range f.unknowns {
		before[j] = x[variable]
	}
	floats.AddConst(1+floats.Norm(before, 2)/math.Sqrt(float64(max(n, 1))), scales)
	for _, variable := range frozen {
		if j, found := slices.BinarySearch(f.unknowns, variable); found {
			scales[j] = 0
		}
	}
	now, next, solve, damping := f.newState(), f.newState(), f.normal.solver(), 1/float64(1+n)
	f.measure(now, x, sizes, margins, scales)
	for k, slow, record := 0, 0, now.norm; k < 150+n && slow < patience && !now.met && now.norm > 0; k++ {
		if err := budget.Spend(ctx, f.work); err != nil {
			return now, err
		}
		λ, r := damping*now.norm*now.norm, now.r
		if f.transposed {
			r = next.r
			copy(r, now.r)
			solve(now.slopes, λ, r)
		}
		for j, column := range f.columns {
			step[j] = 0
			for _, e := range column {
				step[j] += now.slopes[e.place] * r[e.index]
			}
		}
		if !f.transposed {
			solve(now.slopes, λ, step)
		}
		for j, variable := range f.unknowns {
			before[j], x[variable] = x[variable], x[variable]-scales[j]*step[j]
		}
		if f.measure(next, x, sizes, margins, scales); next.norm < now.norm {
			now, next, damping = next, now, damping/3
		} else {
			damping *= 8
			for j, variable := range f.unknowns {
				x[variable] = before[j]
			}
		}
		if slow++; now.norm < gain*record {
			slow, record = 0, now.norm
		}
	}
	return now, nil
}
