package questions

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"realdim/pipeline/internal/host/parse"
)

func TestUndefinedTermsAndAnglesUnderQuantifiers(t *testing.T) {
	for text, want := range map[string]int{
		"x <= 0, exists t: sqrt(t) = x":                                0,
		"forall t: sqrt(t) >= x":                                       -1,
		"not exists t: sqrt(t) < x":                                    -1,
		"x >= 0, forall t: t >= 0 implies sqrt(t) >= x":                0,
		"forall t: t/t = 1":                                            -1,
		"forall t: t = 0 or t/t = 1":                                   0,
		"x >= 1, forall t: abs(t - x) + abs(t) <= 1 or abs(t) > 0":     0,
		"exists t: t >= 0 and t^(1/3) = -1 - x^2":                      -1,
		"forall a: exists b: 0 <= b < 2*pi and cos(b) = cos(a)":        0,
		"x >= 1/2, forall a: -pi/3 <= a <= pi/3 implies cos(a) >= x":   0,
		"forall a: a < 0 or a > pi or sin(a) >= 0":                     0,
		"forall a: a < 0 or sin(a) >= 0":                               -1,
		"exists a: a > 2*pi and a < 5*pi/2 and cos(a) = x and x^2 = 1": -1,
	} {
		t.Run(text, func(t *testing.T) { assert.Equal(t, want, answer(t, typedRequest(t, text)).Dimension) })
	}
}

// With x and y bound to the values of a pose, a typed formula is true, false or undefined as it is at that pose.
func TestQuantifiedTermsKeepTheirMeaning(t *testing.T) {
	r, angular := typist{rand.New(rand.NewPCG(9, 10))}, regexp.MustCompile(`pi`)
	counts := map[int]int{}
	for counts[1]+counts[0]+counts[-1] < 40 {
		f, p := r.formula(r.IntN(2)), r.pose()
		if _, _, err := parse.Read([]parse.Source{{Data: []byte(f.text)}}, nil); err != nil || angular.MatchString(f.text) || len(f.text) > 60 {
			continue
		}
		truth := f.at(p)
		counts[truth]++
		for text, holds := range map[string]bool{
			"exists x: x = %v and forall y: y = %v implies %s":   truth == 1,
			"not (forall x: x != %v or exists y: y = %v and %s)": truth == -1,
		} {
			text = fmt.Sprintf(text, p.x, p.y, f.text)
			require.Equal(t, map[bool]int{true: 0, false: -1}[holds], answer(t, typedRequest(t, text)).Dimension, text)
		}
	}
	assert.Positive(t, min(counts[1], counts[0], counts[-1]))
}

// In SMT-LIB, x/0 is some function of x.
func TestDivisionByZeroInScripts(t *testing.T) {
	for assertions, want := range map[string]int{
		"(= (/ 1 x) y)":                                               1,
		"(and (= x 0) (= (/ 1 x) y))":                                 1,
		"(and (= (* x y) 1) (distinct (/ 1 x) y))":                    -1,
		"(and (= y 0) (distinct (/ x y) (/ x 0)))":                    -1,
		"(and (= (/ x 0) 1) (= (/ y 0) 2))":                           2,
		"(and (= (/ x 0) 1) (= (/ y 0) 2) (= (* (- x y) (- x y)) 0))": -1,
		"(and (= y 0) (> (ite (> x 0) (/ 1 y) (/ x x)) 2))":           1,
		"(forall ((t Real)) (=> (= t x) (= (* t (/ 1 t)) 0)))":        1,
	} {
		req := typedRequest(t, "(declare-const x Real) (declare-const y Real) (assert "+assertions+")")
		assert.Equal(t, want, answer(t, req).Dimension, assertions)
	}
}
