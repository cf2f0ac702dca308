package parse

import (
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// A scope holds the variables, in the order of their declaration or first use.
type scope struct {
	variables []*variable
	byName    map[string]*variable
	declared  bool // no name may be added
	given     bool // by the caller, which overrides a file's declaration
	numeric   bool // no name is allowed at all

	// The first of each kind of number whose exponent could be a variable: 2e-1, 2e1, 2E-1 and 2E1.
	exponents [2][2]place
}

type variable struct {
	name  string
	value polynomial
	first place
	uses  int
	// calls counts the uses that a parenthesis follows at once, and prose those on a line that reads as a title.
	calls, prose    int
	call, proseLine place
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
	// constants are the names that other programs print for what is not a rational number.
	constants = set(`pi Pi PI π \[Pi] I ii ⅈ E ⅇ oo zoo inf Inf infinity Infinity ComplexInfinity Indeterminate nan NaN
		undefined EulerGamma GoldenRatio Catalan True False true false None`)
	functions = set(`sqrt cbrt root rootof surd exp log ln abs sign sgn floor ceil min max mod
		sin cos tan cot sec csc asin acos atan arcsin arccos arctan sinh cosh tanh`)
)

func (s *scope) isDeclared(v string) bool { return s.declared && s.byName[v] != nil }

func (s *scope) names() []string {
	names := make([]string, len(s.variables))
	for i, v := range s.variables {
		names[i] = v.name
	}
	return names
}

func (s *scope) introduce(name string, at place) *variable {
	if len(s.variables) == maxVariables {
		at.fail("%s", tooManyNames)
	}
	x := term{monomial(appendFactor(nil, len(s.variables), 1)), one}
	v := &variable{name: strings.Clone(name), first: at, value: polynomial{terms: []term{x}, denominator: one, degree: 1}}
	if s.byName == nil {
		s.byName = map[string]*variable{}
	}
	s.variables, s.byName[v.name] = append(s.variables, v), v
	return v
}

// variable reads a name in a polynomial.
func (p *parser) variable() polynomial {
	written, at := p.text, p.here()
	p.advance()
	v := p.byName[written]
	if v == nil {
		if f, ok := p.shortMonomial(written, at); ok {
			return f
		}
		p.checkNew(written, at)
		v = p.introduce(written, at)
	}
	if p.kind == openSquare && p.gap == noGap {
		at.fail("%s has an index that is not an integer, or is a function: write a variable as x[1], and a product with * and parentheses", quote(written))
	}
	v.uses++
	p.item.variables++
	if p.item.prose.exists() && p.isWord(written) {
		v.prose++
		v.proseLine.note(p.item.prose)
	}
	return v.value
}

const callCause = "%s could be a function or a factor: only polynomials are allowed, so write %s*(...) for a product"

// checkNew refuses a name that is met for the first time and may not be a variable.
func (p *parser) checkNew(written string, at place) {
	base, bracket := written, byte(0)
	if i := strings.IndexAny(written, "[("); i > 0 && written[i-1] != '\\' && written[i-1] != '_' {
		base, bracket = written[:i], written[i]
	}
	long := len([]rune(base)) > 1
	applied := bracket != 0 || !p.endsLine() && (p.kind.opens() || p.kind == name || p.kind == number)
	switch {
	case p.numeric:
		at.fail("%s is not a rational number: write one like -3, 1/2 or 0.25", quote(written))
	case base == "sqrt" && applied, base == "Sqrt" && applied:
		at.fail("%s does not give a polynomial over Q: for a square root of a, add a variable r with r^2 = a and r >= 0", base)
	case functions[strings.ToLower(base)] && applied:
		at.fail("%s does not give a polynomial over Q: put a new variable in its place, with the equations that it satisfies, "+
			"such as c^2 + s^2 = 1 for a cosine and a sine", base)
	case p.declared:
		at.fail("%s is not among the declared variables (%s): declare it, or write * and ^ in a product",
			quote(written), quoteAll(p.names()))
	case constants[written]:
		at.fail("%s reads as a constant that is not rational: if it is a variable, declare the variables with --vars", quote(written))
	case bracket == '(' && long && !greek[base], bracket == '[' && long && unicode.IsUpper(rune(base[0])):
		at.fail("%s could be the value of a function: if it is a variable, declare the variables with --vars", quote(written))
	case strings.HasSuffix(written, "_") || written[0] == '_' && !isLetter(rune(written[1])):
		at.fail("%s is not a whole name: write an index as x_1 or x[1]", quote(written))
	case strings.HasSuffix(written, "Â"):
		at.fail("%s looks like UTF-8 that was read in another encoding: write the formula with ^ and *", quote(written))
	}
}

// noteCall records that a parenthesis follows the name at once.
func (s *scope) noteCall(name string, at place) {
	if v := s.byName[name]; v != nil {
		v.calls++
		v.call.note(at)
	}
}

// noteExponent records the exponent of a number, such as "e-6".
func (s *scope) noteExponent(exponent string, at place) {
	if letter := strings.IndexByte("eE", exponent[0]); letter >= 0 {
		if s.exponents[letter][0].note(at); startsWithDigit(exponent[1:]) {
			s.exponents[letter][1].note(at)
		}
	}
}

// checkNames settles the doubts that depend on which variables there are.
func (s *scope) checkNames() {
	spellings := map[string]*variable{}
	for _, v := range s.variables {
		if letter := strings.IndexByte("eE", v.name[0]); letter >= 0 && strings.TrimLeftFunc(v.name[1:], isDigit) == "" {
			if at := s.exponents[letter][min(1, len(v.name)-1)]; at.exists() {
				at.fail("this could be a number with an exponent, or a multiple of a variable like %s: write 2*10^3 or 2*%s",
					quote(v.name), shorten(v.name))
			}
		}
		if s.declared {
			continue
		}
		base, _, indexed := strings.Cut(v.name, "(")
		switch twin := spellings[skeleton(v.name)]; {
		case v.calls > 0 && v.calls == v.uses:
			v.call.fail(callCause, quote(v.name), shorten(v.name))
		case indexed && s.byName[base] != nil:
			v.first.fail("%s could be a variable or a multiple of %s: write * for a product, or declare the variables with --vars",
				quote(v.name), quote(base))
		case twin != nil:
			v.first.fail("%+q and %+q could be one variable or two: spell them alike, or declare both with --vars",
				shorten(twin.name), shorten(v.name))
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
