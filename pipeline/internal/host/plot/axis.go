package plot

import (
	"iter"
	"math"
	"slices"
	"strconv"
	"strings"
)

// An axis is a named range of values, which is not a point.
type axis struct {
	name      string
	low, high float64
}

// around returns an axis with a margin around some values.
func around(name string, values []float64) axis {
	if len(values) == 0 {
		return axis{name, -1, 1}
	}
	low, high := slices.Min(values), slices.Max(values)
	margin := (high - low) / 16
	if size := max(math.Abs(low), math.Abs(high)); margin <= 1e-12*size || size < 1e-7 && margin < 1e-7 {
		margin = max(1, size/4)
	}
	return axis{name, low - margin, high + margin}
}

// spanning returns the axis from low to high, or one around them if they are too close.
func spanning(name string, low, high float64) axis {
	if high-low > 1e-11*max(math.Abs(low), math.Abs(high)) {
		return axis{name, low, high}
	}
	return around(name, []float64{low, high})
}

// share is 0 at the low end and 1 at the high one.
func (a axis) share(value float64) float64 { return (value - a.low) / (a.high - a.low) }

// widened returns the axis with the same middle, and at least some length.
func (a axis) widened(length float64) axis {
	more := max(0, length-(a.high-a.low)) / 2
	return axis{a.name, a.low - more, a.high + more}
}

// ticks yields at most about `most` round values, each with its label.
func (a axis) ticks(most int) iter.Seq2[float64, string] {
	rough := (a.high - a.low) / float64(most)
	power := math.Floor(math.Log10(rough))
	step := math.Pow(10, power)
	for _, factor := range []float64{2, 2.5, 2} {
		if step < rough {
			step *= factor
		}
	}
	return func(yield func(float64, string) bool) {
		first := math.Ceil(a.low / step)
		for k := range most + 1 {
			value := (first+float64(k))*step + 0 // adding 0 turns −0 into 0
			label := strconv.FormatFloat(value, 'f', max(0, -int(math.Floor(math.Log10(step)+1e-9))), 64)
			if len(label) > 9 {
				label = strconv.FormatFloat(value, 'g', max(1, min(15, int(math.Log10(math.Abs(value)+step)-power)+1)), 64)
			}
			if value > a.high || !yield(value, strings.Replace(label, "-", "−", 1)) {
				return
			}
		}
	}
}

// A plane shows one axis across the frame and one up it.
type plane struct{ across, up axis }

func (p plane) at(x, y float64) spot {
	return spot{left + p.across.share(x)*(right-left), bottom - p.up.share(y)*(bottom-top)}
}

// draw draws both axes with a grid. An axis with no name is left bare.
func (p plane) draw(c *canvas, upTicks iter.Seq2[float64, string]) {
	for value, label := range p.across.ticks(7) {
		foot := p.at(value, p.up.low)
		c.line(foot, spot{foot.x, top}, faint, 0.5)
		c.text(foot.moved(0, 15), "middle", label)
	}
	c.line(spot{left, bottom}, spot{right, bottom}, ink, 1)
	c.text(spot{(left + right) / 2, bottom + 36}, "middle", p.across.name)
	if p.up.name == "" {
		return
	}
	for value, label := range upTicks {
		foot := p.at(p.across.low, value)
		c.line(foot, spot{right, foot.y}, faint, 0.5)
		c.text(foot.moved(-8, 0), "end", label)
	}
	c.line(spot{left, bottom}, spot{left, top}, ink, 1)
	c.text(spot{left, top - 14}, "middle", p.up.name)
}

// A space shows the box of three axes from above and in front.
type space [3]axis

// corner returns where the point with these shares appears, and its nearness to the eye, from 0 to 1.
func (space) corner(shares [3]float64) (_ spot, nearness float64) {
	const turn, tilt, size = 0.55, 0.38, 300
	x, y, z := shares[0]-0.5, shares[1]-0.5, shares[2]-0.5
	across, away := x*math.Cos(turn)+y*math.Sin(turn), y*math.Cos(turn)-x*math.Sin(turn)
	return spot{(left+right)/2 + size*across, (top+bottom)/2 - size*(z*math.Cos(tilt)+away*math.Sin(tilt))},
		0.5 + (z*math.Sin(tilt)-away*math.Cos(tilt))/1.7
}

func (s space) at(x []float64) (spot, float64) {
	return s.corner([3]float64{s[0].share(x[0]), s[1].share(x[1]), s[2].share(x[2])})
}

// draw draws the three far walls, and the scale of each axis on an edge in the outline.
func (s space) draw(c *canvas) {
	far := [3]float64{0, 1, 0}
	edges := [3]struct {
		shares  [3]float64
		outward spot
	}{{[3]float64{0, 0, 0}, spot{-8, 15}}, {[3]float64{1, 0, 0}, spot{20, 10}}, {[3]float64{0, 0, 0}, spot{-22, 0}}}
	along := func(shares [3]float64, k int, share float64) spot {
		shares[k] = share
		at, _ := s.corner(shares)
		return at
	}
	for k, a := range s {
		for value, label := range a.ticks(5) {
			on := far
			on[k] = a.share(value)
			for _, j := range []int{(k + 1) % 3, (k + 2) % 3} {
				c.line(along(on, j, 0), along(on, j, 1), faint, 0.5)
			}
			c.text(along(edges[k].shares, k, on[k]).moved(edges[k].outward.x, edges[k].outward.y), "middle", label)
		}
		c.line(along(far, k, 0), along(far, k, 1), faint, 1)
		c.line(along(edges[k].shares, k, 0), along(edges[k].shares, k, 1), ink, 1)
		c.text(along(edges[k].shares, k, 0.5).moved(2.6*edges[k].outward.x, 2.6*edges[k].outward.y), "middle", a.name)
	}
}
