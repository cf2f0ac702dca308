package questions

import (
	"cmp"
	"context"
	"math"
	"math/big"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/algebra/solve"
	"realdim/pipeline/internal/math/numerics/approximate"
	"realdim/pipeline/internal/math/questions/count"
	"realdim/pipeline/internal/math/questions/sweep"
	"realdim/pipeline/internal/math/sets/semialgebraic"
	"realdim/pipeline/internal/wire/job"
	"realdim/pipeline/internal/wire/system"
)

// A strip is a set that was swept along its variable t. An angle has one for each span, with the fiber at its seam.
type strip struct {
	S, seam semialgebraic.Set
	t       int
	cuts    []solve.Root
}

// branches draws one of the author's variables against the parameter, where the fibers are finite. It solves some fibers
// of each interval, and joins their k-th smallest values. The fiber at a cut is drawn if it has points that no branch reaches.
func (a *axis) branches(ctx context.Context, table job.Sweep, y int) (shapes []job.Shape, _ error) {
	const mostPoints, columns = 1000, 80
	if a.strips == nil {
		return nil, refusal("--plot cannot draw the solutions of a projection against a parameter")
	}
	var ends []float64
	for _, cut := range table.Cuts {
		x, _ := cut.Low.Float64()
		ends = append(ends, x)
	}
	window := sweep.Window(ends)
	ends = slices.Concat(window[:1], ends, window[1:])
	exceeds := func(k, side int) bool {
		return table.Counts[side] == nil || table.Counts[k].Cmp(table.Counts[side]) > 0
	}
	for k, n := range table.Counts {
		from, to := max(ends[(k+1)/2], window[0]), min(ends[k/2+1], window[1])
		var err error
		switch {
		case n == nil || n.Sign() == 0 || n.Cmp(big.NewInt(mostPoints)) > 0 || from > to:
		case k%2 == 0:
			shapes, err = a.appendLines(ctx, shapes, sweep.Columns(from, to, 8+int(columns*(to-from)/(window[1]-window[0]))), y)
		case exceeds(k, k-1) && exceeds(k, k+1):
			var values []float64
			values, err = a.values(ctx, a.fiberNear(new(big.Rat).SetFloat64(from), true), y)
			for _, value := range values {
				shapes = append(shapes, job.Shape{Points: [][2]float64{{from, value}}})
			}
		}
		if err != nil {
			return nil, err
		}
	}
	return shapes, nil
}

// appendLines joins the solutions above some values of the parameter. An angle that wraps around breaks its line.
func (a *axis) appendLines(ctx context.Context, shapes []job.Shape, columns []*big.Rat, y int) ([]job.Shape, error) {
	jump := math.Inf(1)
	if angle, _ := angleOf(a.lift, y); angle != nil {
		unit, _ := angle.Unit.Float64()
		jump = 1 / unit
	}
	var before []float64
	for _, column := range columns {
		values, err := a.values(ctx, a.fiberNear(column, false), y)
		if err != nil {
			return nil, err
		}
		if !slices.EqualFunc(before, values, func(p, q float64) bool { return math.Abs(p-q) < jump }) {
			shapes = append(shapes, slices.Repeat([]job.Shape{{Dimension: 1}}, len(values))...)
		}
		t, _ := column.Float64()
		for k, value := range values {
			line := &shapes[len(shapes)-len(values)+k]
			line.Points = append(line.Points, [2]float64{t, value})
		}
		before = values
	}
	return shapes, nil
}

// fiberNear returns the part of the set above a value of the parameter, or with atCut above the nearest cut.
func (a *axis) fiberNear(value *big.Rat, atCut bool) semialgebraic.Set {
	swept := a.strips[0]
	x, _ := value.Float64()
	if angle, _ := angleOf(a.lift, a.variable); angle != nil {
		unit, _ := angle.Unit.Float64()
		θ := approximate.Near(x*unit/math.Pi, 1e-9)
		swept = a.strips[max(0, slices.IndexFunc(spansOf(*angle), func(span system.Span) bool { return θ.Cmp(span.High) < 0 || θ.Cmp(span.High) == 0 && !span.HighOpen }))]
		if x = math.Tan(x * unit / 2); math.Abs(x) > 1e9 {
			return swept.seam
		}
		value = approximate.Near(x, 1e-7*(1+math.Abs(x)))
	}
	if atCut && len(swept.cuts) > 0 {
		distance := func(r solve.Root) float64 { return math.Abs(sweep.Float(r) - x) }
		nearest := slices.MinFunc(swept.cuts, func(r, s solve.Root) int { return cmp.Compare(distance(r), distance(s)) })
		return swept.S.And(sweep.Above(nearest, swept.S.N(), swept.t))
	}
	return swept.S.Adjoin(flint.Var(swept.S.N(), swept.t).Minus(value))
}

// values returns those of one of the author's variables on a finite set, in increasing order.
func (a *axis) values(ctx context.Context, S semialgebraic.Set, y int) (values []float64, _ error) {
	found, err := a.Measure(ctx, S)
	if found.Dimension != 0 || err != nil {
		return nil, err
	}
	X, err := count.Of(ctx, a.Solver, S, found.Tree, nil)
	if err != nil {
		return nil, err
	}
	points, err := X.List()
	for _, w := range points {
		box, err := w.Box(ctx, 256)
		if err != nil {
			return nil, err
		}
		x := make([]float64, len(box))
		for i, side := range box {
			x[i], _ = side.Low.Float64()
		}
		if !slices.ContainsFunc(x, func(v float64) bool { return math.Abs(v) > 1e100 }) {
			values = append(values, reading{Lift: a.lift}.approximately(x, []int{y})...)
		}
	}
	slices.Sort(values)
	return values, err
}
