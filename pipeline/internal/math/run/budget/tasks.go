package budget

import (
	"context"
	"sync"

	"realdim/pipeline/internal/wire/task"
)

// InTurns returns a runner that sends a routine's tasks only in its turns. A task may outlast the turn, but only until
// another routine wants the workers. Then it is cancelled, and sent again in the next turn.
func InTurns(runner task.Runner) task.Runner {
	if _, already := runner.(*inTurns); already {
		return runner
	}
	return &inTurns{Runner: runner}
}

type inTurns struct {
	task.Runner

	mu sync.Mutex
	// The holder is the routine that sent the latest task. Its lease ends when another does.
	holder *Routine
	lease  context.Context
	evict  context.CancelFunc
}

func (t *inTurns) take(r *Routine) (lease context.Context) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.holder != r {
		if t.holder != nil {
			t.evict()
		}
		t.holder = r
		t.lease, t.evict = context.WithCancel(context.Background())
	}
	return t.lease
}

func (t *inTurns) Run(ctx context.Context, body []byte) ([]byte, error) {
	r := routineOf(ctx)
	if r == nil {
		return t.Runner.Run(ctx, body)
	}
	for {
		if err := r.await(ctx); err != nil {
			return nil, err
		}
		limited, cancel := context.WithCancel(ctx)
		stop := context.AfterFunc(t.take(r), cancel)
		result, err := t.Runner.Run(limited, body)
		cut := err != nil && limited.Err() != nil
		stop()
		cancel()
		if !cut {
			return result, err
		}
	}
}
