package mjcf

import (
	"encoding/xml"
	"slices"
	"strings"

	"realdim/pipeline/internal/host/mechanism/attribute"
	"realdim/pipeline/internal/host/parse/source"
)

// A class has, for each kind of element that places something, the attributes that it takes by default.
type class map[string]*element

// defaults reads the classes, and returns the main one.
func (r *reader) defaults(root *element) *class {
	main := &class{}
	r.classes.Define(root, "main", main)
	for _, e := range root.All("default") {
		if name := e.Get("class"); name != "" && name != "main" {
			e.Fail("the outermost class is named main, and not %s", source.Quote(name))
		}
		r.class(e, main)
	}
	return main
}

func (r *reader) class(e *element, c *class) {
	for _, kind := range []string{"joint", "site", "equality", "tendon"} {
		for _, own := range e.All(kind) {
			(*c)[kind] = over(own, (*c)[kind])
		}
	}
	for _, inner := range e.All("default") {
		child := class{}
		for kind, values := range *c {
			child[kind] = values
		}
		r.classes.Define(inner, attribute.Required(inner, "class"), &child)
		r.class(inner, &child)
	}
}

// filled returns e with the defaults of its class, or else of c.
func (r *reader) filled(e *element, c *class) *element { return r.filledAs(e.Name, e, c) }

func (r *reader) filledAs(kind string, e *element, c *class) *element {
	if name, ok := e.Attr("class"); ok {
		c = r.classes.Find(e, name)
	}
	return over(e, (*c)[kind])
}

// over returns e with those attributes of base that it lacks and that bear on kinematics. As in MuJoCo, a quat yields
// to any other orientation, even to one that is only a default.
func over(e, base *element) *element {
	merged, others := *e, strings.Fields(orientations)[1:]
	merged.Attrs = slices.Clone(e.Attrs)
	has := func(e *element, name string) bool { _, ok := e.Attr(name); return ok }
	turned := func(e *element) bool {
		return slices.ContainsFunc(others, func(way string) bool { return has(e, way) })
	}
	if base == nil {
		return &merged
	}
	for _, a := range base.Attrs {
		name := a.Name.Local
		inherited := slices.Contains([]string{"type", "pos", "axis", "ref", "range", "limited", "fromto", "active"}, name)
		if (inherited || !turned(e) && (name == "quat" || slices.Contains(others, name))) && !has(e, name) {
			merged.Attrs = append(merged.Attrs, a)
		}
	}
	if turned(base) && !turned(e) {
		merged.Attrs = slices.DeleteFunc(merged.Attrs, func(a xml.Attr) bool { return a.Name.Local == "quat" })
	}
	return &merged
}
