// Package drawing scatters points over a set for a picture, and estimates the local dimension at each.
// It works in floats, so it is a guide: it may miss parts, and nothing that it finds decides an answer.
package drawing

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"realdim/pipeline/internal/math/numerics/approximate"
	"realdim/pipeline/internal/math/run/budget"
	"realdim/pipeline/internal/math/run/random"
	"realdim/pipeline/internal/math/sets/semialgebraic"
)

// A Cloud is some points near a set, each with an estimate of the dimension there.
type Cloud struct {
	Points     [][]float64
	Dimensions []int
}

type sampler struct {
	// singular holds the singular points of a hypersurface, where its isolated points and curves are.
	set, singular *shape
	dimension     int
	stream        random.Stream
	work          int
}

// Of samples a set of some dimension ≥ 0, in a window that holds a known point of it.
func Of(ctx context.Context, S semialgebraic.Set, dimension int, known []float64, stream random.Stream) (c Cloud, _ error) {
	s := &sampler{set: newShape(S), dimension: dimension, stream: stream}
	if s.singular = s.set; len(S.Equations) == 1 && !S.Equations[0].IsZero() {
		s.singular = newShape(S.Adjoin(S.Equations[0].Squarefree().Gradient()...))
	}
	w := s.window(known)
	scale := w.scale()
	var rare [][]float64
	add := func(x []float64) {
		d := s.set.localDimension(x, scale, dimension, stream, &s.work)
		if 0 <= d && d < dimension { // near a boundary, the estimate is now and then too low
			d = max(d, s.set.localDimension(x, scale, dimension, stream, &s.work))
		}
		if d < 0 && len(c.Points) > 0 {
			return
		}
		if c.Points, c.Dimensions = append(c.Points, x), append(c.Dimensions, d); 0 < d && d < dimension {
			rare = append(rare, x)
		}
	}
	add(known)
	seen := map[string]bool{w.cell(known): true}
	for k, latest := 0, 0; s.work < budget.CloudWork && len(c.Points) < budget.CloudPoints && k < min(3*budget.CloudPoints, latest+budget.CloudPatience) && ctx.Err() == nil; k++ {
		// Thin parts attract few random starts, so some starts aim at them.
		target, start := s.set, w.draw(stream)
		if k%16 == 0 {
			target = s.singular
		} else if k%8 == 1 && len(rare) > 0 {
			start = approximate.Gaussian(stream, len(known), scale/10)
			floats.Add(start, rare[stream.IntN(len(rare))])
		}
		if x := target.project(start, scale, &s.work); x != nil && w.holds(x) && !seen[w.cell(x)] {
			seen[w.cell(x)], latest = true, k
			add(x)
		}
	}
	c.mend(scale/50, dimension)
	return c, ctx.Err()
}

// mend corrects a point that seems isolated only because it attracts its neighbours, as the vertex of a cone does.
// It takes the dimension of any point within reach. A first point with no estimate takes that of the set.
func (c Cloud) mend(reach float64, dimension int) {
	if c.Dimensions[0] < 0 {
		c.Dimensions[0] = dimension
	}
	for k, x := range c.Points {
		for j := 0; j < len(c.Points) && c.Dimensions[k] == 0 && dimension > 0; j++ {
			if floats.Distance(x, c.Points[j], 2) < reach {
				c.Dimensions[k] = c.Dimensions[j]
			}
		}
	}
}

// A window is a box.
type window struct{ low, high []float64 }

// hull returns the smallest window around some points, of which there is one at least.
func hull(points ...[]float64) window {
	w := window{slices.Clone(points[0]), slices.Clone(points[0])}
	for _, x := range points {
		for j := range x {
			w.low[j], w.high[j] = min(w.low[j], x[j]), max(w.high[j], x[j])
		}
	}
	return w
}

// window holds all of the set in the coordinates that seem bounded. In the others it holds what is near the known point
// and the origin, singular points included.
func (s *sampler) window(known []float64) window {
	size := 1 + floats.Norm(known, math.Inf(1))
	land := func(c *shape, count int, deviation float64) (points [][]float64) {
		for limit := s.work + budget.CloudWork/16; count > 0 && s.work < limit; count-- {
			start := approximate.Gaussian(s.stream, len(known), deviation)
			if count%2 == 0 {
				floats.Add(start, known)
			}
			if x := c.project(start, 1, &s.work); x != nil {
				points = append(points, x)
			}
		}
		return points
	}
	near := slices.Concat([][]float64{known}, land(s.set, 40, size/2), land(s.singular, 40, size/2))
	middle := slices.Concat(near, land(s.set, 80, 10*size))
	inner, w := hull(middle...), hull(append(middle, land(s.set, 60, 300*size)...)...)
	var bounded []int
	for j := range known {
		var sizes []float64
		for _, x := range near {
			sizes = append(sizes, math.Abs(x[j]))
		}
		slices.Sort(sizes)
		if width := w.high[j] - w.low[j]; width > 2*(inner.high[j]-inner.low[j]) || width > 200*size {
			reach := max(2, 1.5*sizes[len(sizes)*3/4], 1.2*math.Abs(known[j]))
			w.low[j], w.high[j] = max(w.low[j], -reach), min(w.high[j], reach)
		} else {
			bounded = append(bounded, j)
		}
	}
	s.grow(w, bounded)
	widest := 0.0
	for j := range known {
		widest = max(widest, w.high[j]-w.low[j])
	}
	if widest < 1e-12*size || s.dimension == 0 && widest < 1e-4*size {
		widest = size
	}
	for j := range known {
		margin := max((w.high[j]-w.low[j])/8, widest/100)
		w.low[j], w.high[j] = w.low[j]-margin, w.high[j]+margin
	}
	return w
}

// grow widens some sides to the points that starts from around the window reach. Far starts often miss a corner.
func (s *sampler) grow(w window, sides []int) {
	const starts = 300
	for k, limit := 0, s.work+budget.CloudWork/16; k < starts && s.work < limit; k++ {
		start := w.draw(s.stream)
		for _, j := range sides {
			start[j] += (start[j] - (w.low[j]+w.high[j])/2) / 2
		}
		if x := s.set.project(start, 1, &s.work); x != nil && floats.Distance(x, start, 2) < w.scale() {
			for _, j := range sides {
				w.low[j], w.high[j] = min(w.low[j], x[j]), max(w.high[j], x[j])
			}
		}
	}
}

// scale is the length of a typical side.
func (w window) scale() float64 {
	return floats.Distance(w.low, w.high, 2) / math.Sqrt(float64(max(len(w.low), 1)))
}

func (w window) draw(stream random.Stream) []float64 {
	x := make([]float64, len(w.low))
	for j := range x {
		x[j] = w.low[j] + stream.Float64()*(w.high[j]-w.low[j])
	}
	return x
}

func (w window) holds(x []float64) bool {
	for j := range x {
		if x[j] < w.low[j] || x[j] > w.high[j] {
			return false
		}
	}
	return true
}

// cell names the box of a fine grid that holds x. One point in each is enough.
func (w window) cell(x []float64) string {
	const cells = 250
	name := make([]byte, len(x))
	for j := range x {
		name[j] = byte(cells * (x[j] - w.low[j]) / (w.high[j] - w.low[j]))
	}
	return string(name)
}
