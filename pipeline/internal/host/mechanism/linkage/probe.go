package linkage

import (
	"context"
	"maps"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"realdim/pipeline/internal/host/mechanism"
	"realdim/pipeline/internal/host/mechanism/screw"
)

// An Estimate is what floats suggest of the most special model within a tolerance.
type Estimate struct {
	// Rank is that of the Jacobian. Mobility is the dimension at the pose, and Image that of the watched joints.
	Rank, Mobility, Image int
	// Sample, unless nil, is a pose on a branch of that dimension.
	Sample []float64
}

// Estimate tries to move a linkage in some of the directions that it has to first order, far enough that a motion which
// is only shaky opens the loops by more than the tolerance allows.
func (l *Linkage) Estimate(ctx context.Context, tolerance float64, random *rand.Rand) (e Estimate, err error) {
	const mostProbes = 14
	if !l.Small() {
		return l.firstOrder(ctx, tolerance, random)
	}
	if still, spins := l.withoutSpins(); spins > 0 {
		e, err = still.Estimate(ctx, tolerance, random)
		return Estimate{Rank: e.Rank, Mobility: e.Mobility + spins, Image: e.Image}, err
	}
	c, kernel := l.closure(), l.spectrum().kernel(tolerance)
	e.Rank = l.Freedoms() - len(kernel)
	for probe := 0; probe < min(4*len(kernel), mostProbes) && e.Mobility < len(kernel); probe++ {
		q := combination(kernel, random)
		moved, err := c.travel(ctx, q, tolerance)
		if err != nil {
			return e, err
		} else if !moved {
			continue
		}
		there, gap := l.At(q)
		wider := max(2*tolerance, 4*gap)
		mobility, err := there.freedom(ctx, wider, len(kernel), random)
		if err != nil {
			return e, err
		}
		if e.Image = max(e.Image, there.image(wider, mobility)); mobility > e.Mobility {
			e.Mobility, e.Sample = mobility, q
		}
	}
	return e, nil
}

// Rods returns the two joints of each body that has only two balls, neither watched. It can spin at every pose, unseen.
func (l *Linkage) Rods() (rods [][2]int) {
	graph := NewGraph(l.Joints)
	idle := func(s Step) bool { return l.Joints[s.Joint].Kind == mechanism.Ball && !l.Joints[s.Joint].Watched }
	for k, body := range slices.Sorted(maps.Keys(graph.Steps)) {
		if steps := graph.Steps[body]; len(steps) == 2 && idle(steps[0]) && idle(steps[1]) && (len(rods) < k || k < len(graph.Steps)-1) { // one body stays
			rods = append(rods, [2]int{steps[0].Joint, steps[1].Joint})
		}
	}
	return rods
}

// withoutSpins puts two hinges for one ball of each rod. A probe would otherwise spend its length on the spins.
func (l *Linkage) withoutSpins() (still *Linkage, spins int) {
	joints, bodies := slices.Clone(l.Joints), len(l.bodies())
	for _, rod := range l.Rods() {
		a, b := joints[rod[0]], joints[rod[1]]
		along := a.Point.Sub(b.Point)
		if a.Kind != mechanism.Ball || b.Kind != mechanism.Ball || screw.Norm(along) < 1e-3*l.Size {
			continue
		}
		b.Kind, b.Axis = mechanism.Hinge, screw.Across(along)
		second := b
		b.To, second.From, second.Axis = bodies+spins, bodies+spins, screw.Unit(along.Cross(b.Axis))
		joints[rod[1]], spins = b, spins+1
		joints = append(joints, second)
	}
	if spins == 0 {
		return l, 0
	}
	return build(l.Size, joints, l.Couplings), spins
}

// firstOrder is for a large linkage, which it takes to be at a general pose.
func (l *Linkage) firstOrder(ctx context.Context, tolerance float64, random *rand.Rand) (e Estimate, err error) {
	e.Rank = l.Rank(tolerance)
	e.Mobility = l.Freedoms() - e.Rank
	if e.Image = l.image(tolerance, e.Mobility); e.Mobility > 0 {
		e.Sample, err = l.closure().nearby(ctx, 0.1, tolerance, random)
	}
	return e, err
}

// nearby returns another closed pose, from a random start with this spread, or nil if it finds none.
func (c *closure) nearby(ctx context.Context, spread, tolerance float64, random *rand.Rand) ([]float64, error) {
	const tries = 4
	q := make([]float64, c.Freedoms())
	for range tries {
		for k := range q {
			q[k] = spread * random.NormFloat64()
		}
		if gap, err := c.solve(ctx, q); err != nil || gap <= tolerance && floats.Norm(q, 2) > spread/100 {
			return q, err
		}
	}
	return nil, nil
}

// image estimates the dimension of the watched joints at a general pose of a branch with this mobility.
func (l *Linkage) image(tolerance float64, mobility int) int {
	if l.Watched() == 0 {
		return 0
	}
	held := l.Holding(func(j Joint) bool { return j.Watched })
	return min(mobility, max(mobility, l.Freedoms()-l.Rank(tolerance))-held.Freedoms()+held.Rank(tolerance))
}

// combination returns a random unit vector in the span of an orthonormal basis.
func combination(basis [][]float64, random *rand.Rand) []float64 {
	v := make([]float64, len(basis[0]))
	for _, b := range basis {
		floats.AddScaled(v, random.NormFloat64(), b)
	}
	floats.Scale(1/floats.Norm(v, 2), v)
	return v
}

// travel takes the direction q to closed poses on ever larger spheres around the pose, and reports whether it could.
// The gap of a shaky linkage grows like a low power of the radius. If it leaps, a true motion has reached its end.
func (c *closure) travel(ctx context.Context, q []float64, tolerance float64) (bool, error) {
	const leap = 300
	var last []float64
	for _, radius := range []float64{0.1, 0.25, 0.5} {
		floats.Scale(radius/floats.Norm(q, 2), q)
		gap, err := c.solve(ctx, q, func(q, gradient []float64) float64 {
			floats.ScaleTo(gradient, 1/radius, q)
			return (floats.Dot(q, q)/radius - radius) / 2
		})
		if allowed := 3 * tolerance * radius; err != nil || !(gap <= allowed) {
			copy(q, last)
			return last != nil && gap > leap*allowed, err
		}
		last = slices.Clone(q)
	}
	return true, nil
}

// freedom estimates the dimension at a general pose of a branch: the most coordinates that can be given small values.
func (l *Linkage) freedom(ctx context.Context, tolerance float64, most int, random *rand.Rand) (int, error) {
	const trials = 3 // one may miss a direction that is only shaky
	c, kernel := l.closure(), l.spectrum().kernel(tolerance)
	k := min(len(kernel), most)
	for passed := 0; k > 1 && passed < trials; passed++ {
		if ok, err := c.steer(ctx, kernel, k, tolerance, random); err != nil {
			return 0, err
		} else if !ok {
			k, passed = k-1, -1
		}
	}
	return max(k, 1), nil
}

// steer reports whether the loops stay closed if k coordinates along the kernel get small random values.
func (c *closure) steer(ctx context.Context, kernel [][]float64, k int, tolerance float64, random *rand.Rand) (bool, error) {
	const step = 0.1
	q, conditions := combination(kernel, random), make([]condition, k)
	floats.Scale(step*math.Sqrt(float64(len(kernel))), q)
	for i := range conditions {
		w := kernel[i]
		if k < len(kernel) {
			w = combination(kernel, random)
		}
		value := floats.Dot(w, q)
		conditions[i] = func(q, gradient []float64) float64 {
			copy(gradient, w)
			return floats.Dot(w, q) - value
		}
	}
	gap, err := c.solve(ctx, q, conditions...)
	return gap <= 3*tolerance*step, err
}
