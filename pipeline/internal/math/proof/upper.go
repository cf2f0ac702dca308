package proof

import (
	"context"
	"errors"
	"reflect"
	"slices"

	"realdim/pipeline/internal/math/proof/draft"
	"realdim/pipeline/internal/math/run/budget"
	"realdim/pipeline/internal/math/search"
	"realdim/pipeline/internal/math/search/rule"
	"realdim/pipeline/internal/math/sets/semialgebraic"
)

// upper shows that dim T ≤ d, by the step that gave the search that bound. If the step is trusted, or proves slow to
// write, the search runs again for one that is not. It leaves out the kinds of evidence that were tried on this set.
func upper(D *draft.Draft, T *search.Tree, d int, tried ...reflect.Type) bool {
	S := T.Set
	if D.Empty || d >= S.N() || D.Leading(S.Equations, d) {
		return true
	}
	var ways []draft.Writer
	reason := "the search"
	for _, b := range T.Branches {
		if b.Upper > d {
			continue
		}
		if reason = b.Rule.Name; b.Step.Evidence == nil {
			continue
		}
		// No other step is worth a search while one holds that makes the set simpler, and needs no basis.
		own := func(E *draft.Draft) bool { return write(E, S, b, d) }
		if !b.Step.Simpler || b.Step.Proof.Chance() != 0 {
			ways = append(ways, own)
		} else if D.Try(own) {
			return true
		}
		tried = append(slices.Clip(tried), reflect.TypeOf(b.Step.Evidence))
		break
	}
	if D.First(append(ways, func(E *draft.Draft) bool { return anew(E, S, d, tried) })...) {
		return true
	}
	if D.Lenient {
		// An equation gives the bound n − 1, which is better than none.
		D.Leading(S.Equations[:min(len(S.Equations), 1)], S.N()-1)
		D.Assert(d, reason)
	}
	return D.Lenient
}

// write lets the evidence of a branch write itself.
func write(D *draft.Draft, S semialgebraic.Set, b search.Branch, d int) bool {
	empty := slices.IndexFunc(b.Pieces, func(P *search.Tree) bool { return P.Upper < 0 })
	return b.Step.Evidence.Write(D, rule.Goal{
		Step: b.Step, S: S, Most: d,
		Piece: func(E *draft.Draft, k int) bool {
			switch P := b.Pieces[k]; {
			case b.Step.Claim != rule.Product:
				return upper(E, P, max(d-b.Step.Pieces[k].Free, -1))
			case empty < 0 || empty == k:
				return upper(E, P, P.Upper)
			}
			return true
		},
		Search: func(E *draft.Draft, T semialgebraic.Set) bool { return upper(E, &search.Tree{Set: T}, d) },
	})
}

// anew shows that dim S ≤ d by a new search, among the steps that have evidence.
func anew(D *draft.Draft, S semialgebraic.Set, d int, tried []reflect.Type) bool {
	if len(S.Choices) > 0 {
		return cases(D, S.Where(draft.Plain(S.Clause)), d)
	}
	result, _ := search.Between(D.Ctx, D.Solver, S, rulesWith(func(_ *rule.Rule, atRoot bool, step *rule.Step) bool {
		if step.Evidence == nil {
			return step.Claim == rule.AtLeast
		}
		return !atRoot || !slices.Contains(tried, reflect.TypeOf(step.Evidence))
	}), d, S.N(), nil)
	return result.Tree.Upper <= d && upper(D, result.Tree, d, tried...)
}

// cases shows that dim S ≤ d where the draft's choices hold too. They are those of the input, which the search may have
// rewritten, so they are split here: the one with the fewest alternatives left first, and only as far as is needed.
func cases(D *draft.Draft, S semialgebraic.Set, d int) bool {
	alone := func(E *draft.Draft) bool { return E.Leading(S.Equations, d) || anew(E, S, d, nil) }
	var left []int
	for _, choice := range D.Undecided() {
		left = append(left, len(slices.DeleteFunc(slices.Clone(choice), D.Excludes)))
	}
	if left == nil {
		return alone(D)
	}
	if slices.Min(left) > 1 && D.Within(budget.CertifyCase, alone) {
		return true
	}
	return D.Spend(len(left)) && D.Cases(slices.Index(left, slices.Min(left)), func(E *draft.Draft, C semialgebraic.Clause) bool {
		return cases(E, S.And(draft.Plain(C)), d)
	})
}

var errRefused = errors.New("a step was refused")

// rulesWith returns the rules of the search, with only the steps that pass a test.
func rulesWith(accepts func(r *rule.Rule, atRoot bool, step *rule.Step) bool) (rules []search.Tactic) {
	for _, r := range search.Strategy {
		sifted := r
		sifted.Apply = func(ctx context.Context, p *rule.Pass) (*rule.Step, error) {
			pass, atRoot := *p, true
			for range p.Path {
				atRoot = false
				break
			}
			pass.Report = func(ctx context.Context, step *rule.Step) error {
				if accepts(&r.Rule, atRoot, step) {
					return p.Report(ctx, step)
				} else if step.Claim == rule.Union { // the rule's later unions would count its pieces
					return errRefused
				}
				return nil
			}
			step, err := r.Apply(ctx, &pass)
			if errors.Is(err, errRefused) || step != nil && !accepts(&r.Rule, atRoot, step) {
				return nil, nil
			}
			return step, err
		}
		rules = append(rules, sifted)
	}
	return rules
}
