package certificate

// extremum: let f never have one sign on an open set U that holds X. A zero of f in U is then a local extremum, so ∇f
// vanishes there. The part of U where f has that sign is open, and so is empty if its dimension is below n.
func (s *state) extremum(step *Extremum) {
	f := s.having(step.Polynomial, Zero)
	need(step.Never == Negative || step.Never == Positive, "never is not one strict sign")
	U := s.space(s.n)
	for _, r := range step.Where {
		s.having(r, Negative|Positive)
		U.learn(r, s.signs(r)&^Zero)
	}
	U.learn(step.Polynomial, step.Never)
	need(U.prove("proof", step.Proof).verified < s.n, "the proof does not verify that the sign is never taken")
	for _, d := range step.Derivatives {
		need(0 <= d.Variable && d.Variable < s.n && s.ratio(s.derivative(f, d.Variable), s.poly(d.Polynomial)) != 0,
			"polynomial %d is not the derivative in x%d", d.Polynomial, d.Variable)
		s.learn(d.Polynomial, Zero)
	}
}

// rank: where the gradients of k equations in the counted variables are independent, their zeros are a manifold of
// codimension k. Elsewhere λᵀJ = 0 for some real λ ≠ 0, whose entries become hidden variables.
func (s *state) rank(step *Rank) bound {
	singular := s.inner()
	if singular.n += len(step.Equations); singular.n > mostVariables {
		refuse("there are more than %d variables", mostVariables)
	}
	var F []poly
	var norm sum
	for i, r := range step.Equations {
		F = append(F, s.equation(r))
		norm.addProduct(&s.meter, variable(s.n+i), variable(s.n+i))
	}
	need(s.ratio(norm.poly(&s.meter), singular.poly(step.Norm)) > 0, "polynomial %d is not the sum of the squares of the multipliers", step.Norm)
	singular.learn(step.Norm, Positive)
	need(len(step.Relations) == len(s.counted), "there are %d relations for %d variables", len(step.Relations), len(s.counted))
	for j, r := range step.Relations {
		var entry sum
		for i, f := range F {
			entry.addProduct(&s.meter, s.derivative(f, s.counted[j]), variable(s.n+i))
		}
		need(s.ratio(entry.poly(&s.meter), singular.poly(r)) != 0, "polynomial %d is not the relation for x%d", r, s.counted[j])
		singular.learn(r, Zero)
	}
	d := max(len(s.counted)-len(F), -1)
	return singular.prove("proof", step.Proof).max(bound{d, d})
}
