package draft

import (
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/certificate"
	"realdim/pipeline/internal/math/sets/semialgebraic"
	"realdim/pipeline/internal/wire/system"
)

// A choice is one that the checker has at some place in its list. Its support is in the checker's variables.
type choice struct {
	semialgebraic.Choice
	place   int
	support []int
}

// Assume takes in a clause, as the checker does.
func (D *Draft) Assume(C semialgebraic.Clause) {
	for f, relation := range Plain(C).Atoms() {
		D.Learn(f, certificate.Allowed(relation))
	}
	for k, alternatives := range C.Choices {
		D.choices = append(D.choices, choice{alternatives, D.assumed, D.numbers(semialgebraic.Clause{Choices: C.Choices[k : k+1]}.Support())})
		D.assumed++
	}
}

// Undecided returns the choices that are not known to hold.
func (D *Draft) Undecided() (choices []semialgebraic.Choice) {
	D.choices = slices.DeleteFunc(slices.Clone(D.choices), func(c choice) bool {
		return slices.ContainsFunc(c.Choice, func(C semialgebraic.Clause) bool { return C.Satisfied(D.Holds) })
	})
	for _, c := range D.choices {
		choices = append(choices, c.Choice)
	}
	return choices
}

// Excludes reports whether an equation or inequality of a clause is known to fail.
func (D *Draft) Excludes(C semialgebraic.Clause) bool {
	return !Plain(C).Satisfied(func(f *flint.Poly, r system.Relation) bool { return D.Signs(f)&certificate.Allowed(r) != 0 })
}

// Cases proves something of each alternative of the k-th undecided choice.
func (D *Draft) Cases(k int, prove func(*Draft, semialgebraic.Clause) bool) bool {
	step := &certificate.Cases{Choice: D.choices[k].place}
	for _, alternative := range D.choices[k].Choice {
		part := D.Inner()
		part.choices = slices.Concat(D.choices[:k], D.choices[k+1:])
		if part.Assume(alternative); !part.Empty && !prove(part, alternative) {
			return false
		}
		step.Each = append(step.Each, certificate.Case{Proof: part.Steps})
	}
	D.add(certificate.Step{Cases: step})
	return true
}

// Split proves something of the part where f has some signs, and goes on with the rest.
func (D *Draft) Split(f *flint.Poly, signs certificate.Signs, prove Writer) bool {
	if D.Knows(f, certificate.Any&^signs) {
		return true
	}
	part := D.Inner()
	if part.Learn(f, signs); !prove(part) {
		return false
	}
	D.add(certificate.Step{Split: &certificate.Split{Condition: D.condition(f, signs), Proof: part.Steps}})
	D.Learn(f, certificate.Any&^signs)
	return true
}

// A Storey bounds some variables, once those of earlier storeys are fixed, by the steps of an inner draft.
type Storey = certificate.Storey

// Tower adds up the bounds of some storeys, which share out the counted variables.
func (D *Draft) Tower(storeys ...Storey) {
	storeys = slices.Clone(storeys)
	for k := range storeys {
		storeys[k].Variables = D.numbers(storeys[k].Variables)
	}
	D.add(certificate.Step{Tower: storeys})
}

// Finite bounds one counted variable by an equation whose leading coefficient in it is not zero.
func (D *Draft) Finite(f, lead *flint.Poly) {
	D.add(certificate.Step{Leading: &certificate.Leading{Equations: []certificate.Ref{D.Ref(f)}, Units: []certificate.Ref{D.Ref(lead)}}})
}

// Range says that f has only some signs on the box that the signs of some a·x + b define.
func (D *Draft) Range(f *flint.Poly, signs certificate.Signs, bounds []*flint.Poly) {
	D.add(certificate.Step{Range: &certificate.Range{Polynomial: D.Ref(f), Bounds: D.Refs(bounds)}})
	D.Learn(f, signs)
}

// Cylinder says that some conditions fail at the samples of a decomposition, with these polynomials for each variable.
func (D *Draft) Cylinder(conditions []*flint.Poly, variables []int, levels [][]*flint.Poly, samples []certificate.Sample) {
	step := &certificate.Cylinder{Conditions: D.Refs(conditions), Samples: samples}
	for k, v := range D.numbers(variables) {
		step.Levels = append(step.Levels, certificate.Level{Variable: v, Polynomials: D.Refs(levels[k])})
	}
	D.add(certificate.Step{Cylinder: step})
	D.Empty = true
}

// Extremum shows that the gradient of an equation f vanishes, if refute shows that f is never negative on all of space.
func (D *Draft) Extremum(f *flint.Poly, refute Writer) bool {
	U := New(D.Ctx, D.Solver, D.Table, D.n).In(D.variables)
	if U.Learn(f, Negative); !refute(U) {
		return false
	}
	step := &certificate.Extremum{Polynomial: D.Ref(f), Never: oriented(f, Negative), Proof: U.Steps}
	for _, i := range f.Support() {
		step.Derivatives = append(step.Derivatives, certificate.Derivative{Variable: D.variables[i], Polynomial: D.Ref(f.Derivative(i))})
		D.Learn(f.Derivative(i), Zero)
	}
	D.add(certificate.Step{Extremum: step})
	return true
}

// Assert states a bound without proof.
func (D *Draft) Assert(d int, reason string) {
	D.add(certificate.Step{Assert: &certificate.Assertion{Dimension: d, Reason: reason}})
}
