package plot

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"math/big"
	"slices"
	"strings"

	"realdim/pipeline/internal/wire/job"
)

// A value is the answer for some parameters: a dimension, or a number of solutions.
type value struct {
	rank  float64 // orders the values, and is negative if there is no solution
	label string
}

func valueOf(dimension int, count *big.Int, counted bool) value {
	switch {
	case dimension < 0:
		return value{-1, "no solution"}
	case !counted:
		return value{float64(dimension), fmt.Sprintf("dimension %d", dimension)}
	case count == nil:
		return value{math.Inf(1), "infinitely many"}
	}
	n, _ := count.Float64()
	if n == 1 {
		return value{n, "1 solution"}
	}
	return value{n, fmt.Sprintf("%.9g solutions", n)}
}

// key gives each value a colour, and writes the legend.
func key(c *canvas, values []value) map[value]string {
	const rows = 17
	values = slices.Compact(slices.SortedFunc(slices.Values(values), func(a, b value) int {
		return cmp.Or(cmp.Compare(a.rank, b.rank), strings.Compare(a.label, b.label))
	}))
	colours, next := map[value]string{}, 1
	for k, v := range values {
		if colours[v] = "#bbbbbb"; v.rank >= 0 {
			colours[v], next = colour(next), next+1
		}
		if k < rows {
			c.disc(c.legend(k, v.label), 6, pale(colours[v]), colours[v])
		} else if k == rows {
			c.legend(k, "and more")
		}
	}
	return colours
}

// shape draws an area in a pale colour, and a line or a point in the full one.
func (p plane) shape(c *canvas, s job.Shape, colour string) {
	spots := images(s.Points, func(x [2]float64) spot { return p.at(x[0], x[1]) })
	switch {
	case len(spots) == 0:
	case s.Dimension == 2:
		c.area([][]spot{spots}, pale(colour), 1) // the stroke hides the seams between neighbours
	case s.Dimension == 1 && len(spots) > 1:
		c.curve(spots, colour, 2.5)
	default:
		for _, at := range spots {
			c.disc(at, 3, colour, colour)
		}
	}
}

// Regions colours the plane of two parameters by the dimension of the fibers or, if they were counted, by that.
func Regions(answer job.Counted, names []string, counted bool) string {
	what := map[bool]string{false: "The dimension of the", true: "The number of"}[counted]
	c := newCanvas(fmt.Sprintf("%s real solutions for each %s and %s", what, names[0], names[1]), "A guide only: the table has the exact conditions.")
	p := plane{axis{names[0], -1, 1}, axis{names[1], -1, 1}}
	if w := answer.Window; len(w) == 2 {
		p = plane{spanning(names[0], w[0][0], w[0][1]), spanning(names[1], w[1][0], w[1][1])}
	}
	values := make([]value, len(answer.Regions))
	for k, r := range answer.Regions {
		values[k] = valueOf(r.Dimension, r.Count, counted)
	}
	colours := key(c, values)
	c.clipped(func() {
		for dimension := 2; dimension >= 0; dimension-- {
			for k, r := range answer.Regions {
				for _, s := range r.Shapes {
					if s.Dimension == dimension {
						p.shape(c, s, colours[values[k]])
					}
				}
			}
		}
	})
	p.draw(c, p.up.ticks(7))
	return c.finish()
}

// Branches draws one variable of the solutions against a parameter, over bands whose colours give their number.
func Branches(sweep job.Sweep, parameter, variable string) string {
	c := newCanvas("The real solutions for each "+parameter, "A guide only: the table has the exact values. Where there are infinitely many, none is drawn.")
	cuts := positions(sweep)
	across, up := slices.Clone(cuts), []float64{}
	for _, s := range sweep.Branches {
		for _, x := range s.Points {
			across, up = append(across, x[0]), append(up, x[1])
		}
	}
	p := plane{around(parameter, across), around(variable, withoutOutliers(up))}
	if len(cuts) > 0 { // a branch that goes on past the last cut must not seem to end
		if low := slices.Min(across); low < cuts[0] {
			p.across.low = low
		}
		if high := slices.Max(across); high > cuts[len(cuts)-1] {
			p.across.high = high
		}
	}
	ends := slices.Concat([]float64{p.across.low}, cuts, []float64{p.across.high})
	parts := map[int]value{}
	for k, d := range sweep.Dimensions {
		if d >= -1 {
			parts[k] = valueOf(d, sweep.Counts[k], true)
		}
	}
	colours := key(c, slices.Collect(maps.Values(parts)))
	c.clipped(func() {
		for _, atCut := range []int{0, 1} {
			for k := atCut; k < len(sweep.Dimensions); k += 2 {
				if v, measured := parts[k]; measured {
					low, high := ends[(k+1)/2], ends[k/2+1]
					band := [][2]float64{{low, p.up.low}, {low, p.up.high}, {high, p.up.high}, {high, p.up.low}}
					p.shape(c, job.Shape{Dimension: 2 - atCut, Points: band}, colours[v])
				}
			}
		}
	})
	p.draw(c, p.up.ticks(7))
	c.clipped(func() {
		for _, s := range sweep.Branches {
			p.shape(c, s, ink)
		}
	})
	return c.finish()
}

// withoutOutliers drops the few values of a branch that runs off to infinity, which would flatten the rest.
func withoutOutliers(values []float64) []float64 {
	if len(values) < 20 {
		return values
	}
	slices.Sort(values)
	low, high := values[len(values)/10], values[len(values)-1-len(values)/10]
	return slices.DeleteFunc(values, func(y float64) bool { return low < high && max(low-y, y-high) > 2*(high-low) })
}
