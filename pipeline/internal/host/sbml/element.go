package sbml

import (
	"cmp"
	"slices"
	"strings"

	"realdim/pipeline/internal/host/parse/source"
)

func attribute(e *element, name string) string { return strings.TrimSpace(e.Get(name)) }

func has(e *element, name string) bool {
	_, found := e.Attr(name)
	return found
}

// flag returns a Boolean attribute, which is false if it is missing.
func flag(e *element, name string) bool {
	value := attribute(e, name)
	if has(e, name) && !slices.Contains([]string{"true", "false", "1", "0"}, value) {
		e.Fail("the attribute %s must be true or false, and not %s", source.Quote(name), source.Quote(value))
	}
	return value == "true" || value == "1"
}

// expect returns the children of e that bear on the model, and refuses those with other names.
// Those of another namespace belong to a package that the model does not need.
func expect(e *element, names ...string) (children []*element) {
	if e == nil {
		return nil
	}
	for _, c := range e.Children {
		switch {
		case c.Name == "notes" || c.Name == "annotation" || c.Space != e.Space && c.Name != "math" && isPackage(c.Space):
		case slices.Contains(names, c.Name):
			children = append(children, c)
		default:
			c.Fail("SBML has no element %s in %s", source.Quote(c.Tag()), source.Quote(e.Tag()))
		}
	}
	return children
}

// isPackage reports whether a namespace is not one of the core's, which end with a level, a version or "core".
func isPackage(space string) bool {
	return space != "" && !strings.HasPrefix(space, "http://www.sbml.org/sbml/level2") && !strings.HasSuffix(space, "/core")
}

// only returns the child of that name, or nil if e is a reaction or a reference and has none.
func only(e *element, name string) *element {
	all := e.All(name)
	if len(all) > 1 {
		all[1].Fail("%s has a second %s", describe(e), name)
	} else if len(all) == 0 && (name == "model" || name == "math") {
		e.Fail("%s has no %s", describe(e), name)
	}
	return e.Child(name)
}

// list returns the members of a list in e, which may be nil.
func list(e *element, name string, members ...string) (all []*element) {
	for _, l := range e.All(name) {
		all = append(all, expect(l, members...)...)
	}
	return all
}

// formulaOf returns the one expression in the <math> of e.
func formulaOf(e *element) *element {
	math := only(e, "math")
	if len(math.Children) != 1 {
		math.Fail("the math of %s must hold one expression", describe(e))
	}
	return math.Children[0]
}

// describe names an element for a message.
func describe(e *element) string {
	kinds := map[string]string{
		"assignmentRule": "rule for", "rateRule": "rate rule for", "algebraicRule": "algebraic rule", "initialAssignment": "initial assignment to",
		"functionDefinition": "function", "localParameter": "parameter", "kineticLaw": "kinetic law", "speciesReference": "stoichiometry of",
		"sbml": "file",
	}
	kind := "the " + cmp.Or(kinds[e.Name], source.Shorten(e.Name))
	if name := cmp.Or(e.Get("variable"), e.Get("symbol"), e.Get("species"), e.Get("id"), e.Get("name")); name != "" {
		return kind + " " + source.Quote(name)
	}
	return kind
}
