package lower

import (
	"math/big"
	"slices"

	"realdim/pipeline/internal/host/parse/expand"
	"realdim/pipeline/internal/host/parse/syntax"
	"realdim/pipeline/internal/wire/system"
)

// NonZero returns a test of whether a term is evidently not zero wherever it matters: where some formulas are true, and
// so are the conjuncts of the bodies of the quantifiers that it is in. It fails as source.Place.Fail does.
func NonZero(t *syntax.Tree, formulas []*syntax.Formula) func(syntax.Term) bool {
	l := newLowerer(t.Fork())
	given := conjuncts(formulas)
	for i, b := range l.Binders {
		if b.Body != nil {
			given = append(given, l.given(i+1)...)
		}
	}
	type fact struct {
		floor    *big.Rat
		relation system.Relation
	}
	facts := map[string][]fact{}
	for _, a := range given {
		if a.Kind == syntax.Comparison {
			f, r := a.comparison()
			for _, g := range []syntax.Term{f, f.Negated()} {
				key, floor := l.shape(g)
				if facts[key] = append(facts[key], fact{floor, r}); r != system.Zero && r != system.NonZero {
					break
				}
			}
		}
	}
	stated := func(f syntax.Term) (s sign, nonZero bool) {
		key, floor := l.shape(f)
		for _, known := range facts[key] {
			switch excess := known.floor.Cmp(floor); {
			case known.relation == system.NonZero:
				nonZero = nonZero || excess == 0
			case excess > 0 || excess == 0 && known.relation == system.Positive:
				return positive, true
			case excess == 0:
				s = nonNegative
			}
		}
		return s, nonZero
	}
	signOf := func(symbol int) sign {
		s, _ := stated(expand.Symbol(symbol))
		return s
	}
	var nonZero func(f syntax.Term) bool
	nonZero = func(f syntax.Term) bool {
		if f.Degree() == 0 {
			return f.Len() > 0
		}
		for _, g := range []syntax.Term{f, f.Negated()} {
			if _, ok := stated(g); ok || evidentSign(g, signOf) == positive {
				return true
			}
		}
		return f.Len() == 1 && f.Degree() > 1 && !slices.ContainsFunc(f.Symbols(0), func(symbol int) bool { return !nonZero(expand.Symbol(symbol)) })
	}
	return nonZero
}
