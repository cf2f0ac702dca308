package sign

import (
	"context"
	"errors"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/algebra/solve"
	"realdim/pipeline/internal/math/cells"
	"realdim/pipeline/internal/math/run/budget"
	"realdim/pipeline/internal/math/run/progress"
	"realdim/pipeline/internal/math/sets/semialgebraic"
	"realdim/pipeline/internal/wire/system"
)

// cylindrical: the set where f < 0 is open, so it is empty unless a cylindrical covering finds an open cell in it.
// That explodes on dense input, so it is tried only on a small f, and within a limit.
func (t tester) cylindrical(ctx context.Context, f *flint.Poly) (Verdict, error) {
	support := f.Support()
	if !isSmall(f) {
		return Verdict{}, nil
	}
	n := len(support)
	negative := semialgebraic.Set{Names: make([]string, n), Clause: semialgebraic.Condition(f.Select(support).Neg(), system.Positive)}
	return solve.Try(ctx, cylinderLimit, func(ctx context.Context) (Verdict, error) {
		a, err := cells.Dimension(ctx, t.Solver, cells.Question{S: negative, Window: func() (int, int) { return n - 1, n }})
		if errors.Is(err, cells.ErrTooLarge) {
			return Verdict{}, nil
		} else if err != nil {
			return Verdict{}, err
		} else if a.Point == nil {
			return Verdict{Keeps: progress.Say(0, "space is cut into cells where its sign is constant, and none has the other sign")}, nil
		}
		x := flint.Rationals(flint.Zeros(f.N()))
		for _, c := range a.Point.Coordinates {
			x[support[c.Variable]] = c.Low
		}
		return Verdict{Negative: x}, nil
	})
}

var cylinderLimit = budget.Limit{Work: 100 * budget.Millisecond}

// isSmall guesses that a discriminant of f takes milliseconds.
func isSmall(f *flint.Poly) bool {
	degrees := slices.DeleteFunc(f.Degrees(), func(d int) bool { return d == 0 })
	d := slices.Min(degrees)
	return len(degrees) <= 2 && f.Degree() <= 16 || len(degrees) <= 8 && d <= 4 && f.Len()*d*d <= 1000
}
