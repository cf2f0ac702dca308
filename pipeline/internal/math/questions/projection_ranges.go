package questions

import (
	"context"
	"errors"
	"slices"

	"realdim/pipeline/internal/math/algebra/solve"
	"realdim/pipeline/internal/math/cells"
	"realdim/pipeline/internal/math/questions/projection"
	"realdim/pipeline/internal/math/questions/sweep"
	"realdim/pipeline/internal/math/run/budget"
	"realdim/pipeline/internal/math/run/progress"
	"realdim/pipeline/internal/math/sets/logic"
	"realdim/pipeline/internal/math/sets/semialgebraic"
	"realdim/pipeline/internal/wire/job"
)

// withRanges adds the values of each variable to an answer. The variables take turns, so that a hard one holds up no
// other, and each line is handed over as it comes.
func withRanges(ctx context.Context, s solve.Solver, req job.Request, whole progress.Proof, answer *job.Answer) error {
	defer s.Meter.Phase("ranges")()
	variables := req.Onto
	if len(variables) == 0 {
		variables = semialgebraic.Indices(len(req.System.Names()))
	}
	lines, proofs := make([][]job.Range, len(variables)), make([]progress.Proof, len(variables))
	var limit error
	entrants := make([]budget.Entrant[struct{}], len(variables))
	for k, v := range variables {
		entrants[k] = budget.Entrant[struct{}]{Cost: budget.Piece, Run: func(ctx context.Context) (*struct{}, error) {
			found, proof, err := rangesOf(ctx, s, req, v)
			if projection.IsLimit(err) {
				limit = err
				return nil, nil
			} else if err != nil {
				return nil, err
			}
			lines[k], proofs[k] = found, proof.Under("the values of %s", req.System.Names()[v])
			all := whole.Then(slices.Concat(proofs...))
			answer.Ranges, answer.RestsOn, answer.Explanation = slices.Concat(lines...), all.Chance().Kinds(), all.Lines()
			s.Meter.Partial(*answer)
			return nil, nil
		}}
	}
	if _, err := budget.Race(ctx, entrants...); err != nil {
		return err
	}
	return limit
}

// rangesOf returns the line of one variable. An angle that cannot be swept has those of its cosine and its sine.
func rangesOf(ctx context.Context, s solve.Solver, req job.Request, v int) (lines []job.Range, proof progress.Proof, err error) {
	req.Onto = nil
	a, name := newAxis(s, projection.Inhabited, req, v, nil), req.System.Names()[v]
	angle, _ := angleOf(req.System.Lift, v)
	names := []string{name}
	if angle != nil {
		a.along = func(ctx context.Context, _ sweep.Question, S semialgebraic.Set, t int) (sweep.Result, error) {
			return projection.Range(ctx, s, logic.Of(S).Onto([]int{t}))
		}
		table, proof, err := a.sweep(ctx)
		if _, refused := errors.AsType[refusal](err); !refused {
			return []job.Range{{Name: name, Variable: v, Sweep: taken(table)}}, proof, err
		}
		both := circleNames(name, angle.Unit)
		names = both[:]
	}
	X := spaceOf(req.System, []int{v})
	for k, place := range X.places[0] {
		found, err := projection.Range(ctx, s, X.Onto([]int{place}))
		if err != nil {
			return nil, nil, err
		}
		table, err := a.table(ctx, found.Partition)
		if err != nil {
			return nil, nil, err
		}
		lines, proof = append(lines, job.Range{Name: names[k], Variable: v, Sweep: table}), proof.Then(found.Proof)
	}
	return lines, proof, nil
}

// taken forgets the dimensions of the fibers that are not empty.
func taken(table job.Sweep) (out job.Sweep) {
	var fibers []cells.Fiber
	for _, d := range table.Dimensions {
		fibers = append(fibers, cells.Fiber{Dimension: min(d, 0)})
	}
	out.Cuts, fibers = cells.Merge(table.Cuts, fibers)
	for _, fiber := range fibers {
		out.Dimensions = append(out.Dimensions, fiber.Dimension)
	}
	return out
}
