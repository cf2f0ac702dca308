// Package boxes encloses a semialgebraic set in boxes, by interval arithmetic on the terms of its polynomials.
// It can show that the set is empty, and tells the signs of polynomials on it.
package boxes

import (
	"context"
	"math"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/run/budget"
	"realdim/pipeline/internal/math/sets/semialgebraic"
	"realdim/pipeline/internal/wire/system"
)

// A Box has an interval for each variable.
type Box []Interval

// A Condition compares G with zero. It fails on a box if the sum of the exact ranges of G's terms has no allowed value.
type Condition struct {
	G        *flint.Poly `cbor:"-"`
	Relation system.Relation
	// Place stands for the condition in the result of a task.
	Place int
}

// A Cut narrows a variable to an interval, as the reason fails on each part of the box that is cut off.
type Cut struct {
	Variable int
	To       Interval
	Reason   *Condition
}

// A Tree shows that a box has no point of a set. After its cuts the box is empty, or exactly one of the other fields
// goes on.
type Tree struct {
	Cuts []Cut
	// Fails is a condition that fails on the box.
	Fails *Condition
	// Split is a bisection.
	Split *Split
	// Cases has a tree for each alternative of the Choice, in which its conditions and choices hold too.
	Choice semialgebraic.Choice `cbor:"-"`
	Cases  []*Tree
	// Place stands for the choice in the result of a task.
	Place int
}

// A Split has a tree for Variable ≤ At, and one for Variable > At.
type Split struct {
	Variable     int
	At           float64
	Below, Above *Tree
}

// Leaves counts the boxes that the tree ends in.
func (T *Tree) Leaves() (count int) {
	if T.Split != nil {
		return T.Split.Below.Leaves() + T.Split.Above.Leaves()
	}
	for _, child := range T.Cases {
		count += child.Leaves()
	}
	return max(count, 1)
}

// A clause is ready to be evaluated.
type clause struct {
	atoms   []*atom
	choices []choice
}

type choice struct {
	place        int
	alternatives []clause
}

type atom struct {
	*Condition
	terms []term
	work  int // of one evaluation, in eighths
}

type term struct {
	coefficient Interval
	powers      flint.Monomial
}

// A catalogue numbers the conditions and the choices of a clause, at all depths.
type catalogue struct {
	conditions []*Condition
	choices    []semialgebraic.Choice
}

func (all *catalogue) compile(C semialgebraic.Clause) (K clause) {
	for g, relation := range (semialgebraic.Clause{Equations: C.Equations, Inequalities: C.Inequalities}).Atoms() {
		a := newAtom(g, relation)
		a.Place, all.conditions, K.atoms = len(all.conditions), append(all.conditions, a.Condition), append(K.atoms, a)
	}
	for _, source := range C.Choices {
		c := choice{place: len(all.choices)}
		all.choices = append(all.choices, source)
		for _, alternative := range source {
			c.alternatives = append(c.alternatives, all.compile(alternative))
		}
		K.choices = append(K.choices, c)
	}
	return K
}

// restore replaces the places in a tree by what they stand for.
func (all *catalogue) restore(T *Tree) {
	for k, c := range T.Cuts {
		T.Cuts[k].Reason = all.conditions[c.Reason.Place]
	}
	switch {
	case T.Fails != nil:
		T.Fails = all.conditions[T.Fails.Place]
	case T.Split != nil:
		all.restore(T.Split.Below)
		all.restore(T.Split.Above)
	}
	for _, child := range T.Cases {
		T.Choice = all.choices[T.Place]
		all.restore(child)
	}
}

func newAtom(g *flint.Poly, relation system.Relation) *atom {
	a := &atom{Condition: &Condition{G: g, Relation: relation}}
	for _, t := range g.SparseTerms() {
		a.terms, a.work = append(a.terms, newTerm(t)), a.work+1+len(t.Monomial)
	}
	return a
}

func newTerm(t flint.SparseTerm) term { return term{around(t.Coefficient), t.Monomial} }

func (t term) on(B Box) Interval {
	I := t.coefficient
	for _, p := range t.powers {
		I = I.mul(B[p.Variable].pow(p.Exponent))
	}
	return I
}

func (a *atom) on(B Box) Interval {
	I := point(0)
	for _, t := range a.terms {
		I = I.add(t.on(B))
	}
	return I
}

// verdict reports whether some value in I satisfies the relation, and whether all do.
func verdict(I Interval, r system.Relation) (some, all bool) {
	negative, zero, positive := I.Signs()
	return negative && r.Holds(-1) || zero && r.Holds(0) || positive && r.Holds(1),
		(!negative || r.Holds(-1)) && (!zero || r.Holds(0)) && (!positive || r.Holds(1))
}

// Range encloses the values of f on the box.
func (B Box) Range(f *flint.Poly) Interval { return newAtom(f, system.Zero).on(B) }

// TermRange encloses the values of a term on the box.
func (B Box) TermRange(t flint.SparseTerm) Interval { return newTerm(t).on(B) }

// An Enclosure is a box that holds a set.
type Enclosure struct {
	// Box is nil if the set is empty. The cuts of the tree lead to it from all of space, or else the tree refutes that.
	Box  Box
	Tree *Tree

	source semialgebraic.Clause
	clause clause
	catalogue
}

// Enclose narrows R^n by the equations and inequalities of a clause.
func Enclose(ctx context.Context, n int, C semialgebraic.Clause) (Enclosure, error) {
	terms := 0
	for f := range C.Atoms() {
		terms += f.Len()
	}
	E := Enclosure{Box: slices.Repeat(Box{reals}, n), Tree: &Tree{}}
	if terms > budget.MostCoefficients {
		return E, nil
	}
	if err := budget.Spend(ctx, terms); err != nil {
		return E, err
	}
	E.source, E.clause = C, E.compile(C)
	empty, err := E.Tree.narrow(ctx, E.Box, E.clause.atoms)
	if empty {
		E.Box = nil
	}
	return E, err
}

// narrow cuts the box down by each atom in turn, while that pays, and reports whether nothing is left.
func (T *Tree) narrow(ctx context.Context, B Box, atoms []*atom) (empty bool, err error) {
	for sweep, cuts := 0, -1; sweep < budget.MostSweeps && cuts < len(T.Cuts); sweep++ {
		work := 0
		cuts = len(T.Cuts)
		for _, a := range atoms {
			if work += a.work; T.revise(B, a) {
				return true, budget.Spend(ctx, work/4)
			}
		}
		if err := budget.Spend(ctx, 1+work/4); err != nil {
			return false, err
		}
	}
	return false, nil
}

// revise solves an atom for each power in each term, with the other terms and powers as intervals.
func (T *Tree) revise(B Box, a *atom) (empty bool) {
	values, after := make([]Interval, len(a.terms)), make([]Interval, len(a.terms)+1) // after[k] = Σ values[k:]
	after[len(a.terms)] = point(0)
	for k, t := range slices.Backward(a.terms) {
		values[k] = t.on(B)
		after[k] = after[k+1].add(values[k])
	}
	some, all := verdict(after[0], a.Relation)
	if !some {
		T.Fails = a.Condition
		return true
	}
	if all {
		return false
	}
	needed := point(0) // for the sum of the terms from the k-th on
	switch a.Relation {
	case system.Zero:
	case system.NonNegative:
		needed = nonNegative
	case system.Positive:
		needed = positive
	case system.NonZero:
		if len(a.terms) > 1 {
			return false
		}
		for _, p := range a.terms[0].powers {
			X := B[p.Variable]
			T.cut(B, Cut{p.Variable, X.meet(positive).hull(X.meet(positive.neg())), a.Condition})
		}
		return false
	}
	for k, t := range a.terms {
		if target := needed.add(after[k+1].neg()); target.meet(values[k]) != values[k] && T.reviseTerm(B, t, target, a.Condition) {
			return true
		}
		needed = needed.add(values[k].neg())
	}
	return false
}

func (T *Tree) reviseTerm(B Box, t term, target Interval, reason *Condition) (empty bool) {
	after := make([]Interval, len(t.powers)+1)
	after[len(t.powers)] = point(1)
	for k, p := range slices.Backward(t.powers) {
		after[k] = after[k+1].mul(B[p.Variable].pow(p.Exponent))
	}
	before := t.coefficient
	for k, p := range t.powers {
		X := B[p.Variable].solve(p.Exponent, before.mul(after[k+1]), target)
		if T.cut(B, Cut{p.Variable, X, reason}); X.Empty() {
			return true
		}
		before = before.mul(B[p.Variable].pow(p.Exponent))
	}
	return false
}

// cut makes a cut that changes a sign, makes an end finite, or takes a fair part away.
func (T *Tree) cut(B Box, c Cut) {
	const fair = 0.02
	X, Y := B[c.Variable], c.To
	gains := func(old, end End) bool {
		scale := min(X.High.Value-X.Low.Value, max(1, math.Abs(old.Value)))
		return old != end && (end.Value == 0 || math.IsInf(old.Value, 0) || math.Abs(end.Value-old.Value) > fair*scale)
	}
	if Y.Empty() || X != Y && (X.Sign() != Y.Sign() || Y.Low == Y.High) || gains(X.Low, Y.Low) || gains(X.High, Y.High) {
		B[c.Variable], T.Cuts = Y, append(T.Cuts, c)
	}
}
