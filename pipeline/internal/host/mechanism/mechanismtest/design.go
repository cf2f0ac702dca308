// Package mechanismtest designs mechanisms of known mobility, and writes them as a CAD program would: turned, scaled
// and rounded.
package mechanismtest

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"

	"realdim/pipeline/internal/host/mechanism"
	"realdim/pipeline/internal/host/mechanism/screw"
)

type point = screw.Point

// A Joint has a place and an axis in the world.
type Joint struct {
	Kind  mechanism.Kind
	Point point
	Axis  point
}

func hinge(p, d point) Joint { return Joint{mechanism.Hinge, p, screw.Unit(d)} }
func slide(p, d point) Joint { return Joint{mechanism.Slide, p, screw.Unit(d)} }
func ball(p point) Joint     { return Joint{mechanism.Ball, p, screw.Z} }

// pin is a hinge of a mechanism in the plane z = 0.
func pin(x, y screw.Real) Joint { return hinge(point{x, y}, screw.Z) }

// A Design is a closed mechanism. Its bodies have names, and the ground's is "world".
type Design struct {
	Joints []Joint
	Ends   [][2]string
}

// Chain joins two bodies by joints in series.
func (d *Design) Chain(from, to string, joints ...Joint) *Design {
	for k, j := range joints {
		next := fmt.Sprint("link", len(d.Joints))
		if k == len(joints)-1 {
			next = to
		}
		d.Joints, d.Ends, from = append(d.Joints, j), append(d.Ends, [2]string{from, next}), next
	}
	return d
}

func loop(joints ...Joint) *Design { return new(Design).Chain("world", "world", joints...) }

// Turned returns the design in another place and unit.
func (d *Design) Turned(r *rand.Rand) *Design {
	scale := screw.Real(math.Pow(10, 4*r.Float64()-2))
	pose := screw.Shift(anyPoint(r)).Then(screw.Quaternion(r.NormFloat64(), anyPoint(r)))
	other := &Design{Ends: d.Ends}
	for _, j := range d.Joints {
		if j.Kind == mechanism.Hinge { // any point of the axis will do
			j.Point = j.Point.Add(j.Axis.Times(screw.Real(r.Float64() / 4)))
		}
		if r.IntN(2) == 0 {
			j.Axis = j.Axis.Neg()
		}
		other.Joints = append(other.Joints, Joint{j.Kind, screw.Moved(pose, j.Point).Times(scale), screw.Turned(pose, j.Axis)})
	}
	return other
}

func anyPoint(r *rand.Rand) point {
	return screw.PointOf([]float64{2*r.Float64() - 1, 2*r.Float64() - 1, 2*r.Float64() - 1})
}

func rounded(p point, digits int) string {
	return fmt.Sprintf("%.*[2]g %.[1]*[3]g %.[1]*[4]g", digits, p[0], p[1], p[2])
}

// MJCF writes a tree, whose loops a connect closes at a ball, and otherwise a weld.
func (d *Design) MJCF(digits int) string {
	at := map[string][]int{}
	for j, ends := range d.Ends {
		at[ends[0]], at[ends[1]] = append(at[ends[0]], j), append(at[ends[1]], j)
	}
	var tree, equalities strings.Builder
	placed, written := map[string]bool{"world": true}, map[int]bool{}
	var below func(body string)
	below = func(body string) {
		for _, k := range at[body] {
			if written[k] {
				continue
			}
			j, child := d.Joints[k], d.Ends[k][0]
			if written[k] = true; child == body {
				child = d.Ends[k][1]
			}
			if placed[child] && j.Kind == mechanism.Ball {
				fmt.Fprintf(&equalities, `<connect name="j%d" body1=%q body2=%q anchor=%q/>`+"\n", k, body, child, rounded(j.Point, digits))
				continue
			} else if placed[child] {
				fmt.Fprintf(&equalities, `<weld body1="end%d" body2=%q/>`+"\n", k, child)
				child = fmt.Sprint("end", k)
			}
			placed[child] = true
			fmt.Fprintf(&tree, `<body name=%q><joint name="j%d" type="%s" pos=%q axis=%q/>`+"\n", child, k, j.Kind, rounded(j.Point, digits), rounded(j.Axis, digits))
			below(child)
			tree.WriteString("</body>")
		}
	}
	below("world")
	return "<mujoco><worldbody>\n" + tree.String() + "</worldbody>\n<equality>\n" + equalities.String() + "</equality></mujoco>\n"
}

// SDF writes every joint as it is.
func (d *Design) SDF(digits int) string {
	var text strings.Builder
	listed := map[string]bool{"world": true}
	for k, j := range d.Joints {
		ends := d.Ends[k]
		for _, body := range ends {
			if !listed[body] {
				listed[body] = true
				fmt.Fprintf(&text, "<link name=%q/>\n", body)
			}
		}
		if ends[1] == "world" {
			ends = [2]string{ends[1], ends[0]}
		}
		kind := map[mechanism.Kind]string{mechanism.Hinge: "revolute", mechanism.Slide: "prismatic", mechanism.Ball: "ball"}[j.Kind]
		fmt.Fprintf(&text, `<joint name="j%d" type=%q><parent>%s</parent><child>%s</child><pose>%s 0 0 0</pose><axis><xyz>%s</xyz></axis></joint>`+"\n",
			k, kind, ends[0], ends[1], rounded(j.Point, digits), rounded(j.Axis, digits))
	}
	return "<sdf version=\"1.9\"><model name=\"m\">\n" + text.String() + "</model></sdf>\n"
}
