package semialgebraic

import (
	"math/big"
	"testing"

	"github.com/stretchr/testify/assert"

	"realdim/flint"
	"realdim/pipeline/internal/wire/system"
)

func condition(text string, relation system.Relation) Clause {
	return Condition(flint.MustParse("x,y", text)[0], relation)
}

func point(coordinates ...int64) (x []*big.Rat) {
	for _, c := range coordinates {
		x = append(x, big.NewRat(c, 1))
	}
	return x
}

// example is x ≥ 0 and (y = 1 or y > x).
func example() Set {
	choice := Clause{Choices: []Choice{{condition("y-1", system.Zero), condition("y-x", system.Positive)}}}
	return Set{Names: []string{"x", "y"}, Clause: condition("x", system.NonNegative).And(choice)}
}

func TestContains(t *testing.T) {
	S := example()
	assert.True(t, S.Contains(point(0, 1)))
	assert.True(t, S.Contains(point(5, 1)))
	assert.True(t, S.Contains(point(2, 3)))
	assert.False(t, S.Contains(point(2, 2)))
	assert.False(t, S.Contains(point(-1, 1)))
	assert.True(t, Clause{}.Contains(nil))
	assert.False(t, Clause{Choices: []Choice{{}}}.Contains(nil))
}

func TestPullIsThePreimage(t *testing.T) {
	S := example()
	φ := flint.Map{M: 2, Images: flint.MustParse("x,y", "y-x", "-2*x"), Denominator: big.NewInt(2)}
	for x := range int64(7) {
		for y := range int64(7) {
			p := point(x-3, y-3)
			assert.Equal(t, S.Contains(φ.At(p)), S.Pull(φ, S.Names).Contains(p), p)
		}
	}
}

func TestASetDoesNotChange(t *testing.T) {
	S := example()
	S.Equations = make([]*flint.Poly, 0, 4)
	first, second := S.Adjoin(flint.Var(2, 0)), S.Adjoin(flint.Var(2, 1))
	assert.Empty(t, S.Equations)
	assert.False(t, first.Equations[0].Equal(second.Equations[0]))
}

func TestSlackVariables(t *testing.T) {
	S := Set{Names: []string{"x", "y"}, Clause: condition("x", system.NonNegative).And(condition("y", system.Positive)).And(condition("x-y", system.NonZero))}
	assert.Equal(t, formats(flint.MustParse("x,y,a,b,c", "x-a^2", "y*b^2-1", "(x-y)*c-1")), formats(S.Algebraic(false).Equations))
	assert.Equal(t, formats(flint.MustParse("x,y,a,b,c,d", "x-a^2", "y-b^2", "(x-y)*c-1", "b*d-1")), formats(S.Algebraic(true).Equations))
	assert.True(t, S.Compact().IsAlgebraic())
	assert.Less(t, S.Compact().N(), S.Algebraic(false).N())
}

func formats(F []*flint.Poly) (texts []string) {
	for _, f := range F {
		texts = append(texts, f.Format(flint.Names("x", f.N())))
	}
	return texts
}
