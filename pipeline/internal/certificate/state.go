package certificate

import (
	"slices"
	"strconv"
)

// A state is a set X in R^n, known by the signs that polynomials have on it and by the choices that hold on it.
// A proof bounds the dimension of the values that the counted variables take on X, for any values of the parameters.
// The other variables are hidden.
type state struct {
	*checker
	n                   int
	counted, parameters []int // each in increasing order
	// known adds to what the outer state knows, whose set holds this one.
	known   map[Ref]Signs
	outer   *state
	choices []Choice
	empty   bool
}

// space returns all of R^n, with every variable counted.
func (k *checker) space(n int) *state {
	if n > mostVariables {
		refuse("there are more than %d variables", mostVariables)
	}
	k.spend(1 + n/4)
	s := &state{checker: k, n: n, counted: make([]int, n), known: map[Ref]Signs{}}
	for v := range s.counted {
		s.counted[v] = v
	}
	return s
}

// inner returns a copy of s, which may learn more without telling s.
func (s *state) inner() *state {
	t := *s
	t.known, t.outer, t.choices = map[Ref]Signs{}, s, slices.Clip(s.choices)
	return &t
}

func has(sorted []int, v int) bool {
	_, found := slices.BinarySearch(sorted, v)
	return found
}

func (s *state) isCounted(v int) bool { return has(s.counted, v) }

// poly returns a polynomial of the table, which must be one on R^n.
func (s *state) poly(r Ref) poly {
	f, read := s.table[r]
	if !read {
		need(0 <= r && int(r) < len(s.texts), "there is no polynomial %d", r)
		f = s.polynomial(s.texts[r])
		s.table[r], s.bytes = f, s.bytes+f.bytes()
		fits(s.bytes / 2)
	}
	need(s.only(f, func(v int) bool { return v < s.n }), "polynomial %d has a variable beyond the %d of its space", r, s.n)
	return f
}

// signs returns those that a polynomial may have on the set.
func (s *state) signs(r Ref) Signs {
	f := s.poly(r)
	for t := s; t != nil; t = t.outer {
		if signs, known := t.known[r]; known {
			return signs
		}
		s.spend(1)
	}
	switch {
	case len(f) == 0:
		return Zero
	case f.isConstant():
		return Only(f[0].c.Sign())
	}
	return Any
}

func (s *state) learn(r Ref, signs Signs) {
	if before := s.signs(r); !before.Within(signs) {
		s.known[r], s.empty = before&signs, s.empty || before&signs == 0
	}
}

// having returns a polynomial that must be known to have only some signs.
func (s *state) having(r Ref, signs Signs) poly {
	need(s.empty || s.signs(r).Within(signs), "polynomial %d is not known to have its signs in %q", r, signNames[signs])
	return s.poly(r)
}

// equation returns a polynomial that vanishes on the set and has no hidden variable.
func (s *state) equation(r Ref) poly {
	f := s.having(r, Zero)
	need(s.only(f, func(v int) bool { return s.isCounted(v) || has(s.parameters, v) }), "polynomial %d has a hidden variable", r)
	return f
}

// isAmong reports whether f is a nonzero multiple of one of some polynomials.
func (m *meter) isAmong(f poly, list []poly) bool {
	return slices.ContainsFunc(list, func(g poly) bool { return m.ratio(f, g) != 0 })
}

func (s *state) all(list []Ref, signs Signs) (F []poly) {
	for _, r := range list {
		F = append(F, s.having(r, signs))
	}
	return F
}

func (s *state) validate(C Clause) {
	for _, c := range C.Conditions {
		s.poly(c.Polynomial)
	}
	for _, choice := range C.Choices {
		for _, alternative := range choice.Alternatives {
			s.validate(alternative)
		}
	}
}

func (s *state) assume(C Clause) {
	for _, c := range C.Conditions {
		s.learn(c.Polynomial, c.Signs)
	}
	if len(C.Choices) > 0 {
		s.spend(16 * (len(s.choices) + len(C.Choices)))
		s.choices = append(s.choices, C.Choices...)
	}
}

// implies reports whether a clause follows from the known signs.
func (s *state) implies(C Clause) bool {
	s.spend(1 + len(C.Choices))
	return !slices.ContainsFunc(C.Conditions, func(c Condition) bool { return !s.signs(c.Polynomial).Within(c.Signs) }) &&
		!slices.ContainsFunc(C.Choices, func(c Choice) bool { return !slices.ContainsFunc(c.Alternatives, s.implies) })
}

// expand checks that a sum of products is zero.
func (s *state) expand(I Identity) {
	var total sum
	for _, t := range I {
		product, last := constant(s.integer(t.Weight)), constant(one)
		for _, r := range t.Factors {
			product, last = s.mul(product, last), s.poly(r)
		}
		total.addProduct(&s.meter, product, last)
	}
	need(len(total.poly(&s.meter)) == 0, "the sum is not zero")
}

// identity learns the signs that a sum of products, being zero, leaves to the factors.
func (s *state) identity(I Identity) {
	s.expand(I)
	learnt, possible := I.Consequences(s.signs)
	for _, c := range learnt {
		s.learn(c.Polynomial, c.Signs)
	}
	s.empty = s.empty || !possible
}

// split bounds the part where a condition holds, and removes that part from s.
func (s *state) split(step *Split) bound {
	part := s.inner()
	part.learn(step.Polynomial, step.Signs)
	b := part.prove("proof", step.Proof)
	s.learn(step.Polynomial, Any&^step.Signs)
	return b
}

// cases: the dimension of a union is the largest of its parts.
func (s *state) cases(step *Cases) bound {
	need(0 <= step.Choice && step.Choice < len(s.choices), "there is no choice %d", step.Choice)
	alternatives := s.choices[step.Choice].Alternatives
	need(len(step.Each) == len(alternatives), "there are %d cases for %d alternatives", len(step.Each), len(alternatives))
	b := bound{-1, -1}
	for i, alternative := range alternatives {
		part := s.inner()
		part.assume(alternative)
		b = b.max(part.prove("each["+strconv.Itoa(i)+"].proof", step.Each[i].Proof))
	}
	return b
}
