package sweep

import (
	"context"
	"math"
	"math/big"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/algebra/solve"
	"realdim/pipeline/internal/math/numerics/approximate"
	"realdim/pipeline/internal/math/search/rule"
	"realdim/pipeline/internal/wire/job"
)

// Columns returns rationals between two floats, which crowd towards the ends since branches are steep there.
func Columns(from, to float64, count int) (columns []*big.Rat) {
	for k := 0; k < count && from < to; k++ {
		share := math.Pow(math.Sin(math.Pi/2*(float64(k)+0.1)/(float64(count)-0.8)), 2)
		columns = append(columns, approximate.Near(from+(to-from)*share, (to-from)*min(share, 1-share)/50))
	}
	return columns
}

// Window returns an interval that shows some values with room around them.
func Window(values []float64) [2]float64 {
	values = slices.DeleteFunc(slices.Clone(values), func(x float64) bool { return math.Abs(x) > 1e100 })
	if len(values) == 0 {
		return [2]float64{-2, 2}
	}
	low, high := slices.Min(values), slices.Max(values)
	margin := (high - low) / 3
	if margin <= 1e-9*math.Abs(high) {
		margin = max(2, math.Abs(high)/2)
	}
	return [2]float64{low - margin, high + margin}
}

// Float is close to a root.
func Float(r solve.Root) float64 {
	if r.Low.Cmp(r.High) != 0 {
		r = r.Refined(200)
	}
	x, _ := r.Low.Float64()
	return x
}

// A drawing is of a map of two parameters.
type drawing struct {
	*Map
	solve.Solver
	samples [][2]float64 // of the cells
	window  [][2]float64
	shapes  [][]job.Shape // by region
}

// Shapes draws the regions of two parameters, in a window that shows each of them and their corners.
func (M *Map) Shapes(ctx context.Context, s solve.Solver) (shapes [][]job.Shape, window [][2]float64, _ error) {
	d := drawing{Map: M, Solver: s, shapes: make([][]job.Shape, len(M.Regions))}
	var shown [2][]float64
	nearest := slices.Repeat([][2]float64{{math.Inf(1), 0}}, len(M.Regions))
	for k, c := range M.Cells {
		box, err := c.Sample.Witness(s).Box(ctx, 200)
		if err != nil {
			return nil, nil, err
		}
		var x [2]float64
		x[0], _ = box[0].Low.Float64()
		x[1], _ = box[1].Low.Float64()
		if best := &nearest[M.regionOf[k]]; math.Hypot(x[0], x[1]) < math.Hypot(best[0], best[1]) {
			*best = x
		}
		bounded := c.Index[0] > 0 && c.Index[0] < M.Cells[len(M.Cells)-1].Index[0]
		if d.samples = append(d.samples, x); bounded && c.Index[1]%2 == 1 && d.isEdge(k) {
			shown[0], shown[1] = append(shown[0], x[0]), append(shown[1], x[1])
		}
	}
	for _, x := range nearest {
		shown[0], shown[1] = append(shown[0], x[0]), append(shown[1], x[1])
	}
	d.window = [][2]float64{Window(shown[0]), Window(shown[1])}
	for first := 0; first < len(M.Cells); {
		end := first
		for end < len(M.Cells) && M.Cells[end].Index[0] == M.Cells[first].Index[0] {
			end++
		}
		if M.Cells[first].Index[0]%2 == 1 {
			d.onLine(first, end)
		} else if err := d.inStrip(ctx, first, end); err != nil {
			return nil, nil, err
		}
		first = end
	}
	return d.shapes, d.window, nil
}

// around lists the cells that may touch one: they have its signs, except where those are 0.
func (d *drawing) around(cell int) (others []int) {
	own := rule.Pick(d.Cells[cell].Signs, d.needed)
	for k, c := range d.Cells {
		if slices.EqualFunc(own, rule.Pick(c.Signs, d.needed), func(a, b int) bool { return a == 0 || a == b }) {
			others = append(others, k)
		}
	}
	return others
}

// isEdge reports whether a cell may touch another region.
func (d *drawing) isEdge(cell int) bool {
	return slices.ContainsFunc(d.around(cell), func(other int) bool { return d.regionOf[other] != d.regionOf[cell] })
}

// isSeen reports whether a cell that is not open stands out: a line is an edge, and a point is on no line of its region.
func (d *drawing) isSeen(cell int) bool {
	return d.isEdge(cell) && (dimensionOf(d.Cells[cell]) == 1 ||
		!slices.ContainsFunc(d.around(cell), func(other int) bool { return dimensionOf(d.Cells[other]) > 0 && d.regionOf[other] == d.regionOf[cell] }))
}

func (d *drawing) add(cell, dimension int, points ...[2]float64) {
	d.shapes[d.regionOf[cell]] = append(d.shapes[d.regionOf[cell]], job.Shape{Dimension: dimension, Points: points})
}

func (d *drawing) clamped(axis int, x float64) float64 {
	return min(max(x, d.window[axis][0]), d.window[axis][1])
}

// onLine draws the cells above one value of the first parameter.
func (d *drawing) onLine(first, end int) {
	a := d.samples[first][0]
	for k := first; k < end && d.clamped(0, a) == a; k++ {
		low, high := d.window[1][0], d.window[1][1]
		if k > first {
			low = d.clamped(1, d.samples[k-1][1])
		}
		if k+1 < end {
			high = d.clamped(1, d.samples[k+1][1])
		}
		if b := d.samples[k][1]; (k-first)%2 == 1 && d.clamped(1, b) == b && d.isSeen(k) {
			d.add(k, 0, d.samples[k])
		} else if (k-first)%2 == 0 && low < high && d.isSeen(k) {
			d.add(k, 1, [2]float64{a, low}, [2]float64{a, high})
		}
	}
}

// inStrip draws the cells above an interval of the first parameter, where the roots of the polynomials keep their order.
func (d *drawing) inStrip(ctx context.Context, first, end int) error {
	from, to := d.window[0][0], d.window[0][1]
	if first > 0 {
		from = d.clamped(0, d.samples[first-1][0])
	}
	if end < len(d.Cells) {
		to = d.clamped(0, d.samples[end][0])
	}
	// The curves are the lower edge of the window, the sections, and its upper edge.
	curves := make([][][2]float64, (end-first)/2+2)
	for _, column := range Columns(from, to, 12+int(60*(to-from)/(d.window[0][1]-d.window[0][0]))) {
		heights := []float64{d.window[1][0], d.window[1][1]}
		for _, p := range d.Polynomials {
			roots, err := d.RealRoots(ctx, onColumn(p, column))
			if err != nil {
				return err
			}
			for _, r := range roots {
				heights = append(heights, d.clamped(1, Float(r)))
			}
		}
		slices.Sort(heights)
		for m := 0; m < len(heights) && len(heights) == len(curves); m++ {
			a, _ := column.Float64()
			curves[m] = append(curves[m], [2]float64{a, heights[m]})
		}
	}
	for bottom, k := 0, first; k < end && len(curves[0]) > 0; k += 2 {
		m := (k-first)/2 + 1
		if k+1 < end && d.regionOf[k] == d.regionOf[k+1] && d.regionOf[k] == d.regionOf[k+2] {
			continue
		}
		back := slices.Clone(curves[m])
		slices.Reverse(back)
		if !slices.Equal(curves[bottom], curves[m]) {
			d.add(k, 2, slices.Concat(curves[bottom], back)...)
		}
		if bottom = m; k+1 < end {
			d.addVisible(k+1, curves[m])
		}
	}
	return nil
}

// onColumn returns the squarefree polynomial of the roots of p above a value of the first parameter, which is no root of p.
func onColumn(p *flint.Poly, a *big.Rat) *flint.UPoly {
	if p = p.WithValue(0, a); p.IsZero() {
		p = flint.Int(2, 1)
	}
	return p.Univariate().Squarefree()
}

// addVisible draws the parts of a curve that do not run along the edge of the window.
func (d *drawing) addVisible(cell int, curve [][2]float64) {
	inside := func(x [2]float64) bool { return d.window[1][0] < x[1] && x[1] < d.window[1][1] }
	start := 0
	for k := 1; k <= len(curve); k++ {
		if k < len(curve) && (inside(curve[k-1]) || inside(curve[k])) {
			continue
		} else if k-start > 1 {
			d.add(cell, 1, curve[start:k]...)
		}
		start = k
	}
}
