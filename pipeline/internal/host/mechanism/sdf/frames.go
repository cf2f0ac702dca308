package sdf

import (
	"cmp"
	"math"
	"strings"

	"realdim/pipeline/internal/host/mechanism"
	"realdim/pipeline/internal/host/mechanism/attribute"
	"realdim/pipeline/internal/host/mechanism/screw"
	"realdim/pipeline/internal/host/parse/source"
)

// A frame is that of the world, a model, a link, a joint or an element "frame". Frames refer to each other in any
// order, so a frame's pose and body are found when they are first asked for.
type frame struct {
	*element
	name  string // with those of the models around it
	outer *frame // the model that holds it, or the world
	// A model or the world has the frames in it, by name and in order.
	names map[string]*frame
	parts []*frame

	pose lazy[screw.Pose]
	body lazy[int]
}

type lazy[T any] struct {
	value         T
	started, done bool
}

func (l *lazy[T]) get(f *frame, what string, find func() T) T {
	if !l.done {
		if l.started {
			f.Fail("the %s of %s depends on itself", what, source.Quote(f.name))
		}
		l.started = true
		l.value, l.done = find(), true
	}
	return l.value
}

// find returns the frame that a name means in this model.
func (model *frame) find(at mechanism.Place, name string) *frame {
	f := model
	if name == "world" && model.names[name] == nil {
		for f.outer != nil {
			f = f.outer
		}
		return f
	}
	for part := range strings.SplitSeq(name, "::") {
		if whole := f.names[name]; whole != nil {
			return whole
		} else if part != "__model__" {
			if f = f.names[part]; f == nil {
				at.Fail("there is no link or frame named %s", source.Quote(name))
			}
		}
	}
	return f
}

// end returns the parent or the child of a joint.
func (f *frame) end(which string) *frame {
	e := attribute.Needed(f.element, which)
	return f.outer.find(e, strings.TrimSpace(e.Text))
}

// base returns the frame from which the pose is measured, unless it names another.
func (f *frame) base() *frame {
	if f.Name == "joint" {
		return f.end("child")
	} else if to := f.Get("attached_to"); f.Name == "frame" && to != "" {
		return f.outer.find(f, to)
	}
	return f.outer
}

// Pose returns where the frame is in the world.
func (f *frame) Pose() screw.Pose {
	return f.pose.get(f, "pose", func() screw.Pose {
		e, base := attribute.Only(f.element, "pose"), f.base()
		if name := cmp.Or(e.Get("relative_to"), e.Get("frame")); name != "" {
			base = f.outer.find(e, name)
		}
		pose := base.Pose().Then(relative(e))
		if name := f.Get("placement_frame"); name != "" {
			return pose.Then(f.within(f.find(f, name)).Inverse())
		}
		return pose
	})
}

// within returns the pose of one of a model's frames in the model, whose own pose is being found.
func (model *frame) within(f *frame) screw.Pose {
	var forget func(*frame)
	forget = func(m *frame) {
		for _, part := range m.parts {
			part.pose = lazy[screw.Pose]{}
			forget(part)
		}
	}
	model.pose.value, model.pose.done = screw.Identity, true
	defer forget(model)
	return f.Pose()
}

// Body returns the link to which the frame is fixed.
func (f *frame) Body() int {
	return f.body.get(f, "attachment", func() int {
		if f.Name != "model" {
			return f.base().Body()
		}
		if name := f.Get("canonical_link"); name != "" {
			return f.find(f, name).Body()
		}
		for _, kind := range []string{"link", "model"} {
			for _, part := range f.parts {
				if part.Name == kind {
					return part.Body()
				}
			}
		}
		return mechanism.World
	})
}

// relative reads a pose, which may be nil or empty.
func relative(e *element) screw.Pose {
	if e == nil || strings.TrimSpace(e.Text) == "" {
		return screw.Identity
	}
	switch format := cmp.Or(e.Get("rotation_format"), "euler_rpy"); format {
	case "quat_xyzw":
		x := attribute.Numbers(e, "the pose", e.Text, 7, 7)
		return screw.Shift(screw.PointOf(x)).Then(attribute.Quaternion(e, x[6], screw.PointOf(x[3:])))
	case "euler_rpy":
	default:
		e.Fail("rotation_format cannot be %s", source.Quote(format))
	}
	x := attribute.Numbers(e, "the pose", e.Text, 6, 6)
	angles := screw.PointOf(x[3:])
	if truth(e, e.Get("degrees")) {
		angles = angles.Times(math.Pi / 180)
	}
	return screw.Shift(screw.PointOf(x)).Then(screw.RollPitchYaw(angles))
}

func truth(at mechanism.Place, word string) bool {
	value, ok := map[string]bool{"": false, "0": false, "false": false, "1": true, "true": true}[strings.ToLower(strings.TrimSpace(word))]
	if !ok {
		at.Fail("%s is neither true nor false", source.Quote(word))
	}
	return value
}
