package mobility

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"realdim/pipeline/internal/host/mechanism"
	"realdim/pipeline/internal/host/mechanism/field"
	"realdim/pipeline/internal/host/mechanism/linkage"
	"realdim/pipeline/internal/host/mechanism/screw"
	"realdim/pipeline/internal/host/parse/source"
)

type rational = field.Rational

// A link is the motion 1 + Σ x·S/2, for the variables x and the screws S of one joint.
type link struct {
	variables []string
	screws    []screw.Screw[rational]
}

func (k link) inverse() link {
	k.screws = slices.Clone(k.screws)
	for i, S := range k.screws {
		k.screws[i] = S.Neg()
	}
	return k
}

// A writer collects the equations of a linkage.
type writer struct {
	Germ
	taken       map[string]bool
	polynomials []string
}

var notInName = regexp.MustCompile(`[^A-Za-z0-9]+`)

// link names the variables after the joint. The prefix keeps them from being words of the notation.
func (w *writer) link(prefix, name string, screws []screw.Screw[rational]) link {
	k := link{screws: screws}
	name = prefix + "_" + strings.Trim(notInName.ReplaceAllString(source.Shorten(name), "_"), "_")
	for i := range screws {
		variable := strings.TrimSuffix(name, "_")
		if len(screws) > 1 {
			variable += fmt.Sprint("_", i+1)
		}
		for w.taken[variable] {
			variable += fmt.Sprint("_", len(w.Variables))
		}
		w.taken[variable], w.Variables, k.variables = true, append(w.Variables, variable), append(k.variables, variable)
	}
	return k
}

// write returns the equations of an exact linkage, in msolve's format. Their set is the closed poses, near the origin.
func write(l *linkage.Linkage, ties ...tie) (Germ, error) {
	w, links := writer{taken: map[string]bool{}}, make([]link, len(l.Joints))
	for j, joint := range l.Joints {
		if links[j] = w.link("q", joint.Name, linkage.Screws(joint.Kind, joint.Exact, field.Whole(1))); joint.Watched {
			w.Onto = append(w.Onto, links[j].variables...)
		}
	}
	for _, loop := range l.Loops {
		var chain []link
		for _, step := range loop {
			if chain = append(chain, links[step.Joint]); step.Back {
				chain[len(chain)-1] = links[step.Joint].inverse()
			}
		}
		w.loop(chain)
	}
	for _, c := range l.Couplings {
		if !w.coupling(l, c, links) {
			return Germ{}, linkage.Refusal(fmt.Sprintf("the coupling of the joint %s is not a polynomial equation", source.Quote(l.Joints[c[0].Joint].Name)))
		}
	}
	for _, t := range ties {
		w.polynomials = append(w.polynomials, fmt.Sprintf("%s - (%d)*%s", links[t.joint].variables[0], t.sign, links[t.leader].variables[0]))
	}
	if len(w.Variables) > source.MaxVariables {
		return Germ{}, linkage.Refusal(source.TooManyNames)
	}
	if len(w.polynomials) == 0 {
		w.polynomials = []string{"0"}
	}
	w.Equations = strings.Join(w.Variables, ", ") + "\n0\n" + strings.Join(w.polynomials, ",\n") + "\n"
	return w.Germ, nil
}

func terms(chain []link) int {
	n := 1
	for _, k := range chain {
		n = min(n*(1+len(k.screws)), 1<<20)
	}
	return n
}

// loop cuts a long one into short ones, by giving bodies variables for their motion in the loop's group.
func (w *writer) loop(chain []link) {
	const mostTerms, piece = 256, 32
	var group span[rational]
	for i := 0; terms(chain) > mostTerms && i < len(chain); i++ {
		group.add(chain[i].screws...)
	}
	group.close()
	for terms(chain) > mostTerms && len(chain) > 3 {
		n := 2
		for terms(chain[:n+1]) <= piece {
			n++
		}
		body := w.link("body", fmt.Sprint(len(w.Variables)), group.basis)
		w.closes(append(slices.Clone(chain[:n]), body.inverse()))
		chain = append([]link{body}, chain[n:]...)
	}
	w.closes(chain)
}

// closes writes that the product has no vector part, by those of its six coordinates that are independent.
func (w *writer) closes(chain []link) {
	monomials, products := []string{""}, []screw.Motion[rational]{{Scalar: field.Whole(2)}}
	for _, k := range chain {
		before := len(products)
		for i, S := range k.screws {
			half := screw.Motion[rational]{Screw: S.Times(field.Whole(2).Inv())}
			for m := range before {
				monomials, products = append(monomials, monomials[m]+"*"+k.variables[i]), append(products, products[m].Then(half))
			}
		}
	}
	var seen field.Echelon[rational]
	for coordinate := range 6 {
		row, coefficients := field.Row[rational]{}, make([]rational, len(products))
		for m, product := range products {
			coefficients[m] = product.Coordinates()[coordinate]
			row.Add(m, coefficients[m])
		}
		if seen.Insert(row) {
			w.polynomials = append(w.polynomials, sum(coefficients, func(m int) string { return monomials[m] }))
		}
	}
}

// sum writes a polynomial. Each monomial but 1 starts with its sign of multiplication.
func sum(coefficients []rational, monomial func(int) string) string {
	var text strings.Builder
	for m, c := range coefficients {
		if c.Weight() == 0 {
			continue
		}
		number := c.Rat().RatString()
		if places, exact := c.Rat().FloatPrec(); exact {
			number = c.Rat().FloatString(places)
		}
		sign := " + "
		if positive, negative := strings.CutPrefix(number, "-"); negative {
			sign, number = " - ", positive
		}
		text.WriteString(sign + strings.TrimPrefix(number+monomial(m), "1*"))
	}
	if text.Len() == 0 {
		return "0"
	}
	return strings.TrimPrefix(text.String()[1:], "+ ")
}

func powersOf(x string) func(int) string {
	return func(k int) string { return append([]string{"", "*" + x}, fmt.Sprintf("*%s^%d", x, k))[min(k, 2)] }
}

// coupling reports whether one is algebraic: if it has only slides, or only one linear term, or whole multiples of the
// angles of hinges whose axes have one length √N. Those add up to 0 if ∏ (1 + i·√N·x/2)^multiple is real.
func (w *writer) coupling(l *linkage.Linkage, c linkage.Coupling, links []link) bool {
	const mostHinges, largestMultiple = 4, 100
	first := l.Joints[c[0].Joint].Exact.Axis
	N, slides, gears := first.Dot(first), true, len(c) <= mostHinges
	var ratios []rational
	var parts []string
	for _, t := range c {
		j := l.Joints[t.Joint]
		slides = slides && (j.Kind == mechanism.Slide || len(c) == 1 && len(t.Exact) == 2)
		gears = gears && j.Kind == mechanism.Hinge && len(t.Exact) == 2 && j.Exact.Axis.Dot(j.Exact.Axis).Equal(N)
		ratios, parts = append(ratios, t.Exact[1]), append(parts, "("+sum(t.Exact, powersOf(links[t.Joint].variables[0]))+")")
	}
	if slides {
		w.polynomials = append(w.polynomials, strings.Join(parts, " + "))
		return true
	}
	real, imaginary := "", "" // the product is real + i·√N·imaginary
	for k, t := range c {
		multiple := float64(ratios[k].Mul(denominator(ratios)).Real())
		if !gears || max(multiple, -multiple) > largestMultiple {
			return false
		}
		a, b := turnPower(N, int(multiple), links[t.Joint].variables[0])
		if k > 0 {
			a, b = fmt.Sprintf("(%s*%s - %s*%s*%s)", real, a, sum([]rational{N}, powersOf("")), imaginary, b), fmt.Sprintf("(%s*%s + %s*%s)", real, b, imaginary, a)
		}
		real, imaginary = a, b
	}
	w.polynomials = append(w.polynomials, imaginary)
	return true
}

// turnPower returns a and b, in brackets, for which (1 + i·√N·x/2)^m is a positive multiple of a + i·√N·b.
func turnPower(N rational, m int, x string) (a, b string) {
	half, n := field.Whole(2).Inv(), m
	if m < 0 {
		half, n = half.Neg(), -m
	}
	parts, c := [2][]rational{make([]rational, n+1), make([]rational, n+1)}, field.Whole(1)
	for k := range n + 1 {
		parts[k%2][k], c = c, c.Mul(half).Mul(field.Whole(n-k)).Mul(field.Whole(k+1).Inv())
		if k%2 == 1 {
			c = c.Mul(N.Neg())
		}
	}
	return "(" + sum(parts[0], powersOf(x)) + ")", "(" + sum(parts[1], powersOf(x)) + ")"
}
