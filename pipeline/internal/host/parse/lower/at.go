package lower

import (
	"math/big"
	"slices"

	"realdim/pipeline/internal/host/parse/enclose"
	"realdim/pipeline/internal/host/parse/expand"
	"realdim/pipeline/internal/host/parse/source"
	"realdim/pipeline/internal/host/parse/syntax"
	"realdim/pipeline/internal/wire/job"
	"realdim/pipeline/internal/wire/system"
)

// At returns the request for the local dimension of a tree's set at a point. Every error is a *source.Error.
func At(t *syntax.Tree, p syntax.Point) (req job.Request, err error) {
	l := newLowerer(t.Fork())
	defer source.Catch(&err, &l.Where)
	p.Tree = p.Watched(t.Watch)
	asserted, sides := l.survey(), enclosures(p)
	values := solution{} // of the angles
	for i := range l.Variables {
		if l.Where = p.Places[i]; l.angles[i] == nil {
			continue
		} else if values[i] = p.Values[i]; !isAffine(values[i]) {
			return transcendental(t, sides, i, p.Places[i]), nil
		}
	}
	at := func(f syntax.Term) *position {
		_, offset := affine(l.apply(values, f))
		return offset
	}
	for _, f := range asserted {
		if f.Kind != syntax.Comparison || len(l.changes) == 0 {
			continue
		} else if _, r := f.comparison(); r == system.Zero && l.isBetweenAngles(f.Term) && at(f.Term).Sign() != 0 { // an equation that may have been solved
			return missed(t, f.Formula), nil
		}
	}
	for _, i := range l.anglesOf(0) {
		l.Where = p.Places[i]
		a, centre := l.angles[i], at(l.Difference(expand.Symbol(i), expand.Rational(l.shiftOf(i))))
		if !centre.isExact() {
			return transcendental(t, sides, i, p.Places[i]), nil
		}
		a.placement = placement{centres: []*position{centre.times(a.unit)}, ties: []system.Tie{system.Inside}, local: true}
	}
	exact := &job.Point{}
	for _, c := range l.circles {
		if c.binder > 0 {
			break
		} else if at(c.of).division() == unending {
			panic(source.TooFine)
		}
		exact.Turns = append(exact.Turns, at(c.of).reduced().turns)
	}
	req = job.Request{System: l.system(l.assertions(asserted)), Local: true}
	if lift := req.System.Lift; lift != nil && slices.ContainsFunc(lift.Definitions, system.Clause.Quantified) {
		source.Place{}.Fail("--at cannot serve a quantifier in the condition of an ite, or in a very large shared formula: use --near")
	}
	if req.At = l.rationalCoordinates(p, exact.Turns); req.At == nil {
		req.Exact = exact
		exact.Definitions, err = definitions(p, func(i int) bool { return l.angles[i] == nil })
	}
	return req, err
}

// enclosures returns those of a point's coordinates, and refuses one that may be undefined.
func enclosures(p syntax.Point) (sides []enclose.Interval) {
	newLowerer(p.Fork()).checkOddPowers(nil)
	box := enclose.NewBox(p.Tree, nil)
	for i := range p.Parts {
		if part := &p.Parts[i]; !box.Defined(part) {
			part.At.Fail("%s is not a real number, or its argument is too close to 0 to tell", part.Name)
		}
	}
	for i, v := range p.Values {
		if sides = append(sides, box.Term(v)); !sides[i].Bounded() {
			p.Places[i].Fail("%s", source.TooManyDigits)
		}
	}
	return sides
}

// transcendental is At for a point whose i-th coordinate is an angle with no algebraic cosine.
// Only a point that clearly misses the set has an answer.
func transcendental(t *syntax.Tree, sides []enclose.Interval, i int, at source.Place) job.Request {
	failed := enclose.NewBox(t, sides).Failed()
	if failed == nil {
		at.Fail("%s is an angle, so its exact value must be a rational multiple of pi, such as pi/3: for a pose in radians, use --near",
			source.Quote(t.Variables[i]))
	}
	return missed(t, failed)
}

// missed is At for a point where a formula fails.
func missed(t *syntax.Tree, failed *syntax.Formula) job.Request {
	empty := system.Constraint{Polynomial: system.Polynomial{{Coefficient: big.NewInt(1)}}, Label: label(failed)}
	origin := slices.Repeat([]*big.Rat{new(big.Rat)}, len(t.Variables))
	return job.Request{System: system.System{Variables: t.Variables, Constraints: []system.Constraint{empty}}, Local: true, At: origin}
}

// rationalCoordinates returns the point in the variables that have no definition, or nil if it is not written as rational there.
func (l *lowerer) rationalCoordinates(p syntax.Point, turns []*big.Rat) []*big.Rat {
	x := []*big.Rat{}
	for i, v := range p.Values {
		if l.angles[i] == nil && v.Degree() > 0 {
			return nil
		} else if l.angles[i] == nil {
			x = append(x, v.Rat())
		}
	}
	for _, turn := range turns {
		t := exactly(turn)
		if t.division() > 2 {
			return nil
		}
		x = append(x, rationalCosine(t), rationalCosine(t.complement()))
	}
	return x
}

// definitions pins the constants of a point, and then the chosen coordinates.
func definitions(p syntax.Point, chosen func(int) bool) (_ []system.Clause, err error) {
	l := newLowerer(p.Fork())
	defer source.Catch(&err, &l.Where)
	for i := range l.Parts {
		l.asserted[syntax.FirstPart+i] = true
	}
	l.findAngles(nil)
	var values []value
	for i, v := range p.Values {
		if l.Where = p.Places[i]; chosen(i) {
			if values = append(values, l.value(v).Kept()); l.needed {
				l.Where.Fail("this is not an algebraic number, or has a multiple of pi whose denominator is past the limit of %d: use --near", source.MaxDivision)
			}
		}
	}
	for _, v := range values {
		l.define("a coordinate", unknown, func(y value) *condition {
			f := l.Difference(y, v)
			return l.stated(l.times(f, l.commonDenominator(f)), system.Zero)
		})
	}
	return l.newWriter().definitions(), nil
}
