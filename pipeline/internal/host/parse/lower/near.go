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

// A box is the open box around a point. Where its ends are not rational in the system's variables, it is held between
// two boxes whose ends are.
type box struct {
	*enclose.Box
	low, high    []enclose.Interval
	outer, inner []*condition
}

// fineness is the number of bits by which the inner and the outer box are closer than the box is wide.
const fineness = 32

// newBox takes the radius 10⁻³·max(1, |coordinate|) if it is given none.
func newBox(t *syntax.Tree, p syntax.Point, radius *big.Rat) *box {
	b := &box{}
	var sides []enclose.Interval
	for _, centre := range enclosures(p) {
		r := centre.Abs().Max(enclose.Number(ratio(1, 1))).Mul(enclose.Number(ratio(1, 1000)))
		if radius != nil {
			r = enclose.Number(radius)
		}
		b.low, b.high, sides = append(b.low, centre.Sub(r)), append(b.high, centre.Add(r)), append(sides, centre.Sub(r).Hull(centre.Add(r)))
	}
	b.Box = enclose.NewBox(t, sides)
	return b
}

// exactEnds returns those of the side around a rational coordinate, and otherwise nil.
func exactEnds(v syntax.Term, radius *big.Rat) (low, high *big.Rat) {
	if v.Degree() > 0 {
		return nil, nil
	}
	if radius == nil {
		radius = times(slices.MaxFunc([]*big.Rat{ratio(1, 1), new(big.Rat).Abs(v.Rat())}, (*big.Rat).Cmp), ratio(1, 1000))
	}
	return minus(v.Rat(), radius), plus(v.Rat(), radius)
}

// MayBeNear reports whether a tree's set may meet the default box around a point.
func MayBeNear(t *syntax.Tree, p syntax.Point) bool {
	defer source.Catch(new(error), new(source.Place))
	return newBox(t, p, nil).Failed() == nil
}

// Near returns the request for the part of a tree's set in the open box around a point. The radius may be nil.
// Every error is a *source.Error.
func Near(t *syntax.Tree, p syntax.Point, radius *big.Rat) (job.Request, error) {
	return withProxy(t, func(l *lowerer) job.Request { return l.near(newBox(t, p, radius), p, radius) })
}

func (l *lowerer) near(b *box, p syntax.Point, radius *big.Rat) (req job.Request) {
	l.boxed = true
	asserted := l.survey()
	ends := l.moveBox(b, p)
	var lines []func()
	for i, name := range l.Variables {
		l.Where, l.label = p.Places[i], "the box around "+name
		if !b.low[i].Bounded() || !b.high[i].Bounded() {
			panic(source.TooManyDigits)
		}
		low, high := exactEnds(p.Values[i], radius)
		if a := l.angles[i]; a != nil {
			if len(l.changes) > 0 {
				low, high = nil, nil
			}
			if !a.follows {
				lines = append(lines, l.boxAngle(b, a, ends[i], low, high))
			}
			continue
		}
		bits := b.high[i].Sub(b.low[i]).Exponent()
		l.bound(b, expand.Symbol(i), b.low[i], low, fineness-bits)
		l.bound(b, expand.Symbol(i).Negated(), b.high[i].Neg(), negated(high), fineness-bits)
	}
	l.label = ""
	l.placeAngles(0, asserted)
	conditions := l.assertions(asserted)
	l.label = "the box"
	for _, draw := range lines {
		draw()
	}
	req.System = l.system(slices.Concat(conditions, b.outer, l.implied(b)))
	if len(b.inner) > 0 {
		inner := l.newWriter().clause(and(b.inner...))
		req.Inner = &inner
	}
	return req
}

// moveBox returns the ends of the box for each angle that follows no others, after the changes of variables.
func (l *lowerer) moveBox(b *box, p syntax.Point) map[int][2]enclose.Interval {
	ends := map[int][2]enclose.Interval{}
	for i, name := range l.Variables {
		if l.Where, l.label = p.Places[i], "the box around "+name; l.angles[i] == nil {
			continue
		}
		coefficients, offset := l.linear(expand.Symbol(i))
		side := [2]enclose.Interval{b.low[i], b.high[i]}
		if offset.Sign() != 0 {
			side = [2]enclose.Interval{side[0].Sub(offset.enclosure()), side[1].Sub(offset.enclosure())}
		}
		if len(coefficients) > 1 {
			l.Where.Fail("--near cannot serve %s, which follows several other angles: write their combination in its place", source.Quote(name))
		} else if len(coefficients) == 0 && (side[0].Has(0) || side[0].Has(1) || side[1].Has(0) || side[1].Has(-1)) {
			never := l.stated(expand.Int(1), system.Zero)
			if b.inner = append(b.inner, never); !side[0].Has(-1) || !side[1].Has(1) {
				b.outer = append(b.outer, never)
			}
		}
		for j, c := range coefficients {
			if j != i {
				side = [2]enclose.Interval{side[0].Div(enclose.Number(c)), side[1].Div(enclose.Number(c))}
			}
			if c.Sign() < 0 {
				side[0], side[1] = side[1], side[0]
			}
			if other, known := ends[j]; known {
				side = [2]enclose.Interval{side[0].Max(other[0]), side[1].Neg().Max(other[1].Neg()).Neg()}
			}
			if ends[j] = side; !side[1].Sub(side[0]).Has(1) {
				b.outer, ends[j] = append(b.outer, l.stated(expand.Int(1), system.Zero)), [2]enclose.Interval{side[0], side[0].Add(enclose.Pi())}
			}
		}
	}
	return ends
}

func negated(r *big.Rat) *big.Rat {
	if r == nil {
		return nil
	}
	return new(big.Rat).Neg(r)
}

func (l *lowerer) above(f value, c *big.Rat) *condition {
	return l.stated(l.Difference(f, expand.Rational(c)), system.Positive)
}

// bound says that x is above an end, which may be known exactly.
func (l *lowerer) bound(b *box, x value, end enclose.Interval, exact *big.Rat, bits int) {
	if exact != nil {
		b.outer = append(b.outer, l.above(x, exact))
		return
	}
	low, high := end.Ends(bits)
	b.outer, b.inner = append(b.outer, l.above(x, low)), append(b.inner, l.above(x, high))
}

// boxAngle keeps an angle between the axes on either side of the box. Within half a turn of such an axis, being past
// the box's end is a side of a line. It returns the function that draws those lines, once the angle has its cells.
func (l *lowerer) boxAngle(b *box, a *angle, side [2]enclose.Interval, low, high *big.Rat) func() {
	unit := enclose.Number(a.unit)
	ends := [2]enclose.Interval{side[0].Mul(unit), side[1].Mul(unit)}
	if !ends[0].Bounded() || !ends[1].Bounded() || max(ends[0].Exponent(), ends[1].Exponent()) > 64 {
		l.Where.Fail("this angle is too large for --near")
	}
	// The cosine of an end is algebraic only at 0.
	zero := [2]bool{low != nil && low.Sign() == 0, high != nil && high.Sign() == 0}
	var axes [2]*big.Rat
	axes[0], _ = ends[0].Div(enclose.Pi()).Ends(1)
	_, axes[1] = ends[1].Div(enclose.Pi()).Ends(1)
	for k := range axes {
		if zero[k] {
			axes[k] = new(big.Rat)
		}
	}
	a.within = interval{end{exactly(axes[0]), true}, end{exactly(axes[1]), true}}
	past := [2]*position{exactly(plus(axes[0], ratio(1, 1))), exactly(minus(axes[1], ratio(1, 1)))}
	a.cuts = slices.Clone(past[:])
	bits := fineness - min(0, ends[1].Sub(ends[0]).Exponent())
	return func() {
		θ := l.turned(a.multiples)
		for k, direction := range []int{1, -1} {
			if zero[k] {
				continue
			}
			c0, c1 := ends[k].Cos().Ends(bits)
			s0, s1 := ends[k].Sin().Ends(bits)
			// This is within margin of ±sin(θ − end).
			side := l.Difference(l.Product(θ.sin, expand.Rational(c0)), l.Product(θ.cos, expand.Rational(s0)))
			side, margin := l.Product(side, expand.Int(direction)).Kept(), plus(minus(c1, c0), minus(s1, s0))
			far := l.limit(limit{a, past[k], direction}, system.NonNegative)
			b.outer, b.inner = append(b.outer, or(far, l.above(side, negated(margin)))), append(b.inner, or(far, l.above(side, margin)))
		}
	}
}

// implied returns bounds on the added variables that hold throughout the box. They tell the search where to start.
func (l *lowerer) implied(b *box) (bounds []*condition) {
	for k, a := range l.added {
		if a.meaning == nil || a.binder > 0 {
			continue
		}
		v := b.Part(a.meaning)
		if !v.Bounded() || v.Exponent() > 1000 {
			continue
		}
		// Each end moves out by a step of the grid, so the bounds are strict, and short.
		bits := 3 - max(v.Width().Max(enclose.Number(ratio(1, 1<<40))).Exponent(), v.Exponent()-50)
		low, high := v.Ends(bits)
		_, step := enclose.Number(ratio(1, 1<<62)).Ends(bits)
		y := expand.Symbol(firstAdded + k)
		bounds = append(bounds, l.above(y, minus(low, step)), l.above(y.Negated(), negated(plus(high, step))))
	}
	return bounds
}
