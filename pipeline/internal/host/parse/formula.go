package parse

import (
	"slices"
	"strings"

	"realdim/pipeline/internal/host/parse/expand"
	"realdim/pipeline/internal/host/parse/source"
	"realdim/pipeline/internal/host/parse/syntax"
)

// The grammar of a formula, where a list is in brackets or is a whole source:
//
//	list        = implication {("," | ";" | line break) implication}
//	implication = disjunction {"implies" disjunction}
//	disjunction = conjunction {"or" conjunction}
//	conjunction = entry {"and" entry}
//	entry       = "not" entry | quantifier | keyword list | list | truth | constraint
//	constraint  = side {relation side}
//	side        = sum | {"+" | "-"} infinity

// A grouping puts the entries of a list together by the precedence of their separators.
type grouping struct {
	members                []*syntax.Formula // between commas
	spans                  []source.Span     // of the members
	end                    int               // the offset after the last entry
	alternatives, together []*syntax.Formula // of the member in hand, and of its last alternative
	premises               int               // how many of the alternatives are negated premises
	start                  int               // the offset of the member in hand
}

// join takes an entry and the separator after it.
func (p *parser) join(g *grouping, f *syntax.Formula, separator kind) {
	if g.together = append(g.together, f); separator == and {
		return
	}
	if g.alternatives, g.together = append(g.alternatives, syntax.And(g.together...)), g.together[:0]; separator == or {
		return
	}
	if separator == implies { // it groups to the right
		p.requireRelations(g.start)
		g.alternatives = append(g.alternatives[:g.premises], syntax.Not(syntax.Or(g.alternatives[g.premises:]...)))
		g.premises++
		return
	}
	if g.premises = 0; len(g.alternatives) > 1 {
		p.requireRelations(g.start)
	}
	g.spans = append(g.spans, source.Span{Place: p.input.At(g.start), End: g.end})
	g.members, g.alternatives, g.start = append(g.members, syntax.Or(g.alternatives...)), g.alternatives[:0], p.start
}

// requireRelations refuses a polynomial alone, from an offset on. Under "or" and "not" it could be a truth value.
func (p *parser) requireRelations(from int) {
	if p.bare.Exists() && p.bare.Offset >= from {
		p.bare.Fail(`a relation is missing: with "or" and "not", write "= 0" after an equation, and * before an absolute value`)
	}
}

// entry reads one formula of a list, after its label.
func (p *parser) entry() *syntax.Formula {
	if p.gap == lineBreak {
		p.item.prose = source.Place{}
	}
	p.item = item{first: p.token, prose: p.item.prose}
	if p.list.closer == end {
		labelled := p.skipLabel()
		if f := p.named(); f != nil {
			return f
		}
		if p.file && !labelled && p.gap == lineBreak && !p.list.onlyCommas {
			p.checkLine()
		}
	}
	p.noteLeftSide()
	return p.operand()
}

func (p *parser) operand() *syntax.Formula {
	at := p.here()
	if f := p.wrapper(); f != nil {
		return f
	}
	if f := p.labelled(); f != nil {
		return f
	} else if b, ok := p.binding(); ok {
		return p.quantifier(b)
	}
	switch {
	case p.atElement():
		return p.element()
	case p.atResolve():
		return p.resolve()
	case p.kind == not:
		return p.negation()
	case p.kind == openSquare || p.kind == openCurly, p.kind == openRound && p.opensList():
		count := p.count
		l := p.bracketed(list{})
		if onlyLabels := p.count == count && l.items > 0; !onlyLabels && (l.tuple || l.closer != closeRound) {
			p.list.sublist.Note(at)
		}
		return syntax.And(l.members...)
	case p.isReserved(truths):
		f := map[bool]*syntax.Formula{true: syntax.True, false: syntax.False}[strings.EqualFold(p.text, "true")]
		p.advance()
		p.item.related = true
		p.count++
		return f
	case p.is("Inequality") && p.byName[p.text] == nil && p.peek().kind == openSquare:
		return p.mathematicaChain()
	}
	return p.constraint()
}

const listOperandCause = `a list here could mean all of its entries or any: join them by "and" or "or"`

func (p *parser) negation() *syntax.Formula {
	start, outer := p.start, p.list.sublist
	p.list.sublist = source.Place{}
	p.enter()
	p.advance()
	f := p.operand()
	p.depth--
	if p.list.sublist.Exists() {
		p.list.sublist.Fail(listOperandCause)
	}
	p.list.sublist = outer
	p.requireRelations(start)
	return syntax.Not(f)
}

// connectives are written as functions by SymPy, Maple and Mathematica. They take so many arguments, or any number for 0.
var connectives = map[string]struct {
	arguments int
	apply     func(...*syntax.Formula) *syntax.Formula
}{
	"Or":         {0, syntax.Or},
	"Xor":        {0, syntax.Xor},
	"Not":        {1, func(f ...*syntax.Formula) *syntax.Formula { return syntax.Not(f[0]) }},
	"Implies":    {2, func(f ...*syntax.Formula) *syntax.Formula { return syntax.Or(syntax.Not(f[0]), f[1]) }},
	"Equivalent": {2, func(f ...*syntax.Formula) *syntax.Formula { return syntax.Iff(f[0], f[1]) }},
}

// connective reads the arguments of one.
func (p *parser) connective(word token) *syntax.Formula {
	c, l := connectives[word.text], p.bracketed(list{program: true})
	if l.sublist.Exists() {
		l.sublist.Fail(listOperandCause)
	} else if len(l.members) == 0 || c.arguments > 0 && len(l.members) != c.arguments {
		p.input.At(word.start).Fail("%s cannot take %d arguments", word.text, len(l.members))
	}
	p.requireRelations(word.start)
	return c.apply(l.members...)
}

// opensList reports whether the current parenthesis holds a tuple or a formula, and not a term.
// It notes the same of those within, so that no text is scanned twice.
func (p *parser) opensList() bool {
	if p.start < p.scanned {
		return p.lists[p.start]
	}
	l, open := p.lexer, []int{p.start}
	for l.next(); l.kind != end && 0 < len(open) && len(open) <= source.MaxNesting && !p.lists[p.start]; l.next() {
		switch {
		case p.startsConditional(&l):
			p.skipConditional(&l)
		case l.kind.opens():
			open = append(open, l.start)
		case l.kind.closes():
			open = open[:len(open)-1]
		case l.kind.separates():
			p.lists[open[len(open)-1]] = true
		case l.kind == relation || l.kind == name && p.byName[l.text] == nil && (truths[l.text] || isCondition(l.text) && l.peek().kind.opens()):
			for _, offset := range open {
				p.lists[offset] = true
			}
		}
	}
	p.scanned = l.start
	return p.lists[p.start]
}

// A side is one of a relation.
type side struct {
	term     syntax.Term
	partial  []int
	infinite int // its sign, if it is infinite
}

var (
	truths     = set("True False true false")
	infinities = set(`oo inf Inf infinity Infinity ∞`)
)

func (p *parser) side() side {
	start := p.lexer
	if sign := p.sign(); p.isReserved(infinities) {
		p.advance()
		return side{term: expand.Int(0), infinite: int(sign)}
	}
	p.lexer = start
	return side{term: p.sum(), partial: p.Partial()}
}

// constraint reads a polynomial, a relation of two terms, or a chain such as 0 < x <= 1.
func (p *parser) constraint() *syntax.Formula {
	first := p.token
	left := p.side()
	if p.kind != relation {
		if p.bare = p.input.At(first.start); left.infinite != 0 {
			p.bare.Fail(infinityCause)
		}
		return p.record(first, left, side{term: expand.Int(0)}, syntax.Equal)
	}
	p.item.related = true
	var links []*syntax.Formula
	for previous := p.relation; ; {
		r := p.relation
		p.advance()
		second := p.token
		right := p.side()
		if links = append(links, p.record(first, left, right, r)); p.kind != relation {
			return syntax.And(links...)
		}
		if previous.Direction() == 0 || p.relation.Direction() != previous.Direction() || p.line != first.line {
			p.here().Fail("a second relation: separate constraints by commas; only chains like 0 < x <= 1, on one line, are read")
		}
		first, left, left.term = second, right, p.Copy(right.term)
	}
}

const infinityCause = "infinity may only be a whole side of a relation, as in x < oo: if it is a variable, declare the variables with --vars"

var relationWords = map[string]syntax.Relation{
	"Less": syntax.Less, "LessEqual": syntax.LessEqual, "Greater": syntax.Greater, "GreaterEqual": syntax.GreaterEqual, "Equal": syntax.Equal,
}

// mathematicaChain reads Inequality[0, Less, x, LessEqual, 1].
func (p *parser) mathematicaChain() *syntax.Formula {
	p.advance()
	opener := p.token
	p.enter()
	p.groups++
	p.advance()
	p.item.related = true
	var links []*syntax.Formula
	for first, left := p.token, p.side(); p.accept(comma); {
		r, ok := relationWords[p.text]
		if !ok {
			p.unexpected("a relation such as Less")
		}
		p.advance()
		p.expect(comma, "a comma")
		second, right := p.token, p.side()
		links = append(links, p.record(first, left, right, r))
		first, left, left.term = second, right, p.Copy(right.term)
	}
	if p.groups--; links == nil {
		p.unexpected("a comma")
	}
	p.close(opener, "an operator")
	return syntax.And(links...)
}

// record returns the atom that was written from first to here.
func (p *parser) record(first token, left, right side, r syntax.Relation) *syntax.Formula {
	p.count++
	a := syntax.Atom{Term: p.Difference(left.term, right.term), Partial: slices.Concat(left.partial, right.partial), At: p.input.At(first.start), Number: p.count}
	if left.infinite != 0 || right.infinite != 0 {
		a.Term = expand.Int(left.infinite - right.infinite)
	}
	p.item.nonzero = a.Term.Len() > 0
	key := written{p.content[first.start:p.lastEnd], p.binder}
	if f := p.seen[key]; f != nil {
		p.Drop(a.Term)
		return f
	}
	if p.file {
		a.Line = first.line
	}
	p.seen[key] = p.Compare(a, r)
	return p.seen[key]
}
