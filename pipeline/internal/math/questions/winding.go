package questions

import (
	"fmt"
	"math/big"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/questions/count"
	"realdim/pipeline/internal/math/sets/semialgebraic"
	"realdim/pipeline/internal/wire/system"
)

// A system knows an angle θ = Unit·a only by its cosine and sine. So if the limits of θ are a turn or more apart, one point
// of the system may be several of its author's. Unwinding adds a variable that tells which. Positions of θ are in units of π.

// mostTurns bounds the turns between the limits of an angle that is counted or swept.
const mostTurns = 200

func ratio(p, q int64) *big.Rat    { return big.NewRat(p, q) }
func plus(a, b *big.Rat) *big.Rat  { return new(big.Rat).Add(a, b) }
func minus(a, b *big.Rat) *big.Rat { return new(big.Rat).Sub(a, b) }

// hasNoLimits reports whether an angle is only known modulo its period.
func hasNoLimits(a system.Angle) bool {
	return len(a.Spans) == 1 && a.Spans[0].Low == nil && a.Spans[0].High == nil
}

// spansOf returns the spans of an angle. For one with no limits that is the fewest whole turns of a, around 0, that are
// whole turns of θ.
func spansOf(a system.Angle) []system.Span {
	if hasNoLimits(a) {
		end := new(big.Rat).SetInt(a.Unit.Num())
		return []system.Span{{Low: new(big.Rat).Neg(end), High: end, LowOpen: true}}
	}
	return a.Spans
}

func isUnbounded(span system.Span) bool { return span.Low == nil || span.High == nil }

// isWound reports whether a point of the system may stand for several values of an angle, or for one at a tie.
func isWound(a system.Angle) bool {
	if hasNoLimits(a) {
		return a.Unit.Num().Cmp(big.NewInt(1)) != 0
	}
	return slices.ContainsFunc(a.Spans, func(span system.Span) bool {
		return isUnbounded(span) || minus(span.High, span.Low).Cmp(ratio(2, 1)) >= 0
	})
}

// checkTurns refuses an angle whose spans are too long.
func checkTurns(lift *system.Lift, a system.Angle) error {
	for _, span := range spansOf(a) {
		if isUnbounded(span) {
			return refusal(fmt.Sprintf("the angle %s is limited, but not on both sides; give it two limits or none", lift.Names[a.Name]))
		} else if minus(span.High, span.Low).Cmp(ratio(2*mostTurns, 1)) > 0 {
			return refusal(fmt.Sprintf("the angle %s goes through more than %d periods; give it closer limits", lift.Names[a.Name], mostTurns))
		}
	}
	return nil
}

// inCell says that an angle is in its k-th span.
func inCell(a system.Angle, k, n int) semialgebraic.Clause {
	if len(a.Spans) < 2 {
		return semialgebraic.Clause{}
	}
	return semialgebraic.Condition(flint.Var(n, a.Cell).Minus(ratio(int64(k), 1)), system.Zero)
}

// unwound returns a set that has one point for each of the author's, and the way to read it. The author's variable
// `except` is left as it is. An angle that is limited on one side only is refused.
func unwound(S semialgebraic.Set, lift *system.Lift, except int) (semialgebraic.Set, *system.Lift, error) {
	if lift == nil {
		return S, nil, nil
	}
	read := *lift
	read.Angles = slices.Clone(lift.Angles)
	for k, a := range lift.Angles {
		if a.Name == except || !isWound(a) {
			continue
		} else if err := checkTurns(lift, a); err != nil {
			return S, nil, err
		}
		S, read.Angles[k] = newWinding(S, reading{Lift: lift}, a).unwound()
	}
	return S, &read, nil
}

// A winding numbers the pieces of one angle's line, each of which is a point or an open arc of at most a turn.
type winding struct {
	semialgebraic.Set // with the new variable, and one for each irrational constant
	angle             system.Angle
	spans             []system.Span
	cos, sin, number  *flint.Poly
	constants         map[string]*flint.Poly // 2·cos(πr), by r
}

func newWinding(S semialgebraic.Set, r reading, a system.Angle) *winding {
	w := &winding{angle: a, spans: spansOf(a), constants: map[string]*flint.Poly{}}
	var keys []string
	var values, irrational []*flint.Algebraic
	for _, span := range w.spans {
		for _, end := range []*big.Rat{span.Low, span.High, minus(ratio(1, 2), span.Low), minus(ratio(1, 2), span.High)} {
			value := flint.CosPi(end).Div(flint.NewAlgebraic(ratio(1, 2)))
			if keys, values = append(keys, end.String()), append(values, value); value.Rat() == nil && !slices.ContainsFunc(irrational, value.Equal) {
				irrational = append(irrational, value)
			}
		}
	}
	w.Set = S.Extended(1 + len(irrational))
	n := w.N()
	w.Names[S.N()], w.number = "the turn of "+r.Names[a.Name], flint.Var(n, S.N())
	θ := circleOf(a, n, r.circles())
	w.cos, w.sin = θ[0], θ[1]
	for k, value := range values {
		if i := slices.IndexFunc(irrational, value.Equal); i >= 0 {
			w.constants[keys[k]] = flint.Var(n, S.N()+1+i)
		} else {
			w.constants[keys[k]] = flint.Constant(n, value.Rat().Num()) // 2·cos(πr) is an algebraic integer
		}
	}
	for i, value := range irrational {
		y := flint.Var(n, S.N()+1+i)
		low, high, _ := value.Ball(128).Bounds()
		margin := ratio(1, 1<<40) // far less than the distance to a conjugate
		w.Names[S.N()+1+i] = "a constant"
		w.Set = w.Adjoin(count.InVariable(value.Minimal(), n, S.N()+1+i)).
			And(semialgebraic.Condition(y.Minus(flint.Simplest(minus(low, margin), low)), system.Positive)).
			And(semialgebraic.Condition(y.Minus(flint.Simplest(high, plus(high, margin))).Neg(), system.Positive))
	}
	return w
}

// from returns twice the vector from the position of an end to θ.
func (w *winding) from(end *big.Rat) (dx, dy *flint.Poly) {
	two := big.NewInt(2)
	return w.cos.Scale(two).Sub(w.constants[end.String()]), w.sin.Scale(two).Sub(w.constants[minus(ratio(1, 2), end).String()])
}

// at says that θ is at an end, up to whole turns.
func (w *winding) at(end *big.Rat) semialgebraic.Clause {
	dx, dy := w.from(end)
	return semialgebraic.Clause{Equations: []*flint.Poly{dx, dy}}
}

// away says that it is not: the vector from there points into the circle.
func (w *winding) away(end *big.Rat) semialgebraic.Clause {
	dx, dy := w.from(end)
	inward := dx.Mul(w.constants[end.String()]).Add(dy.Mul(w.constants[minus(ratio(1, 2), end).String()])).Neg()
	return semialgebraic.Condition(inward, system.Positive)
}

// between says that θ is on the open arc from one end to another, which is to the right of their chord.
func (w *winding) between(low, high *big.Rat) semialgebraic.Clause {
	ax, ay := w.from(low)
	bx, by := w.from(high)
	return semialgebraic.Condition(ay.Mul(bx).Sub(ax.Mul(by)), system.Positive)
}

// unwound cuts each span at whole turns from its upper end. All whole turns share one alternative, and so do all cuts.
func (w *winding) unwound() (semialgebraic.Set, system.Angle) {
	read := w.angle
	read.Cell, read.Centres, read.Ties, read.Spans = w.number.Support()[0], nil, nil, nil
	var choice semialgebraic.Choice
	for k, span := range w.spans {
		alternative := func(C semialgebraic.Clause, tie system.Tie, centres ...*big.Rat) {
			numbers := flint.Int(w.N(), 1)
			for _, centre := range centres {
				numbers = numbers.Mul(w.number.Minus(ratio(int64(len(read.Centres)), 1)))
				read.Centres, read.Ties = append(read.Centres, centre), append(read.Ties, tie)
			}
			if len(centres) > 0 {
				choice = append(choice, C.And(inCell(w.angle, k, w.N())).And(semialgebraic.Condition(numbers, system.Zero)))
			}
		}
		var turns, cuts []*big.Rat
		top := span.High
		for ; ; top = minus(top, ratio(2, 1)) {
			if (top != span.High || !span.HighOpen) && (top.Cmp(span.Low) > 0 || !span.LowOpen) {
				cuts = append(cuts, top)
			}
			if minus(top, span.Low).Cmp(ratio(2, 1)) < 0 {
				break
			}
			turns = append(turns, minus(top, ratio(1, 1)))
		}
		alternative(w.away(span.High), system.Never, turns...)
		alternative(w.at(span.High), system.Inside, cuts...)
		if top.Cmp(span.Low) > 0 {
			middle := plus(top, span.Low)
			if alternative(w.between(span.Low, span.High), system.Inside, middle.Quo(middle, ratio(2, 1))); !span.LowOpen {
				alternative(w.at(span.Low), system.Inside, span.Low)
			}
		}
	}
	return w.And(semialgebraic.Clause{Choices: []semialgebraic.Choice{choice}}), read
}
