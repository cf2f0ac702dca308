package budget

import (
	"context"
	"sync/atomic"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func work(units int64) Turn { return Turn{units, time.Hour} }

func start(t *testing.T, f func(context.Context) error) *Routine {
	r := Go(t.Context(), f)
	t.Cleanup(r.Stop)
	return r
}

func give(t *testing.T, r *Routine, turn Turn) (done bool) {
	_, done, err := r.Give(turn)
	require.NoError(t, err)
	return done
}

func TestARoutineKeepsItsStateBetweenTurns(t *testing.T) {
	var steps atomic.Int64
	r := start(t, func(ctx context.Context) (err error) {
		for ; steps.Load() < 25 && err == nil; err = Spend(ctx, 10) {
			steps.Add(1)
		}
		return err
	})
	for _, want := range []int64{10, 20} {
		assert.False(t, give(t, r, work(100)))
		assert.Equal(t, want, steps.Load())
	}
	assert.True(t, give(t, r, work(100)))
}

func TestWorkThatIsCountedFirstIsOwed(t *testing.T) {
	r := start(t, func(ctx context.Context) error { return Spend(ctx, 250) })
	assert.Equal(t, []bool{false, false, true}, []bool{give(t, r, work(100)), give(t, r, work(100)), give(t, r, work(100))})
}

func TestATurnEndsWithoutTheRoutine(t *testing.T) {
	release := make(chan struct{})
	defer close(release)
	assert.False(t, give(t, start(t, func(context.Context) error { <-release; return nil }), Turn{100, time.Millisecond}))
}

func TestAPanicIsTheRoutinesError(t *testing.T) {
	_, done, err := start(t, func(context.Context) error { panic("an invariant") }).Give(Unlimited)
	assert.True(t, done)
	assert.ErrorContains(t, err, "a bug in realdim: an invariant")
}

func TestTheClockStandsStillBetweenTurns(t *testing.T) {
	const limit = 200 * time.Millisecond
	var early atomic.Bool
	r := start(t, func(ctx context.Context) error {
		limited, cancel := WithTime(ctx, limit)
		defer cancel()
		err := Pass(ctx)
		early.Store(limited.Err() != nil && routineOf(ctx).clock() < limit)
		<-limited.Done()
		return err
	})
	assert.False(t, give(t, r, Unlimited))
	time.Sleep(2 * limit)
	assert.True(t, give(t, r, Unlimited))
	assert.False(t, early.Load())
}

// A stall never finishes the task "slow" at its first sending.
type stall struct {
	sent  atomic.Int64
	begun chan struct{}
}

func (s *stall) Run(ctx context.Context, body []byte) ([]byte, error) {
	if string(body) == "slow" && s.sent.Add(1) == 1 {
		close(s.begun)
		<-ctx.Done()
		return nil, ctx.Err()
	}
	return body, nil
}

func TestATaskGivesWayToAnotherRoutines(t *testing.T) {
	workers := &stall{begun: make(chan struct{})}
	runner := InTurns(workers)
	ask := func(body string) *Routine {
		return start(t, func(ctx context.Context) error {
			_, err := runner.Run(ctx, []byte(body))
			return err
		})
	}
	slow := ask("slow")
	for begun := false; !begun; {
		assert.False(t, give(t, slow, Turn{100, time.Millisecond}))
		select {
		case <-workers.begun:
			begun = true
		default:
		}
	}
	assert.EqualValues(t, 1, workers.sent.Load())
	assert.True(t, give(t, ask("quick"), Unlimited))
	assert.True(t, give(t, slow, Unlimited))
	assert.EqualValues(t, 2, workers.sent.Load())
}

func TestTurnsDouble(t *testing.T) {
	assert.True(t, Costly.Turn(int(Costly)-1).Over())
	assert.Equal(t, Quick.Turn(0), Costly.Turn(int(Costly)))
	assert.Equal(t, Quick.Turn(1).Plus(Quick.Turn(1)), Quick.Turn(2))
}
