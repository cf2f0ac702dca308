package approximate

import (
	"context"
	"slices"

	"realdim/pipeline/internal/math/run/budget"
	"realdim/pipeline/internal/math/run/random"
	"realdim/pipeline/internal/newton"
)

// An assembly solves a problem's equations stage by stage.
type assembly struct {
	*Problem
	stages  []Stage
	fits    []*fit
	parents [][]int // the earlier stages whose variables each one reads
}

func (P *Problem) newAssembly() *assembly {
	supports, stageOf := P.Equations.Supports(), make([]int, P.n)
	A := &assembly{Problem: P, stages: Stages(P.n, supports)}
	for t, stage := range A.stages {
		var parents []int
		for _, j := range stage.Variables {
			stageOf[j] = t
		}
		for _, i := range stage.Equations {
			for _, j := range supports[i] {
				if stageOf[j] != t && !slices.Contains(parents, stageOf[j]) {
					parents = append(parents, stageOf[j])
				}
			}
		}
		A.parents, A.fits = append(A.parents, parents), append(A.fits, A.fitOf(stage))
	}
	return A
}

// fitOf joins some stages. Its equations are in their order.
func (P *Problem) fitOf(stages ...Stage) *fit {
	var equations System
	var unknowns []int
	for _, stage := range stages {
		unknowns = append(unknowns, stage.Variables...)
		for _, i := range stage.Equations {
			equations = append(equations, P.Equations[i])
		}
	}
	slices.Sort(unknowns)
	return newFit(equations, nil, unknowns)
}

// Assemble moves x to a zero of the equations, one stage at a time, if there are several. Where a stage has no
// solution it repairs the earlier ones, with at most so many jumps in all. It may leave x anywhere.
func (P *Problem) Assemble(ctx context.Context, stream random.Stream, x []float64, jumps int) error {
	A := P.assembly()
	if len(A.stages) < budget.FewestStages {
		return nil
	}
	for t := range A.stages {
		s, err := A.place(ctx, stream, x, t)
		if err == nil && !s.Solved {
			s, err = A.repair(ctx, stream, x, t, &jumps)
		}
		if err != nil || !s.Solved {
			return err
		}
	}
	return nil
}

// place solves stage t from a random start.
func (A *assembly) place(ctx context.Context, stream random.Stream, x []float64, t int) (newton.Result, error) {
	for _, j := range A.stages[t].Variables {
		x[j] = 0.5*x[j] + 2*A.radius*stream.NormFloat64()
	}
	return A.fits[t].descend(ctx, x, nil, newton.Options{})
}

// repair solves the stages up to t together. From a local minimum it jumps: an ancestor of an equation that fails is
// placed anew, and its descendants follow it. A jump that leads much higher is undone.
func (A *assembly) repair(ctx context.Context, stream random.Stream, x []float64, t int, jumps *int) (newton.Result, error) {
	const hopeless = 4
	together := A.fitOf(A.stages[:t+1]...)
	best, err := together.descend(ctx, x, nil, newton.Options{})
	for y := slices.Clone(x); err == nil && !best.Solved && *jumps > 0; *jumps-- {
		copy(y, x)
		moved, a := make([]bool, t+1), A.blame(stream, best)
		for len(A.parents[a]) > 0 && stream.IntN(4) > 0 {
			a = A.parents[a][stream.IntN(len(A.parents[a]))]
		}
		moved[a] = true
		var s newton.Result
		_, err := A.place(ctx, stream, y, a)
		failures := 0
		for u := a + 1; u <= t && err == nil && failures < hopeless; u++ {
			if moved[u] = slices.ContainsFunc(A.parents[u], func(p int) bool { return moved[p] }); moved[u] {
				if s, err = A.fits[u].descend(ctx, y, nil, newton.Options{}); !s.Solved {
					failures++
				}
			}
		}
		if err == nil && failures < hopeless {
			if s, err = together.descend(ctx, y, nil, newton.Options{}); s.Norm < best.Norm*(1+stream.ExpFloat64()/2) {
				best = s
				copy(x, y)
			}
		}
		if err != nil {
			return best, err
		}
	}
	return best, err
}

// blame draws a stage, by the squares of its residuals.
func (A *assembly) blame(stream random.Stream, s newton.Result) int {
	left, r := stream.Float64()*s.Norm*s.Norm, s.Residuals
	for t, stage := range A.stages {
		for _, residual := range r[:len(stage.Equations)] {
			left -= residual * residual
		}
		if r = r[len(stage.Equations):]; left < 0 || len(r) == 0 {
			return t
		}
	}
	return 0
}
