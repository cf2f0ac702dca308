package questions

import (
	"context"
	"math/big"
	"slices"

	"realdim/pipeline/internal/math/algebra/solve"
	"realdim/pipeline/internal/math/questions/sweep"
	"realdim/pipeline/internal/math/run/progress"
	"realdim/pipeline/internal/math/search"
	"realdim/pipeline/internal/math/sets/semialgebraic"
	"realdim/pipeline/internal/wire/job"
)

// along sweeps S along the request's parameter. A fiber has the dimension of the author's, as the whole set has.
func along(ctx context.Context, s solve.Solver, m solution, S semialgebraic.Set, req job.Request) (search.Result, job.Sweep, error) {
	found, err := sweep.Along(ctx, s, S, slices.Index(S.Names, req.Parameter), func(ctx context.Context, fiber semialgebraic.Set) (search.Result, error) {
		return m(ctx, s, fiber, func(int, int, progress.Chance) {})
	})
	out := job.Sweep{Dimensions: found.Dimensions}
	for _, cut := range found.Cuts {
		conjugates, err := s.RealRoots(ctx, cut.W)
		if err != nil {
			return search.Result{}, out, err
		}
		out.Cuts = append(out.Cuts, job.Cut{Interval: inDecimals(cut, solve.Separators(conjugates), req.Digits), Polynomial: cut.W.Coefficients()})
	}
	return search.Result{Dimension: found.Dimension(), Proof: found.Proof}, out, err
}

// inDecimals returns a rational root itself. For another it returns consecutive decimal fractions around it, with at
// least some significant digits, and with none of the separators of its polynomial's roots between them.
func inDecimals(root solve.Root, separators []*big.Rat, digits int) job.Interval {
	if root.Low.Cmp(root.High) == 0 {
		return job.Interval{Low: root.Low, High: root.High}
	}
	ten, narrow := big.NewInt(10), root
	least := new(big.Int).Exp(ten, big.NewInt(int64(digits-1)), nil)
	// The loop adds one decimal place at a time, from a number that is too small.
	places := max(0, digits-3-(solve.Log2(new(big.Rat).Add(new(big.Rat).Abs(root.Low), new(big.Rat).Abs(root.High)))+2)*31/100)
	for scale := new(big.Int).Exp(ten, big.NewInt(int64(places)), nil); ; scale.Mul(scale, ten) {
		narrow = narrow.Refined(scale.BitLen() + 8)
		floor := new(big.Int).Mul(narrow.Low.Num(), scale)
		floor.Div(floor, narrow.Low.Denom())
		low, high := new(big.Rat).SetFrac(floor, scale), new(big.Rat).SetFrac(new(big.Int).Add(floor, big.NewInt(1)), scale)
		between := func(x *big.Rat) bool { return low.Cmp(x) < 0 && x.Cmp(high) < 0 }
		if floor.CmpAbs(least) >= 0 && narrow.High.Cmp(high) <= 0 && !slices.ContainsFunc(separators, between) {
			return job.Interval{Low: low, High: high}
		}
	}
}
