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
// Positions of θ are counted in units of π.
type angle struct {
	unit      *big.Rat
	multiples combination // θ, in the angles of the circles
	limited   bool
	binder    int
	entries   []int // that assert its bounds
	// It is kept within an interval, and its cells end at the cuts.
	within interval
	cuts   []*big.Rat
	placement
}

// A circle holds the cosine and the sine of a combination of angles.
type circle struct {
	of syntax.Term
	rotation
	binder int
}

type rotation struct{ cos, sin value }

// findAngles takes for an angle each variable in a sine or a cosine, and each that is compared with a multiple of π.
func (l *lowerer) findAngles() {
	for _, p := range l.Parts {
		if p.Function != syntax.Cos && p.Function != syntax.Sin {
			continue
		}
		l.Where = p.At
		coefficients, offset := linear(p.Args[0])
		for i, c := range coefficients {
			if l.angles[i] == nil {
				l.angles[i] = &angle{unit: new(big.Rat), binder: l.Binder(i)}
			}
			l.angles[i].unit = commonMeasure(l.angles[i].unit, c)
		}
		if len(coefficients) > 0 || p.Function == syntax.Cos {
			l.wanted = append(l.wanted, division(offset))
		}
		if len(coefficients) > 0 || p.Function == syntax.Sin {
			l.wanted = append(l.wanted, division(complement(offset)))
		}
	}
	slices.Sort(l.wanted)
	l.wanted = slices.Compact(l.wanted)
	for _, f := range l.Atoms {
		if f.Term.Len() == 2 && f.Term.Degree() == 1 {
			if s := f.Term.Symbols(0); len(s) == 2 && s[1] == syntax.Pi && l.angles[s[0]] == nil {
				l.angles[s[0]] = &angle{unit: ratio(1, 1), binder: l.Binder(s[0])}
			}
		}
	}
	for _, f := range l.Atoms {
		if limit, ok := l.asLimit(f.Term); ok && limit.angle != nil {
			limit.limited = true
		}
	}
}

// linear splits a linear form into the coefficients of its variables and that of π.
func linear(f syntax.Term) (coefficients map[int]*big.Rat, offset *big.Rat) {
	coefficients, _ = f.Linear()
	if offset = coefficients[syntax.Pi]; offset == nil {
		offset = new(big.Rat)
	}
	delete(coefficients, syntax.Pi)
	return coefficients, offset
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

// combination writes the variables of a linear form in the angles of the circles.
func (l *lowerer) combination(f syntax.Term) combination {
	coefficients, _ := linear(f)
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

// anglesOf lists the angles of a binder, or for 0 the free ones.
func (l *lowerer) anglesOf(binder int) (angles []int) {
	if binder > 0 {
		return slices.DeleteFunc(slices.Clone(l.Binders[binder-1].Variables), func(i int) bool { return l.angles[i] == nil })
	}
	return slices.DeleteFunc(slices.Sorted(maps.Keys(l.angles)), func(i int) bool { return l.Binder(i) > 0 })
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
		if p.Function == syntax.Cos || p.Function == syntax.Sin {
			l.Where = p.At
			own := l.Substitute(p.Args[0], foreign, func(int) syntax.Term { return expand.Int(0) }).Kept()
			b.arguments = append(b.arguments, argument{own, l.combination(own)})
		}
	}
	b = b.simplest()
	first := len(l.circles)
	for j, i := range variables {
		l.angles[i].multiples = combination{}
		for k, m := range b.angles[j] {
			l.angles[i].multiples[first+k] = m
		}
		name := source.Shorten(b.members[j].Format(l.Name))
		c := l.meaning(l.variable("cos("+name+")", unknown), &syntax.Part{Function: syntax.Cos, Args: b.members[j : j+1]})
		s := l.meaning(l.variable("sin("+name+")", unknown), &syntax.Part{Function: syntax.Sin, Args: b.members[j : j+1]})
		l.label = "cos² + sin² = 1"
		l.require(&l.equations, l.stated(l.Difference(l.Plus(l.Power(c, 2), l.Power(s, 2)), expand.Int(1)), system.Zero))
		l.circles, l.label = append(l.circles, circle{b.members[j], rotation{c, s}, l.binder}), ""
	}
}

func (l *lowerer) timesPi(r *big.Rat) syntax.Term {
	return l.Product(expand.Rational(r), expand.Symbol(syntax.Pi))
}

// circular returns the value of a cosine or a sine, as cos(φ + πr) with φ in the circles' angles.
func (l *lowerer) circular(p *syntax.Part) value {
	_, r := linear(p.Args[0])
	if p.Function == syntax.Sin {
		r = minus(r, ratio(1, 2))
	}
	by := l.combination(p.Args[0])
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
	for _, i := range l.anglesOf(0) {
		a := l.angles[i]
		reading := system.Angle{Name: i, Unit: a.unit, Centres: a.centres, Ties: a.ties, Spans: a.spans}
		for _, j := range slices.Sorted(maps.Keys(a.multiples)) {
			reading.Multiples = append(reading.Multiples, system.Multiple{Circle: j, Times: a.multiples[j]})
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
