package plot

import (
	"encoding/hex"
	"fmt"
	"maps"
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
	locate := frame(c, slices.Concat(append(slices.Clip(picture.Curves), picture.Points)...), names)
	place := func(x []float64) spot {
		at, _ := locate(x)
		return at
	}

	byDimension := map[int][][]float64{}
	for k, x := range picture.Points {
		byDimension[picture.Dimensions[k]] = append(byDimension[picture.Dimensions[k]], x)
	}
	if len(picture.Curves) > 0 && byDimension[1] == nil {
		byDimension[1] = nil
	}
	// Thin parts go on top.
	for k, d := range slices.Backward(slices.Sorted(maps.Keys(byDimension))) {
		c.disc(c.legend(len(byDimension)-1-k, fmt.Sprintf("local dimension %d", d)), 5, colour(d), "none")
		if d >= 2 && len(names) == 2 {
			loops, rest := outline(images(byDimension[d], place))
			c.area(loops, colour(d), 3)
			c.dots(rest, 1.8, colour(d))
		} else {
			scatter(c, byDimension[d], locate, d)
		}
		for i := 0; d == 1 && i < len(picture.Curves); i++ {
			c.curve(images(picture.Curves[i], place), colour(1), 3)
		}
	}
	if len(picture.Points) > 0 {
		c.disc(place(picture.Points[0]), 7, "none", ink)
		c.disc(c.legend(len(byDimension), "certified point"), 6, "none", ink)
	}
	return c.finish()
}

// scatter draws the points of one local dimension, the near ones on top.
func scatter(c *canvas, points [][]float64, locate func([]float64) (spot, float64), dimension int) {
	layers := map[float64][]spot{}
	for _, x := range points {
		at, nearness := locate(x)
		nearness = math.Round(nearness*shades) / shades
		layers[nearness] = append(layers[nearness], at)
	}
	for _, nearness := range slices.Sorted(maps.Keys(layers)) {
		c.dots(layers[nearness], []float64{4.5, 2, 1.8}[min(dimension, 2)], shaded(colour(dimension), nearness))
	}
}

func images[From, To any](values []From, f func(From) To) []To {
	out := make([]To, len(values))
	for k, v := range values {
		out[k] = f(v)
	}
	return out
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
