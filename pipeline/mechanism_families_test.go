package pipeline_test

import (
	"fmt"
	"math/rand/v2"
	"os"
	"strconv"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"realdim/pipeline"
	"realdim/pipeline/internal/host/mechanism/mechanismtest"
)

func mobility(t testing.TB, text string, opts pipeline.Options) (pipeline.Result, error) {
	t.Helper()
	s, err := pipeline.Parse(pipeline.Input{Text: []byte(text)})
	require.NoError(t, err)
	opts.Jobs, opts.Seed = 1, new(uint64(1))
	return pipeline.Dimension(t.Context(), s, opts)
}

// REALDIM_TEST_MECHANISMS is the number of designs of each family.
func TestClassicalMechanismsTurnedAndRounded(t *testing.T) {
	rounds, _ := strconv.Atoi(os.Getenv("REALDIM_TEST_MECHANISMS"))
	pool := new(pipeline.Pool)
	defer pool.Close()
	for k, family := range mechanismtest.Families {
		for round := range max(rounds, 1) {
			t.Run(fmt.Sprint(family.Name, "/", round), func(t *testing.T) {
				r := rand.New(rand.NewPCG(uint64(k), uint64(round)))
				design, digits := family.New(r).Turned(r), []int{6, 7, 17, 6, 9}[round%5]
				text := design.MJCF(digits)
				if (k+round)%3 == 0 {
					text = design.SDF(digits)
				}
				result, err := mobility(t, text, pipeline.Options{Pool: pool})
				require.NoError(t, err, "%d to %d", result.Lower, result.Upper)
				assert.Equal(t, family.Mobility, result.Dimension)
				if family.Tool >= 0 {
					result, err = mobility(t, text, pipeline.Options{Pool: pool, Onto: []string{"tool"}})
					require.NoError(t, err, "tool: %d to %d", result.Lower, result.Upper)
					assert.Equal(t, family.Tool, result.Dimension, "tool")
				}
			})
		}
	}
}

// BenchmarkScissorLift reads and answers a lift with about so many joints, whose bars cross in hinges or in balls.
func BenchmarkScissorLift(b *testing.B) {
	for _, balls := range []bool{false, true} {
		for _, joints := range []int{250, 500, 1000, 2000} {
			text := mechanismtest.ScissorLift(joints/3, balls).Turned(rand.New(rand.NewPCG(1, 1))).MJCF(6)
			b.Run(fmt.Sprintf("balls=%v/joints=%d", balls, joints), func(b *testing.B) {
				b.ReportAllocs()
				for b.Loop() {
					result, err := mobility(b, text, pipeline.Options{})
					require.NoError(b, err)
					require.Equal(b, 1, result.Dimension)
				}
			})
		}
	}
}
