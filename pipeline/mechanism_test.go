package pipeline_test

import (
	"context"
	"encoding/xml"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"realdim/pipeline"
	"realdim/pipeline/internal/host/mechanism/mechanismtest"
	"realdim/pipeline/internal/host/mechanism/screw"
)

func design(name string) *mechanismtest.Design {
	k := slices.IndexFunc(mechanismtest.Families, func(f mechanismtest.Family) bool { return f.Name == name })
	return mechanismtest.Families[k].New(rand.New(rand.NewPCG(1, 1)))
}

func answered(t *testing.T, text string, opts pipeline.Options) pipeline.Result {
	t.Helper()
	result, err := mobility(t, text, opts)
	require.NoError(t, err)
	return result
}

func states(r pipeline.Result) (all []string) {
	for _, j := range r.Mechanism.Joints {
		all = append(all, j.State)
	}
	return all
}

// chain has bars of these lengths in the plane, each at that angle to the one before, whose end is to be at (reach, 0).
func chain(reach, angle float64, lengths ...float64) string {
	text, last := "<mujoco><compiler angle='radian'/><worldbody>", 0.0
	text += fmt.Sprintf("<site name='goal' pos='%v 0 0'/>", reach)
	for k, length := range lengths {
		text, last = text+fmt.Sprintf("<body pos='%v 0 0' euler='0 0 %v'><joint name='j%d'/>", last, angle, k), length
	}
	text += fmt.Sprintf("<site name='tip' pos='%v 0 0'/>", last) + strings.Repeat("</body>", len(lengths))
	return text + "</worldbody><equality><connect site1='tip' site2='goal'/></equality></mujoco>"
}

func TestOpenLoopsAreAssembled(t *testing.T) {
	result := answered(t, chain(2, 0, 1, 1, 1), pipeline.Options{})
	assert.Equal(t, 1, result.Dimension)
	assert.Contains(t, result.Adjustments[0], `the answer is for the closed pose "j0" = `)
	var x, y, angle float64
	for _, j := range result.Mechanism.Joints[:3] {
		angle += j.Position[0]
		x, y = x+math.Cos(angle), y+math.Sin(angle)
	}
	assert.InDelta(t, 0, math.Hypot(x-2, y), 1e-9)

	for _, reach := range []float64{3, 3 - 2e-6, 3 + 2e-6} {
		assert.Equal(t, 0, answered(t, chain(reach, 0.4, 1, 1.2, 0.8), pipeline.Options{}).Dimension, "stretched to %v", reach)
	}
	assert.Equal(t, 1, answered(t, chain(2.999, 0.4, 1, 1.2, 0.8), pipeline.Options{}).Dimension)

	result, err := mobility(t, chain(4, 0.4, 1, 1, 1), pipeline.Options{})
	require.ErrorIs(t, err, pipeline.ErrUndecided)
	assert.ErrorContains(t, err, "no closed pose was found")
	assert.InDelta(t, 1, result.Mechanism.Gap*result.Mechanism.Size, 0.1)
	assert.Equal(t, []int{-1, 6}, []int{result.Lower, result.Upper})
}

func TestACoincidenceOutsideTheToleranceIsNotTaken(t *testing.T) {
	tilted, bent := design("four-bar"), design("stretched four-bar")
	tilted.Joints[2].Axis, bent.Joints[2].Point[1] = screw.Unit(screw.Point{2e-4, 1e-4, 1}), 1e-4
	for _, c := range []struct {
		design         *mechanismtest.Design
		plain, special int
		made           string
	}{{tilted, 0, 1, "made parallel"}, {bent, 1, 0, "put in one plane"}} {
		result := answered(t, c.design.MJCF(17), pipeline.Options{})
		assert.Equal(t, c.plain, result.Dimension)
		assert.Contains(t, strings.Join(result.Notes, "\n"), "could be "+c.made)
		result = answered(t, c.design.MJCF(17), pipeline.Options{Tolerance: big.NewRat(1, 1000)})
		assert.Equal(t, c.special, result.Dimension)
		assert.Contains(t, strings.Join(result.Adjustments, "\n"), `the joints "j0", "j1", "j2" and "j3" were `+c.made)
		assert.Empty(t, result.Notes)
	}
}

func TestRowsOfJointsAndLoops(t *testing.T) {
	// The crank and the coupler are in line, so the rocker is at a dead centre. A triangle rides on the coupler.
	pin := func(x, y screw.Real) mechanismtest.Joint {
		j := design("four-bar").Joints[0]
		j.Point = screw.Point{x, y}
		return j
	}
	d := new(mechanismtest.Design).Chain("world", "coupler", pin(0, 0), pin(0.3, 0.3)).Chain("coupler", "world", pin(1, 1), pin(1.2, 0))
	result := answered(t, d.Chain("coupler", "coupler", pin(0.4, 0.5), pin(0.5, 1), pin(0.8, 0.9)).SDF(6), pipeline.Options{})
	assert.Equal(t, []string{"moves", "moves", "moves", "moves", "locked", "locked", "locked"}, states(result))
	assert.Equal(t, -5, result.Mechanism.Gruebler)
	assert.Contains(t, result.Mechanism.Loops, pipeline.Loop{Kind: "planar", Joints: []string{"j0", "j1", "j2", "j3"}, Redundant: 3})
	assert.Equal(t, 1, answered(t, d.SDF(6), pipeline.Options{Onto: []string{"j3"}}).Dimension)
	assert.Equal(t, 0, answered(t, d.SDF(6), pipeline.Options{Onto: []string{"j4", "j5"}}).Dimension)

	for name, want := range map[string]pipeline.Loop{"spherical four-bar": {Kind: "spherical", Redundant: 3}, "Sarrus": {Kind: "spatial", Redundant: 1}} {
		loop := answered(t, design(name).MJCF(6), pipeline.Options{}).Mechanism.Loops[0]
		assert.Equal(t, want, pipeline.Loop{Kind: loop.Kind, Redundant: loop.Redundant}, name)
	}
	assert.Equal(t, slices.Repeat([]string{"moves"}, 4), states(answered(t, design("flat parallelogram").MJCF(6), pipeline.Options{})))
	assert.Equal(t, slices.Repeat([]string{"locked"}, 4), states(answered(t, design("stretched four-bar").MJCF(6), pipeline.Options{})))
}

func gears(attributes string, equalities ...string) string {
	text := "<mujoco><worldbody>"
	for k, name := range []string{"a", "b", "c"} {
		text += fmt.Sprintf("<body pos='%d 0 0'><joint name='%s' axis='%[1]d 1 2' %[3]s/></body>", k, name, attributes)
		attributes = ""
	}
	text += "</worldbody><equality>"
	for _, e := range equalities {
		text += fmt.Sprintf("<joint joint1='%c' joint2='%c' polycoef='%s'/>", e[0], e[1], e[2:])
	}
	return text + "</equality></mujoco>"
}

func TestCouplingsAndLimits(t *testing.T) {
	for text, want := range map[string]int{
		gears("range='-1 1'"):                            3,
		gears("range='0 0'"):                             3, // MuJoCo's way to give none
		gears("range='10 10'"):                           2,
		gears("range='10 10'", "ab 0 2"):                 1,
		gears("", "ab 0 2", "bc 0 1.5", "ca 0 0.333333"): 1,
		gears("", "ab 0 2", "bc 0 1.5", "ca 0 0.3"):      0,
		gears("", "ab 0.1 1 1"):                          2,
		gears("", "ab 0 1 1", "ab 0 1"):                  1, // they agree only to first order
		gears("type='slide'", "ab 0 0.05"):               2,
		strings.Replace(design("flat parallelogram").MJCF(6), "</equality>", "<joint joint1='j0' joint2='j2'/></equality>", 1): 1,
	} {
		assert.Equal(t, want, answered(t, text, pipeline.Options{}).Dimension, text)
	}
	_, err := mobility(t, gears("type='slide'", "ab 0 0.05"), pipeline.Options{Equations: true})
	assert.ErrorContains(t, err, "is not a polynomial equation")
}

// The search knows nothing of screws, so this checks the bounds as well as the equations.
func TestTheExactEquationsHaveTheSameDimension(t *testing.T) {
	texts := []string{gears(""), gears("", "ab 0 2", "bc 0 -1.5", "ca 0 -0.333333"), gears("", "ab 0 2", "bc 0 1.5", "ca 0 0.3")}
	for _, name := range []string{"slider-crank", "stretched four-bar", "double parallelogram", "unequal cranks", "RSSR", "Bennett", "stretched chain"} {
		texts = append(texts, design(name).Turned(rand.New(rand.NewPCG(2, 2))).MJCF(6))
	}
	for _, text := range texts {
		result := answered(t, text, pipeline.Options{Equations: true})
		s, err := pipeline.Parse(pipeline.Input{Text: []byte(result.Equations)})
		require.NoError(t, err)
		origin := map[string]*big.Rat{}
		for _, name := range s.Variables() {
			origin[name] = new(big.Rat)
		}
		germ, err := pipeline.Dimension(t.Context(), s, pipeline.Options{At: origin, Jobs: 1})
		require.NoError(t, err)
		assert.Equal(t, result.Dimension, germ.Dimension, text)
	}
}

func TestThePictureKeepsNamesAsText(t *testing.T) {
	text := strings.Replace(design("slider-crank").MJCF(6), `name="j1"`, `name="&lt;script&gt;&amp;"`, 1)
	var picture struct {
		Names []string `xml:"g>title"`
		Paths []string `xml:"path"`
	}
	require.NoError(t, xml.Unmarshal([]byte(answered(t, text, pipeline.Options{Plot: true}).Plot), &picture))
	assert.ElementsMatch(t, []string{"j0", "<script>&", "j2", "j3"}, picture.Names)
	assert.Greater(t, len(picture.Paths), 20, "the motion is drawn")
	assert.NotContains(t, answered(t, "<mujoco/>", pipeline.Options{Plot: true}).Plot, "NaN")
}

func TestAMechanismRefusesWhatItDoesNotServe(t *testing.T) {
	text := design("four-bar").MJCF(6)
	for _, opts := range []pipeline.Options{
		{Point: true}, {Ranges: true}, {Count: true}, {Solutions: true}, {Parameter: "j0"}, {AtText: "j0=0"}, {NearText: "j0=0"},
		{Certificate: true}, {Checkpoint: t.TempDir()}, {Plot: true, Axes: []string{"j0"}}, {Tolerance: new(big.Rat)},
		{Onto: []string{"nothing"}}, {Onto: []string{"j0", "j0"}},
	} {
		_, err := mobility(t, text, opts)
		assert.ErrorIs(t, err, pipeline.ErrInput, "%+v", opts)
	}
	_, err := pipeline.Parse(pipeline.Input{Text: []byte(text), Expressions: []string{"x"}})
	assert.ErrorIs(t, err, pipeline.ErrInput)
}

func TestAStoppedMechanismHasTrueBounds(t *testing.T) {
	s, err := pipeline.Parse(pipeline.Input{Text: []byte(design("Bennett").MJCF(6))})
	require.NoError(t, err)
	ctx, stop := context.WithCancel(t.Context())
	stop()
	result, err := pipeline.Dimension(ctx, s, pipeline.Options{})
	require.ErrorIs(t, err, pipeline.ErrInterrupted)
	assert.True(t, !result.Answered && result.Lower <= 1 && 1 <= result.Upper)
}

// Both move, thanks to coincidences that are not made exact: Schatz's lengths, and too many equal cranks.
func TestAMotionThatIsNotProvedGivesBoundsAndAnEstimate(t *testing.T) {
	schatz := "<mujoco><worldbody>"
	for k, link := range [][3]float64{{0, 0.8, 90}, {1, 0, 90}, {1, 0, 90}, {1, 0, 90}, {0, 0, 90}, {1.73205, -0.8, 0}} {
		schatz += fmt.Sprintf("<body euler='0 0 %d'><joint/><body name='e%d' pos='%v 0 %v' euler='%v 0 0'>", 17*k, k, link[0], link[1], link[2])
	}
	schatz += strings.Repeat("</body>", 12) + "</worldbody><equality><weld body1='e5' relpose='0 0 0 1 0 0 0'/></equality></mujoco>"
	cranks, r := new(mechanismtest.Design), rand.New(rand.NewPCG(1, 1))
	for range 110 {
		foot := design("four-bar").Joints[0]
		foot.Point = screw.PointOf([]float64{r.Float64(), r.Float64(), 0})
		top := foot
		top.Point = foot.Point.Add(screw.Point{0.2, 0.3})
		cranks.Chain("world", "tool", foot, top)
	}
	for _, text := range []string{schatz, cranks.Turned(r).MJCF(6)} {
		result, err := mobility(t, text, pipeline.Options{})
		require.ErrorIs(t, err, pipeline.ErrUndecided, "the answer was %d", result.Dimension)
		assert.ErrorContains(t, err, "the numerical estimate, which is not proved, is 1")
		assert.Equal(t, []int{0, 1, 1}, []int{result.Lower, result.Upper, result.Mechanism.Estimate})
	}
}
