package proof

import (
	"context"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"realdim/flint"
	"realdim/pipeline/internal/certificate"
	"realdim/pipeline/internal/math/algebra/solve"
	"realdim/pipeline/internal/math/proof/draft"
	"realdim/pipeline/internal/math/run/budget"
	"realdim/pipeline/internal/math/sets/semialgebraic"
)

// line returns a certificate for x = 0 in the plane with one leading step, and its table.
func line(dimension, leading int) (*draft.Table, certificate.Certificate) {
	D, x := draft.New(context.Background(), solve.Solver{}, new(draft.Table), 2), []*flint.Poly{flint.Var(2, 0)}
	return D.Table, certificate.Certificate{
		Format: certificate.Format, Dimension: dimension,
		System: certificate.System{Variables: []string{"x", "y"}, Clause: D.Clause(semialgebraic.Clause{Equations: x})},
		Steps: certificate.Steps{
			Lower: asserting(dimension).Lower,
			Upper: certificate.Proof{{Leading: &certificate.Leading{Equations: D.Refs(x), Dimension: leading}}},
		},
	}
}

func TestAFalseStepIsReplacedByAnAssertion(t *testing.T) {
	data, notes, err := settle(line(1, 0))
	require.NoError(t, err)
	assert.NotContains(t, string(data), "leading")
	require.Len(t, notes, 2)
	assert.Contains(t, notes[0], "upper[0].leading")
	assert.Contains(t, notes[1], "only -1 <= dimension <= 2")
}

func TestEvidenceAgainstTheAnswerIsAnError(t *testing.T) {
	_, _, err := settle(line(2, 1))
	assert.ErrorContains(t, err, "gave the dimension 2, but it is proved to be from -1 to 1")
}

func TestAPanicOrAHangLeavesTheAssertion(t *testing.T) {
	result := "asserted"
	assert.ErrorContains(t, obtain(t.Context(), 0, budget.Limit{}, &result, func(context.Context) string { panic("oh") }), "a bug in realdim: oh")
	soon := time.Now().Add(time.Millisecond).UnixNano()
	assert.NoError(t, obtain(t.Context(), soon, budget.Limit{}, &result, func(context.Context) string { <-t.Context().Done(); return "late" }))
	assert.Equal(t, "asserted", result)
	assert.NoError(t, obtain(t.Context(), 0, budget.Limit{}, &result, func(context.Context) string { return "proved" }))
	assert.Equal(t, "proved", result)
}
