// Package sbml reads a reaction network in SBML, levels 2 and 3, and states its steady states as a syntax tree.
//
// Read gathers the declarations and refuses what has no steady state in that sense. The formulas stay MathML until
// Model.SteadyStates evaluates them, since which constants are numbers depends on the question.
package sbml

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"realdim/pipeline/internal/host/model/xmltree"
	"realdim/pipeline/internal/host/parse/source"
)

type element = xmltree.Element

// A Model is the declarations of a file. Nothing changes it after Read.
type Model struct {
	root      *element // <model>
	level     string
	symbols   []*symbol // the global ones, in order
	byID      map[string]*symbol
	locals    map[string][]*symbol // by their own id, and by that with their reaction's before it
	functions map[string]*element
	reactions []*reaction
	// The algebraic rules and the constraints hold in every state.
	algebraic, constraints []*element
}

// A symbol is a compartment, a species, a parameter, a reaction or a reference to a species: its element tells which.
type symbol struct {
	*element
	id       string
	constant bool
	// Each of these is the element that holds the formula, or nil.
	initial, assigned, rate *element

	compartment *symbol // of a species
	// amount says that a species' id means its amount, and not its concentration.
	amount, boundary bool
	// reacts says that reactions may change a species, and implicit that algebraic rules determine the symbol.
	reacts, implicit bool
	reaction         *reaction // that it names
}

// isState reports whether the symbol is an unknown of the steady state.
func (s *symbol) isState() bool { return s.reacts || s.implicit || s.rate != nil }

type reaction struct {
	*element
	law     *element
	fast    bool
	locals  map[string]*symbol
	changes []change
}

// A change is a reactant, with the sign -1, or a product.
type change struct {
	*element
	species *symbol
	sign    int64
}

// Is reports whether data looks like SBML.
func Is(data []byte) bool { return xmltree.Root(data) == "sbml" }

// Read returns the model of a file. Every error is a *source.Error.
func Read(name string, data []byte) (_ *Model, err error) {
	root, err := xmltree.Parse(name, data)
	if err != nil {
		return nil, err
	}
	defer source.Catch(&err, &root.Place)
	m := &Model{level: attribute(root, "level"), byID: map[string]*symbol{}, locals: map[string][]*symbol{}, functions: map[string]*element{}}
	if m.level != "2" && m.level != "3" {
		root.Fail("the level of SBML is %s, and only levels 2 and 3 are read", source.Quote(m.level))
	}
	for _, a := range root.Attrs {
		if a.Name.Local == "required" && flag(root, a.Name.Space+":required") {
			root.Fail("the model needs the package %s, and only the core of SBML is read: flatten it first", source.Quote(a.Name.Space))
		}
	}
	expect(root, "model")
	m.root = only(root, "model")
	expect(m.root, "listOfFunctionDefinitions", "listOfUnitDefinitions", "listOfCompartmentTypes", "listOfSpeciesTypes", "listOfCompartments",
		"listOfSpecies", "listOfParameters", "listOfInitialAssignments", "listOfRules", "listOfConstraints", "listOfReactions", "listOfEvents")
	for _, e := range list(m.root, "listOfEvents", "event") {
		e.Fail("%s changes the state at a moment, and events are not supported: remove it, and set the values that it leaves", describe(e))
	}
	m.readQuantities()
	for _, e := range list(m.root, "listOfReactions", "reaction") {
		m.readReaction(e)
	}
	m.readRules()
	m.findStates()
	return m, nil
}

var identifier = regexp.MustCompile(`^[A-Za-z_][A-Za-z0-9_]*$`)

func idOf(e *element) string {
	id := attribute(e, "id")
	if !identifier.MatchString(id) {
		e.Fail("the id of a %s must be made of letters, digits and _, and not %s", e.Name, source.Quote(id))
	}
	return id
}

// newID returns the id of e, which nothing else may have.
func (m *Model) newID(e *element) string {
	id := idOf(e)
	if m.byID[id] != nil || m.functions[id] != nil {
		e.Fail("the id %s is declared twice", source.Quote(id))
	}
	return id
}

func (m *Model) declare(e *element) *symbol {
	s := &symbol{element: e, id: m.newID(e), constant: flag(e, "constant")}
	if _, stated := e.Attr("constant"); !stated {
		s.constant = e.Name != "species"
	}
	m.symbols, m.byID[s.id] = append(m.symbols, s), s
	return s
}

// find returns the symbol that an attribute of e names. Unless kind is empty, it must be of that kind.
func (m *Model) find(e *element, name, kind string) *symbol {
	s := m.byID[attribute(e, name)]
	if s == nil || kind != "" && s.Name != kind || s.reaction != nil {
		e.Fail("%s has the %s %s, and the model has no such %s", describe(e), name, source.Quote(attribute(e, name)), map[bool]string{true: "quantity", false: kind}[kind == ""])
	}
	return s
}

func (m *Model) readQuantities() {
	for _, e := range list(m.root, "listOfFunctionDefinitions", "functionDefinition") {
		m.functions[m.newID(e)] = e
	}
	for _, e := range list(m.root, "listOfCompartments", "compartment") {
		m.declare(e)
	}
	for _, e := range list(m.root, "listOfSpecies", "species") {
		s := m.declare(e)
		s.compartment, s.boundary = m.find(e, "compartment", "compartment"), flag(e, "boundaryCondition")
		dimensions, err := strconv.ParseFloat(attribute(s.compartment.element, "spatialDimensions"), 64)
		s.amount = flag(e, "hasOnlySubstanceUnits") || err == nil && dimensions == 0
		if has(e, "initialAmount") && has(e, "initialConcentration") {
			e.Fail("%s has both an initial amount and an initial concentration", describe(e))
		}
	}
	for _, e := range list(m.root, "listOfParameters", "parameter") {
		m.declare(e)
	}
}

func (m *Model) readReaction(e *element) {
	expect(e, "listOfReactants", "listOfProducts", "listOfModifiers", "kineticLaw")
	s := m.declare(e)
	r := &reaction{element: e, law: only(e, "kineticLaw"), fast: flag(e, "fast"), locals: map[string]*symbol{}}
	s.reaction, m.reactions = r, append(m.reactions, r)
	for i, side := range []string{"listOfReactants", "listOfProducts"} {
		for _, reference := range list(e, side, "speciesReference") {
			expect(reference, "stoichiometryMath")
			if has(reference, "id") && m.level == "3" {
				m.declare(reference)
			}
			r.changes = append(r.changes, change{reference, m.find(reference, "species", "species"), int64(2*i - 1)})
		}
	}
	expect(r.law, "math", "listOfParameters", "listOfLocalParameters")
	for _, p := range slices.Concat(list(r.law, "listOfParameters", "parameter"), list(r.law, "listOfLocalParameters", "localParameter")) {
		local := &symbol{element: p, id: idOf(p), constant: true}
		if r.locals[local.id] != nil {
			p.Fail("the id %s is declared twice", source.Quote(local.id))
		}
		r.locals[local.id] = local
		for _, name := range []string{local.id, s.id + "_" + local.id} {
			m.locals[name] = append(m.locals[name], local)
		}
	}
}

func (m *Model) readRules() {
	for _, e := range list(m.root, "listOfRules", "assignmentRule", "rateRule", "algebraicRule") {
		if e.Name == "algebraicRule" {
			m.algebraic = append(m.algebraic, e)
			continue
		}
		s := m.find(e, "variable", "")
		if s.assigned != nil || s.rate != nil {
			e.Fail("%s has two rules", describe(s.element))
		} else if e.Name == "rateRule" {
			s.rate = e
		} else {
			s.assigned = e
		}
	}
	for _, e := range list(m.root, "listOfInitialAssignments", "initialAssignment") {
		s := m.find(e, "symbol", "")
		if s.initial != nil || s.assigned != nil {
			e.Fail("%s is given its initial value twice", describe(s.element))
		}
		s.initial = e
	}
	m.constraints = list(m.root, "listOfConstraints", "constraint")
}

// findStates decides which symbols the reactions and the algebraic rules determine.
func (m *Model) findStates() {
	changed := map[*symbol]bool{}
	for _, r := range m.reactions {
		for _, c := range r.changes {
			s := c.species
			if changed[s] = !s.boundary; changed[s] && (s.assigned != nil || s.rate != nil) {
				c.Fail("%s is changed by both a rule and %s", describe(s.element), describe(r.element))
			}
		}
	}
	var implicit []string
	var visit func(e *element)
	visit = func(e *element) {
		s := m.byID[strings.TrimSpace(e.Text)]
		if e.Name == "ci" && s != nil && !s.constant && !changed[s] && s.assigned == nil && !s.isState() {
			s.implicit, implicit = true, append(implicit, s.id)
		}
		for _, c := range e.Children {
			visit(c)
		}
	}
	for _, e := range m.algebraic {
		visit(formulaOf(e))
	}
	if len(implicit) != len(m.algebraic) {
		m.algebraic[0].Fail("the model has %d algebraic rules, and they have %d quantities that nothing else determines: %s",
			len(m.algebraic), len(implicit), source.QuoteAll(implicit))
	}
	for _, s := range m.symbols {
		s.reacts = s.Name == "species" && !s.constant && !s.boundary && s.assigned == nil && !s.isState()
	}
}
