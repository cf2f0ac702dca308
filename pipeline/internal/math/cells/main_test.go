package cells

import (
	"context"
	"flag"
	"math/big"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"realdim/flint"
	"realdim/pipeline/internal/host/parse"
	"realdim/pipeline/internal/host/worker/workertest"
	"realdim/pipeline/internal/math/algebra/solve"
	"realdim/pipeline/internal/math/run/budget"
	"realdim/pipeline/internal/math/sets/logic"
	"realdim/pipeline/internal/math/sets/semialgebraic"
	"realdim/pipeline/internal/wire/system"
)

func TestMain(m *testing.M) {
	for name, value := range map[string]string{"rapid.seed": "1", "rapid.checks": "60", "rapid.nofailfile": "true"} {
		if err := flag.Set(name, value); err != nil {
			panic(err)
		}
	}
	workertest.Main(m)
}

// read returns a set from its variables and its constraints. Alternatives for the whole are separated by "|".
func read(t testing.TB, variables, text string) semialgebraic.Set {
	names := strings.Split(variables, ",")
	var choice semialgebraic.Choice
	for alternative := range strings.SplitSeq(text, "|") {
		sys, _, err := parse.Read([]parse.Source{{Data: []byte(alternative), Expression: true}}, names)
		require.NoError(t, err)
		choice = append(choice, semialgebraic.Of(sys).Clause)
	}
	if len(choice) == 1 {
		return semialgebraic.Set{Names: names, Clause: choice[0]}
	}
	return semialgebraic.Set{Names: names, Clause: semialgebraic.Clause{Choices: []semialgebraic.Choice{choice}}}
}

// dimension also checks that the point is one of S.
func dimension(t require.TestingT, solver solve.Solver, S semialgebraic.Set) int {
	a, err := Dimension(context.Background(), solver, Question{S: S})
	require.NoError(t, err)
	require.Equal(t, a.Lower, a.Upper, "%v", S)
	if a.Lower >= 0 && !S.Germ {
		require.True(t, S.Holds(func(f *flint.Poly) int {
			sign, err := a.Point.Sign(context.Background(), f)
			require.NoError(t, err)
			return sign
		}), "%v", S)
	}
	return a.Lower
}

// inOrder is the dimension from the covering in one order, unless that takes more than some work.
func inOrder(solver solve.Solver, S semialgebraic.Set, order []int, work int) (d int, ok bool) {
	ok, _, _ = budget.Within(context.Background(), int64(work), func(ctx context.Context) (bool, error) {
		e := &effort{ctx: ctx, solver: solver, room: budget.CellsWords}
		err := e.enter(logic.Of(S), arrangement{order, logic.FormulaOf(S.Clause)}, 0, func(c *entrant) {
			for d = c.n; d >= 0 && c.find(d).found == nil; {
				d--
			}
		})
		return err == nil, err
	})
	return d, ok
}

// degenerate draws a set in n variables. Its polynomials are made of a few small ones, so that they share factors, are
// tangent to each other, are singular, and vanish on whole fibers.
func degenerate(t *rapid.T, n int) semialgebraic.Set {
	x, one := flint.Vars(n), flint.Int(n, 1)
	integer := func(low, high int) int { return rapid.IntRange(low, high).Draw(t, "k") }
	small := func() *flint.Poly {
		f := x[integer(0, n-1)]
		if integer(0, 2) == 2 {
			f = f.Mul(x[integer(0, n-1)])
		}
		for range integer(0, 2) {
			f = f.Add(append(x[:n:n], one)[integer(0, n)].Scale(big.NewInt(int64(integer(-2, 2)))))
		}
		return f
	}
	parts := []*flint.Poly{small(), small(), small(), x[integer(0, n-1)].ToThe(2).Sub(flint.Int(n, 2))}
	part := func() *flint.Poly { return parts[integer(0, len(parts)-1)] }
	polynomial := func() *flint.Poly {
		a, b := part(), part()
		switch integer(0, 7) {
		case 0:
			return a.Mul(a).Add(b.Mul(b))
		case 1:
			return a.Mul(x[integer(0, n-1)]).Add(b)
		case 2:
			return a.Sub(b.Mul(b))
		case 3:
			return a.Mul(a).Mul(x[integer(0, n-1)]).Sub(b.Mul(b))
		case 4:
			return a.Mul(b)
		case 5:
			return a.Mul(part()).Sub(b.Mul(small()))
		case 6:
			return small()
		}
		return a
	}
	var clause func(depth int) semialgebraic.Clause
	clause = func(depth int) (C semialgebraic.Clause) {
		for range integer(1, 4-depth) {
			if depth < 2 && integer(0, 9) == 5 {
				C.Choices = append(C.Choices, semialgebraic.Choice{clause(depth + 1), clause(depth + 1)})
				continue
			}
			f := polynomial()
			if integer(0, 1) == 0 {
				f = f.Neg()
			}
			relations := []system.Relation{system.NonNegative, system.Zero, system.Positive, system.NonNegative, system.Zero, system.NonZero}
			C = C.And(semialgebraic.Condition(f, relations[integer(0, 5)]))
		}
		return C
	}
	return semialgebraic.Set{Names: flint.Names("x", n), Clause: clause(0)}
}
