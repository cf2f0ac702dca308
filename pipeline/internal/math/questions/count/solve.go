package count

import (
	"context"
	"errors"
	"math/big"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/algebra/solve"
	"realdim/pipeline/internal/math/cells"
	"realdim/pipeline/internal/math/run/budget"
	"realdim/pipeline/internal/math/run/progress"
	"realdim/pipeline/internal/math/search"
	"realdim/pipeline/internal/math/search/rule"
	"realdim/pipeline/internal/math/sets/logic"
	"realdim/pipeline/internal/math/sets/semialgebraic"
	"realdim/pipeline/internal/math/sets/witness"
	"realdim/pipeline/internal/wire/system"
)

// solve finds the points of a set that the search has not made simpler.
func (c counter) solve(ctx context.Context, S semialgebraic.Set) (Solutions, error) {
	if S.N() == 0 && S.Contains(nil) {
		return Listed([]witness.Point{witness.Exactly(nil)}, progress.Say(0, "no variable is left, so there is 1 point")), nil
	}
	entrants := []budget.Entrant[Solutions]{{Cost: budget.Quick, Run: func(ctx context.Context) (*Solutions, error) { return c.amongZeros(ctx, S) }}}
	if order := inStages(S); order != nil || S.N() <= budget.FewVariables {
		entrants = append(entrants, budget.Entrant[Solutions]{Cost: budget.Quick, Run: func(ctx context.Context) (*Solutions, error) { return c.byCells(ctx, S, order) }})
	}
	if c.atLeast != nil {
		entrants = append(entrants, budget.Entrant[Solutions]{Cost: budget.Costly, Run: func(ctx context.Context) (*Solutions, error) { return nil, c.harvest(ctx, S) }})
	}
	X, err := budget.Race(ctx, entrants...)
	if err != nil {
		return Solutions{}, err
	} else if X == nil {
		return c.byOnePoint(ctx, S)
	}
	return *X, nil
}

// amongZeros needs the complex zeros of the equations to be finitely many, or those where no strict inequality vanishes.
func (c counter) amongZeros(ctx context.Context, S semialgebraic.Set) (*Solutions, error) {
	if len(S.Equations) == 0 {
		return nil, nil
	}
	I := solve.Of(S.N(), S.Equations...)
	zeros, err := c.RealPoints(ctx, I)
	if J, strict := Saturated(I, S); strict && errors.Is(err, solve.ErrInfinite) {
		zeros, err = c.RealPoints(ctx, J)
	}
	if errors.Is(err, solve.ErrInfinite) || solve.IsTooHigh(err) {
		return nil, nil
	}
	var points []witness.Point
	for _, x := range zeros {
		if S.WithEquations(nil).Holds(x.Sign) {
			points = append(points, witness.Algebraic(x))
		}
	}
	proof := progress.Say(progress.RandomPrimes, "solved exactly: the equations have %s", rule.Count(len(zeros), "real solution"))
	if !S.IsAlgebraic() {
		proof = proof.Then(progress.Say(0, "the other conditions hold at %d of them", len(points)))
	}
	X := Listed(points, proof)
	return &X, err
}

// Saturated returns I without the components on which a strict inequality of S vanishes, and whether S has one.
func Saturated(I solve.Ideal, S semialgebraic.Set) (_ solve.Ideal, strict bool) {
	var done []*flint.Poly
	for _, c := range S.Inequalities {
		if !c.Strict() || c.G.Degree() < 1 {
			continue
		}
		for _, factor := range c.G.Factors() {
			if !slices.ContainsFunc(done, factor.Base.Equal) {
				I, done = I.Saturate(factor.Base), append(done, factor.Base)
			}
		}
	}
	return I, done != nil
}

// byCells visits real points only, so a triangular system costs little more than it has solutions.
func (c counter) byCells(ctx context.Context, S semialgebraic.Set, order []int) (*Solutions, error) {
	S, ok, err := triangular(ctx, S, order)
	if !ok {
		return nil, err
	}
	X, err := ByCells(ctx, c.Solver, logic.Of(S), order)
	if errors.Is(err, cells.ErrTooLarge) {
		return nil, nil
	}
	return &X, err
}

// ByCells finds the points of a finite set by a covering, in an order of the variables that begins with first.
func ByCells(ctx context.Context, s solve.Solver, S logic.Set, first []int) (Solutions, error) {
	found, err := cells.Points(ctx, s, S, first)
	points := make([]witness.Point, len(found))
	for k, x := range found {
		points[k] = x.Witness(s)
	}
	return Listed(points, progress.Say(0, "a cylindrical covering finds %s", rule.Count(len(points), "point"))), err
}

// byOnePoint always succeeds. It takes a point of S, and the minimal polynomial m of a coordinate that no equation fixes
// yet. The part where m = 0 has one more coordinate fixed, and the part where m ≠ 0 has a point fewer.
func (c counter) byOnePoint(ctx context.Context, S semialgebraic.Set) (Solutions, error) {
	found, err := search.Dimension(ctx, c.Solver, S, nil)
	if found.Dimension < 0 || err != nil {
		return Listed(nil, found.Proof), err
	}
	i := slices.IndexFunc(flint.Vars(S.N()), func(x *flint.Poly) bool {
		return !slices.ContainsFunc(S.Equations, func(f *flint.Poly) bool { return slices.Equal(f.Support(), x.Support()) })
	})
	if i < 0 {
		return Solutions{}, errors.New("the degrees are too high to count the solutions")
	}
	value, err := found.Point.At(ctx, flint.Var(S.N(), i))
	if err != nil {
		return Solutions{}, err
	}
	m := InVariable(value.Minimal(), S.N(), i)
	b := search.Branch{Step: rule.Split().Say(0, "at one point, %s is a root of %s", S.Names[i], m.Format(S.Names))}
	b.Step.Disjoint = true
	for k, relation := range []system.Relation{system.Zero, system.NonZero} {
		T := S.And(semialgebraic.Condition(m, relation))
		b.Step.Pieces = append(b.Step.Pieces, rule.Piece{Set: T, Name: []string{"the part where it is one", "the rest"}[k]})
		b.Pieces = append(b.Pieces, &search.Tree{Set: T, Lower: -1, Upper: T.N()})
	}
	return c.union(ctx, b)
}

// InVariable returns Σ c_k·x_i^k, in n variables.
func InVariable(c []*big.Int, n, i int) *flint.Poly {
	terms := make([]flint.SparseTerm, len(c))
	for k := range c {
		if terms[k].Coefficient = c[k]; k > 0 {
			terms[k].Monomial = flint.Monomial{{Variable: i, Exponent: k}}
		}
	}
	return flint.NewSparse(n, terms)
}
