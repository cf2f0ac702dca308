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
	"realdim/pipeline/internal/wire/system"
)

// drawn is the picture that a request asks for. Near a point of a curve, it has the whole branch through that point.
func drawn(ctx context.Context, s solve.Solver, S semialgebraic.Set, dimension int, w witness.Point, r reading, req job.Request) (job.Picture, error) {
	p, err := picture(ctx, s, S, dimension, w, r, req.Axes)
	if err != nil || req.Whole == nil || dimension != 1 || len(p.Points) == 0 {
		return p, err
	}
	known, err := inFloats(ctx, w)
	if err != nil {
		return p, err
	}
	// The pose is the centre of the box, where that bounds a variable. The two systems share the variables of one name.
	whole := semialgebraic.Of(*req.Whole)
	pose, sides := make([]float64, whole.N()), S.Sides()
	for i, name := range whole.Names {
		if j := slices.Index(S.Names, name); j >= 0 && sides[j].Low != nil && sides[j].High != nil {
			pose[i], _ = witness.Middle(sides[j]).Float64()
		} else if j >= 0 {
			pose[i] = known[j]
		}
	}
	p.Curves = reading{Lift: req.Whole.Lift}.curves(drawing.Branch(whole, pose, s.Random("branch")), req.Axes)
	return p, ctx.Err()
}

// curves reads a line on some axes. It breaks where an angle passes the end of its range.
func (r reading) curves(line [][]float64, axes []int) (curves [][][]float64) {
	var last []float64
	for _, x := range line {
		point := r.approximately(x, axes)
		if point == nil {
			continue
		}
		if last == nil || r.Lift != nil && slices.ContainsFunc(r.Angles, func(a system.Angle) bool {
			k := slices.Index(axes, a.Name)
			return k >= 0 && math.Abs(point[k]-last[k]) > math.Pi
		}) {
			curves = append(curves, nil)
		}
		curves[len(curves)-1], last = append(curves[len(curves)-1], point), point
	}
	return curves
}

// inFloats returns nil for a point that floats cannot draw.
func inFloats(ctx context.Context, w witness.Point) ([]float64, error) {
	const bits = 64
	box, err := w.Box(ctx, bits)
	if err != nil {
		return nil, err
	}
	x := make([]float64, len(box))
	for j, side := range box {
		if x[j], _ = side.Low.Float64(); math.Abs(x[j]) > 1e100 {
			return nil, nil
		}
	}
	return x, nil
}

// picture scatters points over S, starting from a certified one, and reads them on some of the author's variables.
func picture(ctx context.Context, s solve.Solver, S semialgebraic.Set, dimension int, w witness.Point, r reading, axes []int) (p job.Picture, _ error) {
	defer s.Meter.Phase("the picture")()
	known, err := inFloats(ctx, w)
	if known == nil {
		return p, err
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
