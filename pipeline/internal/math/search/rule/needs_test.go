package rule_test

import (
	"math/big"
	"testing"

	"github.com/stretchr/testify/assert"

	"realdim/flint"
	"realdim/pipeline/internal/math/search/rule"
	"realdim/pipeline/internal/math/sets/semialgebraic"
)

func zeros(texts ...string) semialgebraic.Set {
	return semialgebraic.Set{Names: []string{"x", "y", "z"}}.Zeros(flint.MustParse("x,y,z", texts...)...)
}

func TestADerivedConstraintNeedsThoseThatWereUsed(t *testing.T) {
	S := zeros("x^2+y^2", "z-1", "x*z")
	step := rule.Same(zeros("x", "y", "2-2*z", "x*z")).Using(S.Equations[0])
	assert.Equal(t, []int{1}, step.Needs(S, [][]int{{2}}, false))
	assert.Equal(t, []int{0, 2}, step.Needs(S, [][]int{{1, 3}}, false))
	assert.Equal(t, []int{0, 1, 2}, rule.Empty().Needs(S, nil, false))
	assert.Equal(t, []int{1}, rule.Empty().Using(S.Equations[1]).Needs(S, nil, false))
}

func TestAChartLeavesSomeVariablesAlone(t *testing.T) {
	S := zeros("2*y-x^2", "y-z", "x*z-1")
	φ := flint.Map{M: 2, Images: flint.MustParse("x,z", "2*x", "x^2", "2*z"), Denominator: big.NewInt(2)}
	step := rule.Transport(S.WithEquations(S.Equations[1:]).Pull(φ, []string{"x", "z"}), φ, 0).Using(S.Equations[0])
	assert.Equal(t, rule.OneToOne, step.Map)
	assert.Equal(t, []int{0, 2}, step.Pieces[0].Alone())
	assert.Equal(t, []int{0, 2}, step.Needs(S, [][]int{{1}}, false))
}
