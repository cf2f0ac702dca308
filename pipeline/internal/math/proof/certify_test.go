package proof

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"realdim/flint"
	"realdim/pipeline/internal/certificate"
)

// line returns a writer, and a certificate for x = 0 in the plane with one leading step.
func line(dimension, leading int) (*writer, certificate.Certificate) {
	w := &writer{refs: map[string]certificate.Ref{}}
	x := w.condition(flint.Var(2, 0), zero)
	return w, certificate.Certificate{
		Format: certificate.Format, Dimension: dimension,
		System: certificate.System{Variables: []string{"x", "y"}, Clause: certificate.Clause{Conditions: []certificate.Condition{x}}},
		Steps: certificate.Steps{
			Lower: asserting(dimension).Lower,
			Upper: certificate.Proof{{Leading: &certificate.Leading{Equations: []certificate.Ref{x.Polynomial}, Dimension: leading}}},
		},
	}
}

func TestAFalseStepIsReplacedByAnAssertion(t *testing.T) {
	w, c := line(1, 0)
	data, notes, err := w.settle(c)
	require.NoError(t, err)
	assert.NotContains(t, string(data), "leading")
	require.Len(t, notes, 2)
	assert.Contains(t, notes[0], "upper[0].leading")
	assert.Contains(t, notes[1], "only -1 <= dimension <= 2")
}

func TestEvidenceAgainstTheAnswerIsAnError(t *testing.T) {
	w, c := line(2, 1)
	_, _, err := w.settle(c)
	assert.ErrorContains(t, err, "gave the dimension 2, but it is proved to be from -1 to 1")
}

func TestAPanicOrAHangLeavesTheAssertion(t *testing.T) {
	result := "asserted"
	assert.ErrorContains(t, obtain(t.Context(), time.Minute, &result, func() string { panic("oh") }), "a bug in realdim: oh")
	assert.NoError(t, obtain(t.Context(), time.Millisecond, &result, func() string { <-t.Context().Done(); return "late" }))
	assert.Equal(t, "asserted", result)
	assert.NoError(t, obtain(t.Context(), time.Minute, &result, func() string { return "proved" }))
	assert.Equal(t, "proved", result)
}

func TestTheVerifiableRulesExist(t *testing.T) {
	var names []string
	for _, r := range rulesNamed(verifiable) {
		names = append(names, r.Name)
	}
	assert.ElementsMatch(t, verifiable, names)
}
