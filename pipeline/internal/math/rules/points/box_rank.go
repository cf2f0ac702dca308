package points

import (
	"context"
	"math/big"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/numerics/approximate"
	"realdim/pipeline/internal/math/run/budget"
	"realdim/pipeline/internal/math/search/rule"
	"realdim/pipeline/internal/math/sets/semialgebraic"
	"realdim/pipeline/internal/math/sets/witness"
	"realdim/pipeline/internal/wire/job"
)

// BoxRank: let inequalities on single variables keep S in a box, and put the equations in block-triangular form. If the
// Jacobian of a stage by its own m variables has rank at least r on the box, its fibers over the earlier variables have
// dimension at most m − r. These add up to a bound on dim S. Only the diagonal blocks matter, so the box may be wide for
// the conditioning of the whole.
func BoxRank(ctx context.Context, p *rule.Pass) (*rule.Step, error) {
	S, sides := p.S, p.S.Sides()
	if slices.ContainsFunc(sides, func(side job.Interval) bool {
		return side.Low == nil || side.High == nil || side.Low.Cmp(side.High) > 0
	}) {
		return nil, nil
	}
	d, err := ranksTask.Do(ctx, ranks{S.Equations, sides, max(p.Floor(), S.N()-len(S.Equations), 0)})
	if err != nil {
		return nil, err
	} else if d < 0 {
		return rule.Empty().Say(0, "on each part of the box that holds the set, an equation has no zero"), nil
	}
	return rule.Upper(d).Say(0, "enough of the equations are independent all over the box that holds the set, so at most %d", d), nil
}

// ranks asks for a bound on the dimension of the zeros in a box. One that is at most Enough will do.
type ranks struct {
	Equations []*flint.Poly
	Sides     []job.Interval
	Enough    int
}

// ranksTask takes the equations stage by stage, and then, if that leaves too much, all at once.
var ranksTask = budget.Define("points/ranks", func(ctx context.Context, in ranks) (int, error) {
	n := len(in.Sides)
	B := &box{sides: make([]job.Interval, n), balls: make([]*flint.Ball, n), centre: make([]*flint.Ball, n), x: make([]float64, n)}
	for j, side := range in.Sides {
		B.set(j, side)
	}
	whole, d := newBlock(in.Equations, approximate.Indices(n)), 0
	stages := approximate.Stages(n, whole.rounded.Supports())
	for _, stage := range stages {
		fiber, err := newBlock(rule.Pick(in.Equations, stage.Equations), stage.Variables).fibers(ctx, B, budget.RankBoxes)
		if d += fiber; fiber < 0 || err != nil {
			return -1, err
		}
	}
	if len(stages) == 1 || d <= in.Enough {
		return d, nil
	}
	together, err := whole.fibers(ctx, B, budget.RankBoxes)
	return min(d, together), err
})

const boxBits = 64

// A box has its sides and its centre in two forms each.
type box struct {
	sides         []job.Interval
	balls, centre []*flint.Ball
	x             []float64
}

func (B *box) set(j int, side job.Interval) {
	c := witness.Middle(side)
	balls := witness.Balls([]job.Interval{side, {Low: c, High: c}}, boxBits)
	B.sides[j], B.balls[j], B.centre[j] = side, balls[0], balls[1]
	B.x[j], _ = c.Float64()
}

// A block is the equations of a stage, and the unknowns among their variables.
type block struct {
	equations         []*flint.Poly
	rounded           approximate.System
	unknowns, support []int
}

func newBlock(equations []*flint.Poly, unknowns []int) block {
	return block{equations, approximate.NewSystem(equations), unknowns, semialgebraic.Clause{Equations: equations}.Support()}
}

// fibers bounds the dimension of the block's zeros in the box, for any values of the other variables. It halves the box
// into at most so many parts, while the bound is worse than at the centre, and leaves it as it was.
func (b block) fibers(ctx context.Context, B *box, parts int) (int, error) {
	for _, f := range b.equations {
		if err := budget.Spend(ctx, 5*f.Len()); err != nil || f.CentredBall(B.balls, B.centre, boxBits).Sign() != 0 {
			return -1, err
		}
	}
	m := len(b.unknowns)
	rank, seeming, err := b.rank(ctx, B)
	if err != nil {
		return m, err
	}
	// Along a curve in a fiber the determinant of a square block vanishes, so it may join the equations.
	if rank < m && len(b.equations) == m && m <= budget.DeflatedUnknowns {
		deflated := newBlock(append(slices.Clip(b.equations), determinant(b.equations, b.unknowns)), b.unknowns)
		if more, _, err := deflated.rank(ctx, B); more == m || err != nil {
			return 0, err
		}
	}
	if rank == seeming && rank == min(m, len(b.equations)) || parts < 2 || len(b.support) > budget.HalvedVariables {
		return m - rank, nil
	}
	width := func(j int) *big.Rat { return new(big.Rat).Sub(B.sides[j].High, B.sides[j].Low) }
	j := slices.MaxFunc(b.support, func(j, k int) int { return width(j).Cmp(width(k)) })
	side, worst := B.sides[j], -1
	defer B.set(j, side)
	for _, half := range []job.Interval{{Low: side.Low, High: witness.Middle(side)}, {Low: witness.Middle(side), High: side.High}} {
		B.set(j, half)
		d, err := b.fibers(ctx, B, parts/2)
		if worst = max(worst, d); err != nil || worst >= m-rank {
			return m - rank, err
		}
	}
	return worst, nil
}

// rank returns a lower bound on the rank of the Jacobian by the unknowns on the box, and the rank that its centre seems
// to have. The smallest pivots are given up first.
func (b block) rank(ctx context.Context, B *box) (rank, seeming int, err error) {
	tried := 0
	for _, tolerance := range []float64{1e-10, 1e-4, 1e-3, 1e-2, 1e-1} {
		pivots := b.rounded.Eliminate(B.x, b.unknowns, 0.5, tolerance)
		k := len(pivots)
		if seeming = max(seeming, k); k == 0 || k == tried {
			continue
		}
		square, dense := flint.NewSquare(b.equations, pivots), k > 1 && k <= budget.DenseVariables
		if err := budget.Spend(ctx, 10+square.Operations/2); err != nil || square.IsRegular(B.balls, dense) {
			return k, seeming, err
		}
		tried = k
	}
	return 0, seeming, nil
}

// determinant is that of the Jacobian of as many equations as unknowns, by Laplace's expansion.
func determinant(equations []*flint.Poly, unknowns []int) *flint.Poly {
	if len(unknowns) == 1 {
		return equations[0].Derivative(unknowns[0])
	}
	sum := flint.Int(equations[0].N(), 0)
	for k, j := range slices.Backward(unknowns) {
		sum = equations[0].Derivative(j).Mul(determinant(equations[1:], slices.Delete(slices.Clone(unknowns), k, k+1))).Sub(sum)
	}
	return sum
}
