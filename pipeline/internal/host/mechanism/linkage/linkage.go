// Package linkage describes a mechanism by its joints' axes at one pose, and has all that is done with it in floats.
//
// Each joint's variables are 0 at that pose. So once the loops are closed, the pose is a solution whatever the axes are,
// and they can be rounded or moved.
package linkage

import (
	"slices"

	"realdim/pipeline/internal/host/mechanism"
	"realdim/pipeline/internal/host/mechanism/field"
	"realdim/pipeline/internal/host/mechanism/screw"
)

// A Linkage is a graph of bodies and joints, which need not be connected. It does not change.
type Linkage struct {
	// Size is that of the whole mechanism, in a unit that makes it about 1.
	Size      float64
	Joints    []Joint
	Couplings []Coupling
	// Loops are a basis of the graph's cycles. Near the pose, all cycles are closed if these are.
	Loops []Loop
	// First[j] numbers the first freedom of joint j, and its last entry counts the freedoms.
	First []int
}

// A Line is a point and a direction. A slide needs only the one, and a ball only the other.
type Line[T field.Ring[T]] struct{ Point, Axis screw.Vec[T] }

// A Joint moves the body To against the body From.
type Joint struct {
	// ID is the joint's index in the model, or else a larger number. It is the same in every part of the linkage.
	ID       int
	Name     string
	Kind     mechanism.Kind
	From, To int
	Line[screw.Real]
	// Exact is the line of an exact model, of which Line is then the rounding. Its axis has a length close to 1.
	Exact Line[field.Rational]
	// Watched marks the joints on which the poses are projected.
	Watched bool
	// gap, unless nil, follows the joint's own motion, in a linkage that is not yet assembled.
	gap *screw.Pose
}

// Screws returns one for each freedom of a joint.
func Screws[T field.Ring[T]](kind mechanism.Kind, l Line[T], one T) (screws []screw.Screw[T]) {
	var zero T
	axes := []screw.Vec[T]{{one, zero, zero}, {zero, one, zero}, {zero, zero, one}}
	if kind.Freedoms() == 1 {
		axes = []screw.Vec[T]{l.Axis}
	}
	for _, d := range axes {
		if kind == mechanism.Slide || kind == mechanism.Free {
			screws = append(screws, screw.Screw[T]{V: d})
		}
	}
	for _, d := range axes {
		if kind != mechanism.Fixed && kind != mechanism.Slide {
			screws = append(screws, screw.Turn(l.Point, d))
		}
	}
	return screws
}

// A Coupling says that the sum of its terms, each of another joint, is 0.
type Coupling []Term

// A Term is a polynomial in the variable of a hinge or a slide, from its constant on.
type Term struct {
	Joint        int
	Coefficients []float64
	Exact        []field.Rational // once the linkage is assembled; the constant is then 0, and no other zero is last
}

// Freedoms returns the number of the joints' variables.
func (l *Linkage) Freedoms() int { return l.First[len(l.Joints)] }

// Constraints returns the number of equations: six for each loop, and one for each coupling.
func (l *Linkage) Constraints() int { return 6*len(l.Loops) + len(l.Couplings) }

// Watched returns the number of the freedoms of the watched joints.
func (l *Linkage) Watched() (n int) {
	for _, j := range l.Joints {
		if j.Watched {
			n += j.Kind.Freedoms()
		}
	}
	return n
}

func build(size float64, joints []Joint, couplings []Coupling) *Linkage {
	l := &Linkage{Size: size, Joints: joints, Couplings: couplings, Loops: basis(joints), First: []int{0}}
	for j, joint := range joints {
		l.First = append(l.First, l.First[j]+joint.Kind.Freedoms())
	}
	return l
}

// With returns the same graph with these joints, which differ from its own only in their lines.
func (l *Linkage) With(joints []Joint) *Linkage {
	other := *l
	other.Joints = joints
	return &other
}

// Adding returns l with one more joint.
func (l *Linkage) Adding(j Joint) *Linkage {
	return build(l.Size, append(slices.Clone(l.Joints), j), l.Couplings)
}

// Only returns l without the other joints and their couplings.
func (l *Linkage) Only(keep func(Joint) bool) *Linkage {
	var kept []int
	for j, joint := range l.Joints {
		if keep(joint) {
			kept = append(kept, j)
		}
	}
	return l.part(kept)
}

// Like returns the part of l that has the joints of another linkage.
func (l *Linkage) Like(other *Linkage) *Linkage {
	has := map[int]bool{}
	for _, j := range other.Joints {
		has[j.ID] = true
	}
	return l.Only(func(j Joint) bool { return has[j.ID] })
}

func (l *Linkage) part(kept []int) *Linkage {
	joints, couplings := l.renumbered(kept, false)
	return build(l.Size, joints, couplings)
}

// renumbered lists some joints. A coupling that has another is dropped, or with trim loses only that term.
func (l *Linkage) renumbered(kept []int, trim bool) (joints []Joint, couplings []Coupling) {
	place := map[int]int{}
	for k, j := range kept {
		place[j], joints = k, append(joints, l.Joints[j])
	}
	for _, c := range l.Couplings {
		var terms Coupling
		for _, t := range c {
			if k, ok := place[t.Joint]; ok {
				t.Joint = k
				terms = append(terms, t)
			}
		}
		if len(terms) == len(c) || trim && len(terms) > 0 {
			couplings = append(couplings, terms)
		}
	}
	return joints, couplings
}

// Holding returns l with these joints held at the pose: the two bodies of each become one, which has the lower number.
func (l *Linkage) Holding(held func(Joint) bool) *Linkage {
	return build(l.holding(held, l.bodies()))
}

// Pinned returns l with the bodies that have more than two joints held against each other.
func (l *Linkage) Pinned() *Linkage {
	bodies, first := l.bodies(), -1
	for body, steps := range NewGraph(l.Joints).Steps {
		if len(steps) > 2 && first < 0 {
			first = body
		} else if len(steps) > 2 {
			bodies.Join(first, body)
		}
	}
	return build(l.holding(func(Joint) bool { return false }, bodies))
}

func (l *Linkage) bodies() mechanism.Classes {
	last := 0
	for _, j := range l.Joints {
		last = max(last, j.From, j.To)
	}
	return mechanism.NewClasses(last + 1)
}

func (l *Linkage) holding(held func(Joint) bool, bodies mechanism.Classes) (float64, []Joint, []Coupling) {
	var kept []int
	for j, joint := range l.Joints {
		if held(joint) {
			bodies.Join(joint.From, joint.To)
		} else {
			kept = append(kept, j)
		}
	}
	joints, couplings := l.renumbered(kept, true)
	for j := range joints {
		joints[j].From, joints[j].To = bodies.First(joints[j].From), bodies.First(joints[j].To)
	}
	return l.Size, joints, couplings
}

// Blocks returns the parts that no loop or coupling ties together. The poses of l are the product of theirs.
func (l *Linkage) Blocks() (blocks []*Linkage) {
	tied := mechanism.NewClasses(len(l.Joints))
	for _, loop := range l.Loops {
		for _, step := range loop {
			tied.Join(loop[0].Joint, step.Joint)
		}
	}
	for _, c := range l.Couplings {
		for _, t := range c {
			tied.Join(c[0].Joint, t.Joint)
		}
	}
	all := tied.All()
	if len(all) == 1 {
		return []*Linkage{l}
	}
	for _, joints := range all {
		blocks = append(blocks, l.part(joints))
	}
	return blocks
}
