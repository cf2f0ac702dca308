package cells

import (
	"context"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"realdim/pipeline/internal/math/algebra/solve/solvetest"
	"realdim/pipeline/internal/math/run/budget"
	"realdim/pipeline/internal/wire/task"
)

type counting struct {
	task.Runner
	tasks atomic.Int64
}

func (c *counting) Run(ctx context.Context, body []byte) ([]byte, error) {
	c.tasks.Add(1)
	return c.Runner.Run(ctx, body)
}

func TestOnlyLargeStepsGoToWorkers(t *testing.T) {
	for _, c := range []struct {
		text  string
		want  int
		large bool
	}{
		{"x^2+y^2 <= 4, x*y >= 2", 0, false},
		{"x^200 = 3*x+1, y^2 <= -x", 1, true},
		{"x^200 = 3*x+1, y^2 <= -x-1", -1, true},
		{"(x+y+1)^14+(x-2*y)^14+(3*x+y-1)^14 <= 0", -1, true},
	} {
		solver := solvetest.Solver(t)
		runner := &counting{Runner: solver.Runner}
		solver.Runner = runner
		assert.Equal(t, c.want, dimension(t, solver, read(t, "x,y", c.text)), c.text)
		assert.Equal(t, c.large, runner.tasks.Load() > 0, c.text)
	}
}

func TestAHopelessSetIsGivenUp(t *testing.T) {
	S := read(t, "a,b,c,d,e,f,g", "(a+b+c+d+e+f+g+1)^6+a^6+b^6+c^6+d^6+e^6+f^6+g^6 < 0")
	a, err := Dimension(context.Background(), solvetest.Solver(t), Question{S: S})
	require.ErrorIs(t, err, ErrTooLarge)
	assert.Equal(t, []int{-1, 7}, []int{a.Lower, a.Upper})
}

func TestTheWorkIsCountedAndRepeats(t *testing.T) {
	S, solver := read(t, "x,y,z", "x^2+y^2+z^2 <= 3, x*y*z+x*y >= 3"), solvetest.Solver(t)
	turns := func() (count int) {
		r := budget.Go(context.Background(), func(ctx context.Context) error {
			_, err := Dimension(ctx, solver, Question{S: S})
			return err
		})
		defer r.Stop()
		for ; !r.Done; count++ {
			_, _, err := r.Give(300)
			require.NoError(t, err)
		}
		return count
	}
	first := turns()
	assert.Greater(t, first, 2)
	assert.Equal(t, first, turns())
}

func TestItStopsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(context.Background())
	cancel()
	_, err := Dimension(ctx, solvetest.Solver(t), Question{S: read(t, "x,y,z", "x^2+y^2+z^2 <= 3, x*y*z+x*y >= 3")})
	assert.ErrorIs(t, err, context.Canceled)
}
