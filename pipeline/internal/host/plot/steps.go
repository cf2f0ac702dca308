package plot

import (
	"slices"
	"strconv"
	"strings"

	"realdim/pipeline/internal/wire/job"
)

// Steps draws the dimension of the fibers as a function of a parameter.
func Steps(sweep job.Sweep, parameter string) string {
	c := newCanvas("The dimension of the real solutions for each "+parameter, "A guide only: the table has the exact values. Dimension −1 means no solution.")
	cuts := positions(sweep)
	across := around(parameter, cuts)
	highest := max(0, slices.Max(sweep.Dimensions))
	p := plane{across.widened(1.4 * (across.high - across.low)), axis{"dimension", -1.5, float64(highest) + 0.5}}
	p.draw(c, func(yield func(float64, string) bool) {
		for d := -1; d <= highest && yield(float64(d), strings.Replace(strconv.Itoa(d), "-", "−", 1)); {
			d += 1 + highest/12
		}
	})

	stroke, ends := colour(1), slices.Concat([]float64{p.across.low}, cuts, []float64{p.across.high})
	level := func(k int) float64 { return float64(sweep.Dimensions[k]) }
	for k := range len(cuts) + 1 {
		if level(2*k) >= -1 {
			c.line(p.at(ends[k], level(2*k)), p.at(ends[k+1], level(2*k)), stroke, 3)
		}
	}
	for k, cut := range cuts {
		for _, part := range []int{2 * k, 2*k + 2, 2*k + 1} {
			if level(part) >= -1 {
				c.disc(p.at(cut, level(part)), 4, []string{"white", stroke}[part%2], stroke)
			}
		}
	}
	c.disc(c.legend(0, "value included"), 4, stroke, stroke)
	c.disc(c.legend(1, "value left out"), 4, "white", stroke)
	return c.finish()
}

// positions returns where the cuts are, within the range that floats can draw.
func positions(sweep job.Sweep) []float64 {
	cuts := make([]float64, len(sweep.Cuts))
	for k, cut := range sweep.Cuts {
		value, _ := cut.Low.Float64()
		cuts[k] = max(-1e300, min(value, 1e300))
	}
	return cuts
}
