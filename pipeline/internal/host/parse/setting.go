package parse

import (
	"realdim/pipeline/internal/host/parse/source"
	"realdim/pipeline/internal/host/parse/syntax"
)

// A Setting is what sources are read in. The zero value knows nothing.
type Setting struct {
	Watch *source.Watch
	// Base, unless nil, is added to, and is not changed. Its variables come first.
	Base *syntax.Tree
	// Meaning, unless nil, gives the terms of the names that are not variables of Base. No further variable is then allowed.
	Meaning func(t *syntax.Tree, name string) (syntax.Term, bool)
	// Decimal, unless nil, replaces each number that has a point or an exponent, unless it is in an exponent itself.
	Decimal func(t *syntax.Tree, written string, exact syntax.Term) syntax.Term
}

// enter makes a new reader start from the setting.
func (s Setting) enter(r *reader) *reader {
	if s.Base != nil {
		*r.Tree = *s.Base.Fork()
		r.Variables, r.count = nil, len(r.Atoms)
		for _, name := range s.Base.Variables {
			r.introduce(name, r.Where)
		}
	}
	r.Watch, r.meaning, r.Rounded = s.Watch, s.Meaning, s.Decimal
	r.declared = s.Meaning != nil
	return r
}
