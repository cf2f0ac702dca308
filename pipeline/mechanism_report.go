package pipeline

import (
	"fmt"
	"slices"
	"strings"

	"realdim/pipeline/internal/host/mechanism"
	"realdim/pipeline/internal/host/mechanism/mobility"
	"realdim/pipeline/internal/host/parse/source"
)

// A Mechanism describes the model of a mechanism for which a [Result] holds.
type Mechanism struct {
	// Format is "MJCF", "URDF" or "SDF".
	Format string `json:"format"`
	// Size is the diameter of a ball around the joints, in the file's unit. Tolerance is a fraction of it.
	Size      float64 `json:"size"`
	Tolerance float64 `json:"tolerance"`
	// Gap is how far the loops are from closed, in radians or as a fraction of Size, at the pose where they come closest.
	Gap float64 `json:"gap"`
	// Gruebler is Grübler's count: the joints' freedoms, less six for each loop and one for each coupling.
	Gruebler int `json:"gruebler"`
	// Estimate is the mobility as floating point suggests it. It is not proved, and is -1 if there is none.
	Estimate int     `json:"estimate"`
	Joints   []Joint `json:"joints"`
	Loops    []Loop  `json:"loops"`
}

// A Joint is a joint of a [Mechanism], or a constraint that closes a loop as a joint would.
type Joint struct {
	Name string `json:"name"`
	// Kind is "hinge", "slide", "ball" or "free".
	Kind string `json:"kind"`
	// State is "moves", "locked" or "unknown".
	State string `json:"state"`
	// Position is the joint's value at the pose that the answer is for: an angle in radians, a length, or the
	// quaternion w, x, y, z by which a ball has turned. A free joint has a shift and then a quaternion.
	Position []float64 `json:"position"`
}

// A Loop is a closed chain of joints of a [Mechanism].
type Loop struct {
	// Kind is "planar", "spherical" or "spatial".
	Kind   string   `json:"kind"`
	Joints []string `json:"joints"`
	// Redundant counts those of its six constraints that follow, to first order, from the others and from earlier loops.
	Redundant int `json:"redundant"`
}

func describeMechanism(m *mechanism.Model, r mobility.Report, tolerance float64) *Mechanism {
	a := r.Assembly
	d := &Mechanism{
		Format: m.Format, Size: a.Size * a.Unit, Tolerance: tolerance, Gap: a.Gap,
		Gruebler: a.Freedoms() - a.Constraints(), Estimate: r.Estimate, Joints: []Joint{}, Loops: []Loop{},
	}
	for id, j := range m.Joints {
		state := r.States[id]
		if slices.Contains(a.Locked, id) {
			state = mobility.Locked
		}
		if j.Kind != mechanism.Fixed {
			d.Joints = append(d.Joints, Joint{j.Name, j.Kind.String(), state.String(), a.Positions[id]})
		}
	}
	for _, loop := range r.Loops {
		d.Loops = append(d.Loops, Loop(loop))
	}
	return d
}

// rows has a line for each joint and loop, and one for Grübler's count.
func (m *Mechanism) rows() (lines []string) {
	width := 0
	for _, j := range m.Joints {
		width = max(width, len([]rune(source.Quote(j.Name))))
	}
	for _, j := range m.Joints {
		lines = append(lines, fmt.Sprintf("%-5s %-*s  %-7s at %s", j.Kind, width, source.Quote(j.Name), j.State, strings.Trim(fmt.Sprintf("%.6g", j.Position), "[]")))
	}
	for _, loop := range m.Loops {
		lines = append(lines, fmt.Sprintf("%s loop through %s: %d of its 6 constraints are redundant", loop.Kind, source.QuoteAll(loop.Joints), loop.Redundant))
	}
	return append(lines, fmt.Sprintf("Grübler's count, which takes no constraint for redundant, is %d", m.Gruebler))
}
