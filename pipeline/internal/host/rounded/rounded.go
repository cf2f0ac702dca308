// Package rounded finds the exact numbers that the decimals of an input may stand for.
//
// It first guesses from the digits alone: closed forms, and relations between decimals. It then asks where the answer
// changes as each decimal moves in its interval. Floats only propose. Every number that is taken is exact, and is shown by
// interval arithmetic to be within the tolerance.
package rounded

import (
	"cmp"
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"realdim/pipeline/internal/host/parse"
	"realdim/pipeline/internal/host/parse/enclose"
	"realdim/pipeline/internal/host/parse/expand"
	"realdim/pipeline/internal/host/parse/lower"
	"realdim/pipeline/internal/host/parse/source"
	"realdim/pipeline/internal/host/parse/syntax"
	"realdim/pipeline/internal/wire/system"
)

// A decimal is all the literals of one value. It has no sign.
type decimal struct {
	written   string
	value     *big.Rat
	low, high *big.Rat // what the tolerance allows
	// x is the value, unit that of the last digit written, and slack the tolerance.
	x, unit, slack float64
	digits         int // significant ones

	// taken is what it stands for, or nil for its own value.
	taken *number
	// closed says that this is a closed form, and linked that it is a function of other decimals.
	closed, linked bool
	// variable, unless it is negative, is the one that stands for it in the tree being read.
	variable int
}

// A Reading gives each decimal of an input an exact value. At first that is its own.
type Reading struct {
	watch     *source.Watch
	sources   []parse.Source
	variables []string
	decimals  []*decimal // in the order of writing
	byValue   map[string]*decimal
	angles    bool // the input has a sine or a cosine
}

// Read finds the decimals of an input, as parse.Tree takes it.
func Read(watch *source.Watch, sources []parse.Source, variables []string) (*Reading, error) {
	r := &Reading{watch: watch, sources: sources, variables: variables, byValue: map[string]*decimal{}}
	t, _, err := parse.Setting{Watch: r.watch, Decimal: func(_ *syntax.Tree, written string, exact syntax.Term) syntax.Term {
		if value := exact.Rat(); r.byValue[value.String()] == nil {
			d := newDecimal(written, value)
			r.decimals, r.byValue[value.String()] = append(r.decimals, d), d
		}
		return exact
	}}.Tree(sources, variables)
	if err != nil {
		return nil, err
	}
	r.angles = slices.ContainsFunc(t.Parts, func(p syntax.Part) bool { return p.Function == syntax.Cos || p.Function == syntax.Sin })
	return r, nil
}

func newDecimal(written string, value *big.Rat) *decimal {
	d := &decimal{written: written, value: value, low: value, high: value, variable: -1}
	mantissa, exponent := written, 0
	if i := strings.IndexAny(written, "eE*"); i >= 0 {
		mantissa = written[:i]
		exponent, _ = strconv.Atoi(strings.TrimLeft(written[i+1:], "^"))
	}
	whole, fraction, _ := strings.Cut(mantissa, ".")
	d.x, _ = value.Float64()
	d.unit, d.digits = math.Pow10(exponent-len(fraction)), len(strings.Trim(whole+fraction, "0"))
	return d
}

// allow lets d be off by the tolerance times the larger of 1 and its size.
func (d *decimal) allow(tolerance *big.Rat) {
	slack := new(big.Rat).Mul(tolerance, slices.MaxFunc([]*big.Rat{d.value, big.NewRat(1, 1)}, (*big.Rat).Cmp))
	d.low, d.high = new(big.Rat).Sub(d.value, slack), new(big.Rat).Add(d.value, slack)
	d.slack, _ = slack.Float64()
}

func (d *decimal) number() *number { return cmp.Or(d.taken, rational(d.value)) }

// moved encloses how far d is from its written value. It is not bounded if d's number is undefined.
func (d *decimal) moved() (distance enclose.Interval) {
	var err error
	t := &syntax.Tree{}
	defer source.Catch(&err, &t.Where)
	f := t.Difference(d.number().term(t), expand.Rational(d.value))
	box := enclose.NewBox(t, nil)
	for i := range t.Parts {
		if !box.Defined(&t.Parts[i]) {
			return distance
		}
	}
	return box.Term(f)
}

// isAllowed proves that d is within the tolerance.
func (d *decimal) isAllowed() bool {
	if d.taken == nil || d.taken.op == opRational {
		return d.low.Cmp(d.number().rat) <= 0 && d.number().rat.Cmp(d.high) <= 0
	}
	distance := d.moved()
	return distance.Bounded() && !enclose.Number(new(big.Rat).Sub(d.high, d.value)).Sub(distance.Abs()).Has(-1)
}

// A System is a tree with its lowering.
type System struct {
	Tree   *syntax.Tree
	System system.System
}

// System reads the input with the values that are taken.
func (r *Reading) System() (System, error) { return r.freeing(nil) }

// freeing reads the input with some decimals as its first variables, each in its interval.
func (r *Reading) freeing(free []*decimal) (s System, err error) {
	base := &syntax.Tree{}
	defer source.Catch(&err, &base.Where)
	for i, d := range free {
		d.variable, base.Variables = i, append(base.Variables, "the decimal "+d.written)
		defer func() { d.variable = -1 }()
		base.Assertions = append(base.Assertions,
			base.Compare(syntax.Atom{Term: base.Difference(expand.Symbol(i), expand.Rational(d.low))}, syntax.GreaterEqual),
			base.Compare(syntax.Atom{Term: base.Difference(expand.Symbol(i), expand.Rational(d.high))}, syntax.LessEqual))
	}
	setting := parse.Setting{Watch: r.watch, Decimal: func(t *syntax.Tree, _ string, exact syntax.Term) syntax.Term {
		if d := r.byValue[exact.Rat().String()]; d != nil {
			return refer(d).term(t)
		}
		return exact
	}}
	if len(free) > 0 {
		setting.Base = base
	}
	if s.Tree, _, err = setting.Tree(r.sources, r.variables); err == nil {
		s.System, err = lower.Set(s.Tree.Watched(r.watch))
	}
	if lift := s.System.Lift; lift != nil && slices.ContainsFunc(lift.Angles, func(a system.Angle) bool { return a.Name < len(free) }) {
		base.Where.Fail("a decimal is an angle")
	}
	return s, err
}

// A Change is a decimal that was taken for another number.
type Change struct {
	Written, Exact string
	Moved          float64
}

// Changes lists the decimals that do not stand for themselves.
func (r *Reading) Changes() (changes []Change) {
	for _, d := range r.decimals {
		if d.taken == nil {
			continue
		}
		if _, distance := d.moved().Abs().Ends(64); distance.Sign() != 0 {
			moved, _ := distance.Float64()
			exact := d.taken.String()
			if f := d.taken.term(&syntax.Tree{}); f.Degree() == 0 && len(rational(f.Rat()).String()) <= len(d.written)+4 {
				exact = rational(f.Rat()).String()
			}
			changes = append(changes, Change{d.written, exact, moved})
		}
	}
	return changes
}
