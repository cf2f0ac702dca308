package questions

import (
	"context"

	"realdim/pipeline/internal/math/run/budget"
	"realdim/pipeline/internal/wire/job"
	"realdim/pipeline/internal/wire/task"
)

// Serve is Answer, within the request's limit on work if it has one.
func Serve(ctx context.Context, runner task.Runner, req job.Request, report func(job.Progress)) (job.Answer, error) {
	if req.Work == 0 {
		return Answer(ctx, runner, req, report)
	}
	answer, _, err := budget.Within(ctx, req.Work, func(ctx context.Context) (*job.Answer, error) {
		answer, err := Answer(ctx, runner, req, report)
		return &answer, err
	})
	if answer == nil {
		return job.Answer{Exhausted: true}, err
	}
	return *answer, err
}
