package lower

import (
	"maps"
	"math/big"
	"slices"

	"realdim/pipeline/internal/host/parse/expand"
	"realdim/pipeline/internal/host/parse/syntax"
	"realdim/pipeline/internal/wire/system"
)

// Two changes of variables come before the angles get their circles. An asserted linear equation between angles, as for
// a pair of gears, is solved for one of them, which then follows the others. And the others are shifted so that few
// sines and cosines keep an offset in radians: the circle of cos(a + 0.3) is that of a + 0.3.

// A solution maps variables to the affine terms, in the other variables, that they equal.
type solution map[int]syntax.Term

func (l *lowerer) apply(s solution, f syntax.Term) syntax.Term {
	if len(s) == 0 {
		return f
	}
	solved := func(i int) bool { _, ok := s[i]; return ok }
	return l.Substitute(f.Kept(), solved, func(i int) syntax.Term { return s[i] }).Kept()
}

// solve extends s by the equation f = 0, to which s has been applied, and which has the variable i.
func (l *lowerer) solve(s solution, f syntax.Term, i int) {
	coefficients, _ := affine(f)
	one := solution{i: l.Difference(expand.Symbol(i), l.Product(f, expand.Rational(new(big.Rat).Inv(coefficients[i])))).Kept()}
	l.Spend(len(s) / 8)
	for j, g := range s {
		if slices.Contains(g.Symbols(i), i) {
			s[j] = l.apply(one, g)
		}
	}
	s[i] = one[i]
}

// isAffine reports whether f is a rational combination of variables, π and 1.
func isAffine(f syntax.Term) bool { return f.Degree() <= 1 && len(f.Symbols(syntax.FirstPart)) == 0 }

// affine splits such a term into the coefficients of its variables and the rest.
func affine(f syntax.Term) (coefficients map[int]*big.Rat, offset *position) {
	coefficients, offset = map[int]*big.Rat{}, piTimes(0, 1)
	for x, c := range f.Terms() {
		if x == "" {
			offset.radians = c
		}
		for i := range x.Factors() {
			if i == syntax.Pi {
				offset.turns = c
			} else {
				coefficients[i] = c
			}
		}
	}
	return coefficients, offset
}

// linear is affine, after the changes of variables.
func (l *lowerer) linear(f syntax.Term) (coefficients map[int]*big.Rat, offset *position) {
	return affine(l.apply(l.changes, f))
}

// isBetweenAngles reports whether f is affine, and has no variable but angles.
func (l *lowerer) isBetweenAngles(f syntax.Term) bool {
	return f.Degree() == 1 && !l.isPlain(f) && !slices.ContainsFunc(f.Symbols(0), func(i int) bool { return i != syntax.Pi && l.angles[i] == nil })
}

// couple solves the equations between angles that a binder's variables, or the free ones, are given to satisfy.
// It prefers an angle that has no limit, since its limits become limits of the others' combination.
func (l *lowerer) couple(binder int, given []literal, limited map[int]bool) {
	for _, a := range given {
		if a.Kind != syntax.Comparison || !a.Total {
			continue
		}
		f, r := a.comparison()
		if r != system.Zero || !l.isBetweenAngles(f) {
			continue
		}
		f = l.apply(l.changes, f)
		coefficients, offset := affine(f)
		best := -1
		for _, i := range slices.Sorted(maps.Keys(coefficients)) {
			if l.Binder(i) == binder && (best < 0 || limited[best] && !limited[i]) {
				best = i
			}
		}
		if best < 0 || len(coefficients) == 1 && offset.isExact() { // which is a limit
			continue
		}
		l.Where, l.angles[best].follows = a.At, true
		l.solve(l.changes, f, best)
		for i := range coefficients {
			limited[i] = limited[i] || limited[best]
		}
		if binder == 0 {
			l.couplings = append(l.couplings, l.entryOf[a])
		}
	}
}

// shift replaces each angle a by a + δ, where the δ cancel the radians of each argument that does not depend on those before.
func (l *lowerer) shift(arguments []syntax.Term) {
	if !slices.ContainsFunc(arguments, func(f syntax.Term) bool { _, offset := l.linear(f); return !offset.isExact() }) {
		return
	}
	δ := solution{}
	for _, f := range arguments {
		f = l.apply(δ, l.apply(solution{syntax.Pi: expand.Int(0)}, l.apply(l.changes, f)))
		if variables := f.Symbols(0); len(variables) > 0 {
			l.solve(δ, f, variables[len(variables)-1])
		}
	}
	shifts := solution{}
	for i, f := range δ {
		if _, offset := affine(f); !offset.isExact() {
			shifts[i] = l.Plus(expand.Symbol(i), expand.Rational(offset.radians)).Kept()
		}
	}
	for i, f := range l.changes {
		l.changes[i] = l.apply(shifts, f)
	}
	maps.Copy(l.changes, shifts)
}

// shiftOf returns the δ of an angle that follows no other.
func (l *lowerer) shiftOf(i int) *big.Rat {
	_, offset := l.linear(expand.Symbol(i))
	return offset.radians
}

// follower says how to read an angle that follows others.
func (l *lowerer) follower(i int, places map[int]int) system.Angle {
	coefficients, offset := l.linear(expand.Symbol(i))
	reading := system.Angle{
		Name: i, Unit: ratio(1, 1), Centres: []*big.Rat{new(big.Rat)}, Ties: []system.Tie{system.Inside}, Spans: []system.Span{{Low: new(big.Rat), High: new(big.Rat)}},
		Moved: &system.Move{Follows: true, Turns: offset.turns, Radians: offset.radians},
	}
	measure := new(big.Rat)
	for _, j := range slices.Sorted(maps.Keys(coefficients)) {
		reading.Moved.Shares = append(reading.Moved.Shares, system.Share{Angle: places[j], Times: coefficients[j]})
		measure = commonMeasure(measure, new(big.Rat).Quo(coefficients[j], l.angles[j].unit))
	}
	if measure.Sign() != 0 {
		reading.Unit = measure.Inv(measure)
		reading.Multiples = l.combination(l.Product(l.changes[i], expand.Rational(reading.Unit))).plain()
	}
	return reading
}
