package mechanism_test

import (
	"bytes"
	"encoding/json"
	"math"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"realdim/pipeline/internal/host/mechanism"
	"realdim/pipeline/internal/host/mechanism/screw"
)

// A sample is a model with MuJoCo's poses of its bodies, and residuals of its equalities, at some values of its joints.
type sample struct {
	Text                       string
	Joints, Bodies, Equalities map[string][]float64
}

// The stored samples are the output of "mujoco_poses.py 1 24" with MuJoCo 3.12.0. If REALDIM_TEST_MUJOCO names a Python
// that has MuJoCo, the test draws many more.
func TestReadersAgreeWithMuJoCo(t *testing.T) {
	lines, err := os.ReadFile("testdata/mujoco_poses.jsonl")
	if python := os.Getenv("REALDIM_TEST_MUJOCO"); python != "" {
		lines, err = exec.CommandContext(t.Context(), python, "testdata/mujoco_poses.py", "2", "1000").Output()
	}
	require.NoError(t, err)
	require.NotEmpty(t, lines)
	for line := range bytes.Lines(lines) {
		var s sample
		require.NoError(t, json.Unmarshal(line, &s))
		m, err := read("model", s.Text)
		require.NoError(t, err, s.Text)
		moved := s.displacements(m)
		for name, want := range s.Bodies {
			b := slices.IndexFunc(m.Bodies, func(b mechanism.Body) bool { return b.Name == name })
			miss := poseOf(want).Inverse().Then(moved[b]).Then(m.Bodies[b].Pose)
			require.Less(t, screw.Norm(miss.W)+screw.Norm(miss.V), 1e-7, "%s in %s", name, s.Text)
		}
		s.compareEqualities(t, m, moved)
	}
}

func poseOf(x []float64) screw.Pose {
	return screw.Shift(screw.PointOf(x)).Then(screw.Quaternion(x[3], screw.PointOf(x[4:])))
}

// displacements follows the tree, whose joints come before those that close loops.
func (s sample) displacements(m *mechanism.Model) map[int]screw.Pose {
	moved := map[int]screw.Pose{mechanism.World: screw.Identity}
	for _, j := range m.Joints {
		if _, closes := moved[j.Child]; closes {
			continue
		}
		q, motion := s.Joints[j.Name], screw.Identity
		switch j.Kind {
		case mechanism.Hinge:
			motion = screw.Rotation(j.Axis, q[0]-j.Value)
		case mechanism.Slide:
			motion = screw.Exp(screw.Twist{V: j.Axis}, q[0]-j.Value)
		case mechanism.Ball:
			motion = screw.Quaternion(q[0], screw.PointOf(q[1:]))
		case mechanism.Free:
			motion = j.Frame.Inverse().Then(poseOf(q))
		}
		moved[j.Child] = moved[j.Parent].Then(j.Frame).Then(motion).Then(j.Mate.Inverse())
	}
	return moved
}

func (s sample) compareEqualities(t *testing.T, m *mechanism.Model, moved map[int]screw.Pose) {
	couplings := m.Couplings
	for _, name := range []string{"e0", "e1", "e2"} {
		want := s.Equalities[name]
		if k := slices.IndexFunc(m.Joints, func(j mechanism.Joint) bool { return j.Name == name }); k >= 0 && len(want) > 0 {
			j := m.Joints[k]
			a, b := moved[j.Parent].Then(j.Frame), moved[j.Child].Then(j.Mate)
			require.Less(t, screw.Norm(screw.Origin(a).Sub(screw.Origin(b)).Sub(screw.PointOf(want))), 1e-7, "%s in %s", name, s.Text)
			if assert.Len(t, want, 6-j.Kind.Freedoms()) && j.Kind == mechanism.Fixed {
				require.InDelta(t, screw.Norm(screw.PointOf(want[3:])), screw.Norm(a.Inverse().Then(b).W), 1e-7, "%s in %s", name, s.Text)
			}
		} else if k < 0 && strings.Contains(s.Text, `name="`+name+`"`) {
			sum := 0.0
			for _, term := range couplings[0] {
				sum += mechanism.Shifted(term.Coefficients, s.Joints[m.Joints[term.Joint].Name][0])[0]
			}
			couplings = couplings[1:]
			require.InDelta(t, want[0], -sum, 1e-7*max(1, math.Abs(sum)), "%s in %s", name, s.Text)
		}
	}
}
