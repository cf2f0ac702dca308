package plot

import (
	"encoding/xml"
	"errors"
	"io"
	"math"
	"math/big"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"realdim/pipeline/internal/wire/job"
)

// A drawing is what a reader of SVG finds in a picture.
type drawing struct {
	texts    []string
	elements []map[string]string // attributes, and the name under ""
}

func read(t *testing.T, svg string) (d drawing) {
	require.NotRegexp(t, `NaN|Inf|%!`, svg)
	for decoder := xml.NewDecoder(strings.NewReader(svg)); ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return d
		}
		require.NoError(t, err)
		switch token := token.(type) {
		case xml.CharData:
			d.texts = append(d.texts, string(token))
		case xml.StartElement:
			require.Contains(t, []string{"svg", "title", "rect", "text", "line", "circle", "path"}, token.Name.Local)
			element := map[string]string{"": token.Name.Local}
			for _, a := range token.Attr {
				element[a.Name.Local] = a.Value
			}
			d.elements = append(d.elements, element)
		}
	}
}

// paths returns the polygons or lines of the paths in which an attribute has some value.
func (d drawing) paths(t *testing.T, attribute, value string) (all [][]spot) {
	for _, e := range d.elements {
		if e[""] != "path" || e[attribute] != value || strings.Contains(e["d"], "h") {
			continue
		}
		for _, part := range strings.Split(strings.ReplaceAll(e["d"], "z", ""), "M")[1:] {
			numbers := images(strings.Fields(part), func(s string) float64 {
				x, err := strconv.ParseFloat(s, 64)
				require.NoError(t, err)
				return x
			})
			var spots []spot
			for k := 0; k < len(numbers); k += 2 {
				spots = append(spots, spot{numbers[k], numbers[k+1]})
			}
			all = append(all, spots)
		}
	}
	return all
}

// filled returns the area within polygons, of which holes turn the other way.
func filled(polygons [][]spot) (sum float64) {
	for _, polygon := range polygons {
		for k, p := range polygon {
			q := polygon[(k+1)%len(polygon)]
			sum += (p.x*q.y - p.y*q.x) / 2
		}
	}
	return math.Abs(sum)
}

func at(x int64) job.Cut {
	return job.Cut{Interval: job.Interval{Low: big.NewRat(x, 1), High: big.NewRat(x, 1)}}
}

func TestNamesStayText(t *testing.T) {
	const odd = `</text><script>&amp;"%d`
	sweep := job.Sweep{Cuts: []job.Cut{at(0)}, Dimensions: []int{-1, 0, 0}, Counts: []*big.Int{big.NewInt(0), big.NewInt(1), big.NewInt(2)}}
	for _, svg := range []string{
		Set(job.Picture{}, []string{odd}, -1, 1, false),
		Set(job.Picture{Points: [][]float64{{1, 2, 3}}, Dimensions: []int{0}}, []string{"x", "y", odd}, 0, 3, false),
		Steps(sweep, odd),
		Branches(sweep, odd, "x"),
		Branches(sweep, "t", odd),
		Regions(job.Counted{}, []string{"a", odd}, true),
	} {
		assert.Contains(t, read(t, svg).texts, odd)
	}
	assert.Contains(t, read(t, Steps(sweep, "a\x00\xffb")).texts, "a\ufffd\ufffdb")
}

func TestOutlineKeepsAHoleAndLeavesAStraySpot(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	stray := spot{690, 20}
	spots := []spot{stray}
	for len(spots) < 3000 {
		if x, y := 400*random.Float64()-200, 400*random.Float64()-200; 100 < math.Hypot(x, y) && math.Hypot(x, y) < 200 {
			spots = append(spots, spot{300 + x, 280 + y})
		}
	}
	loops, rest := outline(spots)
	assert.InEpsilon(t, math.Pi*(200*200-100*100), filled(loops), 0.05)
	assert.Equal(t, []spot{stray}, rest)
}

func TestOutlineOfAGridAndOfACurve(t *testing.T) {
	var grid, circle []spot
	for k := range 900 {
		grid = append(grid, spot{100 + 10*float64(k%30), 100 + 10*float64(k/30)})
		circle = append(circle, spot{300 + 200*math.Cos(float64(k)), 280 + 200*math.Sin(float64(k))})
	}
	loops, _ := outline(grid)
	assert.InDelta(t, 290*290, filled(loops), 1)
	loops, _ = outline(circle)
	assert.Less(t, filled(loops), 0.02*math.Pi*200*200, "a cylinder seen from above is no disc")
}

func TestSetFillsAreasAndDrawsCurvesOnTop(t *testing.T) {
	picture := job.Picture{Curves: [][][]float64{{{0, 0}, {1, 1}, {2, 0}}}}
	for k := range 21 * 21 {
		picture.Points, picture.Dimensions = append(picture.Points, []float64{float64(k%21) / 20, float64(k/21) / 20}), append(picture.Dimensions, 2)
	}
	svg := Set(picture, []string{"x", "y"}, 2, 2, false)
	d := read(t, svg)
	squares, curves := d.paths(t, "fill", colour(2)), d.paths(t, "stroke", colour(1))
	require.Len(t, squares, 1)
	require.Len(t, curves, 1)
	side := curves[0][1].x - curves[0][0].x
	assert.InEpsilon(t, side*side, filled(squares), 0.01)
	assert.Less(t, curves[0][2].x, right, "the frame holds the curve")
	assert.Less(t, strings.Index(svg, "evenodd"), strings.Index(svg, `fill="none" stroke="`+colour(1)))
	assert.Subset(t, d.texts, []string{"local dimension 1", "local dimension 2", "certified point"})
}

func TestRegionsOfOneValueHaveOneColour(t *testing.T) {
	square := func(x float64) []job.Shape {
		return []job.Shape{{Dimension: 2, Points: [][2]float64{{x, 0}, {x + 1, 0}, {x + 1, 1}, {x, 1}}}}
	}
	answer := job.Counted{Window: [][2]float64{{0, 4}, {0, 1}}, Regions: []job.Region{
		{Count: big.NewInt(2), Shapes: square(0)},
		{Dimension: 1, Shapes: square(1)},
		{Count: big.NewInt(2), Shapes: square(2)},
		{Dimension: -1, Count: big.NewInt(0), Shapes: square(3)},
	}}
	d := read(t, Regions(answer, []string{"a", "b"}, true))
	assert.Subset(t, d.texts, []string{"no solution", "2 solutions", "infinitely many"})
	assert.InEpsilon(t, (right-left)*(bottom-top)/2, filled(d.paths(t, "fill", pale(colour(1)))), 1e-3)
	assert.Subset(t, read(t, Regions(answer, []string{"a", "b"}, false)).texts, []string{"dimension 0", "dimension 1"})
}

func TestPartsWithNoAnswerAreLeftBlank(t *testing.T) {
	sweep := job.Sweep{
		Cuts: []job.Cut{at(-3), at(3)}, Dimensions: []int{job.Repeated, job.Repeated, 0, 0, job.Unsettled},
		Counts:   []*big.Int{nil, nil, big.NewInt(3), big.NewInt(3), nil},
		Branches: []job.Shape{{Dimension: 1, Points: [][2]float64{{-3, 0}, {3, 1}}}},
	}
	assert.Equal(t, 1, strings.Count(Steps(sweep, "a"), `stroke-width="3"`))
	d := read(t, Branches(sweep, "a", "x"))
	assert.Contains(t, d.texts, "3 solutions")
	assert.NotContains(t, d.texts, "infinitely many")
	assert.Len(t, d.paths(t, "stroke", ink), 1)
}

func TestTicksAreDistinctAndOnTheAxis(t *testing.T) {
	for _, values := range [][]float64{nil, {0}, {1e-9, 3e-9}, {1e6, 1e6 + 1e-3}, {-1e300, 1e300}, {-7, 12}} {
		a, labels := around("x", values), map[string]bool{}
		for value, label := range a.ticks(7) {
			assert.InDelta(t, 0.5, a.share(value), 0.5+1e-6, label)
			assert.False(t, labels[label], label)
			labels[label] = true
		}
		assert.GreaterOrEqual(t, len(labels), 2, values)
	}
}
