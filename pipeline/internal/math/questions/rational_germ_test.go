package questions

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"realdim/pipeline/internal/host/parse/lower"
)

// A germ keeps its dimension when it is moved or turned to an irrational point.
func TestMovedGerms(t *testing.T) {
	r := typist{rand.New(rand.NewPCG(7, 8))}
	for range 40 {
		var constraints []string
		for range 1 + r.IntN(3) {
			monomial := func() string { return pick(r, "X", "Y", "Z", "X*Y", "Y*Z", "X*Z", "X^2", "Y^2", "Z^2", "X^3", "Y^2*Z") }
			constraints = append(constraints, monomial()+pick(r, " + ", " - ")+monomial()+pick(r, " = 0", " = 0", " >= 0", " <= 0"))
		}
		text := strings.Join(constraints, ", ") + ", 0*x*y*z = 0"
		want := answer(t, placed(t, strings.ToLower(text), "x=0,y=0,z=0", lower.At)).Dimension
		moved := strings.NewReplacer("X", "(x - sqrt(2))", "Y", "(y + 1 + sqrt(3))", "Z", "z").Replace(text)
		assert.Equal(t, want, answer(t, placed(t, moved, "x=sqrt(2),y=-1-sqrt(3),z=0", lower.At)).Dimension, moved)
	}
}

func TestTurnedGerms(t *testing.T) {
	arm := func(reach int) string {
		return fmt.Sprintf("cos(a) + cos(b) + cos(c) = %d*cos(pi/7), sin(a) + sin(b) + sin(c) = %[1]d*sin(pi/7)", reach)
	}
	for _, c := range []struct {
		text, at string
		want     int
	}{
		{arm(3), "a=pi/7,b=pi/7,c=pi/7", 0},
		{arm(1), "a=pi/7,b=pi/7,c=8*pi/7", 1},
		{"cos(2*b - a + pi/2) = 1, cos(a/2 + b) >= 0", "a=19*pi/6,b=-17*pi/3", 1},
		{"(x-sqrt(2))*y >= 0, y*z >= 0, z*(x-sqrt(2)) <= 0", "x=sqrt(2),y=0,z=0", 2},
		// The sign of an irrational factor counts, and a coefficient that is nearly rational is not.
		{"(1 - sqrt(2))*(y^2 + (x - sqrt(2))^2) >= 0", "x=sqrt(2),y=0", 0},
		{"(x - sqrt(2))^2 + y^2 <= 2*(x - sqrt(2))*y*(1 + sqrt(2)/10^60)", "x=sqrt(2),y=0", 2},
		{"(x - sqrt(2))^2 + y^2 <= 2*(x - sqrt(2))*y*(1 - sqrt(2)/10^60)", "x=sqrt(2),y=0", 0},
		// These have no rational form, and their terms of lowest degree decide.
		{"y^2 + z^2 = x*(x^2 - 2)^2 + y^3, z > 0 or y = 0", "x=sqrt(2),y=0,z=0", 2},
		{"y^2 + z^2 <= x*(x^2 - 2)^2 + y^3", "x=sqrt(2),y=0,z=0", 3},
	} {
		assert.Equal(t, c.want, answer(t, placed(t, c.text, c.at, lower.At)).Dimension, c.text)
	}
}
