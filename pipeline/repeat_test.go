package pipeline_test

import (
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"realdim/pipeline"
)

// The runs go on at once, so that each is under a different load. They differ in their number of workers, and in whether
// a checkpoint has the results of their tasks.
func TestASeedRepeatsARun(t *testing.T) {
	for name, certified := range map[string]bool{"projectors_6": false, "commuting_4": true, "nilpotent_5": true} {
		t.Run(name, func(t *testing.T) {
			type outcome struct {
				Explanation []string
				Point       any
				Certificate string
			}
			s, seed, stored := load(t, "testdata/hard/"+name+".ms"), uint64(1), t.TempDir()
			run := func(jobs int, checkpoint string) outcome {
				r, err := pipeline.Dimension(t.Context(), s, pipeline.Options{
					Seed: &seed, Jobs: jobs, Checkpoint: checkpoint, Point: true, Certificate: certified,
				})
				assert.NoError(t, err)
				return outcome{r.Explanation, r.Point, r.Certificate}
			}
			var first, second outcome
			var group sync.WaitGroup
			group.Go(func() { first = run(1, "") })
			group.Go(func() { second = run(3, stored) })
			group.Wait()
			require.NotEmpty(t, first.Explanation)
			assert.Equal(t, first, second)
			assert.Equal(t, first, run(2, stored))
		})
	}
}
