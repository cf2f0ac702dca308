// Package mjcf reads the kinematics of a model in MuJoCo's format.
package mjcf

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"realdim/pipeline/internal/host/mechanism"
	"realdim/pipeline/internal/host/mechanism/attribute"
	"realdim/pipeline/internal/host/mechanism/screw"
	"realdim/pipeline/internal/host/model/xmltree"
	"realdim/pipeline/internal/host/parse/source"
)

type element = xmltree.Element

type reader struct {
	*mechanism.Model
	angle    float64 // the file's unit, in radians
	sequence string  // of Euler angles
	classes  attribute.Names[*class]
	bodies   attribute.Names[int]
	joints   attribute.Names[int]
	sites    attribute.Names[site]
	tendons  attribute.Names[*element]
}

type site struct {
	body int
	pose screw.Pose
}

// Read builds the model of a document that came from path, which is "" if it came from no file.
func Read(root *element, path string) (m *mechanism.Model, err error) {
	defer source.Catch(&err, &root.Place)
	r := &reader{Model: mechanism.New("MJCF", "world"), angle: math.Pi / 180, sequence: "xyz"}
	r.classes.Kind, r.bodies.Kind, r.joints.Kind, r.sites.Kind, r.tendons.Kind = "class", "body", "joint", "site", "tendon"
	include(root, path, r.Model)
	attribute.Expanded(root)
	for _, e := range root.Children {
		if !slices.Contains(sections, e.Tag()) {
			e.Fail("%s is not a section of an MJCF model", source.Quote(e.Tag()))
		}
	}
	for _, e := range root.All("compiler") {
		r.compiler(e)
	}
	main := r.defaults(root)
	r.bodies.Define(root, "world", mechanism.World)
	for _, e := range root.All("worldbody") {
		joints, bodies := r.contents(e, scope{mechanism.World, screw.Identity, main})
		if len(joints) > 0 {
			joints[0].Fail("the world cannot have a joint")
		}
		for _, b := range bodies {
			r.body(b.element, b.scope)
		}
	}
	for _, section := range root.All("deformable") {
		for _, e := range section.All("flex") {
			e.Fail("a flex is not rigid, and is not supported")
		}
	}
	r.constraints(root, main)
	return r.Model, nil
}

var sections = strings.Fields("compiler option size statistic visual default extension custom asset worldbody deformable contact equality tendon actuator sensor keyframe")

func (r *reader) compiler(e *element) {
	r.angle = choice(e, "angle", r.angle, map[string]float64{"degree": math.Pi / 180, "radian": 1})
	if r.sequence = cmp.Or(e.Get("eulerseq"), r.sequence); len(r.sequence) != 3 || strings.Trim(r.sequence, "xyzXYZ") != "" {
		e.Fail("eulerseq needs three of the letters x, y, z, X, Y and Z")
	}
	if e.Get("coordinate") == "global" {
		e.Fail("global coordinates are not supported: save the model with MuJoCo 2.3.3 or earlier, which makes them local")
	}
}

// choice reads an attribute that is one of some words.
func choice[T any](e *element, name string, otherwise T, values map[string]T) T {
	word, given := e.Attr(name)
	value, known := values[word]
	if !given {
		return otherwise
	} else if !known {
		e.Fail("%s cannot be %s", name, source.Quote(word))
	}
	return value
}

// A scope is what an element takes from those around it.
type scope struct {
	body  int
	pose  screw.Pose
	class *class
}

// A placed joint or body waits for the body around it to be read to the end.
type placed struct {
	*element
	scope
}

// contents reads what a body or a frame holds, and returns its joints and bodies.
func (r *reader) contents(e *element, s scope) (joints, bodies []placed) {
	if name, ok := e.Attr("childclass"); ok {
		s.class = r.classes.Find(e, name)
	}
	for _, child := range e.Children {
		switch child.Tag() {
		case "body":
			bodies = append(bodies, placed{child, s})
		case "frame":
			known(child, "name childclass pos "+orientations)
			moreJoints, moreBodies := r.contents(child, scope{s.body, s.pose.Then(r.pose(child)), s.class})
			joints, bodies = append(joints, moreJoints...), append(bodies, moreBodies...)
		case "joint", "freejoint":
			joints = append(joints, placed{child, s})
		case "site":
			name := child.Get("name")
			r.sites.Define(child, name, site{s.body, s.pose.Then(r.pose(r.filled(child, s.class)))})
			r.Sites[name] = s.body
		case "geom", "inertial", "camera", "light", "plugin":
		case "replicate", "attach", "composite", "flexcomp":
			child.Fail("%s makes bodies, and is not supported: load the model in MuJoCo and save it, which writes them out", child.Name)
		default:
			child.Fail("%s cannot be in a body", source.Quote(child.Tag()))
		}
	}
	return joints, bodies
}

func (r *reader) body(e *element, outer scope) {
	known(e, "name childclass pos mocap gravcomp sleep simple user "+orientations)
	name, pose := e.Get("name"), outer.pose.Then(r.pose(e))
	body := r.AddBody(e, name, pose)
	r.bodies.Define(e, name, body)
	inner, below := r.contents(e, scope{body, pose, outer.class})
	series := []mechanism.Joint{{Frame: pose}}
	if len(inner) > 0 {
		series = nil
	}
	for k, p := range inner {
		j := r.joint(p)
		if j.Kind == mechanism.Free && len(inner) > 1 {
			p.Fail("a free joint must be the only joint of its body")
		}
		r.joints.Define(p, j.Name, len(r.Joints)+k)
		j.Name = cmp.Or(j.Name, fmt.Sprintf("joint %d of %s", k+1, cmp.Or(name, fmt.Sprintf("body %d", body))))
		series = append(series, j)
	}
	series[0].Parent, series[len(series)-1].Child = outer.body, body
	r.AddSeries(e, series...)
	for _, b := range below {
		r.body(b.element, b.scope)
	}
}

func (r *reader) joint(p placed) mechanism.Joint {
	if p.Name == "freejoint" {
		return mechanism.Joint{Name: p.Get("name"), Kind: mechanism.Free, Frame: r.Bodies[p.body].Pose}
	}
	known(p.element, "name class type group pos axis springdamper limited actuatorfrclimited solreflimit solimplimit solreffriction "+
		"solimpfriction stiffness range actuatorfrcrange actuatorgravcomp margin ref springref armature damping frictionloss user")
	e := r.filled(p.element, p.class)
	body := r.Bodies[p.body].Pose
	inBody := body.Inverse().Then(p.pose) // a frame places a joint, whose own axes stay those of the body
	j := mechanism.Joint{Name: e.Get("name"), Frame: body.Then(screw.Shift(screw.Moved(inBody, attribute.Point(e, "pos"))))}
	j.Kind = choice(e, "type", mechanism.Hinge, map[string]mechanism.Kind{
		"hinge": mechanism.Hinge, "slide": mechanism.Slide, "ball": mechanism.Ball, "free": mechanism.Free,
	})
	unit := r.angle
	if j.Kind == mechanism.Slide {
		unit = 1
	}
	if j.Kind.Freedoms() == 1 {
		j.Axis = screw.Turned(inBody, attribute.Direction(e, "the axis", screw.PointOf(attribute.Of(e, "axis", 0, 0, 1))))
		j.Value = unit * attribute.Of(e, "ref", 0)[0]
	}
	if low, high, ok := limits(e); ok && j.Kind != mechanism.Free {
		j.Limits = &[2]float64{unit * low, unit * high}
	}
	return j
}

// limits returns the range of a joint or a tendon, if it has one.
func limits(e *element) (low, high float64, limited bool) {
	if words := strings.Fields(e.Get("range")); len(words) == 2 {
		low, high = attribute.Limit(e, "range", words[0]), attribute.Limit(e, "range", words[1])
	} else if len(words) > 0 {
		e.Fail("range has %d numbers, and needs 2", len(words))
	}
	given := low != 0 || high != 0
	return low, high, choice(e, "limited", given, map[string]bool{"true": true, "false": false, "auto": given})
}

// known refuses any other attribute than these, since a misspelt one would be passed over.
func known(e *element, names string) {
	for _, a := range e.Attrs {
		if a.Name.Space == "" && !strings.Contains(" "+names+" ", " "+a.Name.Local+" ") {
			e.Fail("%s has no attribute %s", e.Name, source.Quote(a.Name.Local))
		}
	}
}
