package mjcf

import (
	"math"
	"strings"

	"realdim/pipeline/internal/host/mechanism/attribute"
	"realdim/pipeline/internal/host/mechanism/screw"
)

const orientations = "quat axisangle euler xyaxes zaxis"

// pose returns where an element is in its parent.
func (r *reader) pose(e *element) screw.Pose {
	if _, ok := e.Attr("fromto"); ok {
		ends := attribute.Of(e, "fromto", 0, 0, 0, 0, 0, 0)
		from, to := screw.PointOf(ends), screw.PointOf(ends[3:])
		return screw.Shift(from.Add(to).Times(0.5)).Then(tilt(attribute.Direction(e, "fromto", from.Sub(to))))
	}
	way := ""
	for name := range strings.FieldsSeq(orientations) {
		if _, ok := e.Attr(name); ok && way != "" {
			e.Fail("the orientation is given twice, by %s and by %s", way, name)
		} else if ok {
			way = name
		}
	}
	return screw.Shift(attribute.Point(e, "pos")).Then(r.orientation(e, way))
}

func (r *reader) orientation(e *element, way string) screw.Pose {
	turn := screw.Identity
	switch way {
	case "quat":
		q := attribute.Of(e, way, 1, 0, 0, 0)
		turn = attribute.Quaternion(e, q[0], screw.PointOf(q[1:]))
	case "axisangle":
		a := attribute.Of(e, way, 0, 0, 0, 0)
		turn = screw.Rotation(attribute.Direction(e, "the axis", screw.PointOf(a)), r.angle*a[3])
	case "euler":
		for k, angle := range attribute.Of(e, way, 0, 0, 0) {
			letter := strings.IndexByte("xyzXYZ", r.sequence[k])
			next := screw.Rotation([]screw.Point{screw.X, screw.Y, screw.Z}[letter%3], r.angle*angle)
			if letter < 3 { // the axes turn along
				turn = turn.Then(next)
			} else {
				turn = next.Then(turn)
			}
		}
	case "xyaxes":
		a := attribute.Of(e, way, 0, 0, 0, 0, 0, 0)
		x := attribute.Direction(e, "the x axis", screw.PointOf(a))
		z := attribute.Direction(e, "the part of the y axis across the x axis", x.Cross(screw.PointOf(a[3:])))
		turn = tilt(z)
		x = screw.Turned(turn.Inverse(), x)
		turn = turn.Then(screw.Rotation(screw.Z, math.Atan2(float64(x[1]), float64(x[0]))))
	case "zaxis":
		turn = tilt(attribute.Direction(e, "the z axis", attribute.Point(e, way)))
	}
	return turn
}

// tilt returns the least turn that takes Z to the unit vector z, and for −Z the half turn about X.
func tilt(z screw.Point) screw.Pose {
	axis := screw.Z.Cross(z)
	angle := math.Atan2(screw.Norm(axis), float64(z[2]))
	if screw.Norm(axis) < 1e-10 {
		axis = screw.X
	}
	return screw.Rotation(screw.Unit(axis), angle)
}
