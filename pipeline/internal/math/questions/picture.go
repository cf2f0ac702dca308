package questions

import (
	"context"
	"math"
	"math/big"
	"slices"

	"realdim/pipeline/internal/math/algebra/solve"
	"realdim/pipeline/internal/math/questions/drawing"
	"realdim/pipeline/internal/math/search/rule"
	"realdim/pipeline/internal/math/sets/semialgebraic"
	"realdim/pipeline/internal/math/sets/witness"
	"realdim/pipeline/internal/wire/job"
)

// picture scatters points over S, starting from a certified one, and reads them on some of the author's variables.
func picture(ctx context.Context, s solve.Solver, S semialgebraic.Set, dimension int, w witness.Point, r reading, axes []int) (p job.Picture, _ error) {
	const bits = 64
	defer s.Meter.Phase("the picture")()
	box, err := w.Box(ctx, bits)
	if err != nil {
		return p, err
	}
	known := make([]float64, len(box))
	for j, side := range box {
		if known[j], _ = side.Low.Float64(); math.Abs(known[j]) > 1e100 {
			return p, nil // floats cannot draw it
		}
	}
	scattered, err := drawing.Of(ctx, S, dimension, known, s.Random("picture"))
	for k, x := range scattered.Points {
		if point := r.approximately(x, axes); point == nil && k == 0 {
			return p, err
		} else if point != nil {
			p.Points, p.Dimensions = append(p.Points, point), append(p.Dimensions, scattered.Dimensions[k])
		}
		r.onSeam = nil // that is known only of the certified point
	}
	return p, err
}

// approximately reads some of the author's variables at a point in floats, or returns nil if it cannot.
func (r reading) approximately(x []float64, axes []int) []float64 {
	if r.Lift == nil {
		return append([]float64{}, rule.Pick(x, axes)...)
	}
	box := make([]job.Interval, len(x))
	for j := range x {
		box[j].Low = new(big.Rat).SetFloat64(x[j])
		box[j].High = box[j].Low
	}
	all := slices.Clone(x[:r.circles()])
	for k, a := range r.Angles {
		value := 0.0
		if slices.Contains(axes, a.Name) {
			side, _ := r.angle(k, box, 0)
			if side.Low == nil {
				return nil
			}
			value, _ = side.Low.Float64()
		}
		all = slices.Insert(all, a.Name, value)
	}
	return append([]float64{}, rule.Pick(all, axes)...)
}
