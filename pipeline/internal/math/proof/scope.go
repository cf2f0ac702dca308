package proof

import (
	"context"
	"maps"
	"math/big"
	"time"

	"realdim/flint"
	"realdim/pipeline/internal/certificate"
	"realdim/pipeline/internal/math/sets/semialgebraic"
	"realdim/pipeline/internal/wire/system"
)

const (
	negative = certificate.Negative
	zero     = certificate.Zero
	positive = certificate.Positive
	nonzero  = negative | positive
	anySign  = certificate.Any
)

// A scope is a proof under way, with signs that the checker will know at its end.
//
// Its methods take a set S whose conditions, choices aside, are known in the scope. One that returns false may leave
// steps that are true but useless, which try drops.
type scope struct {
	*writer
	ctx   context.Context
	steps certificate.Proof
	known map[certificate.Ref]certificate.Signs
	outer *scope
	empty bool
	// lenient lets the scope assert what it cannot prove.
	lenient bool
	// searched means that the tree in hand has come from the verifiable rules already.
	searched bool
}

// space returns a scope that knows nothing.
func (w *writer) space(ctx context.Context) *scope {
	return &scope{writer: w, ctx: ctx, known: map[certificate.Ref]certificate.Signs{}}
}

// inner returns a scope that knows what s does, and has no steps yet.
func (s *scope) inner() *scope {
	t := *s
	t.steps, t.known, t.outer = nil, map[certificate.Ref]certificate.Signs{}, s
	return &t
}

// try keeps the steps of an attempt if it succeeds. It may assert nothing.
func (s *scope) try(attempt func(*scope) bool) bool {
	t := s.inner()
	if t.lenient = false; !attempt(t) {
		return false
	}
	s.steps, s.empty = append(s.steps, t.steps...), t.empty
	maps.Copy(s.known, t.known)
	return true
}

// within is try with a time limit. late reports that the limit ended it.
func (s *scope) within(limit time.Duration, attempt func(*scope) bool) (done, late bool) {
	ctx, cancel := context.WithTimeout(s.ctx, limit)
	defer cancel()
	done = s.try(func(t *scope) bool { t.ctx = ctx; return attempt(t) })
	return done, ctx.Err() != nil
}

func (s *scope) late() bool { return s.ctx.Err() != nil }

func (s *scope) add(step certificate.Step) { s.steps = append(s.steps, step) }

func (s *scope) signsOf(r certificate.Ref) certificate.Signs {
	for t := s; t != nil; t = t.outer {
		if signs, known := t.known[r]; known {
			return signs
		}
	}
	if f := s.poly(r); f.Degree() < 1 {
		return certificate.Only(f.LeadingSign())
	}
	return anySign
}

func (s *scope) signs(f *flint.Poly) certificate.Signs { return oriented(f, s.signsOf(s.ref(f))) }

func (s *scope) knows(f *flint.Poly, signs certificate.Signs) bool {
	return s.empty || s.signs(f).Within(signs)
}

// note records a condition, and reports whether it is news.
func (s *scope) note(c certificate.Condition) bool {
	before := s.signsOf(c.Polynomial)
	if before.Within(c.Signs) {
		return false
	}
	s.known[c.Polynomial], s.empty = before&c.Signs, s.empty || before&c.Signs == 0
	return true
}

func (s *scope) learn(f *flint.Poly, signs certificate.Signs) { s.note(s.condition(f, signs)) }

func (s *scope) assume(C semialgebraic.Clause) {
	for f, relation := range plain(C).Atoms() {
		s.learn(f, certificate.Allowed(relation))
	}
}

// split proves something of the part where f has some signs, and goes on with the rest.
func (s *scope) split(f *flint.Poly, signs certificate.Signs, prove func(*scope) bool) bool {
	part := s.inner()
	if part.learn(f, signs); !part.empty && !prove(part) {
		return false
	}
	s.add(certificate.Step{Split: &certificate.Split{Condition: s.condition(f, signs), Proof: part.steps}})
	s.learn(f, anySign&^signs)
	return true
}

// A product is a rational times some polynomials.
type product struct {
	weight  *big.Rat
	factors []*flint.Poly
}

func times(weight int64, factors ...*flint.Poly) product {
	return product{big.NewRat(weight, 1), factors}
}

func scaled(weight *big.Int, factors ...*flint.Poly) product {
	return product{new(big.Rat).SetInt(weight), factors}
}

// content is f over its normal multiple, for f ≠ 0.
func content(f, normal *flint.Poly) *big.Int {
	return new(big.Int).Quo(f.LeadingCoefficient(), normal.LeadingCoefficient())
}

// identity adds the step that some products add up to zero, if that tells something new.
func (s *scope) identity(products ...product) (news bool) {
	var I certificate.Identity
	var weights []*big.Rat
products:
	for _, p := range products {
		weight, factors := new(big.Rat).Set(p.weight), []certificate.Ref(nil)
		for _, f := range p.factors {
			if f.IsZero() {
				continue products
			}
			normal := f.Normal()
			if weight.Mul(weight, new(big.Rat).SetInt(content(f, normal))); f.Degree() > 0 {
				factors = append(factors, s.exactly(normal))
			}
		}
		I, weights = append(I, certificate.Product{Factors: factors}), append(weights, weight)
	}
	if s.empty || I == nil {
		return false
	}
	integers, _ := flint.CommonDenominator(weights)
	for k, weight := range flint.Primitive(integers) {
		I[k].Weight = weight.String()
	}
	learnt, possible := I.Consequences(s.signsOf)
	for _, c := range learnt {
		news = s.note(c) || news
	}
	if !possible {
		s.empty, news = true, true
	}
	if news {
		s.add(certificate.Step{Identity: I})
	}
	return news
}

// having returns the clause that f has some signs, which are some but not all.
func having(f *flint.Poly, signs certificate.Signs) semialgebraic.Clause {
	for _, relation := range []system.Relation{system.Zero, system.NonNegative, system.Positive, system.NonZero} {
		if certificate.Allowed(relation) == signs {
			return semialgebraic.Condition(f, relation)
		}
	}
	return having(f.Neg(), signs.Times(negative))
}

// describe returns the clause of what is known about some polynomials, each once.
func (s *scope) describe(F []*flint.Poly) (C semialgebraic.Clause) {
	seen := map[certificate.Ref]bool{}
	for _, f := range F {
		r := s.ref(f)
		if signs := s.signsOf(r); !seen[r] && f.Degree() > 0 && signs != anySign && signs != 0 {
			D := having(f.Normal(), signs)
			C.Equations, C.Inequalities = append(C.Equations, D.Equations...), append(C.Inequalities, D.Inequalities...)
		}
		seen[r] = true
	}
	return C
}
