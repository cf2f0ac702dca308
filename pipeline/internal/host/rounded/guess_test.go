package rounded

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"realdim/pipeline/internal/host/parse"
)

// guessed returns what the decimals of an input are taken for, from their digits alone.
func guessed(t *testing.T, input, tolerance string) (exact []string) {
	r, err := Read(nil, []parse.Source{{Data: []byte(input), Expression: true}}, nil)
	require.NoError(t, err)
	T, _ := new(big.Rat).SetString(tolerance)
	require.NoError(t, r.Guess(T))
	for _, change := range r.Changes() {
		exact = append(exact, change.Exact)
	}
	return exact
}

func TestGuesses(t *testing.T) {
	for _, c := range [][3]string{
		{"x = 0.142857", "1e-5", "1/7"},
		{"x = 0.333", "1e-3", "1/3"},
		{"x = 0.333", "1e-4", ""},
		{"x = 0.707", "1e-3", "sqrt(2)/2"},
		{"x = 0.7071067811865476", "1e-5", "sqrt(2)/2"},
		{"x = 0.7071067811865476", "1e-20", ""},
		{"x = 0.49999999999999994", "1e-12", "1/2"},
		{"x = 141.421", "1e-5", "100*sqrt(2)"},
		{"x = 1.618034", "1e-5", "1/2 + sqrt(5)/2"},
		{"x = 0.267949", "1e-5", "2 - sqrt(3)"},
		{"x = 3.316625", "1e-5", "sqrt(11)"},
		{"x = 1.259921", "1e-5", "surd(2, 3)"},
		{"x = 0.900969", "1e-5", "cos(pi/7)"},
		{"x = 2.771639", "1e-5", "3*cos(pi/8)"},
		{"x = 6.1e-17", "1e-5", "0"},
		{"x = 1.23, y = 0.125, z = 2.0, u = 0.0", "1e-5", ""},
		{"x = 1.570796", "1e-5", ""},
		{"x = 1e400, y = 1e-400", "1e-5", "0"},
		{"x/1e-9 = 0.666667", "1e-5", "2/3"},
		{"x^0.333 = 0.333", "1e-3", "1/3"},
		{"x = 0.731942, y = 1.463885", "1e-5", "1.463884"},
		{"x = 0.7319423, y = 1.3662279", "1e-5", "1/0.7319423"},
		{"x = 0.2319423, y = 0.4418831, z = 0.8665692", "1e-5", "sqrt(1 - (0.2319423^2 + 0.4418831^2))"},
		{"(declare-const x Real) (assert (= x 0.333333))", "1e-5", "1/3"},
	} {
		assert.Equal(t, c[2], strings.Join(guessed(t, c[0], c[1]), "; "), c[0])
	}
}

// A wrong guess is still within the tolerance, but it costs time and tells the user nothing.
func TestRandomDecimalsAreSeldomTakenForAnything(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for _, digits := range []int{4, 6, 12} {
		changes := 0
		for range 30 {
			input := "x = 0"
			for range 10 {
				input += fmt.Sprintf(" + %.*f", digits, 3*rng.Float64())
			}
			changes += len(guessed(t, input, "1e-5"))
		}
		assert.Less(t, changes, 15, "of 300, with %d digits", digits)
		t.Log(changes)
	}
}
