package lower

import (
	"maps"
	"math/big"
	"slices"

	"realdim/pipeline/internal/host/parse/expand"
	"realdim/pipeline/internal/host/parse/source"
	"realdim/pipeline/internal/host/parse/syntax"
	"realdim/pipeline/internal/wire/system"
)

// An angle is a variable a whose multiples in sin and cos are all whole multiples of θ = unit·a.
type angle struct {
	unit      *big.Rat
	multiples combination // θ, in the angles of the circles
	follows   bool        // others, and has no circle
	limited   bool
	binder    int
	entries   []int // that assert its bounds
	// It is kept within an interval, and its cells end at the cuts.
	within interval
	cuts   []*position
	placement
}

// A circle holds the cosine and the sine of a combination of angles.
type circle struct {
	of syntax.Term
	rotation
	binder int
}

type rotation struct{ cos, sin value }

// isCircular reports whether a part is the sine or the cosine of an affine term.
func (l *lowerer) isCircular(p *syntax.Part) bool {
	return (p.Function == syntax.Cos || p.Function == syntax.Sin) && isAffine(p.Args[0])
}

// findAngles decides which variables are angles, changes them, and finds their units.
func (l *lowerer) findAngles(asserted []literal) {
	var arguments []syntax.Term
	for i := range l.Parts {
		if p := &l.Parts[i]; l.isCircular(p) {
			arguments = append(arguments, p.Args[0])
		}
	}
	limited := l.chooseAngles(arguments)
	if len(l.angles) > 0 {
		l.couple(0, asserted, limited)
		for i := range l.Binders {
			l.couple(i+1, l.given(i+1), limited)
		}
		l.shift(arguments)
	}
	for _, p := range l.Parts {
		if !l.isCircular(&p) {
			continue
		}
		l.Where = p.At
		coefficients, offset := l.linear(p.Args[0])
		for i, c := range coefficients {
			l.angles[i].unit = commonMeasure(l.angles[i].unit, c)
		}
		if len(coefficients) > 0 || p.Function == syntax.Cos {
			l.want(offset)
		}
		if len(coefficients) > 0 || p.Function == syntax.Sin {
			l.want(offset.complement())
		}
	}
	slices.Sort(l.wanted)
	l.wanted = slices.Compact(l.wanted)
	for _, a := range l.angles {
		if a.unit.Sign() == 0 {
			a.unit = ratio(1, 1)
		}
	}
	for _, f := range l.Atoms {
		l.Where = f.At
		if limit, ok := l.asLimit(f.Term); ok && limit.angle != nil {
			limit.limited = true
		}
	}
}

// chooseAngles takes for an angle each variable in a sine or a cosine, each that linear equations tie to those, and each
// that is only ever compared with multiples of π. It returns the variables that are compared with a constant.
func (l *lowerer) chooseAngles(arguments []syntax.Term) (limited map[int]bool) {
	if len(arguments) == 0 && !slices.ContainsFunc(l.Atoms, func(f *syntax.Formula) bool { return len(f.Term.Symbols(syntax.Pi)) > 0 }) {
		return nil
	}
	variablesOf := func(f syntax.Term) []int {
		return slices.DeleteFunc(f.Symbols(0), func(i int) bool { return i >= syntax.Pi })
	}
	limited, number, turning, tied := map[int]bool{}, map[int]bool{}, map[int]bool{}, map[int][][]int{}
	mark := func(f syntax.Term) {
		for _, i := range variablesOf(f) {
			number[i] = true
		}
	}
	for _, p := range l.Parts {
		for _, f := range p.Args {
			if !l.isCircular(&p) {
				mark(f)
			}
		}
	}
	inRadians := map[int]bool{} // or with another variable
	for _, f := range l.Atoms {
		if !isAffine(f.Term) {
			mark(f.Term)
			continue
		}
		variables := variablesOf(f.Term)
		_, offset := affine(f.Term)
		for _, i := range variables {
			limited[i], turning[i] = limited[i] || len(variables) == 1, turning[i] || offset.turns.Sign() != 0
			if inRadians[i] = inRadians[i] || !offset.isExact() || len(variables) > 1; f.Relation == system.Zero {
				tied[i] = append(tied[i], variables)
			}
		}
	}
	var take func(i int)
	take = func(i int) {
		if l.angles[i] != nil {
			return
		}
		l.angles[i] = &angle{unit: new(big.Rat), binder: l.Binder(i)}
		for _, variables := range tied[i] {
			for _, j := range variables {
				if l.Watch.Step(1); !number[j] {
					take(j)
				}
			}
		}
	}
	for _, f := range arguments {
		for _, i := range variablesOf(f) {
			take(i)
		}
	}
	for i := range turning {
		if turning[i] && !number[i] && !inRadians[i] {
			take(i)
		}
	}
	return limited
}

// commonMeasure returns the largest number of which a and b are whole multiples.
func commonMeasure(a, b *big.Rat) *big.Rat {
	p, q := new(big.Int).Mul(a.Num(), b.Denom()), new(big.Int).Mul(b.Num(), a.Denom())
	measure := new(big.Rat).SetFrac(p.GCD(nil, nil, p, q), q.Mul(a.Denom(), b.Denom()))
	if measure.Denom().BitLen() > source.MaxBits {
		panic(source.TooManyDigits)
	}
	return measure
}

// combination writes the variables of an affine term, after the changes, in the angles of the circles.
func (l *lowerer) combination(f syntax.Term) combination {
	coefficients, _ := affine(f)
	total := combination{}
	for i, c := range coefficients {
		m := new(big.Rat).Quo(c, l.angles[i].unit).Num()
		if m.CmpAbs(big.NewInt(source.MaxDegree)) > 0 {
			panic(source.TooHighDegree)
		}
		l.Spend(len(l.angles[i].multiples) / 8)
		total.add(int(m.Int64()), l.angles[i].multiples)
	}
	return total
}

// anglesOf lists the angles of a binder, or for 0 the free ones, without those that follow others.
func (l *lowerer) anglesOf(binder int) (angles []int) {
	if binder > 0 {
		return slices.DeleteFunc(slices.Clone(l.Binders[binder-1].Variables), func(i int) bool { return l.angles[i] == nil || l.angles[i].follows })
	}
	return slices.DeleteFunc(slices.Sorted(maps.Keys(l.angles)), func(i int) bool { return l.Binder(i) > 0 || l.angles[i].follows })
}

// chooseCircles gives the binder in hand a circle for each angle of a basis.
func (l *lowerer) chooseCircles() {
	variables := l.anglesOf(l.binder)
	if len(variables) == 0 {
		return
	}
	var b basis
	for j, i := range variables {
		a := l.angles[i]
		a.multiples, a.limited = combination{j: 1}, a.limited || l.boxed && l.binder == 0
		b.members = append(b.members, l.Product(expand.Rational(a.unit), expand.Symbol(i)))
		b.angles, b.limited = append(b.angles, a.multiples), append(b.limited, a.limited)
	}
	foreign := func(symbol int) bool { return symbol == syntax.Pi || l.Binder(symbol) != l.binder }
	for _, p := range l.Parts {
		if l.isCircular(&p) {
			l.Where = p.At
			_, offset := l.linear(p.Args[0])
			own := l.Difference(l.apply(l.changes, p.Args[0]), expand.Rational(offset.radians))
			own = l.Substitute(own, foreign, func(int) syntax.Term { return expand.Int(0) }).Kept()
			b.arguments = append(b.arguments, argument{own, l.combination(own)})
		}
	}
	b = b.simplest()
	first, unshifted := len(l.circles), solution{}
	for _, i := range variables {
		if δ := l.shiftOf(i); δ.Sign() != 0 {
			unshifted[i] = l.Difference(expand.Symbol(i), expand.Rational(δ)).Kept()
		}
	}
	for j, i := range variables {
		l.angles[i].multiples = combination{}
		for k, m := range b.angles[j] {
			l.angles[i].multiples[first+k] = m
		}
		// The author's variables name the circle, and give its meaning.
		written := []syntax.Term{l.apply(unshifted, b.members[j])}
		name := source.Shorten(written[0].Format(l.Name))
		c := l.meaning(l.variable("cos("+name+")", unknown), &syntax.Part{Function: syntax.Cos, Args: written})
		s := l.meaning(l.variable("sin("+name+")", unknown), &syntax.Part{Function: syntax.Sin, Args: written})
		l.label = "cos² + sin² = 1"
		l.require(&l.equations, l.stated(l.Difference(l.Plus(l.Power(c, 2), l.Power(s, 2)), expand.Int(1)), system.Zero))
		l.circles, l.label = append(l.circles, circle{written[0], rotation{c, s}, l.binder}), ""
	}
}

func (l *lowerer) timesPi(r *big.Rat) syntax.Term {
	return l.Product(expand.Rational(r), expand.Symbol(syntax.Pi))
}

// circular returns the value of a cosine or a sine, as cos(φ + r) with φ in the circles' angles.
func (l *lowerer) circular(p *syntax.Part) value {
	_, r := l.linear(p.Args[0])
	if p.Function == syntax.Sin {
		r = r.minus(piTimes(1, 2))
	}
	by := l.combination(l.apply(l.changes, p.Args[0]))
	if len(by) == 0 {
		return l.cosine(r)
	}
	φ := l.turned(by)
	return l.Difference(l.Product(φ.cos, l.cosine(r)), l.Product(φ.sin, l.sine(r)))
}

func (l *lowerer) turned(by combination) rotation {
	total, degree := rotation{expand.Int(1), expand.Int(0)}, 0
	for _, m := range by {
		if degree += max(m, -m); degree > source.MaxDegree {
			panic(source.TooHighDegree)
		}
	}
	for _, j := range slices.Sorted(maps.Keys(by)) {
		total = l.compose(total, l.multiple(l.circles[j].rotation, by[j]))
	}
	return total
}

func (l *lowerer) compose(a, b rotation) rotation {
	return rotation{
		l.Difference(l.Product(a.cos, b.cos), l.Product(a.sin, b.sin)).Kept(),
		l.Plus(l.Product(a.sin, b.cos), l.Product(a.cos, b.sin)).Kept(),
	}
}

// multiple returns the m-th power of a circle's rotation, by Chebyshev's recurrence: (T_m(c), s·U_(m−1)(c)).
func (l *lowerer) multiple(r rotation, m int) rotation {
	if m < 0 {
		r.sin, m = r.sin.Negated(), -m
	}
	twice := l.Product(r.cos, expand.Int(2))
	recur := func(a, b value) value {
		for range m - 1 {
			l.Spend(b.Len())
			a, b = b, l.Difference(l.Product(twice, l.Copy(b)), a)
		}
		l.Drop(a)
		return b.Kept()
	}
	return rotation{recur(expand.Int(1), r.cos), recur(expand.Int(0), r.sin)}
}

// readings says how to read each angle from a point of the system.
func (l *lowerer) readings(w *writer) (readings []system.Angle) {
	free, places := slices.DeleteFunc(slices.Sorted(maps.Keys(l.angles)), func(i int) bool { return l.Binder(i) > 0 }), map[int]int{}
	for k, i := range free {
		places[i] = k
	}
	for _, i := range free {
		a := l.angles[i]
		if a.follows {
			readings = append(readings, l.follower(i, places))
			continue
		}
		reading := system.Angle{Name: i, Unit: a.unit, Multiples: a.multiples.plain(), Ties: a.ties, Spans: a.spans, Rough: a.rough}
		for _, centre := range a.centres {
			low, _ := centre.ends()
			reading.Centres = append(reading.Centres, low)
		}
		if δ := l.shiftOf(i); δ.Sign() != 0 {
			reading.Moved = &system.Move{Turns: new(big.Rat), Radians: δ}
		}
		if len(a.centres) > 1 {
			reading.Cell = w.index[a.cell.Symbols(0)[0]]
		}
		if a.seam != nil {
			reading.Seam = w.clause(a.seam)
		}
		readings = append(readings, reading)
	}
	return readings
}
