package budget

import (
	"context"
	"errors"
	"sync/atomic"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"realdim/pipeline/internal/wire/task"
)

func start(t *testing.T, f func(context.Context) error) *Routine {
	r := Go(t.Context(), f)
	t.Cleanup(r.Stop)
	return r
}

func give(t *testing.T, r *Routine, turn int64) (used int64) {
	used, _, err := r.Give(turn)
	require.NoError(t, err)
	return used
}

// counting spends 10 for each step, until it has made so many.
func counting(steps *int, most int) func(context.Context) (*int, error) {
	return func(ctx context.Context) (*int, error) {
		for ; *steps < most; *steps++ {
			if err := Spend(ctx, 10); err != nil {
				return nil, err
			}
		}
		return steps, nil
	}
}

func TestARoutineKeepsItsStateBetweenTurns(t *testing.T) {
	var steps int
	r := start(t, func(ctx context.Context) error { _, err := counting(&steps, 25)(ctx); return err })
	for _, want := range []int{10, 20} {
		assert.EqualValues(t, 101, give(t, r, 101))
		assert.Equal(t, want, steps)
	}
	assert.EqualValues(t, 48, give(t, r, 101))
	assert.True(t, r.Done)
}

func TestAPanicIsTheRoutinesError(t *testing.T) {
	_, _, err := start(t, func(context.Context) error { panic("an invariant") }).Give(Unlimited)
	assert.ErrorContains(t, err, "a bug in realdim: an invariant")
}

func TestALimitHoldsAcrossTurnsAndInsideRaces(t *testing.T) {
	var steps int
	r := start(t, func(ctx context.Context) error {
		result, _, err := Within(ctx, 1000, func(ctx context.Context) (*int, error) {
			return Race(ctx, Entrant[int]{Run: counting(&steps, 5000)})
		})
		assert.Nil(t, result)
		return err
	})
	for !r.Done {
		give(t, r, 70)
	}
	assert.Equal(t, 100, steps)
}

func TestOnlyTheLimitThatIsPassedEnds(t *testing.T) {
	var steps int
	result, used, err := Within(t.Context(), 1000, func(ctx context.Context) (*int, error) {
		if inner, _, err := Within(ctx, 200, counting(new(int), 50)); inner != nil || err != nil {
			return nil, errors.New("the inner limit did not hold")
		}
		return counting(&steps, 50)(ctx)
	})
	require.NoError(t, err)
	assert.Equal(t, 50, *result)
	assert.EqualValues(t, 700, used)
}

func TestALateEntrantGetsASmallerShare(t *testing.T) {
	var quick, late int
	winner, err := Race(t.Context(), Entrant[int]{Quick, counting(&quick, 1<<30)}, Entrant[int]{Costly, counting(&late, 5000)})
	require.NoError(t, err)
	assert.Same(t, &late, winner)
	assert.InDelta(t, 31*firstTurn/10, quick, 1, "five rounds, of which the late one has had two")
}

func TestAllDoesNotDependOnWhichCallIsQuickest(t *testing.T) {
	first, second := errors.New("first"), errors.New("second")
	_, used, err := Within(t.Context(), Unlimited, func(ctx context.Context) ([]int, error) {
		return All(ctx, 3, func(ctx context.Context, i int) (int, error) {
			if i == 0 {
				time.Sleep(20 * time.Millisecond)
				return 0, errors.Join(Spend(ctx, 7), first)
			}
			return 0, errors.Join(Spend(ctx, 100), second)
		})
	})
	assert.ErrorIs(t, err, first)
	assert.EqualValues(t, 7, used)
}

var double = Define("test/double", func(ctx context.Context, work int) (int, error) { return 2 * work, Spend(ctx, work) })

// A bench performs tasks here. With full, it gives each all the fuel that it needs, as a store of results would.
type bench struct {
	full  bool
	trips atomic.Int64
}

func (b *bench) Run(_ context.Context, body []byte) ([]byte, error) {
	b.trips.Add(1)
	if bare, _ := task.Drain(body); b.full {
		body = append([]byte{0, 0xfe, 0xff, 0xff, 0xff, 0x7f}, bare...)
	}
	return task.Perform(body)
}

func TestATaskCostsTheSameWhetherOrNotItsResultIsStored(t *testing.T) {
	turns := func(b *bench) (used []int64) {
		r := start(t, func(ctx context.Context) error {
			results, err := double.RunAll(ctx, b, []int{5, 100 * Millisecond, 7})
			assert.Equal(t, []int{10, 200 * Millisecond, 14}, results)
			return err
		})
		for !r.Done {
			used = append(used, give(t, r, 10*Millisecond))
		}
		return used
	}
	afresh := turns(new(bench))
	assert.Equal(t, []int64{10_006, 30_001, 90_001, 100_007}, afresh, "three starts are lost, and the fuel triples")
	assert.Equal(t, afresh, turns(&bench{full: true}))
}

func TestALightTaskStaysInTheDriver(t *testing.T) {
	b := new(bench)
	double.heavy.Store(false)
	for _, c := range []struct {
		task        Task[int, int]
		work, trips int
	}{{double, 5, 0}, {double.Apart(), 5, 1}, {double, Second, 2}} {
		result, err := c.task.Run(t.Context(), b, c.work)
		require.NoError(t, err)
		assert.Equal(t, 2*c.work, result)
		assert.EqualValues(t, c.trips, b.trips.Load())
	}
}
