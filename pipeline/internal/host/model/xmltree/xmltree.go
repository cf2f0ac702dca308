// Package xmltree reads XML into a tree whose elements know their places. It expands no entity but XML's own five and
// character references, and opens nothing.
package xmltree

import (
	"encoding/xml"
	"errors"
	"io"
	"maps"
	"strings"

	"realdim/pipeline/internal/host/parse/source"
)

// The limits on a document, beside source.MaxBytes.
const (
	MaxDepth    = 10_000
	MaxElements = 1_000_000
)

// An Element is a tag with all that it holds. Its Fail ends the reading with an error at the tag.
type Element struct {
	source.Place
	// Name is the tag without its Prefix. Space is the namespace that the prefix stands for, or "" if none is declared.
	Name, Prefix, Space string
	// Attrs have their prefixes, as written, in Name.Space.
	Attrs    []xml.Attr
	Children []*Element
	// Text stands before the first child, and Tail between this element and the next tag. Both keep their spaces.
	Text, Tail string
}

// Tag returns the name as it is written.
func (e *Element) Tag() string { return qualified(xml.Name{Space: e.Prefix, Local: e.Name}) }

func qualified(n xml.Name) string {
	if n.Space == "" {
		return n.Local
	}
	return n.Space + ":" + n.Local
}

// Attr returns the value of an attribute, whose name is given as it is written. A nil element has none.
func (e *Element) Attr(name string) (value string, ok bool) {
	if e != nil {
		for _, a := range e.Attrs {
			if qualified(a.Name) == name {
				return a.Value, true
			}
		}
	}
	return "", false
}

// Get returns the value of an attribute, or "".
func (e *Element) Get(name string) string {
	value, _ := e.Attr(name)
	return value
}

// All returns the children of that Name. A nil element has none.
func (e *Element) All(name string) (all []*Element) {
	if e != nil {
		for _, c := range e.Children {
			if c.Name == name {
				all = append(all, c)
			}
		}
	}
	return all
}

// Child returns the first child of that Name, or nil.
func (e *Element) Child(name string) *Element {
	if all := e.All(name); len(all) > 0 {
		return all[0]
	}
	return nil
}

// Parse returns the root of a document. An error is a *source.Error.
func Parse(name string, data []byte) (root *Element, err error) {
	defer source.Catch(&err, &source.Place{})
	if len(data) > source.MaxBytes {
		return nil, &source.Error{File: name, Cause: string(source.TooLong)}
	}
	text := &source.Text{Name: name}
	decode(text, data)
	return build(text), nil
}

// Root returns the Name of the first tag if data starts as XML does, and otherwise "". The rest may be broken.
func Root(data []byte) string {
	const enough = 1 << 20
	text := strings.TrimSpace(source.Decode(data[:min(len(data), enough)]))
	for {
		end := ""
		switch {
		case strings.HasPrefix(text, "<!--"):
			end = "-->"
		case strings.HasPrefix(text, "<?"):
			end = "?>"
		case strings.HasPrefix(text, "<!DOCTYPE"):
			text = strings.TrimSpace(text[len("<!DOCTYPE"):])
			return leadingName(text)
		case strings.HasPrefix(text, "<"):
			return leadingName(text[1:])
		default:
			return ""
		}
		_, text, _ = strings.Cut(text, end)
		text = strings.TrimSpace(text)
	}
}

func leadingName(text string) string {
	if i := strings.IndexAny(text, " \t\n/>["); i >= 0 {
		text = text[:i]
	}
	if text == "" || text[0]|0x20 < 'a' || text[0]|0x20 > 'z' {
		return ""
	}
	return text[strings.IndexByte(text, ':')+1:]
}

// An open element has not met its end tag.
type open struct {
	*Element
	spaces map[string]string
}

// withoutComments blanks what is inside comments. Robot files draw in them with hyphens, which XML forbids but their
// own readers allow.
func withoutComments(content string) string {
	text := []byte(content)
	for at := 0; ; {
		skipped, rest, found := strings.Cut(content[at:], "<!")
		if at += len(skipped) + len("<!"); !found {
			return string(text)
		}
		if inside, ok := strings.CutPrefix(rest, "--"); ok {
			inside, _, _ = strings.Cut(inside, "-->")
			at += len("--") + copy(text[at+len("--"):], strings.Repeat(" ", len(inside)))
		} else if strings.HasPrefix(rest, "[CDATA[") {
			inside, _, _ := strings.Cut(rest, "]]>")
			at += len(inside)
		}
	}
}

func build(text *source.Text) (root *Element) {
	d := xml.NewDecoder(strings.NewReader(withoutComments(text.Content)))
	d.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil } // it is decoded already
	stack, count := []open{{Element: &Element{}}}, 0
	var chars []byte
	for {
		place := text.At(int(d.InputOffset()))
		token, err := d.RawToken()
		top := stack[len(stack)-1]
		switch syntax, broken := errors.AsType[*xml.SyntaxError](err); {
		case broken:
			cause := strings.Replace(syntax.Msg, "invalid character entity", "unknown entity", 1)
			text.At(min(int(d.InputOffset()), len(text.Content))).Fail("broken XML: %s", plain(cause))
		case err == io.EOF && len(stack) > 1:
			top.Fail("broken XML: the element %s is never closed", source.Quote(top.Tag()))
		case err == io.EOF && root == nil:
			place.Fail("broken XML: there is no element")
		case err == io.EOF:
			return root
		case err != nil:
			place.Fail("broken XML: %s", plain(strings.TrimPrefix(err.Error(), "xml: ")))
		}
		switch t := token.(type) {
		case xml.CharData:
			if len(stack) == 1 && strings.TrimSpace(string(t)) != "" {
				place.Fail("broken XML: there is text outside the root element")
			}
			chars = append(chars, t...)
		case xml.Directive:
			if strings.Contains(string(t), "ENTITY") {
				place.Fail("the document declares an entity, and entities are not expanded")
			}
		case xml.StartElement:
			top.addText(string(chars))
			chars = chars[:0]
			switch count++; {
			case len(stack) == 1 && root != nil:
				place.Fail("broken XML: there is a second root element")
			case len(stack) > MaxDepth:
				place.Fail("the nesting of elements is past the limit of %d", MaxDepth)
			case count > MaxElements:
				place.Fail("the number of elements is past the limit of %d", MaxElements)
			}
			stack = append(stack, top.start(t, place))
			root = stack[1].Element
		case xml.EndElement:
			if len(stack) == 1 {
				place.Fail("broken XML: the end tag %s closes nothing", source.Quote(qualified(t.Name)))
			} else if qualified(t.Name) != top.Tag() {
				place.Fail("broken XML: the end tag %s does not close %s", source.Quote(qualified(t.Name)), source.Quote(top.Tag()))
			}
			top.addText(string(chars))
			chars, stack = chars[:0], stack[:len(stack)-1]
		}
	}
}

func (e *Element) addText(text string) {
	if n := len(e.Children); n > 0 {
		e.Children[n-1].Tail = text
	} else {
		e.Text = text
	}
}

// start opens a child.
func (parent open) start(t xml.StartElement, place source.Place) open {
	const mostAttrs, mostSpaces = 1000, 100
	if len(t.Attr) > mostAttrs {
		place.Fail("the number of attributes is past the limit of %d", mostAttrs)
	}
	child := open{&Element{Place: place, Name: t.Name.Local, Prefix: t.Name.Space, Attrs: t.Attr}, parent.spaces}
	for i, a := range t.Attr {
		for _, b := range t.Attr[:i] {
			if a.Name == b.Name {
				place.Fail("broken XML: the attribute %s is given twice", source.Quote(qualified(a.Name)))
			}
		}
		prefix, declares := a.Name.Local, a.Name.Space == "xmlns"
		if qualified(a.Name) == "xmlns" {
			prefix, declares = "", true
		}
		if declares && child.spaces[prefix] != a.Value {
			if len(child.spaces) == mostSpaces {
				place.Fail("the number of namespaces is past the limit of %d", mostSpaces)
			}
			spaces := map[string]string{}
			maps.Copy(spaces, child.spaces)
			spaces[prefix], child.spaces = a.Value, spaces
		}
	}
	child.Space = child.spaces[child.Prefix]
	parent.Children = append(parent.Children, child.Element)
	return child
}

// plain shortens a message that may quote the input, and takes out its control characters.
func plain(message string) string {
	const most = 120
	runes := []rune(message)
	return strings.Map(func(r rune) rune {
		if r < ' ' || 0x7f <= r && r < 0xa0 {
			return '?'
		}
		return r
	}, string(runes[:min(len(runes), most)]))
}
