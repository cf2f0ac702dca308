package lower

import (
	"fmt"
	"slices"
	"strings"

	"realdim/pipeline/internal/host/parse/enclose"
	"realdim/pipeline/internal/host/parse/expand"
	"realdim/pipeline/internal/host/parse/source"
	"realdim/pipeline/internal/host/parse/syntax"
	"realdim/pipeline/internal/wire/job"
	"realdim/pipeline/internal/wire/system"
)

// A number that is not algebraic enters the system as a constant with an enclosure. So does, in a proxy, an algebraic
// one of high degree: a cosine of pπ/q past the first of these, or a root of an index past the second.
const easyDivision, easyIndex = 6, 8

// enclosed holds those constants.
type enclosed struct {
	proxy bool
	// needed says that there is one in any case, and optional that the proxy differs from the exact system.
	needed, optional bool
	numbers          *enclose.Box
	constantOf       map[string]value
}

// withProxy lowers a tree by write, exactly if it can, and as a proxy too if that differs.
func withProxy(t *syntax.Tree, write func(*lowerer) job.Request) (job.Request, error) {
	try := func(proxy bool) (l *lowerer, req job.Request, err error) {
		l = newLowerer(t.Fork())
		defer source.Catch(&err, &l.Where)
		l.proxy = proxy
		return l, write(l), nil
	}
	l, proxy, err := try(true)
	if !l.optional || l.needed && err == nil {
		return proxy, err
	}
	_, exact, failure := try(false)
	if _, pastLimit := failure.(*source.Error); pastLimit && err == nil {
		return proxy, nil
	} else if err == nil && proxy.System.Enclosed() {
		exact.System.Proxy = &system.Proxy{System: proxy.System, Inner: proxy.Inner}
	}
	return exact, failure
}

// constant adds one. It is the number's size if its sign is known.
func (l *lowerer) constant(name string, v enclose.Interval, sine bool) value {
	if !v.Bounded() || max(v.Exponent(), -v.Exponent()) > source.MaxBits {
		l.Where.Fail("%s is too large or too small, or not a real number", name)
	} else if l.variables++; l.variables > source.MaxVariables {
		panic(source.TooManyAdded)
	}
	l.Spend(200)
	a, sign := added{name: name, constant: &system.Constant{Name: name, Sine: sine}}, 1
	if !v.Has(0) {
		if a.sign = positive; v.Has(-1) {
			v, sign, a.constant.Name = v.Neg(), -1, "-"+name
		}
	}
	a.constant.Low, a.constant.High = v.Ends(300 - v.Exponent())
	return l.Product(l.symbol(a), expand.Int(sign)).Kept()
}

// number encloses a constant term.
func (l *lowerer) number(f syntax.Term) enclose.Interval {
	if l.numbers == nil {
		l.numbers = enclose.Numbers(l.Tree)
	}
	return l.numbers.Term(f)
}

// power returns a constant for a power of π or of a part.
func (l *lowerer) power(symbol, exponent int) value {
	name := strings.TrimSuffix(fmt.Sprintf("%s^%d", l.Name(symbol), exponent), "^1")
	key := fmt.Sprint(symbol, exponent)
	if _, known := l.constantOf[key]; !known {
		l.constantOf[key] = l.constant(name, l.number(l.Power(expand.Symbol(symbol), exponent)), false)
	}
	return l.constantOf[key]
}

// hasConstant reports whether a value has one, in its divisors too.
func (l *lowerer) hasConstant(f value) bool {
	return len(l.constantOf) > 0 && slices.ContainsFunc(f.Symbols(firstAdded), func(symbol int) bool {
		a := l.added[symbol-firstAdded]
		return a.constant != nil || a.divisor != nil && l.hasConstant(*a.divisor)
	})
}

// isEnclosed reports whether a part is to be one constant.
func (l *lowerer) isEnclosed(p *syntax.Part) bool {
	switch {
	case !p.Constant || p.Function == syntax.Reciprocal || l.isCircular(p):
		return false
	case p.Function == syntax.Exp || p.Function == syntax.Log || p.Function == syntax.Cos || p.Function == syntax.Sin:
		l.needed = true
		return true
	}
	high := l.proxy && p.Index > easyIndex
	if !high && !slices.ContainsFunc(p.Args, func(f syntax.Term) bool { return l.hasConstant(l.value(f)) }) {
		return false
	}
	l.optional = l.optional || high
	return l.number(p.Args[0]).Bounded() && l.numbers.Defined(p)
}

// enclosedCosine returns the cosine of a position in (0, π/2), or false if that is written exactly. A cosine and the
// sine of the same angle are added together.
func (l *lowerer) enclosedCosine(t *position) (value, bool) {
	if q := t.division(); q == unending {
		l.needed = true
	} else if !l.proxy || q <= easyDivision {
		return value{}, false
	}
	l.optional = l.optional || t.division() < unending
	function, other := "cos", "sin"
	if t.Cmp(piTimes(1, 4)) > 0 {
		t, function = t.complement(), other
	}
	key := fmt.Sprint(t.turns, t.radians)
	if _, known := l.constantOf[function+key]; !known {
		angle := l.Plus(l.timesPi(t.turns), expand.Rational(t.radians)).Format(l.Name)
		l.constantOf["cos"+key] = l.constant("cos("+angle+")", t.enclosure().Cos(), false)
		l.constantOf["sin"+key] = l.constant("sin("+angle+")", t.enclosure().Sin(), true)
	}
	return l.constantOf[function+key], true
}

// want notes a cosine that is to come, so that one generator can serve several.
func (l *lowerer) want(t *position) {
	if q := t.division(); q <= easyDivision || !l.proxy && q < unending {
		l.wanted = append(l.wanted, q)
	} else if q < unending {
		l.optional = true
	}
}
