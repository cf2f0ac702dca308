// Package conditions holds the rules for inequalities and choices.
package conditions

import (
	"context"
	"maps"
	"slices"
	"strings"

	"realdim/flint"
	"realdim/pipeline/internal/math/run/random"
	"realdim/pipeline/internal/math/search/rule"
	"realdim/pipeline/internal/math/sets/semialgebraic"
	"realdim/pipeline/internal/wire/system"
)

// SignsOfFactors keeps conditions on irreducible factors. The sign of a product limits those of its factors, and the
// signs of the variables limit that of a sum; in a germ, a factor has its sign at the origin unless that is 0.
// So g ≥ 0 and g ≤ 0 become an equation, terms of one sign vanish with their sum, and alternatives are ruled out.
var SignsOfFactors = &rule.Rule{
	Name:       "signs_of_factors",
	Statement:  "pass signs between products, factors and terms; drop what they imply or rule out",
	Scope:      rule.Whole | rule.Germs,
	Hypothesis: func(S semialgebraic.Set) bool { return S.Germ || !S.IsAlgebraic() },
	Apply:      signsOfFactors,
}

func signsOfFactors(_ context.Context, p *rule.Pass) (*rule.Step, error) {
	S, where := p.S, ""
	if S.Germ {
		where = " near the point"
	}
	C, possible := simplifier{newTable(S.Germ), S.N()}.simplify(S.Clause, knowledge{})
	switch {
	case !possible:
		return rule.Empty().By(rule.Rewritten{}).Say(0, "the signs of the factors and terms%s contradict each other, so the set is empty", where), nil
	case slices.Equal(signature(C), signature(S.Clause)):
		return nil, nil
	}
	var gained []string
	had := map[string]bool{}
	for _, f := range S.Equations {
		had[f.Key()] = true
	}
	for _, f := range C.Equations {
		if !had[f.Key()] {
			gained = append(gained, p.Show(f)+" = 0")
		}
	}
	if len(gained) == 0 {
		return rule.Same(S.Where(C)).By(rule.Rewritten{}).Say(0, "the signs of the factors and terms%s simplify the conditions", where), nil
	}
	return rule.Same(S.Where(C)).By(rule.Rewritten{}).Say(0, "the signs of the factors and terms%s give %s", where, strings.Join(gained, ", ")), nil
}

// signature identifies a clause, up to the order of its parts and their scale.
func signature(C semialgebraic.Clause) (parts []string) {
	add := func(data ...any) {
		digest := random.Digest(data...)
		parts = append(parts, string(digest[:]))
	}
	atom := func(g *flint.Poly, relation system.Relation) {
		if g = g.Primitive(); allowedBy(relation) == allowedBy(relation).negated() {
			g = g.Normal()
		}
		add([]byte(g.Key()), relation)
	}
	for _, f := range C.Equations {
		atom(f, system.Zero)
	}
	for _, c := range C.Inequalities {
		atom(c.G, c.Relation)
	}
	for _, choice := range C.Choices {
		var alternatives [][]byte
		for _, D := range choice {
			alternatives = append(alternatives, []byte(strings.Join(signature(D), "")))
		}
		add(alternatives)
	}
	slices.Sort(parts)
	return parts
}

type simplifier struct {
	*table
	n int
}

// An atom says that a product has one of the allowed signs.
type atom struct {
	product
	allowed signs
}

// simplify returns a clause that agrees with C wherever the given signs hold, unless C is impossible there.
func (s simplifier) simplify(C semialgebraic.Clause, given knowledge) (_ semialgebraic.Clause, possible bool) {
	known := maps.Clone(given)
	var atoms []atom
	var choices []semialgebraic.Choice
	// forced holds what is still to be taken in: at first C, then the alternatives that are the last of their choice.
	for forced := C; !forced.IsEverything(); {
		for g, relation := range (semialgebraic.Clause{Equations: forced.Equations, Inequalities: forced.Inequalities}).Atoms() {
			atoms = append(atoms, atom{s.product(g), allowedBy(relation)})
		}
		if atoms, possible = known.propagate(atoms); !possible {
			return C, false
		}
		open := slices.Concat(choices, forced.Choices)
		choices, forced = nil, semialgebraic.Clause{}
		for _, choice := range open {
			switch choice, always := s.prune(choice, known); {
			case always:
			case len(choice) == 0:
				return C, false
			case len(choice) == 1:
				forced = forced.And(choice[0])
			default:
				choices = append(choices, choice)
			}
		}
	}
	D := s.express(atoms, given, known)
	D.Choices = choices
	return D, true
}

// prune simplifies each alternative and drops the impossible ones, unless one always holds.
func (s simplifier) prune(choice semialgebraic.Choice, known knowledge) (left semialgebraic.Choice, always bool) {
	for _, alternative := range choice {
		switch D, possible := s.simplify(alternative, known); {
		case !possible:
		case D.IsEverything():
			return nil, true
		case len(D.Equations)+len(D.Inequalities) == 0 && len(D.Choices) == 1:
			left = append(left, D.Choices[0]...)
		default:
			left = append(left, D)
		}
	}
	return left, false
}

// propagate narrows the signs of the atoms' factors until each is possible in each atom. It returns the atoms with those
// that it has derived: if terms of one sign add up to 0, each of them is 0.
func (k knowledge) propagate(atoms []atom) (_ []atom, possible bool) {
	dissolved := map[*factor]bool{}
	for changed := true; changed; {
		changed = false
		for _, a := range atoms {
			if k.ofProduct(a.product, nil)&a.allowed == 0 {
				return nil, false
			}
			for _, f := range a.powers {
				others, before, after := k.ofProduct(a.product, f.factor), k.of(f.factor), signs(0)
				for _, σ := range []signs{negative, zero, positive} {
					if before&σ != 0 && others.times(σ.power(f.exponent))&a.allowed != 0 {
						after |= σ
					}
				}
				if after != before {
					k[f.factor], changed = after, true
				}
				if k.dissolves(f.factor) && !dissolved[f.factor] {
					dissolved[f.factor], changed = true, true
					for _, term := range f.terms {
						atoms = append(atoms, atom{term, zero})
					}
				}
			}
		}
	}
	return atoms, true
}

// dissolves reports whether f is a sum of terms of one sign that must vanish.
func (k knowledge) dissolves(f *factor) bool { return k.of(f) == zero && k.visible(f) != anySign }

// express writes what is known beyond what was given, and the atoms that do not follow from it.
func (s simplifier) express(atoms []atom, given, known knowledge) (C semialgebraic.Clause) {
	add := func(D semialgebraic.Clause) {
		C.Equations, C.Inequalities = append(C.Equations, D.Equations...), append(C.Inequalities, D.Inequalities...)
	}
	var products []semialgebraic.Clause
	nonzero, written := map[*factor]bool{}, map[string]bool{}
	for _, a := range atoms {
		if known.ofProduct(a.product, nil)&^a.allowed == 0 {
			continue
		}
		rest := known.reduced(a)
		D := a.allowed.condition(rest.expand(s.n))
		if key := signature(D)[0]; !written[key] {
			written[key], products = true, append(products, D)
		}
		for _, f := range rest.powers {
			nonzero[f.factor] = nonzero[f.factor] || a.allowed&zero == 0
		}
	}
	seen := map[*factor]bool{}
	for _, a := range atoms {
		for _, f := range a.powers {
			already, now := given.stated(f.factor)&known.visible(f.factor), known.of(f.factor)
			if nonzero[f.factor] {
				already &^= zero
			}
			if !seen[f.factor] && now != already && !known.dissolves(f.factor) {
				add(now.condition(f.Poly))
			}
			seen[f.factor] = true
		}
	}
	for _, D := range products {
		add(D)
	}
	return C
}

// reduced returns a product that meets the atom's condition where its own does: without the factors whose sign is
// known, and with exponents 1 or 2.
func (k knowledge) reduced(a atom) product {
	rest := product{sign: a.sign}
	for _, f := range a.powers {
		switch s := k.of(f.factor).power(f.exponent); {
		case s == positive || a.allowed == zero && s&zero == 0:
		case s == negative:
			rest.sign = -rest.sign
		case a.allowed == zero:
			rest.powers = append(rest.powers, power{f.factor, 1})
		default:
			rest.powers = append(rest.powers, power{f.factor, 2 - f.exponent%2})
		}
	}
	return rest
}
