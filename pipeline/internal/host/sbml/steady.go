package sbml

import (
	"cmp"
	"fmt"
	"maps"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"realdim/pipeline/internal/host/parse/expand"
	"realdim/pipeline/internal/host/parse/source"
	"realdim/pipeline/internal/host/parse/syntax"
)

// A Question says which steady states are meant.
type Question struct {
	// Free names further variables. A constant or a total then loses its value, any other name of the model keeps its
	// meaning, and a name that the model lacks is new.
	Free []string
	// FreeTotals drops the values of all totals.
	FreeTotals bool
}

// SteadyStates is the set of the states that do not change, have no negative concentration, and have the conserved totals
// of the initial state.
type SteadyStates struct {
	Tree *syntax.Tree
	// Totals are the names of the conserved totals.
	Totals []string
	// Notes define the totals, and name the rules that play no part.
	Notes []string

	model     *Model
	variables map[*symbol]int
	states    []*symbol
	totals    map[string]vector
}

// A flux is a term of the equations of motion, with the parts that must be defined.
type flux struct {
	term    syntax.Term
	partial []int
	fast    bool
}

// A builder writes the tree of the steady states.
type builder struct {
	*evaluator
	set      *SteadyStates
	fluxes   []flux
	newlines []int
}

// SteadyStates evaluates the model's formulas. Every error is a *source.Error, or the watch's.
func (m *Model) SteadyStates(watch *source.Watch, q Question) (_ *SteadyStates, err error) {
	set := &SteadyStates{Tree: &syntax.Tree{Where: m.root.Place}, model: m, variables: map[*symbol]int{}, totals: map[string]vector{}}
	defer source.Catch(&err, &set.Tree.Where)
	set.Tree.Watch = watch
	defer func() { set.Tree.Watch = nil }()
	b := &builder{evaluator: newEvaluator(m, set.Tree, set.variables), set: set}
	for i, c := range []byte(m.root.Place.Text.Content) {
		if c == '\n' {
			b.newlines = append(b.newlines, i)
		}
	}
	derived := b.chooseVariables(q.Free)
	b.conserve(b.balance(), q)
	for _, e := range m.algebraic {
		b.assert(b.formula(e, false), syntax.Equal, e)
	}
	for _, s := range derived {
		b.assert(b.Difference(expand.Symbol(slices.Index(b.Variables, s.id)), b.valueOf(s, false)), syntax.Equal, s.element)
	}
	for _, s := range m.symbols {
		_, varies := set.variables[s]
		if s.Name == "species" && (varies || s.assigned != nil) {
			b.assert(b.valueOf(s, false), syntax.GreaterEqual, s.element)
		} else if s.Name == "compartment" && varies {
			b.assert(b.valueOf(s, false), syntax.Greater, s.element)
		}
	}
	for _, e := range m.constraints {
		b.assert(b.formula(e, false), syntax.NotEqual, e)
	}
	var idle []string
	for _, s := range m.symbols {
		if s.assigned != nil && !b.used[s.assigned] {
			idle = append(idle, s.id)
		}
	}
	if len(idle) > 0 {
		set.Notes = append(set.Notes, "no equation depends on the rules for "+source.QuoteAll(idle))
	}
	return set, nil
}

// chooseVariables names the states and then what is free. It returns those of the latter that have a formula.
func (b *builder) chooseVariables(free []string) (derived []*symbol) {
	for _, s := range b.symbols {
		if s.isState() {
			b.variables[s], b.Variables = len(b.Variables), append(b.Variables, s.id)
		}
		if s.reacts || s.rate != nil {
			b.set.states = append(b.set.states, s)
		}
	}
	if len(b.Variables)+len(free) > source.MaxVariables {
		panic(source.TooManyNames)
	}
	for _, name := range free {
		s := b.lookup(name, source.Place{})
		if _, taken := b.variables[s]; slices.Contains(b.Variables, name) {
			continue
		} else if taken {
			s.Fail("%s is freed under two names", describe(s.element))
		} else if s != nil && (s.assigned != nil || s.reaction != nil) {
			derived = append(derived, s)
		} else if s != nil {
			b.variables[s] = len(b.Variables)
		}
		b.Variables = append(b.Variables, name)
	}
	return derived
}

// lookup returns the symbol that a user means by a name, or nil.
func (m *Model) lookup(name string, at source.Place) *symbol {
	locals := m.locals[name]
	if m.byID[name] != nil || len(locals) == 0 {
		return m.byID[name]
	} else if len(locals) > 1 {
		at.Fail("%d reactions have a parameter %s: put the id of one before it, with _ between them", len(locals), source.Quote(name))
	}
	return locals[0]
}

func (b *builder) assert(f syntax.Term, r syntax.Relation, at *element, partial ...int) {
	partial = append(partial, b.partial()...)
	slices.Sort(partial)
	line, _ := slices.BinarySearch(b.newlines, at.Offset)
	atom := syntax.Atom{Term: f, Partial: slices.Compact(partial), At: at.Place, Number: len(b.Atoms) + 1, Line: line + 1}
	b.Assertions = append(b.Assertions, b.Compare(atom, r))
}

// motion returns the matrix N, with a row for each state, for which the states change by N·fluxes. A species that reacts
// is measured by its amount. The fluxes are the rates of the reactions, and the monomials of the rate rules.
func (b *builder) motion() []vector {
	N, row := make([]vector, len(b.set.states)), map[*symbol]vector{}
	for i, s := range b.set.states {
		N[i] = vector{}
		row[s] = N[i]
	}
	for _, r := range b.reactions {
		j := len(b.fluxes)
		for _, c := range r.changes {
			if c.species.reacts {
				row[c.species].add(j, b.coefficient(c))
			}
		}
		if slices.ContainsFunc(r.changes, func(c change) bool { return row[c.species][j] != nil }) {
			b.fluxes = append(b.fluxes, flux{b.valueOf(b.byID[idOf(r.element)], false), b.partial(), r.fast})
		}
	}
	columns := map[expand.Monomial]int{}
	for _, s := range b.set.states {
		if s.rate == nil {
			continue
		}
		f, partial := b.formula(s.rate, false), b.partial()
		for x, c := range f.Terms() {
			if _, known := columns[x]; !known {
				monomial := expand.Int(1)
				for symbol, e := range x.Factors() {
					monomial = b.Product(monomial, b.Power(expand.Symbol(symbol), e))
				}
				columns[x], b.fluxes = len(b.fluxes), append(b.fluxes, flux{term: monomial.Kept()})
			}
			row[s].add(columns[x], c)
			b.fluxes[columns[x]].partial = append(b.fluxes[columns[x]].partial, partial...)
		}
	}
	return N
}

// balance says that the states do not change, and returns a basis of N's left kernel.
//
// The fast reactions are at an equilibrium of their own, and the others must leave steady the pools that those conserve.
// If none is fast, each state is a pool, and that is N·fluxes = 0.
func (b *builder) balance() (laws []vector) {
	N, spend := b.motion(), meter(b.Spend)
	b.Where = b.root.Place
	fast := make([]vector, len(N))
	for i, row := range N {
		fast[i] = maps.Clone(row)
		maps.DeleteFunc(fast[i], func(j int, _ *big.Rat) bool { return !b.fluxes[j].fast })
	}
	pools := b.vanish(fast, b.set.states)
	slow, owners := make([]vector, len(pools)), make([]*symbol, len(pools))
	for k, pool := range pools {
		slow[k], owners[k] = spend.combination(pool, N), b.set.states[pool.support()[0]]
	}
	for _, relation := range b.vanish(slow, owners) {
		laws = append(laws, spend.combination(relation, pools))
	}
	return spend.moieties(laws, len(N))
}

// vanish says that rows·fluxes = 0, in independent equations with few quotients each. It returns the rows' relations.
func (b *builder) vanish(rows []vector, owners []*symbol) (relations []vector) {
	spend, order := meter(b.Spend), indices(len(rows))
	slices.SortStableFunc(order, func(i, j int) int { return bySize(rows[i], rows[j]) })
	independent, relations := spend.dependencies(rows, order)
	slices.Sort(independent)
	equations := make([]vector, len(independent))
	for k, i := range independent {
		equations[k] = rows[i]
	}
	spend.shorten(equations, func(j int) int { return len(b.fluxes[j].partial) })
	for k, row := range equations {
		sum, partial := expand.NewSum(), []int(nil)
		for _, j := range row.support() {
			b.Add(&sum, 1, b.Product(expand.Rational(row[j]), b.fluxes[j].term))
			partial = append(partial, b.fluxes[j].partial...)
		}
		b.assert(sum.Total(), syntax.Equal, owners[independent[k]].element, partial...)
	}
	return relations
}

// conserve names each total after a state that is in as few others as can be, and gives it its value.
func (b *builder) conserve(laws []vector, q Question) {
	shared := map[int]int{}
	for _, law := range laws {
		for i := range law {
			shared[i]++
		}
	}
	for _, law := range laws {
		first := b.set.states[slices.MinFunc(law.support(), func(i, j int) int { return cmp.Compare(shared[i], shared[j]) })]
		name := "total_" + first.id
		for b.byID[name] != nil || b.locals[name] != nil || b.set.totals[name] != nil {
			name += "_"
		}
		b.set.totals[name], b.set.Totals = law, append(b.set.Totals, name)
		total := b.total(b.set.states, law, false).Kept()
		note := fmt.Sprintf("%s = %s is conserved", name, total.Format(b.Name))
		if i := slices.Index(b.Variables, name); i >= 0 {
			b.assert(b.Difference(total, expand.Symbol(i)), syntax.Equal, first.element)
		} else if !q.FreeTotals {
			initial := b.total(b.set.states, law, true).Kept()
			b.assert(b.Difference(total, initial), syntax.Equal, first.element)
			note += ", and kept at " + b.show(initial)
		}
		b.set.Notes = append(b.set.Notes, note)
	}
}

func (b *builder) show(f syntax.Term) string {
	if f.Degree() > 0 {
		return f.Format(b.Name)
	}
	x, _ := new(big.Float).SetRat(f.Rat()).Float64()
	return strings.Replace(strconv.FormatFloat(x, 'g', 12, 64), "e+", "e", 1)
}

// total returns a conserved sum: of concentrations if they share a constant compartment, and otherwise of amounts.
func (v *evaluator) total(states []*symbol, law vector, initial bool) syntax.Term {
	support := law.support()
	compartment := states[support[0]].compartment
	inAmounts := slices.ContainsFunc(support, func(i int) bool {
		s := states[i]
		return s.reacts && (s.amount || s.compartment != compartment || !compartment.constant || compartment.isState() || compartment.assigned != nil)
	})
	sum := expand.NewSum()
	for _, i := range support {
		f := v.valueOf(states[i], initial)
		if inAmounts && states[i].reacts {
			f = v.amountOf(states[i], initial)
		}
		v.Add(&sum, 1, v.Product(expand.Rational(law[i]), f))
	}
	return sum.Total()
}

// Knows reports whether a name is one of the model's, or that of a total.
func (s *SteadyStates) Knows(name string) bool {
	return s.totals[name] != nil || s.model.byID[name] != nil || s.model.locals[name] != nil
}

// Meaning writes a name that s Knows as a term of t, a fork of its tree. It fails as the tree's operations do.
func (s *SteadyStates) Meaning(t *syntax.Tree, name string) (syntax.Term, bool) {
	if !s.Knows(name) {
		return syntax.Term{}, false
	}
	defer func(where source.Place) { t.Where = where }(t.Where)
	v := newEvaluator(s.model, t, s.variables)
	if law := s.totals[name]; law != nil {
		return v.total(s.states, law, false), true
	}
	return v.valueOf(s.model.lookup(name, t.Where), false), true
}
