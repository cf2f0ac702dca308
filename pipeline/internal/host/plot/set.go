package plot

import (
	"cmp"
	"encoding/hex"
	"fmt"
	"math"
	"slices"

	"realdim/pipeline/internal/wire/job"
)

// shades is the number of steps from far to near.
const shades = 32

// Set draws the points of a set, or of its projection, of some dimension, on at most three named axes of its ambient variables.
// The first point is the certified one.
func Set(picture job.Picture, names []string, dimension, ambient int, projection bool) string {
	title := fmt.Sprintf("The real solutions have dimension %d", dimension)
	if projection {
		title = fmt.Sprintf("The projection has dimension %d", dimension)
	}
	switch {
	case dimension < 0:
		title = "There is no real solution"
	case len(names) < ambient:
		title += fmt.Sprintf(" (projected from %d variables)", ambient)
	}
	c := newCanvas(title, "A guide only: the points and their colours are numerical estimates, and parts may be missing.")
	locate := frame(c, picture.Points, names)

	// Thin parts go on top, and within one dimension the near points.
	order := make([]int, len(picture.Points))
	spots, nearness := make([]spot, len(order)), make([]float64, len(order))
	for k, x := range picture.Points {
		order[k] = k
		spots[k], nearness[k] = locate(x)
		nearness[k] = math.Round(nearness[k]*shades) / shades
	}
	slices.SortStableFunc(order, func(j, k int) int {
		return cmp.Or(picture.Dimensions[k]-picture.Dimensions[j], cmp.Compare(nearness[j], nearness[k]))
	})
	radius := func(d int) float64 { return []float64{4.5, 2, 1.8}[min(d, 2)] }
	entries := 0
	var alike []spot
	for i, k := range order {
		d := picture.Dimensions[k]
		if i == 0 || d != picture.Dimensions[order[i-1]] {
			c.disc(c.legend(entries, fmt.Sprintf("local dimension %d", d)), 5, colour(d), "none")
			entries++
		}
		alike = append(alike, spots[k])
		if i+1 == len(order) || picture.Dimensions[order[i+1]] != d || nearness[order[i+1]] != nearness[k] {
			c.dots(alike, radius(d), shaded(colour(d), nearness[k]))
			alike = nil
		}
	}
	if len(order) > 0 {
		c.disc(spots[0], 7, "none", ink)
		c.disc(c.legend(entries, "certified point"), 6, "none", ink)
	}
	return c.finish()
}

// frame draws axes that hold the points, and returns the map from a point to its place and its nearness to the eye.
func frame(c *canvas, points [][]float64, names []string) func([]float64) (spot, float64) {
	axes, longest := make([]axis, len(names), 3), 0.0
	for j, name := range names {
		values := make([]float64, len(points))
		for k, x := range points {
			values[k] = x[j]
		}
		axes[j] = around(name, values)
		longest = max(longest, axes[j].high-axes[j].low)
	}
	// Axes of about one length get the same, so that a circle looks round, and noise does not fill an axis.
	for j, a := range axes {
		if length := a.high - a.low; length > longest/3 || length < longest/1e4 {
			axes[j] = a.widened(longest)
		}
	}
	if len(axes) == 3 {
		space(axes).draw(c)
		return space(axes).at
	}
	axes = append(axes, axis{"", -1, 1}, axis{"", -1, 1})
	p := plane{axes[0].widened((axes[0].high - axes[0].low) * (right - left) / (bottom - top)), axes[1]}
	p.draw(c, p.up.ticks(7))
	return func(x []float64) (spot, float64) {
		x = append(slices.Clip(x), 0, 0)
		return p.at(x[0], x[1]), 0.75
	}
}

// pale is the colour of an area, on which lines of any colour show.
func pale(rgb string) string { return shaded(rgb, 0.05) }

// shaded fades a colour towards white with the distance, which shows depth.
func shaded(rgb string, nearness float64) string {
	channels, _ := hex.DecodeString(rgb[1:]) // the palette is valid
	fade := 0.9 * max(0, 0.75-nearness)
	for k, v := range channels {
		channels[k] = v + byte(float64(255-v)*fade)
	}
	return "#" + hex.EncodeToString(channels)
}
