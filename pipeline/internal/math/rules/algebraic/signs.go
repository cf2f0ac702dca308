package algebraic

import (
	"cmp"
	"context"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/algebra/solve"
	"realdim/pipeline/internal/math/numerics/approximate"
	"realdim/pipeline/internal/math/positivity/sign"
	"realdim/pipeline/internal/math/run/budget"
	"realdim/pipeline/internal/math/search/rule"
)

// KeptSigns: if an equation f keeps its sign on all of R^n, each of its zeros is an extremum, so ∇f vanishes on S.
// This descends to the singular locus of f. A thorough effort takes the complete sign test, within a limit.
var KeptSigns = &rule.Rule{
	Name:      "kept_signs",
	Statement: "if an equation keeps its sign, add its gradient, or replace it by its squares",
	Scope:     rule.Whole | rule.Germs, Hypothesis: rule.HasEquations,
	Apply: func(ctx context.Context, p *rule.Pass) (*rule.Step, error) {
		if p.Effort == rule.Thorough {
			return keptSigns(ctx, p, sign.Complete)
		}
		return keptSigns(ctx, p, sign.Certificates)
	},
}

func keptSigns(ctx context.Context, p *rule.Pass, effort sign.Effort) (*rule.Step, error) {
	var used []*flint.Poly
	for earlier := range rule.Earlier[keptSign](p) {
		used = append(append(used, earlier.f), earlier.Exhausted...)
	}
	for i, f := range p.S.Equations {
		if slices.ContainsFunc(used, f.Equal) {
			continue
		}
		if err := budget.Spend(ctx, 10*f.Len()); err != nil {
			return nil, err
		}
		verdict, err := testSign(ctx, p, f, effort)
		if err != nil {
			return nil, err
		}
		if verdict.Keeps != nil {
			return descend(ctx, p, i, verdict)
		}
	}
	return nil, nil
}

// verdictOn is sign.Test, whose dense tests a polynomial in many variables is spared if it is seen to change sign.
func verdictOn(ctx context.Context, p *rule.Pass, f *flint.Poly, effort sign.Effort) (sign.Verdict, error) {
	if f.N() >= budget.WideSupport {
		if positive, negative, err := approximate.BothSigns(ctx, f, p.Random("both signs", f.N())); negative != nil || err != nil {
			return sign.Verdict{Positive: positive, Negative: negative}, err
		}
	}
	return sign.Test(ctx, p.Solver, f, effort)
}

// testSign tests f in its own variables, once in a run. It says only whether f keeps its sign.
func testSign(ctx context.Context, p *rule.Pass, f *flint.Poly, effort sign.Effort) (sign.Verdict, error) {
	type question struct {
		key    string
		effort sign.Effort
	}
	support := f.Support()
	own := f.Select(support)
	ask := func(effort sign.Effort, limit budget.Limit) (sign.Verdict, error) {
		return rule.Remember(p, question{own.Key(), effort}, func() (sign.Verdict, error) {
			return solve.Try(ctx, limit, func(ctx context.Context) (sign.Verdict, error) { return verdictOn(ctx, p, own, effort) })
		})
	}
	v, err := ask(sign.Certificates, budget.Limit{})
	if effort == sign.Complete && err == nil && !v.Changes() && v.Keeps == nil {
		v, err = ask(sign.Complete, budget.SignOfOne)
	}
	if v.Keeps == nil || err != nil {
		return sign.Verdict{}, cmp.Or(err, ctx.Err())
	}
	embed := func(G []*flint.Poly) (embedded []*flint.Poly) {
		for _, g := range G {
			embedded = append(embedded, g.Rename(f.N(), support))
		}
		return embedded
	}
	v.Vanishing, v.Exhausted, v.Squares = embed(v.Vanishing), embed(v.Exhausted), embed(v.Squares)
	return v, nil
}

// descend returns a simpler description of S, given that equation i keeps its sign.
func descend(ctx context.Context, p *rule.Pass, i int, verdict sign.Verdict) (*rule.Step, error) {
	S, f := p.S, p.S.Equations[i]
	if verdict.Squares != nil {
		return rule.Same(S.WithEquations(slices.Replace(slices.Clone(S.Equations), i, i+1, verdict.Squares...))).Using(f).By(keptSign{f, verdict}).
			Argue(verdict.Keeps.Under("%s is a sum of squares, up to its sign, so it is 0 only where each of them is", p.Show(f))), nil
	}
	// f is squarefree, so its singular locus has codimension 2.
	most := max(S.N()-2, -1)
	bound := rule.Upper(most).Using(f).By(keptSign{f, verdict}).Argue(verdict.Keeps.Under("%s keeps its sign, so it does the work of two equations: at most %d", p.Show(f), most))
	if err := p.Report(ctx, bound); err != nil {
		return nil, err
	}
	return rule.Same(S.Adjoin(verdict.Vanishing...)).Using(f).By(keptSign{f, verdict}).
		Argue(verdict.Keeps.Under("%s keeps its sign, so its derivatives vanish at every solution", p.Show(f))), nil
}
