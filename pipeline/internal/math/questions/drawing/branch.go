package drawing

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"realdim/pipeline/internal/math/numerics/approximate"
	"realdim/pipeline/internal/math/run/budget"
	"realdim/pipeline/internal/math/run/random"
	"realdim/pipeline/internal/math/sets/semialgebraic"
)

// Branch traces the curve of S that passes nearest to a start, both ways, until it closes, ends or leaves for afar.
// It goes straight through a crossing. A loop ends with its first point. The result is nil if no curve is there.
func Branch(S semialgebraic.Set, start []float64, stream random.Stream) [][]float64 {
	t := tracer{shape: newShape(S), size: 1 + floats.Norm(start, math.Inf(1))}
	x := t.project(start, t.size/100, &t.work)
	if x == nil {
		return nil
	}
	direction := t.tangent(x, stream)
	if direction == nil {
		return nil
	}
	forth, closed := t.follow(x, slices.Clone(direction))
	if closed {
		return forth
	}
	floats.Scale(-1, direction)
	back, _ := t.follow(x, direction)
	slices.Reverse(back)
	return append(back, forth[1:]...)
}

type tracer struct {
	*shape
	size float64 // of the start's coordinates
	work int
}

// shortest is the least step, for a start of size 1.
const shortest = 1e-7

// tangent returns the unit vector to where a nearby start lands, or nil if they all fall back on x.
func (t *tracer) tangent(x []float64, stream random.Stream) []float64 {
	const tries = 8
	ε := 100 * shortest * t.size
	for range tries {
		start := approximate.Gaussian(stream, len(x), ε)
		floats.Add(start, x)
		if y := t.project(start, ε, &t.work); y != nil && floats.Distance(x, y, 2) > ε/10 {
			return towards(x, y)
		}
	}
	return nil
}

func towards(x, y []float64) []float64 {
	direction := floats.SubTo(make([]float64, len(x)), y, x)
	floats.Scale(1/floats.Norm(direction, 2), direction)
	return direction
}

// follow steps along the last chord, and projects. A step that must be corrected by much is taken again, shorter.
func (t *tracer) follow(first, direction []float64) (line [][]float64, closed bool) {
	const bend, shown, afar = 0.03, 2, 1e4
	line = [][]float64{first}
	for x, step, limit := first, 100*shortest*t.size, t.work+budget.CloudWork/2; step > shortest*t.size && t.work < limit && len(line) < budget.CloudPoints; {
		guess := floats.AddScaledTo(make([]float64, len(x)), x, step, direction)
		y := t.project(guess, step, &t.work)
		if y == nil || floats.Distance(y, guess, 2) > bend*step {
			// The chord of a longer step leans off the tangent, so half of that is undone.
			if step /= 2; y != nil && floats.Distance(y, guess, 2) < step/2 {
				floats.AddScaled(direction, 0.5, towards(x, y))
				floats.Scale(1/floats.Norm(direction, 2), direction)
			}
			continue
		}
		distance := floats.Distance(y, first, 2)
		if len(line) > 2 && distance+floats.Distance(x, first, 2) < (1+bend*bend)*floats.Distance(x, y, 2) &&
			floats.Dot(direction, towards(first, line[1])) > 0.9 {
			return append(line, first), true
		}
		if distance > afar*t.size {
			return line[:slices.IndexFunc(line, func(x []float64) bool { return floats.Distance(x, first, 2) > shown*t.size })], false
		}
		line, direction, x, step = append(line, y), towards(x, y), y, min(1.3*step, max(t.size, distance)/20)
	}
	return line, false
}
