package pipeline_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"realdim/pipeline"
)

// squares returns the map from the weights of a network to the m quadratic forms that it computes, Σ_k v_ik·(w_k·x)²,
// with n inputs and r hidden units. It has r·(n + m) parameters, and a coordinate for each coefficient of the forms.
func squares(n, r, m int) (equations, coordinates []string) {
	for i := range m {
		for a := range n {
			for b := range a + 1 {
				var terms []string
				for k := range r {
					terms = append(terms, fmt.Sprintf("v%d_%d*w%[1]d_%[3]d*w%[1]d_%[4]d", k, i, a, b))
				}
				y := fmt.Sprintf("y%d_%d_%d", i, a, b)
				equations, coordinates = append(equations, y+" = "+strings.Join(terms, " + ")), append(coordinates, y)
			}
		}
	}
	return equations, coordinates
}

// imageOfSquares checks that one parameter of each unit is lost, by scaling, and no other.
func imageOfSquares(tb testing.TB, n, r, m int, conditions ...string) {
	equations, coordinates := squares(n, r, m)
	s, err := pipeline.Parse(pipeline.Input{Text: []byte(strings.Join(append(equations, conditions...), "\n"))})
	require.NoError(tb, err)
	result, err := pipeline.Dimension(tb.Context(), s, pipeline.Options{Onto: coordinates, Jobs: 1, Memory: 1 << 30})
	require.NoError(tb, err)
	require.Equal(tb, r*(n+m-1), result.Dimension)
}

func TestTheImageOfAMap(t *testing.T) {
	imageOfSquares(t, 5, 4, 3)
	imageOfSquares(t, 5, 4, 3, "v0_0 > 0", "w1_1 >= v0_0^2")
}

// The map has 500 parameters and 600 coordinates. The time includes the parsing and the start of the processes.
func BenchmarkImageOfAMap(b *testing.B) {
	for name, conditions := range map[string][]string{"all": nil, "positive": {"v0_0 > 0", "w1_1 > 0"}} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				imageOfSquares(b, 15, 25, 5, conditions...)
			}
		})
	}
}
