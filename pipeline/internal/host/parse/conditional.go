package parse

import (
	"realdim/pipeline/internal/host/parse/expand"
	"realdim/pipeline/internal/host/parse/syntax"
)

// startsConditional reports whether the current token of l starts ite(formula, a, b).
func (p *parser) startsConditional(l *lexer) bool {
	return l.is("ite") && p.byName["ite"] == nil && l.peek().kind == openRound && l.peek().gap == noGap
}

// skipConditional moves l from the start of ite(…) to its last token, since its relations are not the entry's.
func (p *parser) skipConditional(l *lexer) {
	if !p.startsConditional(l) {
		return
	}
	for depth := 0; l.kind != end; {
		if l.next(); l.kind.opens() {
			depth++
		} else if l.kind.closes() {
			depth--
		}
		if p.Spend(min(1, depth/8)); depth == 0 {
			return
		}
	}
}

func (p *parser) conditional() syntax.Term {
	at, list, item, before, scanned := p.here(), p.list, p.item, p.Partial(), p.scanned
	p.noteFunction(p.text)
	p.advance()
	opener := p.token
	p.enter()
	p.groups++
	p.advance()
	p.list, p.scanned = p.inner(closeRound), 0
	condition := p.implication(true)
	var branches [2]syntax.Branch
	for i := range branches {
		p.expect(comma, "a comma")
		branches[i] = syntax.Branch{Term: p.sum(), Partial: p.Partial()}
	}
	p.close(opener, "an operator")
	p.groups--
	item.variables++
	p.list, p.item, p.Where, p.scanned = list, item, at, scanned
	p.Needs(before)
	return p.Conditional(condition, branches)
}

// sign returns −1, 0 or 1.
func sign(t *syntax.Tree, args []syntax.Term) syntax.Term {
	f := args[0].Kept()
	if f.Degree() == 0 {
		return expand.Int(f.Rat().Sign())
	}
	partial := t.Partial()
	t.Needs(partial)
	is := func(r syntax.Relation) *syntax.Formula {
		return t.Compare(syntax.Atom{Term: f, Partial: partial, At: t.Where, Number: len(t.Atoms) + 1}, r)
	}
	rest := t.Conditional(is(syntax.Less), [2]syntax.Branch{{Term: expand.Int(-1)}, {Term: expand.Int(0)}})
	return t.Conditional(is(syntax.Greater), [2]syntax.Branch{{Term: expand.Int(1)}, {Term: rest}})
}
