package mobility

import (
	"context"
	"math/rand/v2"
	"slices"

	"realdim/pipeline/internal/host/mechanism"
	"realdim/pipeline/internal/host/mechanism/linkage"
	"realdim/pipeline/internal/host/mechanism/screw"
	"realdim/pipeline/internal/host/plot"
)

// Picture draws the exact model, and its motion if it has one degree of freedom.
func (r Report) Picture(ctx context.Context, tolerance float64) (svg string, err error) {
	l := r.Exact.Like(r.Assembly.Linkage)
	picture, poses := plot.Linkage{Title: count(r.Mobility.Lower, "degree") + " of freedom"}, [][]float64(nil)
	if !r.Mobility.Met() {
		picture.Title = "a mobility " + r.Mobility.String()
	} else if r.Mobility.Lower == 1 {
		if poses, picture.Own, err = l.Trace(ctx, tolerance, rand.New(rand.NewPCG(1, 1))); err != nil {
			return "", err
		}
	}
	if poses == nil {
		poses = [][]float64{make([]float64, l.Freedoms())}
	}
	right, up := view(l)
	seen := func(p screw.Point) [2]float64 { return [2]float64{float64(p.Dot(right)), float64(p.Dot(up))} }
	for _, j := range l.Joints {
		picture.Pins = append(picture.Pins, plot.Pin{Name: j.Name, Kind: j.Kind.String(), Bodies: [2]int{j.From, j.To}, Locked: r.States[j.ID] == Locked, Axis: seen(j.Axis)})
	}
	for _, q := range poses {
		moved, ends := l.Displacements(q), [][2][2]float64(nil)
		for _, j := range l.Joints {
			ends = append(ends, [2][2]float64{seen(screw.Moved(moved[j.From], j.Point)), seen(screw.Moved(moved[j.To], j.Point))})
		}
		picture.Poses = append(picture.Poses, ends)
	}
	return plot.Mechanism(picture), nil
}

// view looks along the hinges if they are all parallel, and otherwise from above and aside. Z is up if it can be.
func view(l *linkage.Linkage) (right, up screw.Point) {
	eye := screw.Unit(screw.Point{0.5, -1, 0.45})
	if first := slices.IndexFunc(l.Joints, func(j linkage.Joint) bool { return j.Kind == mechanism.Hinge }); first >= 0 {
		axis := l.Joints[first].Axis
		if !slices.ContainsFunc(l.Joints, func(j linkage.Joint) bool { return j.Kind == mechanism.Hinge && screw.Norm(j.Axis.Cross(axis)) > 1e-3 }) {
			if axis.Dot(eye) < 0 {
				axis = axis.Neg()
			}
			eye = axis
		}
	}
	if right = screw.Z.Cross(eye); screw.Norm(right) < 0.1 {
		right = screw.Y.Cross(eye)
	}
	right = screw.Unit(right)
	return right, eye.Cross(right)
}
