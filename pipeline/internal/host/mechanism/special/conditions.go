package special

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"realdim/pipeline/internal/host/mechanism"
	"realdim/pipeline/internal/host/mechanism/field"
	"realdim/pipeline/internal/host/mechanism/screw"
	"realdim/pipeline/internal/newton"
)

// A form is a sum of signed products of unknowns. Like terms are not collected.
type form []product

type product struct {
	sign     int
	unknowns []int // in order
}

func (f form) Add(g form) form { return slices.Concat(f, g) }

func (f form) Neg() form { return f.Mul(form{{sign: -1}}) }

func (f form) Mul(g form) (h form) {
	for _, a := range f {
		for _, b := range g {
			unknowns := slices.Concat(a.unknowns, b.unknowns)
			slices.Sort(unknowns)
			h = append(h, product{a.sign * b.sign, unknowns})
		}
	}
	return h
}

type vector = screw.Vec[form]

// A system has conditions on unknowns, which come in threes and nearly meet them.
type system struct {
	values     []float64
	directions []bool // for each three
	conditions []form
	// costly has the threes whose change counts. The others, such as a plane of symmetry, were only guessed from them.
	costly map[int]bool
}

func (s *system) vector(value screw.Point, direction bool) (v vector) {
	s.directions = append(s.directions, direction)
	for k, x := range value {
		v[k], s.values = form{{1, []int{len(s.values)}}}, append(s.values, float64(x))
	}
	return v
}

func (s *system) direction(d screw.Point) vector { return s.vector(d, true) }
func (s *system) point(p screw.Point) vector     { return s.vector(p, false) }
func (s *system) zero(forms ...form)             { s.conditions = append(s.conditions, forms...) }
func (s *system) parallel(a, b vector)           { s.null(a.Cross(b)) }
func (s *system) null(v vector)                  { s.zero(v[:]...) }

// first returns the first unknown of a vector that was made by the system, or of its negative.
func first(v vector) int { return v[0][0].unknowns[0] }

// solve returns rationals that meet the conditions and are about as close as any to the values. It has none if it fails.
func (s *system) solve(ctx context.Context, places int, random *rand.Rand) ([]field.Rational, error) {
	tied := mechanism.NewClasses(len(s.directions))
	for _, f := range s.conditions {
		for _, p := range f {
			for _, x := range p.unknowns {
				tied.Join(x/3, f[0].unknowns[0]/3)
			}
		}
	}
	conditions := map[int][]form{}
	for _, f := range s.conditions {
		class := tied.First(f[0].unknowns[0] / 3)
		conditions[class] = append(conditions[class], f)
	}
	exact := make([]field.Rational, len(s.values))
	for _, vectors := range tied.All() {
		if conditions[vectors[0]] == nil {
			for x := 3 * vectors[0]; x < 3*vectors[0]+3; x++ {
				exact[x] = field.Round(s.values[x], places)
			}
			continue
		}
		part := system{s.values, s.directions, conditions[vectors[0]], s.costly}
		solution, err := part.rational(ctx, vectors, places+2, random)
		if solution == nil {
			return nil, err
		}
		for x, value := range solution {
			exact[x] = value
		}
	}
	return exact, nil
}

// rational solves a system that does not come apart. The conditions are linear in the points once the directions are
// known, and often the other way round. Within each sort it tries the most used first, then the order of
// the joints, then others.
func (s *system) rational(ctx context.Context, vectors []int, places int, random *rand.Rand) (map[int]field.Rational, error) {
	const mostVectors, orders = 130, 10
	if len(vectors) > mostVectors {
		return nil, nil
	}
	tangents, err := s.project(ctx, vectors)
	for try := 0; try < orders && tangents != nil && err == nil; try++ {
		order, weights := slices.Clone(vectors), s.uses()
		for _, v := range order {
			weights[v] *= []float64{1, 0, random.ExpFloat64()}[min(try/2, 2)]
		}
		slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(weights[b], weights[a]) })
		rank := map[bool]int{try%2 == 1: 1}
		slices.SortStableFunc(order, func(a, b int) int { return rank[s.directions[a]] - rank[s.directions[b]] })
		if solution := s.construct(order, tangents, places); solution != nil {
			return solution, nil
		}
		err = context.Cause(ctx)
	}
	return nil, err
}

// uses counts the conditions that have each vector.
func (s *system) uses() map[int]float64 {
	uses := map[int]float64{}
	for _, f := range s.conditions {
		has := map[int]bool{}
		for _, p := range f {
			for _, x := range p.unknowns {
				has[x/3] = true
			}
		}
		for v := range has {
			uses[v]++
		}
	}
	return uses
}

// project moves the values to a solution in floats. It returns, for each unknown, its coordinates in an orthonormal
// basis of the tangent space there, or nil if it finds no solution.
func (s *system) project(ctx context.Context, vectors []int) (tangents map[int][]float64, err error) {
	const met, singular, cheap = 1e-12, 1e-7, 10
	var unknowns []int
	for _, v := range vectors {
		unknowns = append(unknowns, 3*v, 3*v+1, 3*v+2)
	}
	supports, slopes := make([][]int, len(s.conditions)), make([][]float64, len(s.conditions))
	for i, f := range s.conditions {
		for _, p := range f {
			supports[i] = append(supports[i], p.unknowns...)
		}
		slices.Sort(supports[i])
		supports[i] = slices.Compact(supports[i])
		slopes[i] = make([]float64, len(supports[i]))
	}
	// Newton's method takes the shortest step, so an unknown that is cheap to change gets a long unit.
	start := slices.Clone(s.values)
	unit := func(x int) float64 {
		if s.costly[x/3] {
			return 1
		}
		return cheap
	}
	evaluate := func(steps, r []float64, slopes [][]float64) bool {
		for _, x := range unknowns {
			s.values[x] = start[x] + unit(x)*steps[x]
		}
		for i, f := range s.conditions {
			r[i] = f.at(s.values, supports[i], slopes[i])
			for k, x := range supports[i] {
				slopes[i][k] *= unit(x)
			}
		}
		return floats.Norm(r, math.Inf(1)) < 1e-15
	}
	options := newton.Options{Scale: 1, Spend: func(int) error { return context.Cause(ctx) }}
	steps := make([]float64, len(start))
	result, err := newton.NewPattern(supports, unknowns).Solve(evaluate, steps, options)
	if err != nil || !(result.Norm < met) {
		return nil, err
	}
	evaluate(steps, result.Residuals, slopes)
	J := mat.NewDense(max(len(slopes), len(unknowns)), len(unknowns), nil)
	for i, support := range supports {
		for k, x := range support {
			column, _ := slices.BinarySearch(unknowns, x)
			J.Set(i, column, slopes[i][k]/unit(x))
		}
	}
	var svd mat.SVD
	var V mat.Dense
	if !svd.Factorize(J, mat.SVDThinV) {
		return nil, nil
	}
	svd.VTo(&V)
	rank := floats.Count(func(value float64) bool { return value > singular }, svd.Values(nil))
	tangents = map[int][]float64{}
	for column, x := range unknowns {
		tangents[x] = V.RawRowView(column)[rank:]
	}
	return tangents, nil
}

// at returns the value of f, and sets its slopes by the unknowns of its support.
func (f form) at(x []float64, support []int, slopes []float64) (sum float64) {
	clear(slopes)
	for _, p := range f {
		without := func(left int) float64 {
			value := float64(p.sign)
			for k, unknown := range p.unknowns {
				if k != left {
					value *= x[unknown]
				}
			}
			return value
		}
		sum += without(-1)
		for k, unknown := range p.unknowns {
			place, _ := slices.BinarySearch(support, unknown)
			slopes[place] += without(k)
		}
	}
	return sum
}
