package special

import (
	"slices"

	"realdim/pipeline/internal/host/mechanism"
	"realdim/pipeline/internal/host/mechanism/linkage"
	"realdim/pipeline/internal/host/mechanism/screw"
)

func (s *sketch) is(j int, kinds ...mechanism.Kind) bool {
	return slices.Contains(kinds, s.Joints[j].Kind)
}

// along reports whether two joints have been given one direction.
func (s *sketch) along(i, j int) bool { return first(s.lines[i].Axis) == first(s.lines[j].Axis) }

// cluster groups the joints of some kinds, each with the first that it is close to.
func (s *sketch) cluster(kinds []mechanism.Kind, close func(i, j int) bool) (groups [][]int) {
	for j := range s.Joints {
		if !s.is(j, kinds...) {
			continue
		}
		if k := slices.IndexFunc(groups, func(group []int) bool { return close(group[0], j) }); k >= 0 {
			groups[k] = append(groups[k], j)
		} else {
			groups = append(groups, []int{j})
		}
	}
	return slices.DeleteFunc(groups, func(group []int) bool { return len(group) == 1 })
}

// parallels gives parallel axes one unknown direction, and puts slides across the hinges of their loops.
func (s *sketch) parallels() {
	for _, group := range s.cluster([]mechanism.Kind{mechanism.Hinge, mechanism.Slide}, func(i, j int) bool {
		return screw.Norm(s.Joints[i].Axis.Cross(s.Joints[j].Axis)) <= s.near
	}) {
		var sum screw.Point
		for _, j := range group {
			sum = sum.Add(s.Joints[j].Axis.Times(s.Joints[j].Axis.Dot(s.Joints[group[0]].Axis)))
		}
		d := s.direction(screw.Unit(sum))
		for _, j := range group {
			if s.lines[j].Axis = d; s.Joints[j].Axis.Dot(sum) < 0 {
				s.lines[j].Axis = d.Neg()
			}
		}
		s.note("made parallel", group...)
	}
	done := map[[2]int]bool{}
	for _, loop := range s.loops(s.Linkage) {
		for _, i := range loop {
			for k := 0; k < len(loop) && s.is(i, mechanism.Slide); k++ {
				pair := [2]int{first(s.lines[i].Axis), first(s.lines[loop[k]].Axis)}
				if s.is(loop[k], mechanism.Hinge) && !done[pair] {
					done[pair] = s.perpendicular(i, loop[k])
				}
			}
		}
	}
}

func (s *sketch) perpendicular(i, j int) bool {
	holds := s.Joints[i].Axis.Dot(s.Joints[j].Axis).Weight() <= s.near
	if holds && s.note("made perpendicular", i, j) {
		s.zero(s.lines[i].Axis.Dot(s.lines[j].Axis))
	}
	return holds
}

// passes reports whether a hinge or a ball nearly keeps a point. One that is far off is reached by turning the axis.
func (s *sketch) passes(j int, p screw.Point) bool {
	return s.is(j, mechanism.Hinge, mechanism.Ball) && distance(s.Joints[j], p) <= s.near*max(s.Size, screw.Norm(p.Sub(s.Joints[j].Point)))
}

// nearest returns the point that has the least sum of squared distances from the joints. Of several it takes the one
// that is closest to their points.
func (s *sketch) nearest(joints []int) screw.Point {
	const pull = 1e-11
	var rows [3]screw.Point
	var b screw.Point
	origin := s.Joints[joints[0]].Point
	for _, j := range joints {
		for k, e := range []screw.Point{screw.X, screw.Y, screw.Z} {
			row := e.Times(1 + pull)
			if joint := s.Joints[j]; joint.Kind == mechanism.Hinge {
				row = row.Sub(joint.Axis.Times(joint.Axis[k]))
			} else if joint.Kind != mechanism.Ball {
				row = e.Times(pull)
			}
			rows[k], b[k] = rows[k].Add(row), b[k]+row.Dot(s.Joints[j].Point.Sub(origin))
		}
	}
	for _, k := range []int{0, 1, 2} { // the matrix is positive definite, so it needs no pivoting
		for _, i := range []int{(k + 1) % 3, (k + 2) % 3} {
			factor := rows[i][k] / rows[k][k]
			rows[i], b[i] = rows[i].Sub(rows[k].Times(factor)), b[i]-factor*b[k]
		}
	}
	return origin.Add(screw.Point{b[0] / rows[0][0], b[1] / rows[1][1], b[2] / rows[2][2]})
}

// distinct counts the joints, and those on one axis as one.
func (s *sketch) distinct(joints []int) int {
	lines := map[[2]int]bool{}
	for _, j := range joints {
		lines[[2]int{first(s.lines[j].Point), first(s.lines[j].Axis)}] = true
	}
	return len(lines)
}

// meetings gives equal axes one unknown point. It then finds the points on three axes of a loop, or on a ball and a joint.
func (s *sketch) meetings() {
	for _, group := range s.cluster([]mechanism.Kind{mechanism.Hinge}, func(i, j int) bool { return s.along(i, j) && s.passes(i, s.Joints[j].Point) }) {
		var sum screw.Point
		for _, j := range group {
			sum = sum.Add(s.Joints[j].Point)
		}
		p := s.point(sum.Times(1 / screw.Real(len(group))))
		for _, j := range group {
			s.lines[j].Point = p
		}
		s.note("put on one axis", group...)
	}
	const fewest, reach = 1e-3, 8
	var stars [][]int
	var centres []screw.Point
	for _, loop := range s.loops(s.Linkage) {
		seen := map[[2]int]bool{}
		for a, i := range loop {
			for _, j := range loop[a:min(len(loop), a+reach)] {
				crossing := s.is(i, mechanism.Hinge) && s.is(j, mechanism.Hinge) && screw.Norm(s.Joints[i].Axis.Cross(s.Joints[j].Axis)) > fewest
				if seen[[2]int{i, j}] || !crossing && (i != j || !s.is(i, mechanism.Ball)) {
					continue
				}
				p := s.nearest([]int{i, j})
				if !s.passes(i, p) || !s.passes(j, p) {
					continue
				}
				star := slices.DeleteFunc(slices.Clone(loop), func(k int) bool { return !s.passes(k, p) })
				if hasBall := slices.ContainsFunc(star, func(k int) bool { return s.is(k, mechanism.Ball) }); s.distinct(star) < 3 && (!hasBall || len(star) < 2) {
					continue
				}
				for k, one := range star {
					for _, other := range star[k:min(len(star), k+reach)] {
						seen[[2]int{one, other}] = true
					}
				}
				k := slices.IndexFunc(centres, func(c screw.Point) bool { return s.passes(i, c) && s.passes(j, c) })
				if k < 0 {
					k, stars, centres = len(stars), append(stars, nil), append(centres, s.nearest(star))
				}
				stars[k] = append(stars[k], star...)
			}
		}
	}
	s.anchor(stars)
}

// anchor puts each group of joints through a new point. For an axis, the first such point that is close becomes its own.
func (s *sketch) anchor(stars [][]int) {
	anchors := map[int]vector{} // for the unknown point that a line had
	own := func(j int) (vector, bool) { p, ok := anchors[first(s.lines[j].Point)]; return p, ok }
	for _, star := range stars {
		slices.Sort(star)
		star = slices.Compact(star)
		centre, done := s.nearest(star), map[int]bool{}
		c := s.point(centre)
		for _, j := range star {
			line := s.lines[j]
			if done[first(line.Point)] {
				continue
			}
			done[first(line.Point)] = true
			p, anchored := own(j)
			if !anchored && screw.Norm(centre.Sub(s.Joints[j].Point)) < s.Size/2 {
				anchors[first(line.Point)] = c
				continue
			} else if !anchored {
				p, anchors[first(line.Point)] = line.Point, line.Point
			}
			if s.is(j, mechanism.Ball) {
				s.null(c.Sub(p))
			} else {
				s.parallel(c.Sub(p), line.Axis)
			}
		}
		s.note("made to meet in a point", star...)
	}
	for j := range s.lines {
		if p, ok := own(j); ok {
			s.lines[j].Point = p
		}
	}
}

// offsets finds the bars that are equal and parallel. A bar joins two balls or parallel hinges of one body.
func (s *sketch) offsets(core *linkage.Linkage) {
	type bar struct{ from, to, hinge int } // hinge is a ball only if both are
	across := func(b bar, hinge int) screw.Point {
		offset := s.Joints[b.to].Point.Sub(s.Joints[b.from].Point)
		if s.is(hinge, mechanism.Hinge) {
			return offset.Cross(s.Joints[hinge].Axis)
		}
		return offset
	}
	var bars []bar
	equal := func(a, b bar) bool {
		hinge := a.hinge
		if s.is(hinge, mechanism.Ball) {
			hinge = b.hinge
		} else if s.is(b.hinge, mechanism.Hinge) && !s.along(hinge, b.hinge) {
			return false
		}
		if screw.Norm(across(a, hinge).Sub(across(b, hinge))) > 2*s.near*s.Size {
			return false
		}
		if s.distinct([]int{a.from, a.to, b.from, b.to}) > 2 {
			miss := s.lines[a.to].Point.Sub(s.lines[a.from].Point).Sub(s.lines[b.to].Point.Sub(s.lines[b.from].Point))
			if s.is(hinge, mechanism.Hinge) {
				miss = miss.Cross(s.lines[hinge].Axis)
			}
			s.null(miss)
			s.note("given equal offsets", a.from, a.to, b.from, b.to)
		}
		return true
	}
	for a, one := range core.Joints {
		for _, other := range core.Joints[:a] {
			b := bar{from: s.index[one.ID], to: s.index[other.ID], hinge: s.index[one.ID]}
			if one.Kind == mechanism.Ball {
				b.hinge = b.to
			}
			adjacent := one.From == other.From || one.From == other.To || one.To == other.From || one.To == other.To
			turning := s.is(b.from, mechanism.Hinge, mechanism.Ball) && s.is(b.to, mechanism.Hinge, mechanism.Ball)
			if !adjacent || !turning || one.Kind == mechanism.Hinge && other.Kind == mechanism.Hinge && !s.along(b.from, b.to) || screw.Norm(across(b, b.hinge)) < 10*s.near*s.Size {
				continue
			}
			if !slices.ContainsFunc(bars, func(a bar) bool { return equal(a, b) || equal(a, bar{b.to, b.from, b.hinge}) }) {
				bars = append(bars, b)
			}
		}
	}
}

// planes finds those that hold a hinge, its neighbour in a loop, and at least one more joint of the core.
func (s *sketch) planes(core *linkage.Linkage, loops [][]int) {
	for _, loop := range loops {
		for k, i := range loop {
			for _, j := range []int{loop[(k+1)%len(loop)], loop[(k+len(loop)-1)%len(loop)]} {
				a, b := s.Joints[i], s.Joints[j]
				normal := a.Axis.Cross(b.Axis)
				if b.Kind == mechanism.Ball || s.along(i, j) && b.Kind == mechanism.Hinge {
					normal = a.Axis.Cross(b.Point.Sub(a.Point)).Times(screw.Real(1 / s.Size))
				}
				if length := screw.Norm(normal); a.Kind == mechanism.Hinge && length > 30*s.near {
					s.plane(core, a.Point, screw.Unit(normal), length)
				}
			}
		}
	}
}

// plane takes one that is known from a base of that length, so less well the farther one goes.
func (s *sketch) plane(core *linkage.Linkage, p, normal screw.Point, base float64) {
	var members []int
	for _, joint := range core.Joints {
		j := s.index[joint.ID]
		offset, near := s.Joints[j].Point.Sub(p).Times(screw.Real(1/s.Size)), s.near*min(2, 1/base)
		inside := offset.Dot(normal).Weight() <= near*max(1, min(screw.Norm(offset)/base, 3))
		across := s.Joints[j].Axis.Dot(normal).Weight() <= near
		if joint.Kind == mechanism.Hinge && inside && across || joint.Kind == mechanism.Ball && inside || joint.Kind == mechanism.Slide && across {
			members = append(members, j)
		}
	}
	if s.distinct(members) < 3 || !s.note("put in one plane", members...) {
		return
	}
	n, on, done := s.direction(normal), s.point(p), map[int]bool{}
	for _, j := range members {
		if line := s.lines[j]; !s.is(j, mechanism.Ball) && !done[first(line.Axis)] {
			s.zero(n.Dot(line.Axis))
			done[first(line.Axis)] = true
		}
		if !s.is(j, mechanism.Slide) {
			s.zero(n.Dot(s.lines[j].Point.Sub(on)))
		}
	}
}

// orthogonal looks at each axis of a loop with the one before it, and with both its neighbours.
func (s *sketch) orthogonal(loop []int) {
	skew := func(i, j int) bool {
		return s.is(i, mechanism.Hinge) && s.is(j, mechanism.Hinge) && screw.Norm(s.Joints[i].Axis.Cross(s.Joints[j].Axis)) > 1e-3
	}
	// foot returns the place on the axis j of its common normal with the axis i.
	foot := func(i, j int) screw.Point {
		a, b := s.Joints[i], s.Joints[j]
		w := a.Axis.Cross(a.Axis.Cross(b.Axis))
		return b.Point.Add(b.Axis.Times(a.Point.Sub(b.Point).Dot(w) / b.Axis.Dot(w)))
	}
	for k, j := range loop {
		i, next := loop[(k+len(loop)-1)%len(loop)], loop[(k+1)%len(loop)]
		if s.is(i, mechanism.Hinge, mechanism.Slide) && s.is(j, mechanism.Hinge, mechanism.Slide) {
			s.perpendicular(i, j)
		}
		if !skew(i, j) {
			continue
		}
		a, b := s.lines[i], s.lines[j]
		if first(a.Point) != first(b.Point) && s.passes(i, foot(i, j)) && s.note("made to meet in a point", i, j) {
			s.zero(a.Point.Sub(b.Point).Dot(a.Axis.Cross(b.Axis)))
		}
		if next != i && skew(j, next) && screw.Norm(foot(i, j).Sub(foot(next, j))) <= 3*s.near*s.Size && s.note("given common normals that meet", i, j, next) {
			p := s.point(foot(i, j))
			s.parallel(p.Sub(b.Point), b.Axis)
			for _, other := range []linkage.Line[form]{a, s.lines[next]} {
				s.zero(p.Sub(other.Point).Dot(other.Axis.Cross(other.Axis.Cross(b.Axis))))
			}
		}
	}
}

// stresses asks that no joint do work against each of the core's.
func (s *sketch) stresses(core Core) {
	for _, stress := range core.Stresses {
		var wrenches []screw.Screw[form]
		for _, w := range stress {
			wrenches = append(wrenches, screw.Screw[form]{W: s.direction(w.W), V: s.point(w.V)})
		}
		var loaded []int
		sizes := linkage.Loads(core.Linkage, stress)
		for k, load := range linkage.Loads(core.Linkage, wrenches) {
			j := s.index[core.Joints[k].ID]
			for _, S := range linkage.Screws(s.Joints[j].Kind, s.lines[j], form{{sign: 1}}) {
				if work := load.W.Dot(S.V).Add(load.V.Dot(S.W)); len(work) > 0 {
					s.zero(work)
				}
			}
			if screw.Norm(sizes[k].W)+screw.Norm(sizes[k].V) > 1e-3 {
				loaded = append(loaded, j)
			}
		}
		s.note("put in a singular pose", loaded...)
	}
}
