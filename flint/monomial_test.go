package flint

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestArithmeticOfMonomials(t *testing.T) {
	m := func(text string) Monomial { return MustParse("x,y,z", text)[0].LeadingMonomial() }
	assert.Equal(t, m("x^3*y*z"), m("x*z").Times(m("x^2*y")))
	assert.Equal(t, m("x^2*y*z"), m("x*z").LCM(m("x^2*y")))
	assert.Equal(t, m("x*z"), m("x^3*y*z").Over(m("x^2*y")))
	assert.True(t, m("x*z").Divides(m("x^3*y*z")))
	assert.False(t, m("x*z^2").Divides(m("x^3*y*z")))
	assert.False(t, m("y").Divides(m("x*z")))
}
