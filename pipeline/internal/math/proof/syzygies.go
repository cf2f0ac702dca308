package proof

import (
	"maps"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/certificate"
	"realdim/pipeline/internal/math/algebra/linear"
	"realdim/pipeline/internal/math/proof/draft"
	"realdim/pipeline/internal/math/run/budget"
	"realdim/pipeline/internal/math/sets/witness"
)

// syzygies shows that the F vanish with the G near a place, by relations with linear coefficients whose part in F is
// invertible there. The F are normal. It returns nil if there are too few such relations.
func syzygies(D *draft.Draft, p place, F, G []*flint.Poly) *certificate.Syzygies {
	n, all := len(p.x), slices.Clone(F)
	for _, g := range G {
		all = append(all, g.Normal())
	}
	if len(F) > budget.CertifySyzygies || len(all)*n > 100*budget.CertifySyzygies {
		return nil
	}
	// The unknown j·(n + 1) + v is the coefficient of the v-th multiplier for the j-th polynomial.
	multipliers, places := append(flint.Vars(n), flint.Int(n, 1)), map[string]int{}
	var forms []linear.Vector
	for j, f := range all {
		for v, x := range multipliers {
			for _, t := range f.Mul(x).SparseTerms() {
				key := t.Key()
				if _, placed := places[key]; !placed {
					places[key], forms = len(forms), append(forms, nil)
				}
				forms[places[key]] = append(forms[places[key]], linear.Entry{Index: j*(n+1) + v, Value: t.Coefficient})
			}
		}
	}
	slices.SortStableFunc(forms, func(a, b linear.Vector) int { return len(a) - len(b) })
	kernel, err := linear.Kernel(D.Ctx, len(all)*(n+1), forms)
	if err != nil {
		return nil
	}
	slices.SortStableFunc(kernel, func(a, b linear.Vector) int { return len(a) - len(b) })

	// The matrix of the relations is the Jacobian of Σ c_j·y_j at y = 0.
	J, step := newJacobian(place{slices.Concat(p.x, witness.Origin(len(F))), p.bits}), &certificate.Syzygies{}
	for _, relation := range kernel {
		if len(J.rows) == len(F) || !D.Spend(10*len(relation)+len(J.rows)*len(F)/10) {
			break
		}
		coefficients := map[int]*flint.Poly{}
		for _, e := range relation {
			j, term := e.Index/(n+1), multipliers[e.Index%(n+1)].Scale(e.Value)
			if coefficients[j] != nil {
				term = term.Add(coefficients[j])
			}
			coefficients[j] = term
		}
		var I certificate.Identity
		form := flint.Int(n+len(F), 0)
		for _, j := range slices.Sorted(maps.Keys(coefficients)) {
			c := coefficients[j]
			if I = append(I, certificate.Product{Weight: "1", Factors: []certificate.Ref{D.Exactly(c), D.Ref(all[j])}}); j < len(F) {
				form = form.Add(c.Embed(0, len(F)).Mul(flint.Var(n+len(F), n+j)))
			}
		}
		if J.add(form) {
			step.Identities = append(step.Identities, I)
		}
	}
	if len(J.rows) < len(F) {
		return nil
	}
	for _, pivot := range J.pivots {
		step.Polynomials = append(step.Polynomials, D.Ref(F[pivot.Variable-n]))
		D.Learn(F[pivot.Variable-n], draft.Zero)
	}
	step.Preconditioner = J.preconditioner()
	return step
}
