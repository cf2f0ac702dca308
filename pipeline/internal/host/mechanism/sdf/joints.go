package sdf

import (
	"cmp"
	"fmt"
	"strings"

	"realdim/pipeline/internal/host/mechanism"
	"realdim/pipeline/internal/host/mechanism/attribute"
	"realdim/pipeline/internal/host/mechanism/screw"
	"realdim/pipeline/internal/host/parse/source"
)

func (r *reader) joint(f *frame) {
	parent := f.end("parent")
	j := mechanism.Joint{Name: f.name, Parent: parent.Body(), Child: f.Body(), Frame: f.Pose(), Mate: f.Pose()}
	if j.Parent == j.Child {
		f.Fail("the joint %s has one link for its parent and its child", source.Quote(f.name))
	}
	// Before 1.8 the standard lets no parent be a frame. Drake's files do so for a joint that brings two frames together.
	if gap := parent.Pose().Inverse().Then(j.Mate); parent.Name == "frame" && f.Child("pose") == nil && screw.Norm(gap.W)+screw.Norm(gap.V) > 1e-12 {
		if r.minor < 8 {
			j.Frame = parent.Pose()
		} else {
			r.Notes = append(r.Notes, fmt.Sprintf("the joint %s is at its child, as the standard says, and not at its parent frame %s", source.Quote(f.name), source.Quote(parent.name)))
		}
	}
	along := func(kind mechanism.Kind, suffix string, axis screw.Point, limits *[2]float64) mechanism.Joint {
		part := j
		part.Kind, part.Name, part.Axis, part.Limits = kind, j.Name+suffix, axis, limits
		return part
	}
	hinge := func(suffix, axis string) mechanism.Joint {
		return along(mechanism.Hinge, suffix, r.axis(f, axis), limits(f.Child(axis)))
	}
	series, scalar := []mechanism.Joint{j}, true
	switch kind := attribute.Required(f.element, "type"); kind {
	case "fixed":
		scalar = false
	case "ball":
		series[0].Kind, scalar = mechanism.Ball, false
	case "revolute":
		series[0] = hinge("", "axis")
	case "continuous":
		series[0] = along(mechanism.Hinge, "", r.axis(f, "axis"), nil)
	case "prismatic":
		series[0] = along(mechanism.Slide, "", r.axis(f, "axis"), limits(f.Child("axis")))
	case "universal", "revolute2":
		attribute.Needed(f.element, "axis2")
		series = []mechanism.Joint{hinge(" (1)", "axis"), hinge(" (2)", "axis2")}
	case "planar":
		series = []mechanism.Joint{along(mechanism.Slide, " (1)", screw.X, nil), along(mechanism.Slide, " (2)", screw.Y, nil), along(mechanism.Hinge, " (3)", screw.Z, nil)}
	case "screw":
		f.Fail("%s is a screw joint, whose motion is not algebraic", source.Quote(f.name))
	default:
		f.Fail("a joint of the type %s is not supported", source.Quote(kind))
	}
	for k := 0; scalar && k < len(series); k++ {
		r.scalars[f] = append(r.scalars[f], len(r.Joints)+k)
	}
	r.AddSeries(f, series...)
}

// axis returns the direction of an axis in the joint's frame.
func (r *reader) axis(joint *frame, name string) screw.Point {
	e := attribute.Only(joint.element, name)
	if number(e, "initial_position", 0) != 0 {
		e.Child("initial_position").Fail("initial_position is not supported: move the links instead")
	}
	xyz, d, in := attribute.Only(e, "xyz"), screw.Z, joint
	if xyz != nil {
		d = attribute.Direction(xyz, "the axis", screw.PointOf(attribute.Numbers(xyz, "the axis", xyz.Text, 3, 3)))
	}
	if name := xyz.Get("expressed_in"); name != "" {
		in = joint.outer.find(xyz, name)
	} else if r.minor <= 4 || truth(joint, text(e.Child("use_parent_model_frame"))) {
		in = joint.outer
	}
	return screw.Turned(joint.Pose().Inverse().Then(in.Pose()), d)
}

func limits(axis *element) *[2]float64 {
	lower, upper := axis.Child("limit").Child("lower"), axis.Child("limit").Child("upper")
	if lower == nil || upper == nil {
		return nil
	}
	return &[2]float64{attribute.Limit(lower, "lower", lower.Text), attribute.Limit(upper, "upper", upper.Text)}
}

// constraints reads the mimics of a joint, or Drake's constraints in a model.
func (r *reader) constraints(f *frame) {
	if f.Name == "joint" {
		for k, name := range []string{"axis", "axis2"} {
			if e := f.Child(name).Child("mimic"); e != nil {
				multiplier := number(e, "multiplier", 1)
				r.mimic(f, k, e, multiplier, number(e, "offset", 0)-multiplier*number(e, "reference", 0))
			}
		}
		if e := f.Child("mimic"); e != nil {
			r.mimic(f, 0, e, attribute.Of(e, "multiplier", 1)[0], attribute.Of(e, "offset", 0)[0])
		}
		return
	}
	for _, e := range f.Children {
		j := mechanism.Joint{}
		switch {
		case e.Name == "weld_constraint":
			a, b := f.find(e, text(attribute.Needed(e, "parent"))), f.find(e, text(attribute.Needed(e, "child")))
			j = mechanism.Joint{Name: "weld " + a.name + " to " + b.name, Parent: a.Body(), Child: b.Body(), Frame: a.Pose(), Mate: b.Pose()}
		case e.Name == "ball_constraint":
			end := func(body, point string) (*frame, screw.Pose) {
				link, p := f.find(e, text(attribute.Needed(e, "ball_constraint_body_"+body))), attribute.Needed(e, "ball_constraint_p_"+point)
				return link, link.Pose().Then(screw.Shift(screw.PointOf(attribute.Numbers(p, "the point", p.Text, 3, 3))))
			}
			a, frame := end("A", "AP")
			b, mate := end("B", "BQ")
			j = mechanism.Joint{Name: "ball " + a.name + " to " + b.name, Kind: mechanism.Ball, Parent: a.Body(), Child: b.Body(), Frame: frame, Mate: mate}
		case strings.HasSuffix(e.Name, "_constraint"):
			e.Fail("%s changes the kinematics, and is not supported", source.Quote(e.Tag()))
		case strings.HasPrefix(e.Name, "linear_bushing"):
			r.Notes = append(r.Notes, "a bushing is a spring, so it closes no loop here")
			fallthrough
		default:
			continue
		}
		r.AddJoint(e, j)
	}
}

func (r *reader) mimic(follower *frame, axis int, e *element, multiplier, offset float64) {
	leader := follower.outer.find(e, attribute.Required(e, "joint"))
	other, ok := map[string]int{"axis": 0, "axis2": 1}[cmp.Or(e.Get("axis"), "axis")]
	if !ok || axis >= len(r.scalars[follower]) || other >= len(r.scalars[leader]) {
		e.Fail("a mimic couples two axes of revolute or prismatic joints")
	}
	r.Follow(r.scalars[follower][axis], r.scalars[leader][other], multiplier, offset)
}
