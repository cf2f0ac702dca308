package questions

import (
	"context"
	"fmt"

	"realdim/pipeline/internal/math/algebra/solve"
	"realdim/pipeline/internal/math/questions/sweep"
	"realdim/pipeline/internal/math/run/progress"
	"realdim/pipeline/internal/wire/job"
)

// inRegions answers a request that has several parameters. draw adds the picture to the answer.
func inRegions(ctx context.Context, s solve.Solver, req job.Request, answer *job.Answer) (_ progress.Proof, draw func() error, _ error) {
	for _, t := range req.Parameters {
		if angle, _ := angleOf(req.System.Lift, t); angle != nil {
			return nil, nil, refusal(fmt.Sprintf("the angle %s can be a parameter only alone; write its cosine as a variable, and take that", req.System.Names()[t]))
		}
	}
	S, parameters, err := family(ctx, req, req.Parameters)
	if err != nil {
		return nil, nil, err
	}
	M, err := sweep.Question{Solver: s, Count: req.Count}.Over(ctx, S, parameters)
	if err != nil {
		return nil, nil, err
	}
	answer.Dimension = M.Dimension
	for _, r := range M.Regions {
		answer.Regions = append(answer.Regions, job.Region{Condition: r.Condition, Dimension: r.Dimension, Count: r.Count})
	}
	return M.Proof, func() error {
		shapes, window, err := M.Shapes(ctx, s)
		for r := range shapes {
			answer.Regions[r].Shapes, answer.Window = shapes[r], window
		}
		return err
	}, nil
}
