// Package special builds exact models: rational axes, close to those of a linkage, for which some of the coincidences
// that nearly hold are exactly true. Nothing here proves anything of a model's mobility; it only chooses the model.
//
// A coincidence is a few polynomial conditions on the axes, and perhaps on a plane or a point of its own. They are met in
// floats first, by the least change, and then over Q by linear algebra alone.
package special

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"realdim/pipeline/internal/host/mechanism"
	"realdim/pipeline/internal/host/mechanism/field"
	"realdim/pipeline/internal/host/mechanism/linkage"
	"realdim/pipeline/internal/host/mechanism/screw"
)

// Kinds is a set of kinds of coincidence.
type Kinds uint

// The kinds. Those after Meeting are looked for only in the cores.
const (
	Parallel      Kinds = 1 << iota // axes that are parallel, and slides across them
	Meeting                         // axes that are equal, or pass through one point
	Offsets                         // parallelograms
	Coplanar                        // axes in one plane, as in a stretched chain
	Bennett                         // Bennett's loops, and those that are put together from them
	LineSymmetry                    // a half turn that keeps a loop
	PlaneSymmetry                   // a mirror that does
	Orthogonal                      // neighbouring axes that are perpendicular or meet, and common normals that meet
	Dependent                       // whatever lowers the rank
)

// A Coincidence was made exact.
type Coincidence struct {
	Kind Kinds
	// Made completes the sentence "these joints were …".
	Made   string
	Joints []string
	// Moved is the most that one of the joints moved: an angle, or a fraction of the size.
	Moved float64

	indices []int
}

// A Model is exact.
type Model struct {
	*linkage.Linkage
	Coincidences []Coincidence
	// Moved is the most that any joint moved.
	Moved float64
}

// Found returns the kinds of the model's coincidences.
func (m *Model) Found() (kinds Kinds) {
	for _, c := range m.Coincidences {
		kinds |= c.Kind
	}
	return kinds
}

// A Core is a part of a linkage, with the stresses that it nearly has.
type Core struct {
	*linkage.Linkage
	Stresses [][]screw.Twist
}

// A sketch has the unknown line of each joint, and the conditions on them.
type sketch struct {
	system
	*linkage.Linkage
	near  float64 // the miss up to which a coincidence is taken
	lines []linkage.Line[form]
	index map[int]int // of each ID
	found []Coincidence
	kind  Kinds // that is being looked for
}

// Make returns a model within the tolerance that has the coincidences of these kinds, or nil if it can build none.
// It also gives up if one of the kinds that are required has none.
func Make(ctx context.Context, l *linkage.Linkage, cores []Core, kinds, required Kinds, tolerance float64, random *rand.Rand) (*Model, error) {
	places, tried := min(15, int(math.Ceil(2.99-math.Log10(tolerance)))), -1
	// Two axes can meet halfway, but several may not.
	for _, share := range []float64{2, 1, 0.4} {
		s := newSketch(l, share*tolerance)
		s.find(kinds, cores)
		model := &Model{Coincidences: s.found}
		if model.Found()&required != required {
			break
		}
		count := len(s.conditions)
		for _, c := range s.found {
			count += len(c.indices)
		}
		if count == tried {
			continue
		}
		tried = count
		exact, err := s.solve(ctx, places, random)
		if err != nil {
			return nil, err
		}
		if exact != nil && s.finish(model, exact, places) <= tolerance {
			return model, nil
		}
	}
	return nil, nil
}

func newSketch(l *linkage.Linkage, near float64) *sketch {
	s := &sketch{Linkage: l, near: near, index: map[int]int{}}
	for j, joint := range l.Joints {
		s.index[joint.ID] = j
		s.lines = append(s.lines, linkage.Line[form]{Axis: s.direction(joint.Axis), Point: s.point(joint.Point)})
	}
	return s
}

func (s *sketch) find(kinds Kinds, cores []Core) {
	look := func(kind Kinds, find func()) {
		if s.kind = kind; kinds&kind != 0 {
			find()
		}
	}
	look(Parallel, s.parallels)
	look(Meeting, s.meetings)
	for _, core := range cores {
		loops := s.loops(core.Linkage)
		look(Offsets, func() { s.offsets(core.Linkage) })
		look(Coplanar, func() { s.planes(core.Linkage, loops) })
		look(Dependent, func() { s.stresses(core) })
		for _, loop := range loops {
			look(Bennett, func() { s.bennetts(loop) })
			look(LineSymmetry, func() { s.symmetry(loop, 1) })
			look(PlaneSymmetry, func() { s.symmetry(loop, -1) })
			look(Orthogonal, func() { s.orthogonal(loop) })
		}
	}
	s.costly = map[int]bool{}
	for _, line := range s.lines {
		s.costly[first(line.Point)/3], s.costly[first(line.Axis)/3] = true, true
	}
}

// loops returns the joints of each loop of a part. A free joint is left out, as it has no line.
func (s *sketch) loops(part *linkage.Linkage) (loops [][]int) {
	for _, loop := range part.Loops {
		var joints []int
		for _, step := range loop {
			if j := part.Joints[step.Joint]; j.Kind != mechanism.Free {
				joints = append(joints, s.index[j.ID])
			}
		}
		loops = append(loops, joints)
	}
	return loops
}

// note lists a coincidence, and reports whether it is new.
func (s *sketch) note(made string, joints ...int) bool {
	joints = slices.Clone(joints)
	slices.SortFunc(joints, func(a, b int) int { return s.Joints[a].ID - s.Joints[b].ID })
	joints = slices.Compact(joints)
	if slices.ContainsFunc(s.found, func(c Coincidence) bool { return slices.Equal(c.indices, joints) && c.Made == made }) {
		return false
	}
	s.found = append(s.found, Coincidence{Kind: s.kind, Made: made, indices: joints})
	return true
}

// finish fills in the model, and returns the most that a joint moved.
func (s *sketch) finish(model *Model, exact []field.Rational, places int) float64 {
	s.unitAxes(exact, places)
	value := func(f form) field.Rational { return exact[f[0].unknowns[0]].Mul(field.Whole(f[0].sign)) }
	joints, turned, moved := slices.Clone(s.Joints), make([]float64, len(s.Joints)), make([]float64, len(s.Joints))
	for j, old := range s.Joints {
		line := linkage.Line[field.Rational]{Point: screw.Map(s.lines[j].Point, value), Axis: screw.Map(s.lines[j].Axis, value)}
		joints[j].Exact, joints[j].Point = line, screw.Map(line.Point, field.Rational.Real)
		if old.Kind.Freedoms() == 1 {
			joints[j].Axis = screw.Unit(screw.Map(line.Axis, field.Rational.Real))
			turned[j] = screw.Norm(joints[j].Axis.Sub(old.Axis))
		}
		if moved[j] = turned[j]; old.Kind == mechanism.Hinge || old.Kind == mechanism.Ball {
			moved[j] = max(moved[j], distance(joints[j], old.Point)/s.Size)
		}
		model.Moved = max(model.Moved, moved[j])
	}
	model.Linkage = s.With(joints)
	for k, c := range model.Coincidences {
		by := moved
		if c.Kind == Parallel {
			by = turned
		}
		for _, j := range c.indices {
			c.Joints, c.Moved = append(c.Joints, joints[j].Name), max(c.Moved, by[j])
		}
		model.Coincidences[k] = c
	}
	return model.Moved
}

// unitAxes gives the length 1 to the axes of coupled hinges that no condition ties, by stereographic projection. A ratio
// of two angles is algebraic in the hinges' variables only if their axes have equal lengths.
func (s *sketch) unitAxes(exact []field.Rational, places int) {
	tied := map[int]bool{}
	for _, f := range s.conditions {
		for _, p := range f {
			for _, x := range p.unknowns {
				tied[x-x%3] = true
			}
		}
	}
	for _, c := range s.Couplings {
		for _, t := range c {
			x := first(s.lines[t.Joint].Axis)
			if s.Joints[t.Joint].Kind != mechanism.Hinge || tied[x] {
				continue
			}
			d := screw.Unit(screw.PointOf(s.values[x:]))
			sign := math.Copysign(1, float64(d[2]))
			u := screw.Map(screw.Point{d[0], d[1]}, func(a screw.Real) field.Rational { return field.Round(float64(a)/(1+d[2].Weight()), places+1) })
			scale := u.Dot(u).Add(field.Whole(1)).Inv().Mul(field.Whole(2))
			u = u.Times(scale)
			u[2] = scale.Add(field.Whole(-1)).Mul(field.Whole(int(sign)))
			copy(exact[x:], u[:])
		}
	}
}

// distance returns how far a point is from a hinge's axis or a ball's centre.
func distance(j linkage.Joint, p screw.Point) float64 {
	if j.Kind == mechanism.Hinge {
		return screw.Norm(p.Sub(j.Point).Cross(j.Axis))
	}
	return screw.Norm(p.Sub(j.Point))
}
