package certificate

import (
	"slices"
	"strconv"
)

// substitution reads a map from the space of s, with an image for each of some variables.
func (s *state) substitution(φ Map, variables []int) substitution {
	need(len(φ.Images) == len(variables), "a map has %d images for %d variables", len(φ.Images), len(variables))
	σ := substitution{map[int]poly{}, s.integer(φ.Denominator)}
	need(σ.denominator.Sign() > 0, "the denominator of a map is not positive")
	for i, v := range variables {
		σ.images[v] = s.poly(φ.Images[i])
	}
	return σ
}

// pullback checks a pullback from s to the space of t, and returns the sign of its constant factor.
func (s *state) pullback(p Pullback, φ substitution, t *state) Signs {
	f := s.poly(p.Of)
	sign := s.ratio(s.pull(f, φ, s.degree(f)), t.poly(p.Is))
	need(sign != 0, "polynomial %d does not pull back to polynomial %d", p.Of, p.Is)
	return Only(sign)
}

// cover: if φ(ψ(x)) gives back the counted variables on X, their values lie in φ(Y), where Y is the set of the
// conditions pulled back by φ. A polynomial map does not raise the dimension.
func (s *state) cover(step *Cover) bound {
	Y := s.space(len(step.Section.Images))
	φ, ψ := Y.substitution(step.Map, s.counted), s.substitution(step.Section, Y.counted)
	residuals := s.all(step.Residuals, Zero)
	for _, v := range s.counted {
		d := s.degree(φ.images[v])
		scale := s.times(φ.denominator, raise(ψ.denominator, d, one, s.times))
		residual := s.minus(s.pull(φ.images[v], ψ, d), s.mul(variable(v), constant(scale)))
		need(len(residual) == 0 || s.isAmong(residual, residuals), "the maps are not known to give back x%d", v)
	}
	for _, p := range step.Pullbacks {
		Y.learn(p.Is, s.pullback(p, φ, Y).Times(s.signs(p.Of)))
	}
	return Y.prove("proof", step.Proof)
}

// tower: the dimension of a set is at most that of a projection plus the largest dimension of a fiber.
func (s *state) tower(storeys []Storey) bound {
	var all []int
	for _, storey := range storeys {
		all = append(all, storey.Variables...)
	}
	s.spend(len(all))
	slices.Sort(all)
	need(slices.Equal(all, s.counted), "the storeys do not share out the counted variables")
	plus := func(a, b int) int {
		if a < 0 || b < 0 {
			return -1
		}
		return a + b
	}
	total, parameters := bound{}, s.parameters
	for i, storey := range storeys {
		fiber := s.inner()
		fiber.counted, fiber.parameters = slices.Sorted(slices.Values(storey.Variables)), parameters
		b := fiber.prove("["+strconv.Itoa(i)+"].proof", storey.Proof)
		total = bound{plus(total.claimed, b.claimed), plus(total.verified, b.verified)}
		s.spend(len(parameters))
		parameters = slices.Concat(parameters, fiber.counted)
		slices.Sort(parameters)
	}
	return total
}
