package worker

import "context"

// Engines asks the worker program for the versions of its engines.
func Engines(ctx context.Context, program string) (Versions, error) {
	v := visitor{make(chan struct{}), make(chan death, 1)}
	p := command{program: program, role: roleWorker}.start(v)
	defer awaitExit(p)
	defer p.stop()
	select {
	case <-v.greeting:
		return p.versions, nil
	case d := <-v.death:
		return Versions{}, startError(program, d)
	case <-ctx.Done():
		return Versions{}, context.Cause(ctx)
	}
}

// A visitor owns a process only to hear its greeting.
type visitor struct {
	greeting chan struct{}
	death    chan death
}

func (v visitor) greeted(*process)         { close(v.greeting) }
func (v visitor) received(*process, frame) {}
func (v visitor) died(_ *process, d death) { v.death <- d }
