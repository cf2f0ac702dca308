package lower

import (
	"math/big"
	"slices"

	"realdim/pipeline/internal/host/parse/enclose"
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
	turns := map[int]*big.Rat{} // the angles, in units of π
	for _, i := range l.anglesOf(0) {
		l.Where = p.Places[i]
		others, multiple := map[int]*big.Rat{}, new(big.Rat)
		_, ok := p.Values[i].Linear()
		if ok {
			others, multiple = linear(p.Values[i])
		}
		if !ok || len(others) > 0 {
			return transcendental(t, sides, i, p.Places[i]), nil
		}
		a := l.angles[i]
		turns[i], a.placement = multiple, placement{centres: []*big.Rat{times(multiple, a.unit)}, ties: []system.Tie{system.Inside}, local: true}
	}
	exact := &job.Point{}
	for _, c := range l.circles {
		if c.binder > 0 {
			break
		}
		coefficients, turn := linear(c.of)
		for i, k := range coefficients {
			turn = plus(turn, times(k, turns[i]))
		}
		division(turn)
		exact.Turns = append(exact.Turns, reduced(turn))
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
	empty := system.Constraint{Polynomial: system.Polynomial{{Coefficient: big.NewInt(1)}}, Label: label(failed)}
	origin := slices.Repeat([]*big.Rat{new(big.Rat)}, len(sides))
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
		if division(turn) > 2 {
			return nil
		}
		x = append(x, rationalCosine(turn), rationalCosine(complement(turn)))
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
	l.findAngles()
	var values []value
	for i, v := range p.Values {
		if l.Where = p.Places[i]; chosen(i) {
			values = append(values, l.value(v).Kept())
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
