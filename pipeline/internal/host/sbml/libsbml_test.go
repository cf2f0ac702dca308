package sbml

import (
	"bytes"
	"cmp"
	"encoding/json"
	"math"
	"os"
	"os/exec"
	"testing"

	"github.com/stretchr/testify/require"

	"realdim/pipeline/internal/host/parse/enclose"
	"realdim/pipeline/internal/host/parse/syntax"
)

// libSBML returns a Python that has it. Without one the test is skipped, or fails in CI.
func libSBML(t *testing.T) string {
	for _, python := range []string{"/usr/bin/python3", "python3"} {
		if exec.Command(python, "-c", "import libsbml").Run() == nil {
			return python
		}
	}
	require.NotEqual(t, "true", os.Getenv("CI"), "python3-sbml5 is not installed")
	t.Skip("python3-sbml5 is not installed")
	return ""
}

func middle(t *testing.T, x enclose.Interval) float64 {
	require.True(t, x.Bounded())
	low, _ := x.Ends(100)
	f, _ := low.Float64()
	return f
}

// At the initial state, the species, the rates and the equations of motion have the values that libSBML gives them.
func TestAgreesWithLibSBML(t *testing.T) {
	script := exec.Command(libSBML(t), "testdata/libsbml_models.py", cmp.Or(os.Getenv("REALDIM_TEST_SBML"), "40"))
	script.Stderr = os.Stderr
	out, err := script.Output()
	require.NoError(t, err)
	require.NotEmpty(t, out)
	for line := range bytes.Lines(out) {
		var want struct {
			Text            string
			Values, Changes map[string]float64
		}
		require.NoError(t, json.Unmarshal(line, &want))
		m, err := Read("model.xml", []byte(want.Text))
		require.NoError(t, err, want.Text)
		set := &SteadyStates{Tree: &syntax.Tree{}, variables: map[*symbol]int{}}
		b := &builder{evaluator: newEvaluator(m, set.Tree, set.variables), set: set}
		b.chooseVariables(nil)
		require.Len(t, set.states, len(want.Changes), want.Text)

		var state []enclose.Interval
		for _, s := range set.states {
			f := b.valueOf(s, true)
			state = append(state, enclose.NewBox(b.Tree, nil).Term(f))
		}
		box := enclose.NewBox(b.Tree, state)
		for id, value := range want.Values {
			require.InEpsilon(t, value, middle(t, box.Term(b.valueOf(m.byID[id], false))), 1e-9, "%s in %s", id, want.Text)
		}
		for i, row := range b.motion() {
			change, size := 0.0, 1.0
			for j, c := range row {
				term := middle(t, enclose.Number(c).Mul(box.Term(b.fluxes[j].term)))
				change, size = change+term, size+math.Abs(term)
			}
			require.InDelta(t, want.Changes[set.states[i].id], change, 1e-9*size, "%s in %s", set.states[i].id, want.Text)
		}
	}
}
