// Package sdf reads the kinematics of a model or a world in SDFormat, with Drake's constraints.
package sdf

import (
	"fmt"
	"strings"

	"realdim/pipeline/internal/host/mechanism"
	"realdim/pipeline/internal/host/mechanism/attribute"
	"realdim/pipeline/internal/host/mechanism/screw"
	"realdim/pipeline/internal/host/model/xmltree"
	"realdim/pipeline/internal/host/parse/source"
)

type element = xmltree.Element

const maxNesting = 16 // of models

type reader struct {
	*mechanism.Model
	minor   int // of the version, which is 1.minor
	frames  []*frame
	scalars map[*frame][]int // the hinge or slide of each axis of a joint
}

// Read builds the model of a document. If no joint holds it to the world, its first link is held still.
func Read(root *element, _ string) (m *mechanism.Model, err error) {
	defer source.Catch(&err, &root.Place)
	attribute.Expanded(root)
	r := &reader{Model: mechanism.New("SDF", "world"), scalars: map[*frame][]int{}}
	if _, err := fmt.Sscanf(attribute.Required(root, "version"), "1.%d", &r.minor); err != nil {
		root.Fail("the version %s is not supported", source.Quote(root.Get("version")))
	}
	world := &frame{element: root}
	if e := attribute.Only(root, "world"); e != nil {
		world.element = e
	}
	world.pose, world.body = lazy[screw.Pose]{screw.Identity, true, true}, lazy[int]{mechanism.World, true, true}
	if r.collect(world, "", 0); len(r.Bodies) == 1 {
		root.Fail("there is no model with a link")
	}
	for _, f := range r.frames {
		switch pose, body := f.Pose(), f.Body(); f.Name {
		case "link":
			r.Bodies[body].Pose = pose
		case "frame", "model":
			r.Sites[f.name] = body
		}
	}
	for _, f := range r.frames {
		if f.Name == "joint" {
			r.joint(f)
		}
	}
	for _, f := range append(r.frames, world) {
		r.constraints(f)
	}
	r.ground(root)
	return r.Model, nil
}

// collect lists the frames of a model or the world.
func (r *reader) collect(model *frame, prefix string, depth int) {
	if depth > maxNesting {
		model.Fail("the nesting of models is past the limit of %d", maxNesting)
	}
	model.names = map[string]*frame{}
	for _, e := range model.Children {
		switch e.Name {
		case "include", "population", "state":
			e.Fail("%s is not supported: write the models out, as \"gz sdf -p\" does", e.Name)
		case "link", "joint", "frame", "model":
		default:
			continue
		}
		if len(r.frames) > mechanism.MaxBodies+mechanism.MaxJoints {
			e.Fail("the number of frames is past the limit of %d", mechanism.MaxBodies+mechanism.MaxJoints)
		}
		name := attribute.Required(e, "name")
		f := &frame{element: e, name: prefix + name, outer: model}
		// Before 1.7 a joint may have a link's name, which then means the link.
		if other := model.names[name]; other != nil && (r.minor >= 7 || other.Name == e.Name) {
			e.Fail("there is already a %s named %s", other.Name, source.Quote(name))
		} else if other == nil || e.Name == "link" {
			model.names[name] = f
		}
		model.parts, r.frames = append(model.parts, f), append(r.frames, f)
		switch {
		case e.Name == "link":
			f.body = lazy[int]{r.AddBody(e, f.name, screw.Identity), true, true}
		case e.Name == "model" && depth == 0 && len(model.All("model")) == 1:
			r.collect(f, "", 1)
		case e.Name == "model":
			r.collect(f, f.name+"::", depth+1)
		}
	}
}

func text(e *element) string {
	if e == nil {
		return ""
	}
	return strings.TrimSpace(e.Text)
}

// number reads the text of a child, if there is one.
func number(e *element, name string, otherwise float64) float64 {
	if child := attribute.Only(e, name); child != nil {
		return attribute.Numbers(child, name, child.Text, 1, 1)[0]
	}
	return otherwise
}

// ground fixes the links of static models. It frees each group of links that nothing holds, unless no link at all is
// held: then the first is.
func (r *reader) ground(root *element) {
	for _, f := range r.frames {
		for model := f.outer; f.Name == "link" && model != nil; model = model.outer {
			if e := model.Child("static"); e != nil && truth(e, e.Text) {
				r.AddJoint(e, mechanism.Joint{Child: f.Body(), Frame: f.Pose()})
				break
			}
		}
		if e := f.Child("static"); f.Name == "model" && e != nil && truth(e, e.Text) {
			r.Notes = append(r.Notes, fmt.Sprintf("the model %s is static, so its links are fixed", source.Quote(f.name)))
		}
	}
	groups := mechanism.NewClasses(len(r.Bodies))
	held := false
	for _, j := range r.Joints {
		groups.Join(j.Parent, j.Child)
		held = held || j.Parent == mechanism.World || j.Child == mechanism.World
	}
	for _, f := range r.frames {
		if body := f.Body(); (f.Name == "model" || f.Name == "link") && groups.Join(mechanism.World, body) {
			name := r.Bodies[body].Name
			j := mechanism.Joint{Name: "free " + name, Kind: mechanism.Free, Child: body, Frame: r.Bodies[body].Pose}
			if !held {
				j.Kind, held = mechanism.Fixed, true
				r.Notes = append(r.Notes, fmt.Sprintf("no joint holds the model to the world, so the link %s is held still; to float adds 6", source.Quote(name)))
			}
			r.AddJoint(root, j)
		}
	}
}
