package drawing

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"realdim/pipeline/internal/math/numerics/approximate"
	"realdim/pipeline/internal/math/run/random"
	"realdim/pipeline/internal/math/sets/semialgebraic"
	"realdim/pipeline/internal/newton"
	"realdim/pipeline/internal/wire/system"
)

// A shape is a set in floats. It has a residual for each atom: about the distance to where that holds.
type shape struct {
	clause
	polys     approximate.System
	relations []system.Relation
	pattern   *newton.Pattern
}

// A clause has the atoms from first up to end. Those of its choices come last.
type clause struct {
	first, end int
	choices    [][]clause
}

func newShape(S semialgebraic.Set) *shape {
	s := new(shape)
	s.clause = s.add(S.Clause)
	s.pattern = newton.NewPattern(s.polys.Supports(), approximate.Indices(S.N()))
	return s
}

func (s *shape) add(C semialgebraic.Clause) clause {
	c := clause{first: len(s.polys)}
	for _, f := range C.Equations {
		if !f.IsZero() {
			s.polys, s.relations = append(s.polys, approximate.NewPoly(f.Squarefree())), append(s.relations, system.Zero)
		}
	}
	for _, g := range C.Inequalities {
		s.polys, s.relations = append(s.polys, approximate.NewPoly(g.G)), append(s.relations, g.Relation)
	}
	for _, choice := range C.Choices {
		alternatives := make([]clause, len(choice))
		for k, D := range choice {
			alternatives[k] = s.add(D)
		}
		c.choices = append(c.choices, alternatives)
	}
	c.end = len(s.polys)
	return c
}

// distance returns how far x is from where an atom holds, and sets the unit normal. Both are 0 inside an inequality.
// A distance counts as 0 if it is noise, or small beside scale.
func (s *shape) distance(i int, x, normal []float64, scale float64) float64 {
	const noise, tolerance, margin = 4e-15, 1e-9, 1e-4
	value, magnitude := s.polys[i].At(x, normal)
	slope := max(floats.Norm(normal, 2), 1e-300)
	floats.Scale(1/slope, normal)
	distance, lost := value/slope, math.Abs(value) <= noise*magnitude
	switch r := s.relations[i]; {
	case r == system.Zero || r == system.NonNegative && value < 0:
		if lost || math.Abs(distance) < tolerance*scale {
			return 0
		}
		return distance
	case r == system.Positive && (lost || distance < margin*scale/2), r == system.NonZero && (lost || math.Abs(distance) < margin*scale/2):
		return distance - margin*scale
	}
	clear(normal)
	return 0
}

// keepNearest clears the rows of each alternative but the nearest of its choice, and returns the length of the rest.
func (c clause) keepNearest(r []float64, normals [][]float64) float64 {
	for _, choice := range c.choices {
		if len(choice) == 0 {
			return math.Inf(1)
		}
		lengths := make([]float64, len(choice))
		for k, alternative := range choice {
			lengths[k] = alternative.keepNearest(r, normals)
		}
		nearest := floats.MinIdx(lengths)
		for i := choice[0].first; i < choice[len(choice)-1].end; i++ {
			if i < choice[nearest].first || i >= choice[nearest].end {
				r[i] = 0
				clear(normals[i])
			}
		}
	}
	return floats.Norm(r[c.first:c.end], 2)
}

// project moves a start onto the set, or returns nil, and counts its work.
// Unlike a search for one good point, it must reach singular points too, and stay near its start.
func (s *shape) project(start []float64, scale float64, work *int) []float64 {
	x, evaluation := slices.Clone(start), s.polys.Work()
	result, _ := s.pattern.Solve(func(x, r []float64, normals [][]float64) bool {
		for i := range r {
			r[i] = s.distance(i, x, normals[i], scale)
		}
		return s.keepNearest(r, normals) == 0
	}, x, newton.Options{Scale: 4 * max(scale, floats.Norm(x, 2)), Spend: func(operations int) error {
		*work += evaluation + operations/500
		return nil
	}})
	if *work += evaluation; !result.Solved {
		return nil
	}
	return x
}

// localDimension estimates the dimension at x, up to most, or is −1. A direction that barely shows may be only a bend
// of the set, and then it fades on a finer scale.
func (s *shape) localDimension(x []float64, scale float64, most int, stream random.Stream, work *int) int {
	const refinements = 3
	d, faint := s.directions(x, scale, most, stream, work)
	for k := 0; k < refinements && faint; k++ {
		scale /= 10
		finer := 0
		if finer, faint = s.directions(x, scale, d, stream, work); finer >= 0 {
			d = finer
		}
	}
	return d
}

// directions counts those in which starts near x land, up to most. It is −1 if too few do.
func (s *shape) directions(x []float64, scale float64, most int, stream random.Stream, work *int) (d int, faint bool) {
	ε := 2e-3 * scale
	var moves [][]float64
	var offset []float64
	for k := 0; k < 2*(most+4) && most > 0; k++ {
		// Offsets come in opposite pairs, so that half of them lead inwards from a boundary.
		if floats.Scale(-1, offset); k%2 == 0 {
			offset = approximate.Gaussian(stream, len(x), ε)
		}
		if y := s.project(floats.AddTo(make([]float64, len(x)), x, offset), scale, work); y != nil && floats.Distance(x, y, 2) < 8*ε*math.Sqrt(float64(len(x))) {
			floats.Sub(y, x)
			moves = append(moves, y)
		}
	}
	if most > 0 && len(moves) < most+4 {
		return -1, false
	}
	for ; d < most; d++ {
		longest := slices.Clone(slices.MaxFunc(moves, func(a, b []float64) int { return cmp.Compare(floats.Dot(a, a), floats.Dot(b, b)) }))
		square := floats.Dot(longest, longest)
		if square < ε*ε/400 {
			break
		}
		faint = square < ε*ε/2
		for _, move := range moves {
			floats.AddScaled(move, -floats.Dot(move, longest)/square, longest)
		}
	}
	return d, faint
}
