package projection

import (
	"context"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/algebra/solve"
	"realdim/pipeline/internal/math/run/budget"
	"realdim/pipeline/internal/math/run/progress"
	"realdim/pipeline/internal/math/run/random"
	"realdim/pipeline/internal/math/search"
	"realdim/pipeline/internal/math/search/rule"
	"realdim/pipeline/internal/math/sets/logic"
	"realdim/pipeline/internal/math/sets/semialgebraic"
	"realdim/pipeline/internal/wire/system"
)

// mostPoints is how many points are tried in the hope that an image is finite.
const mostPoints = 8

// An image is the projection of M on its first k variables. It contains the set of the bounds, and if exact is that set.
type image struct {
	*bounds
	M     semialgebraic.Set
	k     int
	exact bool
}

// existential returns the ways that read S as a projection.
func (b *bounds) existential(S logic.Set) []way {
	M, exact := S.Matrix()
	m := image{b, M, S.N, exact}
	if M.IsEverything() && !exact {
		return nil
	}
	ways := []way{{budget.Quick, m.byPoints}}
	if m.k > 0 {
		// In many variables a point is the better start, as it tells which bound to try.
		ways = append(ways, m.complex(costOf(S))...)
	}
	return ways
}

// complex returns the ways that use the complex image.
func (m image) complex(cost budget.Cost) []way {
	ways := []way{{cost, func(ctx context.Context) error { return m.overC(ctx, false) }}}
	if slices.ContainsFunc(m.M.Inequalities, semialgebraic.Inequality.Strict) {
		ways = append(ways, way{cost + 1, func(ctx context.Context) error { return m.overC(ctx, true) }})
	}
	return ways
}

// byPoints starts from a point of M.
func (m image) byPoints(ctx context.Context) error {
	found, err := search.Point(ctx, m.Solver, m.M)
	switch {
	case err != nil:
		return err
	case found.Dimension < 0:
		m.atMost(-1, found.Proof.Under("no values of all the variables meet the conditions"))
		return nil
	case !m.exact:
		return nil
	}
	m.atLeast(0, found.Proof.Under("some values of all the variables meet the conditions, so at least 0"))
	if err := m.use(ctx, found, spot.tangent); err != nil {
		return err
	}
	ways := []way{{budget.Quick, func(ctx context.Context) error { return m.explore(ctx, found) }}, {budget.Quick, m.byWhole}}
	if m.lower > 0 {
		ways = append(ways, m.complex(budget.Quick)...)
	}
	return m.race(ctx, ways...)
}

// byWhole uses the dimension of M. A projection does not raise it, and lowers it by at most one for each variable.
func (m image) byWhole(ctx context.Context) error {
	dropped := m.M.N() - m.k
	use := func(lower, upper int, proof progress.Proof) {
		m.atMost(upper, proof.Under("in all the variables the dimension is at most %d, which a projection does not raise", upper))
		m.atLeast(lower-dropped, proof.Under("in all the variables the dimension is at least %d, and %d are dropped, so at least %d", lower, dropped, lower-dropped))
	}
	found, err := search.Dimension(ctx, m.Solver, m.M, func(lower, upper int, chance progress.Chance) {
		if lower < upper {
			use(lower, upper, progress.Say(chance, "by a search that was not finished"))
		}
	})
	if err != nil {
		return err
	}
	if use(found.Dimension, found.Dimension, found.Proof); m.closed() {
		return nil
	}
	if err := m.use(ctx, found, spot.tangent); err != nil {
		return err
	}
	return m.use(ctx, found, spot.slices)
}

// explore tries the slices through a point, and then through others with other images. If there are no others, the
// image is finite.
func (m image) explore(ctx context.Context, found search.Result) error {
	rest := m.M
	for count := 1; count <= mostPoints && !m.closed(); count++ {
		if err := m.use(ctx, found, spot.slices); err != nil || m.closed() {
			return err
		}
		var elsewhere semialgebraic.Choice
		for i := range m.k {
			f, err := guessMinimal(ctx, found.Point, m.M, i)
			if err != nil || f == nil {
				return err
			}
			elsewhere = append(elsewhere, semialgebraic.Condition(f, system.NonZero))
		}
		rest = rest.And(semialgebraic.Clause{Choices: []semialgebraic.Choice{elsewhere}})
		var err error
		if found, err = search.Point(ctx, m.Solver, rest); err != nil {
			return err
		}
		if found.Dimension < 0 {
			m.atMost(0, found.Proof.Under("every point is a zero of polynomials in each of %s alone, from %d known points, so at most 0", rule.ShowNames(m.M.Names[:m.k]...), count))
			return nil
		}
		if err := m.use(ctx, found, spot.tangent); err != nil {
			return err
		}
	}
	return nil
}

// overC bounds the image by that of the complex zeros of the equations. That has dimension less than d exactly when it
// misses d generic hyperplanes. With saturate, the zeros at which a strict inequality vanishes do not count.
func (m image) overC(ctx context.Context, saturate bool) error {
	for meets := -1; max(meets, m.lower) < m.upper; {
		d := m.upper
		if m.lower > meets {
			d = m.lower + 1
		}
		cuts := m.Random("hyperplanes in the free variables", d).Hyperplanes(d, m.k, random.ModularBits)
		misses, err := m.misses(ctx, m.M.Adjoin(flint.EmbedAll(cuts, 0, m.M.N()-m.k)...).Clause, d, saturate)
		switch {
		case err != nil:
			return err
		case !misses:
			meets = d
		case d == 0:
			m.atMost(-1, progress.Say(progress.RandomPrimes, "the equations have no complex solution that the strict inequalities allow"))
		default:
			m.atMost(d-1, progress.Say(progress.RandomPrimes, "the complex image misses a generic subspace of codimension %d, so at most %d", d, d-1))
		}
	}
	return nil
}

// misses reports that a clause with some hyperplanes has no complex zero, in any of its alternatives.
func (m image) misses(ctx context.Context, C semialgebraic.Clause, hyperplanes int, saturate bool) (bool, error) {
	if len(C.Equations) > hyperplanes {
		n, F := m.M.N(), C.Equations
		for _, c := range C.Inequalities {
			if saturate && c.Strict() {
				F = append(flint.EmbedAll(F, 1, 0), flint.Var(n+1, 0).Mul(c.G.Embed(n+1-c.G.N(), 0)).Sub(flint.Int(n+1, 1)))
				n++
			}
		}
		if d, _, err := m.Measure(ctx, solve.Of(n, F...)); d < 0 || err != nil {
			return err == nil, err
		}
	}
	// Only a choice with an equation in every alternative can lower the dimension.
	k := slices.IndexFunc(C.Choices, hasEquations)
	if k < 0 {
		return false, nil
	}
	choice := C.Choices[k]
	C.Choices = slices.Delete(slices.Clone(C.Choices), k, k+1)
	for _, alternative := range choice {
		if misses, err := m.misses(ctx, C.And(alternative), hyperplanes, saturate); !misses {
			return false, err
		}
	}
	return true, nil
}

func hasEquations(choice semialgebraic.Choice) bool {
	return !slices.ContainsFunc(choice, func(C semialgebraic.Clause) bool {
		return len(C.Equations) == 0 && !slices.ContainsFunc(C.Choices, hasEquations)
	})
}
