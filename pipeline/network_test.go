package pipeline_test

import (
	"math/big"
	"os"
	"regexp"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"realdim/pipeline"
)

// bistableSwitch returns the manual's model.
func bistableSwitch(t *testing.T) []byte {
	page, err := os.ReadFile("../docs/reactions.md")
	require.NoError(t, err)
	return regexp.MustCompile(`(?s)<sbml.*</sbml>`).Find(page)
}

func TestSteadyStatesOfANetwork(t *testing.T) {
	var pool pipeline.Pool
	defer pool.Close()
	for name, c := range map[string]struct {
		in        pipeline.Input
		opts      pipeline.Options
		want      int
		variables []string
		refusal   string
	}{
		"as it is":        {variables: []string{"S", "P"}},
		"free totals":     {in: pipeline.Input{FreeTotals: true}, want: 1, variables: []string{"S", "P"}},
		"a rate":          {in: pipeline.Input{Expressions: []string{"decay > total_S"}}, want: -1, variables: []string{"S", "P"}},
		"more variables":  {in: pipeline.Input{Variables: []string{"k, u"}, Expressions: []string{"u = k*S"}}, want: 1, variables: []string{"S", "P", "k", "u"}},
		"a parameter":     {in: pipeline.Input{Expressions: []string{"k > 5"}}, opts: pipeline.Options{Parameter: "k"}, want: 1, variables: []string{"S", "P", "k"}},
		"an unknown name": {opts: pipeline.Options{Parameter: "total"}, refusal: `whose totals are "total_S"`},
		"a tolerance":     {opts: pipeline.Options{Tolerance: big.NewRat(1, 1000)}, refusal: "a tolerance is not for a reaction network"},
		"a certificate":   {opts: pipeline.Options{Certificate: true}, refusal: "does not read SBML"},
	} {
		c.in.Text, c.opts.Pool = bistableSwitch(t), &pool
		s, err := pipeline.Parse(c.in)
		require.NoError(t, err, name)
		r, err := pipeline.Dimension(t.Context(), s, c.opts)
		if c.refusal != "" {
			assert.ErrorIs(t, err, pipeline.ErrInput, name)
			assert.ErrorContains(t, err, c.refusal, name)
			continue
		}
		require.NoError(t, err, name)
		assert.Equal(t, c.want, r.Dimension, name)
		assert.Equal(t, c.variables, r.Variables, name)
	}
}

func TestAFaultInANetworkHasItsPlace(t *testing.T) {
	text := regexp.MustCompile(`<ci>k</ci>`).ReplaceAll(bistableSwitch(t), []byte("<ci>K</ci>"))
	_, err := pipeline.Parse(pipeline.Input{Name: "switch.xml", Text: text})
	var fault *pipeline.ParseError
	require.ErrorAs(t, err, &fault)
	assert.Equal(t, pipeline.ParseError{File: "switch.xml", Line: 14, Column: 53, Message: `the reaction "activation" uses "K", which the model does not declare`}, *fault)
}
