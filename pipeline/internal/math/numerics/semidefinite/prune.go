package semidefinite

import (
	"context"

	"realdim/pipeline/internal/math/run/budget"
)

// prune lists the unknowns that are not zero for a plain reason. An unknown is zero if it is alone in an equation, or
// if the equation has only diagonal coefficients, all with one sign; and a zero on the diagonal clears its row.
func prune(ctx context.Context, unknowns []Unknown) ([]int, error) {
	rows, equations, work := 0, 0, 0
	for _, u := range unknowns {
		if rows, work = max(rows, u.Column+1), work+1+len(u.Image); len(u.Image) > 0 {
			equations = max(equations, u.Image[len(u.Image)-1].Index+1)
		}
	}
	kept := make([]int, len(unknowns))
	for j := range kept {
		kept[j] = j
	}
	type tally struct{ positive, negative, other int }
	tallies, present := make([]tally, equations), make([]bool, rows)
	for {
		if err := budget.Spend(ctx, work/50); err != nil {
			return nil, err
		}
		clear(tallies)
		clear(present)
		for _, j := range kept {
			u := unknowns[j]
			if u.diagonal() {
				present[u.Row] = true
			}
			for _, e := range u.Image {
				switch t := &tallies[e.Index]; {
				case !u.diagonal():
					t.other++
				case e.Value.Sign() > 0:
					t.positive++
				default:
					t.negative++
				}
			}
		}
		next := kept[:0]
		for _, j := range kept {
			u := unknowns[j]
			keep := u.free() || present[u.Row] && present[u.Column]
			for _, e := range u.Image {
				t := tallies[e.Index]
				keep = keep && t.positive+t.negative+t.other > 1 && t.other+t.positive*t.negative > 0
			}
			if keep {
				next = append(next, j)
			}
		}
		if len(next) == len(kept) {
			return kept, nil
		}
		kept = next
	}
}
