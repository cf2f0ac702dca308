// Package attribute has what the readers of mechanisms share: numbers, names, and the files beside a model.
// A fault ends the reading by a panic, which source.Catch recovers.
package attribute

import (
	"math"
	"strconv"
	"strings"

	"realdim/pipeline/internal/host/mechanism"
	"realdim/pipeline/internal/host/mechanism/screw"
	"realdim/pipeline/internal/host/model/xmltree"
	"realdim/pipeline/internal/host/parse/source"
)

// Largest limits the size of a number that places something.
const Largest = 1e12

// Limit reads a joint limit, which may be infinite.
func Limit(at mechanism.Place, what, word string) float64 {
	word = strings.TrimSpace(word)
	x, err := strconv.ParseFloat(word, 64)
	switch {
	case strings.Contains(word, "${") || strings.Contains(word, "$("):
		at.Fail("%s has the expression %s: expand the file with xacro first", what, source.Quote(word))
	case strings.Contains(word, ","):
		at.Fail("%s has a comma in %s: write decimal points, and spaces between numbers", what, source.Quote(word))
	case err != nil && !math.IsInf(x, 0) || math.IsNaN(x) || strings.Contains(word, "_"):
		at.Fail("%s has %s, which is not a number", what, source.Quote(word))
	}
	return x
}

// Numbers reads from least to most finite numbers, with spaces between them.
func Numbers(at mechanism.Place, what, text string, least, most int) (numbers []float64) {
	for word := range strings.FieldsSeq(text) {
		if numbers = append(numbers, Limit(at, what, word)); math.Abs(numbers[len(numbers)-1]) > Largest {
			at.Fail("%s has %s, which is past the limit of %g", what, source.Quote(word), Largest)
		}
	}
	if n := len(numbers); n < least {
		at.Fail("%s has %d numbers, and needs %d", what, n, least)
	} else if n > most {
		at.Fail("%s has %d numbers, and takes only %d", what, n, most)
	}
	return numbers
}

// Of reads an attribute with as many numbers as it has by default. The element may be nil.
func Of(e *xmltree.Element, name string, defaults ...float64) []float64 {
	if text, ok := e.Attr(name); ok {
		return Numbers(e, name, text, len(defaults), len(defaults))
	}
	return defaults
}

// Point reads an attribute with three numbers, which are 0 by default.
func Point(e *xmltree.Element, name string) screw.Point { return screw.PointOf(Of(e, name, 0, 0, 0)) }

// Direction returns the unit vector along d.
func Direction(at mechanism.Place, what string, d screw.Point) screw.Point {
	if screw.Norm(d) < 1e-14 {
		at.Fail("%s is zero, so it has no direction", what)
	}
	return screw.Unit(d)
}

// Quaternion returns the rotation of w + v.
func Quaternion(at mechanism.Place, w float64, v screw.Point) screw.Pose {
	if math.Hypot(w, screw.Norm(v)) < 1e-14 {
		at.Fail("the quaternion is zero, so it is no rotation")
	}
	return screw.Quaternion(w, v)
}

// Required returns an attribute that must not be empty.
func Required(e *xmltree.Element, name string) string {
	if e.Get(name) == "" {
		e.Fail("%s needs the attribute %s", source.Quote(e.Tag()), name)
	}
	return e.Get(name)
}

// Only returns the child of that name, or nil. There must not be two.
func Only(e *xmltree.Element, name string) *xmltree.Element {
	if all := e.All(name); len(all) > 1 {
		all[1].Fail("%s has a second %s", source.Quote(e.Tag()), source.Quote(name))
	}
	return e.Child(name)
}

// Needed returns the one child of that name.
func Needed(e *xmltree.Element, name string) *xmltree.Element {
	if e.Child(name) == nil {
		e.Fail("%s needs the element %s", source.Quote(e.Tag()), name)
	}
	return Only(e, name)
}

// Expanded refuses a document that still has macros of xacro.
func Expanded(e *xmltree.Element) {
	if e.Prefix == "xacro" || strings.HasSuffix(e.Space, "/xacro") {
		e.Fail("%s is a macro: expand the file with xacro first", source.Quote(e.Tag()))
	}
	for _, child := range e.Children {
		Expanded(child)
	}
}

// Names are those of one kind of thing.
type Names[T any] struct {
	Kind  string
	known map[string]T
}

// Define gives a name, unless it is empty.
func (n *Names[T]) Define(at mechanism.Place, name string, thing T) {
	if _, taken := n.known[name]; taken {
		at.Fail("there is already a %s named %s", n.Kind, source.Quote(name))
	}
	if n.known == nil {
		n.known = map[string]T{}
	}
	if name != "" {
		n.known[name] = thing
	}
}

// Lookup returns the thing of that name, if there is one.
func (n *Names[T]) Lookup(name string) (thing T, ok bool) {
	thing, ok = n.known[name]
	return thing, ok
}

// Find returns the thing of that name.
func (n *Names[T]) Find(at mechanism.Place, name string) T {
	thing, ok := n.known[name]
	if !ok {
		at.Fail("there is no %s named %s", n.Kind, source.Quote(name))
	}
	return thing
}
