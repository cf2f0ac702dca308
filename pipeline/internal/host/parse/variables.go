package parse

import (
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"realdim/pipeline/internal/host/parse/expand"
	"realdim/pipeline/internal/host/parse/source"
	"realdim/pipeline/internal/host/parse/syntax"
)

// A scope holds the variables, in the order of their declaration or first use.
type scope struct {
	variables   []*variable
	tree        *syntax.Tree
	definitions []*variable
	byName      map[string]*variable
	binder      int             // the innermost quantifier, or 0
	unbound     map[string]bool // the names of the quantifiers that have ended without a bracket
	called      map[string]bool // the names of the functions that were applied
	declared    bool            // no name may be added
	given       bool            // by the caller, which overrides a file's declaration
	numeric     bool            // no name is allowed at all
	meaning     func(t *syntax.Tree, name string) (syntax.Term, bool)

	// The first of each kind of number whose exponent could be a variable: 2e-1, 2e1, 2E-1 and 2E1.
	exponents [2][2]source.Place
}

type variable struct {
	name    string
	index   int
	value   syntax.Term
	first   source.Place
	uses    int
	local   bool // a quantifier binds it, or it is defined
	defined *definition
	// calls counts the uses that a parenthesis follows at once, and prose those on a line that reads as a title.
	calls, prose    int
	call, proseLine source.Place
}

func set(words string) map[string]bool {
	s := map[string]bool{}
	for word := range strings.FieldsSeq(words) {
		s[word] = true
	}
	return s
}

var (
	greek = set(`alpha beta gamma delta epsilon eps zeta eta theta iota kappa lambda lamda mu nu xi omicron pi rho
		sigma tau upsilon phi varphi chi psi omega`)
	pis = set(`pi Pi PI π \[Pi] %pi`)
	// constants are the names that other programs print for what is not an algebraic real number.
	constants = set(`zoo ComplexInfinity Indeterminate nan NaN undefined EulerGamma GoldenRatio Catalan True False true false None`)
	imaginary = set(`I ii ⅈ`)
	functions = set(`sqrt cbrt root rootof surd exp log ln abs sign sgn floor ceil min max mod
		sin cos tan cot sec csc asin acos atan arcsin arccos arctan sinh cosh tanh`)
)

func (s *scope) isDeclared(name string) bool {
	v := s.byName[name]
	return v != nil && (s.declared || v.local)
}

// isReserved reports whether the current token is one of the words, and neither a variable nor a monomial in them.
func (p *parser) isReserved(words map[string]bool) bool {
	if p.kind != name || !words[p.text] || p.byName[p.text] != nil {
		return false
	}
	_, short := p.splitDeclared(p.text)
	return !short
}

func (s *scope) introduce(name string, at source.Place) *variable {
	s.tree.Where = at
	s.tree.Room()
	v := &variable{name: strings.Clone(name), index: len(s.variables), first: at, value: expand.Symbol(len(s.variables))}
	s.tree.Variables = append(s.tree.Variables, v.name)
	s.variables, s.byName[v.name] = append(s.variables, v), v
	return v
}

// variable reads a name in a polynomial.
func (p *parser) variable() syntax.Term {
	written, at, pi := p.text, p.here(), p.isReserved(pis) && p.polynomials == 0
	if p.meaning != nil && p.byName[written] == nil {
		if f, ok := p.meaning(p.Tree, written); ok {
			p.advance()
			p.item.variables++
			return f
		}
	}
	if p.advance(); pi {
		p.item.variables++
		return expand.Symbol(syntax.Pi)
	}
	p.checkBound(written, at)
	v := p.byName[written]
	if v == nil {
		if f, ok := p.shortMonomial(written, at); ok {
			return f
		}
		p.checkNew(written, at)
		v = p.introduce(written, at)
	}
	if p.kind == openSquare && p.gap == noGap {
		at.Fail("%s has an index that is not an integer, or is a function: write a variable as x[1], and a product with * and parentheses", source.Quote(written))
	}
	if v.uses++; v.defined != nil {
		p.Spend(v.value.Len() / 8)
		p.Needs(v.defined.partial)
	}
	p.item.variables++
	if p.item.prose.Exists() && p.isWord(written) {
		v.prose++
		v.proseLine.Note(p.item.prose)
	}
	return v.value
}

const callCause = "%s could be a function or a factor: no such function is known, so write %s*(...) for a product"

// checkNew refuses a name that is met for the first time and may not be a variable.
func (p *parser) checkNew(written string, at source.Place) {
	base, bracket := splitIndex(written)
	_, supported := known[base]
	_, quantifier := quantifiers[base]
	long := len([]rune(base)) > 1
	applied := bracket != 0 || !p.endsLine() && (p.kind.opens() || p.kind == name || p.kind == number)
	switch {
	case p.labels[written] != nil:
		at.Fail(labelCause, source.Quote(written), source.Shorten(written))
	case supported && functions[strings.ToLower(base)] && applied, p.called[written]:
		at.Fail("%s is a function: write its argument in parentheses, as in %[1]s(x), and a power after them", base)
	case functions[strings.ToLower(base)] && applied:
		at.Fail("%s is not supported, as it does not give a semialgebraic set: the functions are sqrt, surd, abs, min, max, sin, cos and tan", base)
	case quantifier && applied && (p.kind == openSquare || !p.list.braces):
		at.Fail(quantifierCause)
	case p.numeric:
		at.Fail("%s is not a rational number or an exact constant: write one like -3, 1/2, 0.25 or sqrt(2)", source.Quote(written))
	case infinities[written] && p.polynomials == 0:
		at.Fail(infinityCause)
	case imaginary[written], written == "i" && p.polynomials > 0:
		at.Fail("%s reads as the imaginary unit, and complex coefficients are not supported: if it is a variable, declare the variables with --vars", source.Quote(written))
	case p.declared:
		at.Fail("%s is not among the declared variables (%s): declare it, or write * and ^ in a product",
			source.Quote(written), source.QuoteAll(p.Variables))
	case (written == "E" || written == "ⅇ") && p.polynomials == 0:
		at.Fail("%s could be a constant: write exp(1) for that, or if it is a variable, declare the variables with --vars", source.Quote(written))
	case constants[written] && p.polynomials == 0:
		at.Fail("%s reads as a constant that is not supported: if it is a variable, declare the variables with --vars", source.Quote(written))
	case bracket == '(' && long && !greek[base], bracket == '[' && long && unicode.IsUpper(rune(base[0])):
		at.Fail("%s could be the value of a function: if it is a variable, declare the variables with --vars", source.Quote(written))
	case strings.HasSuffix(written, "_") || written[0] == '_' && !isLetter(rune(written[1])):
		at.Fail("%s is not a whole name: write an index as x_1 or x[1]", source.Quote(written))
	case strings.HasSuffix(written, "Â"):
		at.Fail("%s looks like UTF-8 that was read in another encoding: write the formula with ^ and *", source.Quote(written))
	}
}

// noteCall records that a parenthesis follows the name at once.
func (s *scope) noteCall(name string, at source.Place) {
	if v := s.byName[name]; v != nil {
		v.calls++
		v.call.Note(at)
	}
}

// noteExponent records the exponent of a number, such as "e-6".
func (s *scope) noteExponent(exponent string, at source.Place) {
	if letter := strings.IndexByte("eE", exponent[0]); letter >= 0 {
		if s.exponents[letter][0].Note(at); startsWithDigit(exponent[1:]) {
			s.exponents[letter][1].Note(at)
		}
	}
}

// checkNames settles the doubts that depend on which variables there are.
func (s *scope) checkNames() {
	spellings := map[string]*variable{}
	for _, v := range s.variables {
		if letter := strings.IndexByte("eE", v.name[0]); letter >= 0 && strings.TrimLeftFunc(v.name[1:], isDigit) == "" {
			if at := s.exponents[letter][min(1, len(v.name)-1)]; at.Exists() {
				at.Fail("this could be a number with an exponent, or a multiple of a variable like %s: write 2*10^3 or 2*%s",
					source.Quote(v.name), source.Shorten(v.name))
			}
		}
		if s.declared {
			continue
		}
		base, _, indexed := strings.Cut(v.name, "(")
		switch twin := spellings[skeleton(v.name)]; {
		case v.calls > 0 && v.calls == v.uses:
			v.call.Fail(callCause, source.Quote(v.name), source.Shorten(v.name))
		case indexed && s.byName[base] != nil:
			v.first.Fail("%s could be a variable or a multiple of %s: write * for a product, or declare the variables with --vars",
				source.Quote(v.name), source.Quote(base))
		case twin != nil:
			v.first.Fail("%+q and %+q could be one variable or two: spell them alike, or declare both with --vars",
				source.Shorten(twin.name), source.Shorten(v.name))
		}
		spellings[skeleton(v.name)] = v
	}
}

// skeleton is the same for names that a reader would take for one: x1, x_1, x₁ and x[1], or a Latin and a Cyrillic х.
func skeleton(name string) string {
	const foreign, latin = "аеорсухіАВЕКМНОРСТХοΑΒΕΖΗΙΚΜΝΟΡΤΥΧ", "aeopcyxiABEKMHOPCTXoABEZHIKMNOPTYX"
	var s strings.Builder
	var previous rune
	for _, r := range norm.NFKC.String(name) {
		if i := strings.IndexRune(foreign, r); i >= 0 {
			r = rune(latin[i/2])
		}
		if isDigit(r) && !isDigit(previous) {
			s.WriteByte(' ')
		}
		if previous = r; !strings.ContainsRune("[](){},", r) && (r != '_' || s.Len() == 0) {
			s.WriteRune(r)
		}
	}
	return s.String()
}
