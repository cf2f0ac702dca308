package mobility

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"realdim/pipeline/internal/host/mechanism"
	"realdim/pipeline/internal/host/mechanism/linkage"
	"realdim/pipeline/internal/host/mechanism/special"
	"realdim/pipeline/internal/host/parse/source"
)

// report adds up the blocks of the linkage l.
func (a *analysis) report(ctx context.Context, r *Report, m *mechanism.Model, l *linkage.Linkage) {
	var image Bounds
	exact := map[int]linkage.Joint{}
	r.States, r.Estimate = map[int]State{}, 0
	for _, b := range a.blocks {
		r.Mobility = r.Mobility.plus(Bounds{b.spare, b.spare})
		doubt := false
		for _, c := range b.cores {
			dimension, projected := c.dimension, c.image
			if !b.excused {
				dimension, projected = c.doubted()
			}
			doubt = doubt || dimension != c.dimension || projected != c.image
			r.Mobility, image = r.Mobility.plus(dimension), image.plus(projected)
		}
		if r.Doubt = r.Doubt || doubt; !doubt {
			a.states(ctx, b, r.States)
		}
		if r.Estimate += b.mobility(); a.projecting() {
			r.Estimate += b.image() - b.mobility()
		}
		for _, j := range b.Joints {
			exact[j.ID] = j
		}
		r.Notes = append(r.Notes, a.warnings(b, doubt)...)
	}
	joints := slices.Clone(l.Joints)
	for k, j := range joints {
		joints[k] = exact[j.ID]
	}
	r.Exact, r.Bounds, r.RestsOn = l.With(joints), r.Mobility, a.chance()
	if a.projecting() {
		r.Bounds = image
	}
	if r.Met() {
		r.Estimate = r.Lower
	}
	r.Estimate = min(max(r.Estimate, r.Lower), r.Upper)
	r.Loops = a.loops(r.Exact.Only(func(j linkage.Joint) bool { return j.ID < len(m.Joints) }))
	r.Adjustments, r.Explanation = append(assembled(m, r.Assembly, a.Tolerance), a.coincidences()...), a.argument()
}

// atMost rounds up to one digit.
func atMost(x float64) string {
	if x == 0 {
		return "0"
	}
	power := math.Floor(math.Log10(x))
	digit := math.Ceil(x/math.Pow(10, power) - 1e-9)
	if digit == 10 {
		digit, power = 1, power+1
	}
	if power >= -2 {
		return fmt.Sprintf("%.3g", digit*math.Pow(10, power))
	}
	return fmt.Sprintf("%ge%g", digit, power)
}

func count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

// some names the first few joints.
func some(names []string) string {
	const most = 4
	var quoted []string
	for _, name := range names[:min(len(names), most)] {
		quoted = append(quoted, source.Quote(name))
	}
	if len(names) > most {
		quoted = append(quoted, fmt.Sprintf("%d more", len(names)-most))
	}
	if n := len(quoted); n > 1 {
		return "the joints " + strings.Join(quoted[:n-1], ", ") + " and " + quoted[n-1]
	}
	return "the joint " + strings.Join(quoted, "")
}

// assembled says how the pose and the couplings differ from the file's.
func assembled(m *mechanism.Model, a *linkage.Assembly, tolerance float64) (lines []string) {
	const noise, mostValues = 1e-13, 12
	var locked, values []string
	for _, id := range a.Locked {
		locked = append(locked, m.Joints[id].Name)
	}
	if locked != nil {
		lines = append(lines, "limits that leave no room lock "+some(locked))
	}
	for id, j := range m.Joints {
		at := a.Positions[id]
		if j.Kind.Freedoms() == 1 && math.Abs(at[0]-j.Value) > 1e-9 {
			values = append(values, fmt.Sprintf("%s = %.6g", source.Quote(j.Name), at[0]))
		} else if j.Kind.Freedoms() > 1 && slices.ContainsFunc(at, func(x float64) bool { return 1e-9 < math.Abs(x) && math.Abs(x-1) > 1e-9 }) {
			values = append(values, fmt.Sprintf("%s = %.4g", source.Quote(j.Name), at))
		}
	}
	if len(values) > mostValues {
		values = append(values[:mostValues], fmt.Sprintf("and %d more, which --explain lists", len(values)-mostValues))
	}
	if a.Opening > tolerance && values != nil {
		lines = append(lines, fmt.Sprintf("the file's pose is open by up to %s, so the answer is for the closed pose %s", atMost(a.Opening), strings.Join(values, ", ")))
	}
	if a.Gap > noise {
		lines = append(lines, "the loops were closed exactly, across a gap of at most "+atMost(a.Gap))
	}
	if a.Rounded > noise {
		lines = append(lines, "the ratios of coupled joints were made simple fractions, by at most "+atMost(a.Rounded))
	}
	return lines
}

// coincidences says what was made exact, the largest moves first.
func (a *analysis) coincidences() (lines []string) {
	most := 8
	var all []special.Coincidence
	moved := 0.0
	for _, b := range a.blocks {
		all, moved = append(all, b.Coincidences...), max(moved, b.Moved)
	}
	all = slices.DeleteFunc(all, func(c special.Coincidence) bool { return c.Moved == 0 })
	if len(all) == most+1 {
		most++
	}
	slices.SortStableFunc(all, func(a, b special.Coincidence) int { return cmp.Compare(b.Moved, a.Moved) })
	for _, c := range all[:min(len(all), most)] {
		lines = append(lines, fmt.Sprintf("%s were %s, by at most %s", some(c.Joints), c.Made, atMost(c.Moved)))
	}
	if len(all) > most {
		lines = append(lines, fmt.Sprintf("%d more such coincidences were made exact, by at most %s", len(all)-most, atMost(all[most].Moved)))
	}
	if moved > 0 && (len(all) == 0 || moved > all[0].Moved) {
		lines = append(lines, "the axes were rounded to fractions, by at most "+atMost(moved))
	}
	return lines
}

// warnings tell of a more special model than the block's.
func (a *analysis) warnings(b *block, doubt bool) (lines []string) {
	const most = 3
	if b.miss != nil && b.miss.Moved <= nearMiss*a.Tolerance {
		for _, c := range b.miss.Coincidences {
			if c.Moved > a.Tolerance && len(lines) < most {
				lines = append(lines, fmt.Sprintf("warning: %s could be %s by %s, which is just outside the tolerance; a larger one may change the answer",
					some(c.Joints), c.Made, atMost(c.Moved)))
			}
		}
	}
	for _, c := range b.cores {
		if !c.faithful && !b.excused && !doubt {
			lines = append(lines, fmt.Sprintf("warning: %s seem to be in a special position that could not be made exact; in floats it does not change the answer", some(names(c.Linkage))))
		}
	}
	return lines
}

func names(l *linkage.Linkage) (names []string) {
	for _, j := range slices.SortedFunc(slices.Values(l.Joints), func(a, b linkage.Joint) int { return a.ID - b.ID }) {
		names = append(names, j.Name)
	}
	return names
}

// argument explains the bounds, block by block.
func (a *analysis) argument() (lines []string) {
	var loose []string
	freedoms := 0
	for _, b := range a.blocks {
		if b.Constraints() == 0 && b.Watched() == 0 {
			loose, freedoms = append(loose, names(b.Linkage)...), freedoms+b.Freedoms()
			continue
		}
		lines = append(lines, fmt.Sprintf("%s, in %s and %s:", some(names(b.Linkage)), count(len(b.Loops), "loop"), count(len(b.Couplings), "coupling")))
		if b.ears > 0 {
			lines = append(lines, fmt.Sprintf("  take off %s that can follow the rest, with %s to spare", count(b.ears, "chain"), count(b.spare, "freedom")))
		}
		for _, c := range b.cores {
			for _, line := range c.argument {
				lines = append(lines, "  "+line)
			}
		}
	}
	if loose != nil {
		lines = append(lines, fmt.Sprintf("no loop or coupling ties %s: %s", some(loose), count(freedoms, "freedom")))
	}
	return lines
}
