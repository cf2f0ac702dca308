// Package urdf reads the kinematics of a robot in URDF. That format has only trees, so loops come from a YAML file of
// the same name, or from the extensions of Drake and Gazebo.
package urdf

import (
	"cmp"
	"slices"

	"realdim/pipeline/internal/host/mechanism"
	"realdim/pipeline/internal/host/mechanism/attribute"
	"realdim/pipeline/internal/host/mechanism/screw"
	"realdim/pipeline/internal/host/model/xmltree"
	"realdim/pipeline/internal/host/parse/source"
)

type element = xmltree.Element

type reader struct {
	*mechanism.Model
	links  attribute.Names[int]
	joints attribute.Names[int] // the last of its series, whose child is the link
}

// Read builds the model of a document that came from path, which is "" if it came from no file. The root is held still.
func Read(root *element, path string) (m *mechanism.Model, err error) {
	defer source.Catch(&err, &root.Place)
	attribute.Expanded(root)
	r := &reader{Model: mechanism.New("URDF", "")}
	r.links.Kind, r.joints.Kind = "link", "joint"
	r.tree(root)
	for _, e := range root.Children {
		switch {
		case e.Tag() == "joint" || e.Tag() == "drake:joint":
			r.mimic(e)
		case e.Tag() == "drake:ball_constraint":
			r.ballConstraint(e)
		case e.Name == "gazebo" && e.Child("joint") != nil:
			e.Child("joint").Fail("a joint for Gazebo is not supported: convert the robot to SDF, or close the loop in a YAML file")
		case e.Name == "mujoco" && e.Child("equality") != nil:
			e.Child("equality").Fail("an equality for MuJoCo is not supported in URDF: convert the robot to MJCF")
		case slices.Contains([]string{"loop_joint", "loop", "constraint", "coupling", "include", "tendon_constraint"}, e.Name):
			e.Fail("%s changes the kinematics, and is not supported", source.Quote(e.Tag()))
		}
	}
	r.loops(root, path)
	return r.Model, nil
}

// tree places the links, from the root down.
func (r *reader) tree(root *element) {
	links := root.All("link")
	if len(links) == 0 {
		root.Fail("the robot has no link")
	}
	for _, e := range links {
		name := attribute.Required(e, "name")
		r.links.Define(e, name, r.AddBody(e, name, screw.Pose{}))
	}
	if _, ok := r.links.Lookup("world"); !ok { // Drake and Gazebo let a joint name it all the same
		r.links.Define(root, "world", mechanism.World)
	}
	below, above := map[int][]*element{}, map[int]*element{}
	for _, e := range root.All("joint") {
		parent, child := r.end(e, "parent"), r.end(e, "child")
		if above[child] != nil || child == mechanism.World {
			e.Fail("the link %s has a parent already: a URDF file is a tree, and its loops go in a YAML file of the same name", source.Quote(r.Bodies[child].Name))
		}
		below[parent], above[child] = append(below[parent], e), e
	}
	queue := []int{mechanism.World}
	for k, e := range links {
		if link := k + 1; above[link] == nil {
			if len(queue) > 1 || len(below[mechanism.World]) > 0 {
				e.Fail("no joint leads to the link %s, and the robot has another root", source.Quote(e.Get("name")))
			}
			r.Bodies[link].Pose, queue = screw.Identity, append(queue, link)
			r.AddJoint(e, mechanism.Joint{Child: link, Frame: screw.Identity})
		}
	}
	for ; len(queue) > 0; queue = queue[1:] {
		for _, e := range below[queue[0]] {
			r.joint(e)
			queue = append(queue, r.end(e, "child"))
		}
	}
	for k := range links {
		if r.Bodies[k+1].Pose == (screw.Pose{}) {
			above[k+1].Fail("the joints form a cycle: a URDF file is a tree, and its loops go in a YAML file of the same name")
		}
	}
}

func (r *reader) end(joint *element, which string) int {
	e := attribute.Needed(joint, which)
	return r.links.Find(e, attribute.Required(e, "link"))
}

func (r *reader) joint(e *element) {
	name, origin := attribute.Required(e, "name"), attribute.Only(e, "origin")
	j := mechanism.Joint{Name: name, Parent: r.end(e, "parent"), Child: r.end(e, "child")}
	turn := screw.RollPitchYaw(attribute.Point(origin, "rpy"))
	if _, ok := origin.Attr("quat_xyzw"); ok {
		q := attribute.Of(origin, "quat_xyzw", 0, 0, 0, 1)
		turn = attribute.Quaternion(origin, q[3], screw.PointOf(q))
	}
	j.Frame = r.Bodies[j.Parent].Pose.Then(screw.Shift(attribute.Point(origin, "xyz"))).Then(turn)
	r.Bodies[j.Child].Pose = j.Frame
	along := func(kind mechanism.Kind, suffix string, axis screw.Point) mechanism.Joint {
		part := j
		part.Kind, part.Name, part.Axis = kind, name+suffix, axis
		return part
	}
	series := []mechanism.Joint{j}
	switch kind := attribute.Required(e, "type"); kind {
	case "fixed":
	case "continuous":
		series[0] = along(mechanism.Hinge, "", axis(e))
	case "revolute":
		j.Limits = limits(e)
		series[0] = along(mechanism.Hinge, "", axis(e))
	case "prismatic":
		j.Limits = limits(e)
		series[0] = along(mechanism.Slide, "", axis(e))
	case "spherical", "ball":
		series[0].Kind = mechanism.Ball
	case "floating":
		series[0].Kind = mechanism.Free
	case "universal":
		series = []mechanism.Joint{along(mechanism.Hinge, " (1)", screw.X), along(mechanism.Hinge, " (2)", screw.Y)}
	case "planar":
		normal := axis(e)
		first := screw.Across(normal)
		series = []mechanism.Joint{along(mechanism.Slide, " (1)", first), along(mechanism.Slide, " (2)", normal.Cross(first)), along(mechanism.Hinge, " (3)", normal)}
	case "screw":
		e.Fail("%s is a screw joint, whose motion is not algebraic", source.Quote(name))
	default:
		e.Fail("a joint of the type %s is not supported", source.Quote(kind))
	}
	r.AddSeries(e, series...)
	r.joints.Define(e, name, len(r.Joints)-1)
}

func axis(joint *element) screw.Point {
	e := attribute.Only(joint, "axis")
	return attribute.Direction(cmp.Or(e, joint), "the axis", screw.PointOf(attribute.Of(e, "xyz", 1, 0, 0)))
}

// limits takes only those that are written. By the standard they are 0 otherwise, but exporters mean that there are none.
func limits(joint *element) *[2]float64 {
	e := attribute.Only(joint, "limit")
	if e.Get("lower") == "" || e.Get("upper") == "" {
		return nil
	}
	return &[2]float64{attribute.Limit(e, "lower", e.Get("lower")), attribute.Limit(e, "upper", e.Get("upper"))}
}

func (r *reader) mimic(joint *element) {
	e := attribute.Only(joint, "mimic")
	if e == nil || joint.Get("type") == "fixed" {
		return
	}
	var pair [2]int
	for k, name := range []string{joint.Get("name"), attribute.Required(e, "joint")} {
		if pair[k] = r.joints.Find(e, name); r.Joints[pair[k]].Kind.Freedoms() != 1 || r.Joints[pair[k]].Name != name {
			e.Fail("the joint %s is not revolute or prismatic, so it cannot be coupled", source.Quote(name))
		}
	}
	r.Follow(pair[0], pair[1], attribute.Of(e, "multiplier", 1)[0], attribute.Of(e, "offset", 0)[0])
}

func (r *reader) ballConstraint(e *element) {
	end := func(body, point string) (int, screw.Pose) {
		named := attribute.Needed(e, "ball_constraint_body_"+body)
		link := r.links.Find(named, attribute.Required(named, "name"))
		return link, r.Bodies[link].Pose.Then(screw.Shift(attribute.Point(attribute.Needed(e, "ball_constraint_p_"+point), "value")))
	}
	j := mechanism.Joint{Kind: mechanism.Ball}
	j.Parent, j.Frame = end("A", "AP")
	j.Child, j.Mate = end("B", "BQ")
	j.Name = "ball " + r.Bodies[j.Parent].Name + " to " + r.Bodies[j.Child].Name
	r.AddJoint(e, j)
}
