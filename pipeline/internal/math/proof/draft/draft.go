// Package draft holds a certificate's proof while it is written, with the signs that the checker will know at its end.
// It has a method for each kind of step, and Buchberger's algorithm with cofactors. It knows nothing of the search.
package draft

import (
	"context"
	"maps"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/certificate"
	"realdim/pipeline/internal/math/algebra/solve"
	"realdim/pipeline/internal/math/run/budget"
	"realdim/pipeline/internal/math/sets/semialgebraic"
	"realdim/pipeline/internal/wire/system"
)

// The sets of signs.
const (
	Negative = certificate.Negative
	Zero     = certificate.Zero
	Positive = certificate.Positive
	NonZero  = Negative | Positive
)

// A Draft is a proof under way about a set. Its polynomials are in its own variables, which may be only some of those
// of the checker's space. A method that returns false may leave steps that are true but useless, which Try drops.
type Draft struct {
	*sheet
	// variables has the checker's number for each of its own, in increasing order.
	variables []int
	choices   []choice
}

// A sheet is what all views of one proof share.
type sheet struct {
	*Table
	solve.Solver
	Ctx   context.Context
	Steps certificate.Proof
	known map[certificate.Ref]certificate.Signs
	outer *sheet
	// Empty means that the checker knows the set to be empty.
	Empty bool
	// Lenient lets the proof assert what it cannot show. It does not hold for a writer that has rivals or a limit.
	Lenient bool
	// n counts the checker's variables, and assumed its choices.
	n, assumed int
}

// A Writer adds steps to a draft, and reports whether they show what it is for.
type Writer = func(*Draft) bool

// New starts a proof about R^n.
func New(ctx context.Context, solver solve.Solver, table *Table, n int) *Draft {
	return &Draft{sheet: &sheet{Table: table, Solver: solver, Ctx: ctx, known: map[certificate.Ref]certificate.Signs{}, n: n}, variables: UpTo(n)}
}

// N is the number of the draft's own variables.
func (D *Draft) N() int { return len(D.variables) }

// Inner returns a draft that knows what D does, and has no steps yet.
func (D *Draft) Inner() *Draft {
	copied := *D.sheet
	copied.Steps, copied.known, copied.outer = nil, map[certificate.Ref]certificate.Signs{}, D.sheet
	return &Draft{&copied, D.variables, slices.Clip(D.choices)}
}

// In returns a view of the same proof in some of its variables, listed in increasing order.
func (D *Draft) In(variables []int) *Draft {
	E := &Draft{sheet: D.sheet, variables: D.numbers(variables)}
	for _, c := range D.choices {
		if len(Without(c.support, E.variables...)) == 0 {
			c.Choice = semialgebraic.Clause{Choices: []semialgebraic.Choice{c.Choice}}.Map(func(f *flint.Poly) *flint.Poly { return f.Select(variables) }).Choices[0]
			E.choices = append(E.choices, c)
		}
	}
	return E
}

// numbers returns the checker's numbers for some variables.
func (D *Draft) numbers(variables []int) (numbers []int) {
	for _, v := range variables {
		numbers = append(numbers, D.variables[v])
	}
	return numbers
}

// First gives some writers turns, the first the longest, and keeps the steps of the one that succeeds first.
func (D *Draft) First(writers ...Writer) bool {
	var entrants []budget.Entrant[Draft]
	for k, write := range writers {
		entrants = append(entrants, budget.Entrant[Draft]{Cost: budget.Piece + budget.Cost(k), Run: func(ctx context.Context) (*Draft, error) {
			return D.attempt(ctx, false, write), nil
		}})
	}
	E, err := budget.Race(D.Ctx, entrants...)
	if err != nil && D.Spend(0) {
		panic(err) // an entrant fails only by a panic of its own
	}
	return D.adopt(E)
}

// Try keeps the steps of a writer if it succeeds.
func (D *Draft) Try(write Writer) bool { return D.adopt(D.attempt(D.Ctx, D.Lenient, write)) }

// Within is Try with a limit.
func (D *Draft) Within(limit budget.Limit, write Writer) bool {
	E, _ := solve.Try(D.Ctx, limit, func(ctx context.Context) (*Draft, error) { return D.attempt(ctx, false, write), nil })
	return D.adopt(E)
}

func (D *Draft) attempt(ctx context.Context, lenient bool, write Writer) *Draft {
	E := D.Inner()
	if E.Ctx, E.Lenient = ctx, lenient; !write(E) {
		return nil
	}
	return E
}

func (D *Draft) adopt(E *Draft) bool {
	if E != nil {
		D.Steps, D.Empty = append(D.Steps, E.Steps...), E.Empty
		maps.Copy(D.known, E.known)
	}
	return E != nil
}

// Spend counts work, and reports whether the draft may go on.
func (D *Draft) Spend(work int) bool { return budget.Spend(D.Ctx, work) == nil }

func (D *Draft) add(step certificate.Step) { D.Steps = append(D.Steps, step) }

// Exactly enters f in the table.
func (D *Draft) Exactly(f *flint.Poly) certificate.Ref {
	if D.N() < D.n {
		f = f.Rename(D.n, D.variables)
	}
	return D.enter(f)
}

// Ref enters the normal multiple of f, under which the signs of all its multiples are kept.
func (D *Draft) Ref(f *flint.Poly) certificate.Ref { return D.Exactly(f.Normal()) }

// Refs enters some polynomials.
func (D *Draft) Refs(F []*flint.Poly) (refs []certificate.Ref) {
	for _, f := range F {
		refs = append(refs, D.Ref(f))
	}
	return refs
}

// oriented turns the signs of f into those of its normal multiple, or back.
func oriented(f *flint.Poly, signs certificate.Signs) certificate.Signs {
	if f.LeadingSign() < 0 {
		return signs.Times(Negative)
	}
	return signs
}

func (D *Draft) condition(f *flint.Poly, signs certificate.Signs) certificate.Condition {
	return certificate.Condition{Polynomial: D.Ref(f), Signs: oriented(f, signs)}
}

func (D *Draft) signsOf(r certificate.Ref) certificate.Signs {
	for s := D.sheet; s != nil; s = s.outer {
		if signs, known := s.known[r]; known {
			return signs
		}
	}
	if f := D.poly(r); f.Degree() < 1 {
		return certificate.Only(f.LeadingSign())
	}
	return certificate.Any
}

// Signs returns those that f may have on the set.
func (D *Draft) Signs(f *flint.Poly) certificate.Signs { return oriented(f, D.signsOf(D.Ref(f))) }

// Knows reports whether f is known to have only some signs.
func (D *Draft) Knows(f *flint.Poly, signs certificate.Signs) bool {
	return D.Empty || D.Signs(f).Within(signs)
}

// Holds is Knows for a relation.
func (D *Draft) Holds(f *flint.Poly, relation system.Relation) bool {
	return D.Knows(f, certificate.Allowed(relation))
}

// Missing returns the equations and inequalities of a clause that are not known.
func (D *Draft) Missing(C semialgebraic.Clause) semialgebraic.Clause {
	return semialgebraic.Clause{
		Equations:    slices.DeleteFunc(slices.Clone(C.Equations), func(f *flint.Poly) bool { return D.Knows(f, Zero) }),
		Inequalities: slices.DeleteFunc(slices.Clone(C.Inequalities), func(c semialgebraic.Inequality) bool { return D.Holds(c.G, c.Relation) }),
	}
}

// note records a condition, and reports whether it is news.
func (D *Draft) note(c certificate.Condition) bool {
	before := D.signsOf(c.Polynomial)
	if before.Within(c.Signs) {
		return false
	}
	D.known[c.Polynomial], D.Empty = before&c.Signs, D.Empty || before&c.Signs == 0
	return true
}

// Learn records signs that the checker will know by now, and reports whether they are news.
func (D *Draft) Learn(f *flint.Poly, signs certificate.Signs) bool {
	return D.note(D.condition(f, signs))
}

// Plain is a clause without its choices.
func Plain(C semialgebraic.Clause) semialgebraic.Clause {
	return semialgebraic.Clause{Equations: C.Equations, Inequalities: C.Inequalities}
}

// UpTo lists 0, …, n − 1.
func UpTo(n int) []int {
	all := make([]int, n)
	for i := range all {
		all[i] = i
	}
	return all
}

// Without returns a list without some entries.
func Without[T comparable](list []T, unwanted ...T) []T {
	return slices.DeleteFunc(slices.Clone(list), func(x T) bool { return slices.Contains(unwanted, x) })
}
