package drawing

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"realdim/pipeline/internal/math/numerics/approximate"
	"realdim/pipeline/internal/math/run/random"
	"realdim/pipeline/internal/math/sets/semialgebraic"
	"realdim/pipeline/internal/wire/system"
)

// A clause is a semialgebraic.Clause in floats.
type clause struct {
	atoms   []atom
	choices [][]clause
}

type atom struct {
	approximate.Poly
	relation system.Relation
}

func newClause(C semialgebraic.Clause) (c clause) {
	for _, f := range C.Equations {
		if !f.IsZero() {
			c.atoms = append(c.atoms, atom{approximate.NewPoly(f.Squarefree()), system.Zero})
		}
	}
	for _, g := range C.Inequalities {
		c.atoms = append(c.atoms, atom{approximate.NewPoly(g.G), g.Relation})
	}
	for _, choice := range C.Choices {
		alternatives := make([]clause, len(choice))
		for k, D := range choice {
			alternatives[k] = newClause(D)
		}
		c.choices = append(c.choices, alternatives)
	}
	return c
}

// A row asks for a move of some distance against a unit normal. Its atom is unmet if that is more than noise.
type row struct {
	normal   []float64
	distance float64
	unmet    bool
}

// rows returns the equations and the failing inequalities at x, of the nearest alternative of each choice.
// Distances count as small beside scale.
func (c clause) rows(x []float64, scale float64) (rows []row) {
	const noise, tolerance, margin = 4e-15, 1e-9, 1e-4
	for _, a := range c.atoms {
		normal := make([]float64, len(x))
		value, magnitude := a.Gradient(x, normal)
		slope := max(floats.Norm(normal, 2), math.SmallestNonzeroFloat64)
		distance, lost := value/slope, math.Abs(value) <= noise*magnitude
		switch {
		case a.relation == system.Zero || a.relation == system.NonNegative && value < 0:
			lost = lost || math.Abs(distance) < tolerance*scale
		case a.relation == system.Positive && (lost || distance < margin*scale/2), a.relation == system.NonZero && (lost || math.Abs(distance) < margin*scale/2):
			distance, lost = distance-margin*scale, false
		default:
			continue
		}
		for j := range normal {
			normal[j] /= slope
		}
		rows = append(rows, row{normal, distance, !lost})
	}
	for _, choice := range c.choices {
		nearest := []row{{make([]float64, len(x)), math.Inf(1), true}}
		for _, alternative := range choice {
			if r := alternative.rows(x, scale); misfit(r) < misfit(nearest) {
				nearest = r
			}
		}
		rows = append(rows, nearest...)
	}
	return rows
}

func misfit(rows []row) (sum float64) {
	for _, r := range rows {
		if r.unmet {
			sum += r.distance * r.distance
		}
	}
	return sum
}

// project moves x onto the set by Newton's shortest steps, or returns nil. It counts the rows that it handles.
// Unlike a search for one good point, it must reach singular points too, and stay near its start.
func (c clause) project(start []float64, scale float64, work *int) []float64 {
	const steps, damping = 120, 1e-14
	x := slices.Clone(start)
	for range steps {
		rows := c.rows(x, scale)
		*work += 1 + len(rows)*(len(rows)+4)*len(x)/100
		if !slices.ContainsFunc(rows, func(r row) bool { return r.unmet }) {
			return x
		}
		// Gram–Schmidt on the normals solves the linearized conditions, but for those that depend on earlier ones.
		step := make([]float64, len(x))
		for i, r := range rows {
			missing := r.distance - floats.Dot(r.normal, step)
			for _, earlier := range rows[:i] {
				floats.AddScaled(r.normal, -floats.Dot(r.normal, earlier.normal), earlier.normal)
			}
			left := floats.Dot(r.normal, r.normal)
			if left < damping || left < 1e-4 && math.Abs(missing) > math.Sqrt(left)*scale/20 {
				clear(r.normal)
				continue
			}
			floats.AddScaled(step, missing/left, r.normal)
			floats.Scale(1/math.Sqrt(left), r.normal)
		}
		length := floats.Norm(step, 2)
		if length == 0 || math.IsNaN(length) || math.IsInf(length, 0) {
			break
		}
		floats.AddScaled(x, -min(1, max(scale, floats.Norm(x, 2)/2)/length), step)
	}
	return nil
}

// localDimension estimates the dimension at x, up to most, by the directions in which nearby points land.
// It is −1 if too few do.
func (c clause) localDimension(x []float64, scale float64, most int, stream random.Stream, work *int) (d int) {
	ε := 2e-3 * scale
	var moves [][]float64
	var offset []float64
	for k := 0; k < 2*(most+4) && most > 0; k++ {
		// Offsets come in opposite pairs, so that half of them lead inwards from a boundary.
		if floats.Scale(-1, offset); k%2 == 0 {
			offset = approximate.Gaussian(stream, len(x), ε)
		}
		if y := c.project(floats.AddTo(make([]float64, len(x)), x, offset), scale, work); y != nil && floats.Distance(x, y, 2) < 8*ε*math.Sqrt(float64(len(x))) {
			floats.Sub(y, x)
			moves = append(moves, y)
		}
	}
	if most > 0 && len(moves) < most+4 {
		return -1
	}
	for ; d < most; d++ {
		longest := slices.Clone(slices.MaxFunc(moves, func(a, b []float64) int { return cmp.Compare(floats.Dot(a, a), floats.Dot(b, b)) }))
		square := floats.Dot(longest, longest)
		if square < ε*ε/400 {
			break
		}
		for _, move := range moves {
			floats.AddScaled(move, -floats.Dot(move, longest)/square, longest)
		}
	}
	return d
}
