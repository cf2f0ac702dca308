package cells

import (
	"context"
	"math/big"
	"testing"

	"github.com/stretchr/testify/assert"

	"realdim/flint"
)

// A wrong order of vanishing spoils an answer only several variables further up, so these tests look at one line.

// sampleAt returns a sample with integer coordinates, taken as sectors.
func sampleAt(t *table, x ...int64) *sample {
	s := &sample{point: &point{effort: t.effort, level: -1}}
	for _, value := range x {
		s = &sample{point: s.above(rational(big.NewRat(value, 1))), line: t.lineAbove(s.point), parent: s, sectors: s.sectors + 1}
	}
	return s
}

func tableOf(variables string, texts ...string) (t *table, P []*poly) {
	t = newTable(&effort{ctx: context.Background(), room: mostWords})
	for _, f := range flint.MustParse(variables, texts...) {
		P = append(P, t.intern(f.Normal()))
	}
	return t, P
}

// Above y = z = 0 the polynomial vanishes. Its order is 2 where w = x, and 1 elsewhere.
func TestTheOrderOnALineOfZeros(t *testing.T) {
	table, P := tableOf("x,y,z,w", "y*(w-x)+z^2", "w-x", "y", "x*y-z^2")
	s := sampleAt(table, 0, 0, 0, 1)

	signs := s.around(reason{polys: P[:1]}, false)
	assert.Nil(t, signs.low.root)
	assert.ElementsMatch(t, P[2:], s.line.project(signs))

	orders := s.around(reason{polys: P[:1], projected: true}, false)
	assert.Same(t, P[1], orders.low.poly)
}

// On y = z = 0 the second polynomial vanishes. Its order is 2 where x = 0, which its resultant with z does not show.
func TestTheOrderOnASection(t *testing.T) {
	table, P := tableOf("x,y,z", "z", "y^2+x*z", "y", "x")
	s := sampleAt(table, 1, 0, 0)
	assert.ElementsMatch(t, P[2:3], distinct(s.line.project(s.around(reason{polys: P[:2]}, false))))
	assert.ElementsMatch(t, P[2:], distinct(s.line.project(s.around(reason{polys: P[:2], projected: true}, false))))
}
