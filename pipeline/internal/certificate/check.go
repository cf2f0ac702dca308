package certificate

import (
	"fmt"
	"strconv"
	"strings"
)

// A Verdict is what a certificate shows.
type Verdict struct {
	// Lower and Upper are the bounds that rest on no assertion.
	Lower, Upper int
	// Asserted names the steps without evidence.
	Asserted []string
}

// Verified reports whether the bounds meet.
func (v Verdict) Verified() bool { return v.Lower == v.Upper }

// A checker holds what all steps share.
type checker struct {
	meter
	texts []string
	table map[Ref]poly
	bytes int // of the table
	path  []string
	// asserted has the first assertions, and assertions counts them all.
	asserted   []string
	assertions int
}

// Check verifies a certificate within an amount of work, which is normally MostWork. Its error is an *Error.
// The bounds of the verdict hold also after an error.
func (c *Certificate) Check(work int64) (v Verdict, err error) {
	v = Verdict{Lower: -1, Upper: len(c.System.Variables)}
	k := newChecker(c.Polynomials, work)
	defer catch(&err, k.place)

	leave := k.enter("system")
	s := k.space(len(c.System.Variables))
	s.validate(c.System.Clause)
	s.assume(c.System.Clause)
	leave()

	lower := bound{-1, -1}
	for i, w := range c.Steps.Lower {
		leave := k.enter("lower[" + strconv.Itoa(i) + "]")
		switch {
		case (w.Manifold == nil) == (w.Assert == nil):
			refuse("a witness has exactly one key")
		case w.Manifold != nil:
			d := s.manifold(w.Manifold, c.System.Clause)
			lower = lower.max(bound{d, d})
		default:
			lower = lower.max(bound{k.assert(w.Assert), -1})
		}
		leave()
	}
	upper := s.prove("upper", c.Steps.Upper)

	k.enter("conclusion")
	if more := k.assertions - mostNamed; more > 0 {
		k.asserted = append(k.asserted, fmt.Sprintf("and %d more", more))
	}
	v = Verdict{lower.verified, upper.verified, k.asserted}
	need(lower.claimed == c.Dimension && upper.claimed == c.Dimension,
		"the steps give the bounds %d and %d, and not the dimension %d", lower.claimed, upper.claimed, c.Dimension)
	return v, nil
}

func newChecker(polynomials []string, work int64) *checker {
	return &checker{meter: meter{work}, texts: polynomials, table: map[Ref]poly{}}
}

func (k *checker) enter(name string) (leave func()) {
	k.spend(4)
	k.path = append(k.path, name)
	return func() { k.path = k.path[:len(k.path)-1] }
}

func (k *checker) place() string { return strings.Join(k.path, ".") }

// mostNamed is how many assertions a verdict names.
const mostNamed = 100

func (k *checker) assert(a *Assertion) int {
	if a.Dimension < -1 || a.Dimension > mostVariables {
		refuse("%d is not a dimension", a.Dimension)
	}
	if k.assertions++; k.assertions <= mostNamed {
		k.asserted = append(k.asserted, fmt.Sprintf("%s: the bound %d, by %.200q", k.place(), a.Dimension, a.Reason))
	}
	return a.Dimension
}

// A bound is given twice: if the assertions are believed, and if they are not.
type bound struct{ claimed, verified int }

func (a bound) max(b bound) bound {
	return bound{max(a.claimed, b.claimed), max(a.verified, b.verified)}
}

func (a bound) min(b bound) bound {
	return bound{min(a.claimed, b.claimed), min(a.verified, b.verified)}
}

// prove returns the bound that a proof gives, and leaves what it learnt in s. Every step is checked, needed or not.
func (s *state) prove(name string, proof Proof) bound {
	// best bounds the whole set, and removed the parts that splits have taken from s.
	best, removed := bound{len(s.counted), len(s.counted)}, bound{-1, -1}
	note := func(b bound) {
		if s.empty {
			b = bound{-1, -1}
		}
		best = best.min(b.max(removed))
	}
	note(best)
	for i, step := range proof {
		kind, check := s.kind(step)
		leave := s.enter(name + "[" + strconv.Itoa(i) + "]" + kind)
		if check == nil {
			refuse("a step has exactly one key")
		}
		if b := check(); step.Split != nil {
			removed = removed.max(b)
			note(best)
		} else {
			note(b)
		}
		leave()
	}
	return best
}

// kind returns the key of a step, and its check, which is nil unless there is exactly one key.
func (s *state) kind(step Step) (key string, check func() bound) {
	keys := 0
	on := func(name string, present bool, f func() bound) {
		if present {
			keys, key, check = keys+1, "."+name, f
		}
	}
	exact := func(d int) bound { return bound{d, d} }
	nothing := exact(len(s.counted))
	on("identity", step.Identity != nil, func() bound { s.identity(step.Identity); return nothing })
	on("range", step.Range != nil, func() bound { s.rangeOf(step.Range); return nothing })
	on("extremum", step.Extremum != nil, func() bound { s.extremum(step.Extremum); return nothing })
	on("cylinder", step.Cylinder != nil, func() bound { s.cylinder(step.Cylinder); return nothing })
	on("split", step.Split != nil, func() bound { return s.split(step.Split) })
	on("cases", step.Cases != nil, func() bound { return s.cases(step.Cases) })
	on("leading", step.Leading != nil, func() bound { return exact(s.leading(step.Leading)) })
	on("rank", step.Rank != nil, func() bound { return s.rank(step.Rank) })
	on("cover", step.Cover != nil, func() bound { return s.cover(step.Cover) })
	on("tower", step.Tower != nil, func() bound { return s.tower(step.Tower) })
	on("assert", step.Assert != nil, func() bound { return bound{s.assert(step.Assert), nothing.verified} })
	if keys != 1 {
		return "", nil
	}
	return key, check
}
