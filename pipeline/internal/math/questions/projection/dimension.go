// Package projection finds the dimension of a set that is given with quantifiers, as the projection of a set is.
//
// The formula is simplified and split. On each part the cylindrical covering, which is complete, takes turns with
// bounds that reach further, until a lower and an upper one meet. docs/internals/quantifiers.md gives the arguments.
package projection

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"realdim/pipeline/internal/math/algebra/solve"
	"realdim/pipeline/internal/math/cells"
	"realdim/pipeline/internal/math/run/budget"
	"realdim/pipeline/internal/math/run/progress"
	"realdim/pipeline/internal/math/search"
	"realdim/pipeline/internal/math/search/rule"
	"realdim/pipeline/internal/math/sets/logic"
)

// Dimension returns the dimension of S in its free variables. report is told of bounds as they are established.
func Dimension(ctx context.Context, s solve.Solver, S logic.Set, report search.Report) (search.Result, error) {
	b := newBounds(s, S.N, report)
	return b.answer(b.measure(ctx, S))
}

// measure closes the bounds of a set.
func (b *bounds) measure(ctx context.Context, S logic.Set) error {
	// The rank of a map comes first, as it is found in less time than a large system is simplified.
	M, exact := S.Matrix()
	g, err := graphOf(ctx, b.Solver, M, S.N)
	if err != nil {
		return err
	}
	if g.bound(b, exact); b.closed() {
		return nil
	}
	ways := []way{{budget.Quick, func(ctx context.Context) error {
		T, err := S.Simplified(ctx)
		if err != nil {
			return err
		}
		return b.split(ctx, T, true)
	}}}
	if exact {
		ways = append(ways, way{budget.Quick, func(ctx context.Context) error { return g.fill(ctx, b) }})
	}
	for _, near := range neighbourhoods(M, S.N) {
		ways = append(ways, b.around(near, budget.Moderate, "the conditions nearest to the free variables"))
	}
	if M.N() > manyVariables {
		ways = append(ways, way{budget.Quick, image{b, M, S.N, exact}.byPoints})
	}
	return b.race(ctx, ways...)
}

// manyVariables is the number past which the search for points does not wait for the formula to be simplified.
const manyVariables = 40

// split closes the bounds of a simplified set. Only if it is fresh may more variables be eliminated by cases.
func (b *bounds) split(ctx context.Context, S logic.Set, fresh bool) error {
	blocks := logic.Blocks(S.Conjuncts(), func(int) bool { return true })
	switch {
	case !S.IsQuantified():
		return b.bySearch(ctx, S)
	case len(blocks) > 1 || len(S.Free) < S.N:
		return b.product(ctx, S, blocks, fresh)
	case S.Kind == logic.IsOr:
		return b.union(ctx, S, fresh)
	case S.N == 0 && S.Kind == logic.IsForAll:
		return b.negation(ctx, S, fresh)
	}
	S = S.Onto(S.Free)
	ways := []way{{costOf(S), func(ctx context.Context) error { return b.byCells(ctx, S) }}}
	if fresh {
		ways = append(ways, way{costOf(S), func(ctx context.Context) error {
			T, err := S.Eliminated(ctx)
			if err != nil || T.Equal(S.Formula) {
				return err
			}
			return b.split(ctx, T, false)
		}})
	}
	return b.race(ctx, append(ways, b.existential(S)...)...)
}

// costOf ranks the methods that are slow in many variables, where a set is a projection without alternatives and so has others.
func costOf(S logic.Set) budget.Cost {
	M, exact := S.Matrix()
	switch {
	case !exact || len(M.Choices) > 0 || M.N() <= 2*budget.CellsFew:
		return budget.Quick
	case M.N() <= 3*budget.CellsFew:
		return budget.Moderate
	}
	return budget.Costly
}

func (b *bounds) bySearch(ctx context.Context, S logic.Set) error {
	M, _ := S.Matrix()
	const why = "the quantifiers are eliminated by solving for their variables"
	found, err := search.Dimension(ctx, b.Solver, M, func(lower, upper int, chance progress.Chance) {
		if lower < upper {
			b.atLeast(lower, progress.Say(chance, "%s, and what is left has dimension at least %d", why, lower))
			b.atMost(upper, progress.Say(chance, "%s, and what is left has dimension at most %d", why, upper))
		}
	})
	if err == nil {
		b.exactly(found.Dimension, progress.Say(0, why).Then(found.Proof))
	}
	return err
}

func (b *bounds) byCells(ctx context.Context, S logic.Set) error {
	covering := func(a cells.Answer) string {
		if S.N == 0 {
			return "a cylindrical covering of the bound variables"
		}
		return "a cylindrical covering of " + rule.ShowNames(rule.Pick(S.Names, a.Order)...) + " and then of the bound variables"
	}
	atMost := func(a cells.Answer) error {
		if a.Upper < 0 {
			b.atMost(-1, progress.Say(0, "%s has no cell where the formula holds", covering(a)))
		} else {
			b.atMost(a.Upper, progress.Say(0, "%s has no cell of dimension %d or more where the formula holds, so at most %d", covering(a), a.Upper+1, a.Upper))
		}
		return nil
	}
	a, err := cells.Quantified(ctx, b.Solver, S, func() (int, int) { return b.lower, b.upper }, atMost)
	b.atLeast(a.Lower, progress.Say(0, "the formula holds on a cylindrical cell of dimension %d, so at least %[1]d", a.Lower))
	return cmp.Or(atMost(a), err)
}

// parts measures several sets in turns, and calls update whenever the bounds of one move.
func (b *bounds) parts(ctx context.Context, sets []logic.Set, fresh bool, update func(parts []*bounds)) error {
	parts, ways := make([]*bounds, len(sets)), make([]way, len(sets))
	for k, S := range sets {
		parts[k] = newBounds(b.Solver, S.N, func(int, int, progress.Chance) { update(parts) })
		ways[k] = way{budget.Quick, func(ctx context.Context) error { return parts[k].split(ctx, S, fresh) }}
	}
	return b.race(ctx, ways...)
}

// product adds the dimensions of conditions that share no variable.
func (b *bounds) product(ctx context.Context, S logic.Set, blocks []*logic.Formula, fresh bool) error {
	var sets []logic.Set
	for _, block := range blocks {
		sets = append(sets, S.Where(block).Onto(block.Free))
	}
	return b.parts(ctx, sets, fresh, func(parts []*bounds) {
		lower, upper := S.N-len(S.Free), S.N-len(S.Free)
		var below, above, all progress.Proof
		for k, part := range parts {
			name := "a condition without free variables"
			if sets[k].N > 0 {
				name = "the factor in " + rule.ShowNames(sets[k].Names[:sets[k].N]...)
			}
			if part.upper < 0 {
				b.atMost(-1, part.above.Under("%s is never met", name))
				return
			}
			all = all.Then(part.result().Proof.Under("%s has dimension %d", name, part.lower))
			lower, below = lower+part.lower, below.Then(part.below.Under("%s has dimension at least %d", name, part.lower))
			if upper += part.upper; part.above != nil {
				above = above.Then(part.above.Under("%s has dimension at most %d", name, part.upper))
			}
		}
		if !slices.ContainsFunc(parts, func(part *bounds) bool { return part.lower < 0 }) {
			if lower == upper {
				b.exactly(lower, all.Under("the set is a product of dimension %d", lower))
			}
			b.atLeast(lower, below.Under("the set is a product of dimension at least %d", lower))
		}
		b.atMost(upper, above.Under("the set is a product of dimension at most %d", upper))
	})
}

// union takes the largest dimension of the alternatives.
func (b *bounds) union(ctx context.Context, S logic.Set, fresh bool) error {
	quantified, plain := []logic.Set{}, logic.False
	for _, part := range S.Parts {
		if part.IsQuantified() {
			quantified = append(quantified, S.Where(part))
		} else {
			plain = logic.Or(plain, part)
		}
	}
	if plain != logic.False {
		quantified = slices.Insert(quantified, 0, S.Where(plain))
	}
	return b.parts(ctx, quantified, fresh, func(parts []*bounds) {
		upper := -1
		for k, part := range parts {
			b.atLeast(part.lower, part.below.Under("alternative %d has dimension at least %d", k+1, part.lower))
			upper = max(upper, part.upper)
		}
		if upper < b.upper {
			var above progress.Proof
			for k, part := range parts {
				above = above.Then(part.above.Under("alternative %d has dimension at most %d", k+1, part.upper))
			}
			b.atMost(upper, above)
		}
	})
}

// negation decides a closed formula by its opposite.
func (b *bounds) negation(ctx context.Context, S logic.Set, fresh bool) error {
	return b.parts(ctx, []logic.Set{S.Where(S.Not())}, fresh, func(parts []*bounds) {
		if opposite := parts[0]; opposite.lower == 0 {
			b.atMost(-1, opposite.below.Under("the formula is false, as there is a counterexample"))
		} else {
			b.atLeast(0, opposite.above.Under("the formula is true, as there is no counterexample"))
		}
	})
}

// IsLimit reports whether an error says only that a method has reached one of its limits.
func IsLimit(err error) bool {
	return errors.Is(err, cells.ErrTooLarge) || errors.Is(err, search.ErrUndecided) || solve.IsTooHigh(err)
}
