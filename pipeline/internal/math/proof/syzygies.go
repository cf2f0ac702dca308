package proof

import (
	"fmt"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/certificate"
	"realdim/pipeline/internal/math/algebra/linear"
	"realdim/pipeline/internal/math/run/budget"
)

// syzygies shows that the F vanish with the G near a place, by relations with linear coefficients whose part in F is
// invertible there. All are normal. It returns nil if there are too few such relations.
func (s *scope) syzygies(p place, F, G []*flint.Poly) *certificate.Syzygies {
	n, all := len(p.x), slices.Concat(F, G)
	if len(F) > budget.CertifySyzygies || len(all)*n > 100*budget.CertifySyzygies {
		return nil
	}
	// The unknown j·(n + 1) + v is the coefficient of the v-th multiplier for the j-th polynomial.
	multipliers, places := append(flint.Vars(n), flint.Int(n, 1)), map[string]int{}
	var forms []linear.Vector
	for j, f := range all {
		for v, x := range multipliers {
			for _, t := range f.Mul(x).SparseTerms() {
				key := fmt.Sprint(t.Monomial)
				if _, placed := places[key]; !placed {
					places[key], forms = len(forms), append(forms, nil)
				}
				forms[places[key]] = append(forms[places[key]], linear.Entry{Index: j*(n+1) + v, Value: t.Coefficient})
			}
		}
	}
	slices.SortStableFunc(forms, func(a, b linear.Vector) int { return len(a) - len(b) })
	kernel, err := linear.Kernel(s.ctx, len(all)*(n+1), forms)
	if err != nil {
		return nil
	}
	slices.SortStableFunc(kernel, func(a, b linear.Vector) int { return len(a) - len(b) })

	J, step := newJacobian(p), &certificate.Syzygies{}
	J.columns = len(F)
	for _, relation := range kernel {
		if len(J.rows) == len(F) || s.late() {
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
		if !J.addRow(upTo(len(F)), func(j int) *flint.Poly { return coefficients[j] }) {
			continue
		}
		var I certificate.Identity
		for j, f := range all {
			if c := coefficients[j]; c != nil {
				I = append(I, certificate.Product{Weight: "1", Factors: []certificate.Ref{s.exactly(c), s.ref(f)}})
			}
		}
		step.Identities = append(step.Identities, I)
	}
	if len(J.rows) < len(F) {
		return nil
	}
	for _, j := range J.pivots {
		step.Polynomials = append(step.Polynomials, s.ref(F[j]))
		s.learn(F[j], zero)
	}
	step.Preconditioner = J.preconditioner()
	return step
}

func normals(F []*flint.Poly) (G []*flint.Poly) {
	for _, f := range F {
		G = append(G, f.Normal())
	}
	return G
}
