package special

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"realdim/pipeline/internal/host/mechanism"
	"realdim/pipeline/internal/host/mechanism/linkage"
	"realdim/pipeline/internal/host/mechanism/screw"
)

const longestSymmetric = 12

// halfTurn returns the image of a vector under the half turn about the unit vector n.
func halfTurn(n, a screw.Point) screw.Point { return n.Times(2 * n.Dot(a)).Sub(a) }

// halfTurned asks that b be that image.
func (s *sketch) halfTurned(n, a, b vector) {
	s.parallel(a.Add(b), n)
	s.zero(a.Sub(b).Dot(n))
}

func signed(v vector, sign screw.Real) vector {
	if sign < 0 {
		return v.Neg()
	}
	return v
}

// mirrored asks that the half turn about the line through c along n, or with hand −1 the mirror through c across n,
// take the axis a to b. The sign orients b.
func (s *sketch) mirrored(n, c vector, hand, sign screw.Real, a, b linkage.Line[form]) {
	s.halfTurned(n, a.Axis, signed(b.Axis, sign))
	s.halfTurned(n, a.Point.Sub(c).Cross(a.Axis), signed(b.Point.Sub(c).Cross(b.Axis), sign*hand))
}

// symmetry finds the half turns, or with hand −1 the mirrors, that take a loop to itself: halfway round, or backwards.
// Each keeps the point that is nearest to all axes, and so permutes their feet from there.
func (s *sketch) symmetry(loop []int, hand screw.Real) {
	n := len(loop)
	if n < 4 || n > longestSymmetric {
		return
	}
	centre, feet := s.nearest(loop), make([]screw.Point, n)
	for k, j := range loop {
		if joint := s.Joints[j]; joint.Kind != mechanism.Slide {
			feet[k] = joint.Point.Sub(centre).Times(screw.Real(1 / s.Size))
			feet[k] = feet[k].Sub(joint.Axis.Times(joint.Axis.Dot(feet[k])))
		}
	}
	for shift := -1; shift < n; shift++ {
		image := func(k int) int { return (n + shift - k) % n }
		if shift < 0 {
			image = func(k int) int { return (k + n/2) % n }
		}
		axis, miss := s.bestAxis(loop, feet, image, hand)
		if miss > 3*s.near || shift < 0 && n%2 == 1 {
			continue
		}
		d, c := s.direction(axis), s.point(centre)
		for k, i := range loop {
			j := loop[image(k)]
			sign := halfTurn(axis, s.Joints[i].Axis).Dot(s.Joints[j].Axis)
			switch a, b := s.lines[i], s.lines[j]; {
			case image(k) < k:
			case s.is(i, mechanism.Ball):
				s.halfTurned(d, a.Point.Sub(c), signed(b.Point.Sub(c), hand))
			case s.is(i, mechanism.Slide):
				s.halfTurned(d, a.Axis, signed(b.Axis, sign))
			default:
				s.mirrored(d, c, hand, sign, a, b)
			}
		}
		s.note(map[screw.Real]string{1: "made symmetric about a line", -1: "made symmetric about a plane"}[hand], loop...)
		return
	}
}

// bestAxis tries the directions that bisect a pair of axes or of feet.
func (s *sketch) bestAxis(loop []int, feet []screw.Point, image func(int) int, hand screw.Real) (best screw.Point, least float64) {
	least = math.Inf(1)
	var candidates []screw.Point
	for k, i := range loop {
		a, b := s.Joints[i], s.Joints[loop[image(k)]]
		if a.Kind != b.Kind {
			return best, least
		}
		candidates = append(candidates, a.Axis.Add(b.Axis), a.Axis.Sub(b.Axis), feet[k].Add(feet[image(k)].Times(hand)))
	}
	for _, n := range candidates {
		if screw.Norm(n) < 1e-2 {
			continue
		}
		n, miss := screw.Unit(n), 0.0
		for k, i := range loop {
			turned := halfTurn(n, s.Joints[i].Axis).Cross(s.Joints[loop[image(k)]].Axis)
			miss = max(miss, screw.Norm(turned), screw.Norm(halfTurn(n, feet[k]).Times(hand).Sub(feet[image(k)])))
		}
		if miss < least {
			best, least = n, miss
		}
	}
	return best, least
}

// An isogram is four axes in Bennett's position. The half turn about the axis of a screw Z swaps the opposite ones, and
// Z is reciprocal to two neighbours and to their bracket.
type isogram struct {
	lines [4]int
	Z     screw.Twist
}

// bennetts finds the isograms among the axes of a loop of hinges. Goldberg's loops and others are isograms that share
// axes which are no joints: each is the fourth of three neighbours.
func (s *sketch) bennetts(loop []int) {
	n := len(loop)
	if n < 4 || n > 8 || slices.ContainsFunc(loop, func(j int) bool { return !s.is(j, mechanism.Hinge) }) {
		return
	}
	var axes []screw.Twist
	for _, j := range loop {
		axes = append(axes, screw.Turn(s.Joints[j].Point, s.Joints[j].Axis))
	}
	var all []isogram
	complete := func(a, b, c int, add bool) {
		Z, ok := s.isogram(axes[a], axes[b], axes[c])
		if !ok {
			return
		}
		fourth := screw.Carry(screw.Pose{Screw: screw.Turn(Z.W.Cross(Z.V), Z.W)}, axes[b])
		d := slices.IndexFunc(axes, func(S screw.Twist) bool {
			miss := fourth.Add(S.Times(-S.W.Dot(fourth.W)))
			return screw.Norm(miss.W)+screw.Norm(miss.V)/s.Size <= 30*s.near
		})
		if d < 0 && add {
			d, axes = len(axes), append(axes, fourth)
		}
		same := func(g isogram) bool {
			return !slices.ContainsFunc([]int{a, b, c, d}, func(k int) bool { return !slices.Contains(g.lines[:], k) })
		}
		if d >= 0 && d != b && !slices.ContainsFunc(all, same) {
			all = append(all, isogram{[4]int{a, b, c, d}, Z})
		}
	}
	for k := range n {
		complete(k, (k+1)%n, (k+2)%n, true)
	}
	for b := n; b < len(axes); b++ {
		for a := range axes {
			for c := range a {
				complete(a, b, c, false)
			}
		}
	}
	uses := map[int]int{}
	for _, g := range all {
		for _, k := range g.lines {
			uses[k]++
		}
	}
	all = slices.DeleteFunc(all, func(g isogram) bool {
		return slices.ContainsFunc(g.lines[:], func(k int) bool { return k >= n && uses[k] == 1 })
	})
	if len(all) > 0 {
		s.isograms(loop, axes, all)
	}
}

func (s *sketch) isograms(loop []int, axes []screw.Twist, all []isogram) {
	var lines []linkage.Line[form]
	for k, S := range axes {
		if k < len(loop) {
			lines = append(lines, s.lines[loop[k]])
		} else {
			lines = append(lines, linkage.Line[form]{Axis: s.direction(S.W), Point: s.point(S.W.Cross(S.V))})
		}
	}
	for _, g := range all {
		n, c, pitch := s.direction(g.Z.W), s.point(g.Z.W.Cross(g.Z.V)), s.point(screw.Point{g.Z.W.Dot(g.Z.V)})[0]
		var sides []screw.Screw[form]
		for k, one := range g.lines[:2] {
			other := g.lines[k+2]
			s.mirrored(n, c, 1, halfTurn(g.Z.W, axes[one].W).Dot(axes[other].W), lines[one], lines[other])
			sides = append(sides, screw.Turn(lines[one].Point.Sub(c), lines[one].Axis))
		}
		for _, S := range append(sides, sides[0].Bracket(sides[1])) {
			s.zero(n.Dot(S.V.Add(S.W.Times(pitch))))
		}
	}
	if len(loop) == 4 {
		s.note("given Bennett's proportions", loop...)
	} else {
		s.note("made a chain of Bennett's loops", loop...)
	}
}

// isogram returns the unit screw Z for three skew axes, if they are nearly part of one. Its conditions are linear.
func (s *sketch) isogram(a, b, c screw.Twist) (Z screw.Twist, ok bool) {
	reciprocal := func(S, T screw.Twist) screw.Real { return S.W.Dot(T.V) + S.V.Dot(T.W) }
	if reciprocal(a, b).Weight() < 10*s.near*s.Size || reciprocal(b, c).Weight() < 10*s.near*s.Size {
		return Z, false
	}
	for _, c := range []screw.Twist{c, c.Neg()} {
		M := mat.NewDense(11, 6, nil)
		for k, e := range linkage.Screws(mechanism.Free, linkage.Line[screw.Real]{}, 1) {
			bracket, difference := a.Add(c).Bracket(e).Coordinates(), a.Add(c.Neg())
			for i, x := range append(bracket[:], difference.W.Dot(e.W), reciprocal(difference, e), reciprocal(a, e), reciprocal(b, e), reciprocal(a.Bracket(b), e)) {
				M.Set(i, k, float64(x))
			}
		}
		var svd mat.SVD
		var V mat.Dense
		if svd.Factorize(M, mat.SVDThinV) && svd.Values(nil)[5] <= 2*s.near {
			svd.VTo(&V)
			z := mat.Col(nil, 5, &V)
			Z = screw.Twist{V: screw.PointOf(z), W: screw.PointOf(z[3:])}
			if length := screw.Norm(Z.W); length > 1e-2 {
				return Z.Times(screw.Real(1 / length)), true
			}
		}
	}
	return Z, false
}
