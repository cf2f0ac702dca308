package msolveglue

import (
	"reflect"
	"slices"

	"realdim/flint"
)

// mostEntries limits the memory of a plan, at 4 bytes for each entry of its matrices.
const mostEntries = 1 << 25

// A plan is a trace with all its work on monomials done, so that a replay is arithmetic alone.
//
// Every row is a combination of the generators' multiples, so a replay gives elements of the ideal, with the leading
// monomials of the trace. msolve's own replay promises the same.
type plan struct {
	n int
	// generators holds the places of their terms in the input, by decreasing monomial.
	generators [][]int
	// The last matrix gives the reduced basis, whose exponents are these.
	matrices  []*matrix
	exponents [][]int32
	// size counts the coefficients of all elements.
	size int
}

// replay fails at a prime that does not follow the plan. No coefficient of the input is zero.
func (p *plan) replay(input []uint32, prime uint32, k kernel) (basis []Poly, ok bool) {
	e := p.start(input, prime, k)
	first := 0
	for _, m := range p.matrices {
		first = len(e.coefficients)
		if tails, ok := e.reduced(m); !ok || !e.store(m, tails) {
			return nil, false
		}
	}
	return p.polys(e.coefficients[first:]), true
}

func (p *plan) start(input []uint32, prime uint32, k kernel) *elimination {
	e := &elimination{p: flint.Field(prime), kernel: k, coefficients: make([]uint32, 0, p.size)}
	for _, places := range p.generators {
		values := make([]uint32, len(places))
		for t, place := range places {
			values[t] = input[place]
		}
		e.appendMonic(values)
	}
	return e
}

// polys joins the coefficients of the reduced basis with its monomials.
func (p *plan) polys(coefficients []uint32) (basis []Poly) {
	for _, exponents := range p.exponents {
		if own := coefficients[:len(exponents)/p.n]; !slices.Contains(own, 0) {
			basis, coefficients = append(basis, Poly{slices.Clone(exponents), slices.Clone(own)}), coefficients[len(own):]
			continue
		}
		f := Poly{make([]int32, 0, len(exponents)), make([]uint32, 0, len(exponents)/p.n)}
		for m := range slices.Chunk(exponents, p.n) {
			if coefficients[0] != 0 {
				f.Exponents, f.Coefficients = append(f.Exponents, m...), append(f.Coefficients, coefficients[0])
			}
			coefficients = coefficients[1:]
		}
		basis = append(basis, f)
	}
	return basis
}

// A planner follows a recipe at one prime, and notes where each number goes.
type planner struct {
	plan
	*elimination
	table    *table
	elements []element
	entries  int
}

// An element has its monomials in the table, in decreasing order, and its coefficients in the elimination.
type element struct {
	monomials []int32
	start     int32
}

// newPlan returns nil if the plan would be too large, or does not give msolve's basis for this input.
func newPlan(r Ring, in flat, steps recipe, basis []Poly) *plan {
	p := planner{plan: plan{n: r.N}, table: newTable(r)}
	p.addGenerators(in, steps.generators)
	p.elimination = p.start(in.coefficients, r.Prime, fastestKernel)
	for _, round := range steps.rounds {
		if !p.add(round) {
			return nil
		}
	}
	first := len(p.elements)
	if last, ok := p.lastRound(basis); !ok || !p.add(last) {
		return nil
	}
	for _, f := range p.elements[first:] {
		var exponents []int32
		for _, m := range f.monomials {
			exponents = append(exponents, p.table.monomials[m]...)
		}
		p.exponents = append(p.exponents, exponents)
	}
	if !reflect.DeepEqual(basis, p.polys(p.coefficients[p.elements[first].start:])) {
		return nil
	}
	done := p.plan // a copy, which lets go of the table
	return &done
}

func (p *planner) addElement(monomials []int32) {
	p.elements, p.size = append(p.elements, element{monomials, int32(p.size)}), p.size+len(monomials)
}

func (p *planner) addGenerators(in flat, order []int) {
	var all []int32
	var places [][]int
	for _, f := range in.polys(p.n) {
		var terms []int
		for m := range slices.Chunk(f.Exponents, p.n) {
			terms, all = append(terms, len(all)), append(all, p.table.find(m))
		}
		slices.SortFunc(terms, func(s, t int) int { return p.table.compare(all[t], all[s]) })
		places = append(places, terms)
	}
	for _, i := range order {
		var monomials []int32
		for _, t := range places[i] {
			monomials = append(monomials, all[t])
		}
		p.generators = append(p.generators, places[i])
		p.addElement(monomials)
	}
}

// lastRound reduces the tails of the elements with the basis's leading monomials, which the trace does not record.
func (p *planner) lastRound(basis []Poly) (last round, ok bool) {
	var minimal []int
	var queue []int32
	seen := map[int32]bool{}
	for _, f := range basis {
		m := p.table.find(f.Monomial(p.n, 0))
		i := len(p.elements) - 1
		for i >= 0 && p.elements[i].monomials[0] != m {
			i--
		}
		if i < 0 {
			return last, false
		}
		last.leading, minimal, queue, seen[m] = append(last.leading, p.table.monomials[m]), append(minimal, i), append(queue, m), true
	}
	for entries := p.entries; len(queue) > 0; queue = queue[1:] {
		m := p.table.monomials[queue[0]]
		k := slices.IndexFunc(last.leading, func(l monomial) bool { return Divides(l, m) })
		if k < 0 {
			continue
		}
		reducer := multiple{minimal[k], m.over(last.leading[k])}
		last.reducers = append(last.reducers, reducer)
		for _, term := range p.table.appendProducts(nil, reducer.by, p.elements[reducer.element].monomials) {
			if entries++; !seen[term] {
				queue, seen[term] = append(queue, term), true
			}
		}
		if entries > mostEntries {
			return last, false
		}
	}
	return last, len(basis) > 0
}

// add makes the matrix of a round, and its new elements.
func (p *planner) add(r round) bool {
	m, monomials := p.layOut(r)
	if m == nil || len(m.leading)*m.free > mostEntries {
		return false
	}
	tails, ok := p.reduced(m)
	for i, tail := range tails {
		support, terms := []int32{}, []int32{monomials[m.leading[i]]}
		for k, a := range tail {
			if a != 0 {
				support, terms = append(support, int32(k)), append(terms, monomials[m.columns[k]])
			}
		}
		m.supports = append(m.supports, support)
		p.addElement(terms)
	}
	p.matrices = append(p.matrices, m)
	return ok && p.store(m, tails)
}

// layOut returns the matrix of a round without its supports, or nil, and the monomial of each column.
func (p *planner) layOut(r round) (_ *matrix, monomials []int32) {
	var terms, leading []int32
	var rows []row
	for _, product := range slices.Concat(r.reducers, r.targets) {
		if product.element >= len(p.elements) || p.entries+len(terms)+p.size > mostEntries {
			return nil, nil
		}
		f := p.elements[product.element]
		rows = append(rows, row{int32(len(terms)), f.start, int32(len(f.monomials))})
		terms = p.table.appendProducts(terms, product.by, f.monomials)
	}
	p.entries += len(terms)
	for _, m := range r.leading {
		leading = append(leading, p.table.find(m))
	}
	monomials = p.table.renumber(terms, leading)

	m := &matrix{pivots: make([]row, len(monomials)), targets: rows[len(r.reducers):], leading: leading}
	for _, reducer := range rows[:len(r.reducers)] {
		m.pivots[terms[reducer.columns]] = reducer
	}
	for c, pivot := range m.pivots {
		if pivot.length == 0 {
			m.columns = append(m.columns, int32(c))
		}
	}
	m.free, m.columns = len(m.columns), slices.Concat(m.columns, terms)
	for _, rows := range [][]row{m.pivots, m.targets} {
		for i := range rows {
			rows[i].columns += int32(m.free)
		}
	}
	return m, monomials
}
