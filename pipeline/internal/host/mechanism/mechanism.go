// Package mechanism defines the one model that the reader of each format builds. No algorithm knows of a file.
package mechanism

import (
	"slices"

	"realdim/pipeline/internal/host/mechanism/screw"
)

// The limits on a model.
const (
	MaxBodies = 20_000
	MaxJoints = 20_000 // with the fixed ones, and the constraints that close loops
	MaxFiles  = 1_000
)

// World is the body that is held still.
const World = 0

// A Model is a set of rigid bodies and joints, as a file places them. Loops may be open.
type Model struct {
	Format    string
	Bodies    []Body
	Joints    []Joint
	Couplings []Coupling
	// Sites are the bodies to which named frames are fixed.
	Sites map[string]int
	// Notes say how the file was read, where that is not evident.
	Notes []string
	// Files are those that were read besides the first.
	Files []string
}

// A Body has no name if it only stands between two joints.
type Body struct {
	Name string
	Pose screw.Pose
}

// A Kind is a kind of joint.
type Kind int

// The kinds.
const (
	Fixed Kind = iota
	Hinge
	Slide
	Ball
	Free
)

func (k Kind) String() string { return [...]string{"fixed", "hinge", "slide", "ball", "free"}[k] }

// Freedoms returns the dimension of the joint's motions.
func (k Kind) Freedoms() int { return [...]int{0, 1, 1, 3, 6}[k] }

// A Joint lets Child move against Parent.
type Joint struct {
	Name          string
	Kind          Kind
	Parent, Child int
	// Frame is fixed to the parent and Mate to the child. Both are in the world's coordinates, and they are equal if the
	// file has the joint closed.
	Frame, Mate screw.Pose
	// Axis is the unit direction of a hinge or a slide, in Frame.
	Axis screw.Point
	// Value is the file's angle or length at which Frame and Mate agree.
	Value float64
	// Limits, unless nil, are the least and greatest value. For a ball they bound the angle.
	Limits *[2]float64
}

// A Coupling says that the sum of its terms is 0.
type Coupling []Term

// A Term is a polynomial in the value of a hinge or a slide, from its constant on.
type Term struct {
	Joint        int
	Coefficients []float64
}

// New returns a model that has only the world.
func New(format, world string) *Model {
	return &Model{Format: format, Bodies: []Body{{world, screw.Identity}}, Sites: map[string]int{}}
}

// A Place in a file can end its reading with an error.
type Place interface {
	Fail(format string, args ...any)
}

// AddBody returns the index of a new body.
func (m *Model) AddBody(at Place, name string, pose screw.Pose) int {
	if len(m.Bodies) > MaxBodies {
		at.Fail("the number of bodies is past the limit of %d", MaxBodies)
	}
	m.Bodies = append(m.Bodies, Body{name, pose})
	return len(m.Bodies) - 1
}

// AddJoint returns the index of a new joint. Without a Mate it is closed.
func (m *Model) AddJoint(at Place, j Joint) int {
	if len(m.Joints) >= MaxJoints {
		at.Fail("the number of joints and constraints is past the limit of %d", MaxJoints)
	}
	if j.Mate == (screw.Pose{}) {
		j.Mate = j.Frame
	}
	m.Joints = append(m.Joints, j)
	return len(m.Joints) - 1
}

// AddSeries joins the parent of the first joint to the child of the last, through new bodies without names.
func (m *Model) AddSeries(at Place, joints ...Joint) {
	for k, j := range joints {
		if k > 0 {
			j.Parent = m.Joints[len(m.Joints)-1].Child
		}
		if k < len(joints)-1 {
			j.Child, j.Mate = m.AddBody(at, "", j.Frame), j.Frame
		}
		m.AddJoint(at, j)
	}
}

// Follow couples two hinges or slides, so that follower = multiplier·leader + offset.
func (m *Model) Follow(follower, leader int, multiplier, offset float64) {
	m.Couplings = append(m.Couplings, Coupling{{follower, []float64{0, -1}}, {leader, []float64{offset, multiplier}}})
}

// Shifted returns the coefficients of x ↦ a(x + by).
func Shifted(a []float64, by float64) []float64 {
	a = slices.Clone(a)
	for low := range a {
		for k := len(a) - 2; k >= low; k-- {
			a[k] += by * a[k+1]
		}
	}
	return a
}
