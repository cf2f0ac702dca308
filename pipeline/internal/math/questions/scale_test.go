package questions

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"realdim/pipeline/internal/host/parse"
	"realdim/pipeline/internal/host/worker/workertest"
	"realdim/pipeline/internal/wire/job"
)

// joined joins the format at i and i + 1, for i from 0 to n − 1.
func joined(n int, format, separator string) string {
	parts := make([]string, n)
	for i := range parts {
		parts[i] = strings.NewReplacer("#", fmt.Sprint(i), "@", fmt.Sprint(i+1)).Replace(format)
	}
	return strings.Join(parts, separator)
}

type scaled struct {
	name, text string
	dimension  int
}

// families have n piecewise terms, roots or angles.
func families(n int) []scaled {
	return []scaled{
		{"cross polytope", joined(n, "abs(x#)", " + ") + " <= 1", n},
		{"its boundary", joined(n, "abs(x#)", " + ") + " = 1", n - 1},
		{"distances", "y = " + joined(n, "abs(x - #)", " + "), 1},
		{"variation", joined(n, "abs(x@ - x#)", " + ") + " <= 1", n + 1},
		{"largest", "max(" + joined(n, "x#", ", ") + ") = 1", n - 1},
		{"rectifiers", joined(n, "x@ = max(x# - 1, 0)", ", "), 1},
		{"saturations", joined(n, "x@ = ite(x# > 1, 1, 2*x# + u#)", ", "), n + 1},
		{"roots", joined(n, "sqrt(x#)", " + ") + " = 1", n - 1},
		{"chain", joined(n, "cos(a#)", " + ") + " = 1, " + joined(n, "sin(a#)", " + ") + " = 1/2", n - 2},
		{"uneven chain", joined(n, "@*cos(a#)", " + ") + " = 1, " + joined(n, "@*sin(a#)", " + ") + " = 0", n - 2},
	}
}

func TestManyPiecesRootsAndAngles(t *testing.T) {
	for _, f := range families(20) {
		t.Run(f.name, func(t *testing.T) { assert.Equal(t, f.dimension, answer(t, typedRequest(t, f.text)).Dimension) })
	}
}

// The time should grow about as n does.
func BenchmarkManyPiecesRootsAndAngles(b *testing.B) {
	for _, n := range []int{50, 200} {
		for _, f := range families(n) {
			b.Run(fmt.Sprintf("%s/%d", f.name, n), func(b *testing.B) {
				sys, _, err := parse.Read([]parse.Source{{Data: []byte(f.text)}}, nil)
				require.NoError(b, err)
				runner := workertest.Runner(b)
				for b.Loop() {
					a, err := Answer(b.Context(), runner, job.Request{System: sys, Method: job.Auto, Seed: 1}, nil)
					require.NoError(b, err)
					require.Equal(b, f.dimension, a.Dimension)
				}
			})
		}
	}
}
