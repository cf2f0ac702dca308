package parse

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"realdim/pipeline/internal/host/parse/syntax"
)

type kind uint8

const (
	end   kind = iota
	stray      // a character that has no meaning here
	name
	number
	superscript // an exponent, as in x²
	quoted
	plus
	minus
	times
	over
	caret
	relation
	define // :=
	colon
	comma
	semicolon
	and
	or
	implies
	not
	bar // of an absolute value, or SymPy's or
	radical
	degree
	openRound
	openSquare
	openCurly
	closeRound
	closeSquare
	closeCurly
)

func (k kind) opens() bool     { return openRound <= k && k <= openCurly }
func (k kind) closes() bool    { return closeRound <= k }
func (k kind) closer() kind    { return k - openRound + closeRound }
func (k kind) separates() bool { return comma <= k && k <= and }

// A gap is the white space before a token.
type gap uint8

const (
	noGap     gap = iota
	oneSpace      // as between Mathematica's factors
	wideSpace     // a tab, several spaces, or a line end after a backslash
	lineBreak     // also the start of the text
)

type token struct {
	kind     kind
	gap      gap
	relation syntax.Relation
	// text is a name in its one spelling, a number or a superscript in ASCII, and otherwise what was written.
	text         string
	start, end   int // offsets
	line, indent int // indent is the offset within the line
}

// A lexer is a value: copy it to look ahead. It never fails; what it cannot read is a stray token.
type lexer struct {
	token
	content   string
	at        int
	lineStart int
	spaces    int // how many tokens so far came after a space on their line
}

func newLexer(content string) lexer {
	l := lexer{content: content, token: token{line: 1}}
	l.next()
	l.gap = lineBreak
	return l
}

// peek returns the token after the current one.
func (l lexer) peek() token {
	l.next()
	return l.token
}

// endsLine reports whether the current token is no longer on the line of the one before.
func (t *token) endsLine() bool { return t.gap == lineBreak || t.kind == end }

func (t *token) is(word string) bool { return t.kind == name && t.text == word }

func (l *lexer) rest() string { return l.content[l.at:] }

func (l *lexer) skip(prefix string) bool {
	found := strings.HasPrefix(l.rest(), prefix)
	if found {
		l.at += len(prefix)
	}
	return found
}

func (l *lexer) skipWhile(in func(rune) bool) string {
	start := l.at
	for l.at < len(l.content) {
		r, size := rune(l.content[l.at]), 1
		if r >= utf8.RuneSelf {
			r, size = utf8.DecodeRuneInString(l.rest())
		}
		if !in(r) {
			break
		}
		l.at += size
	}
	return l.content[start:l.at]
}

func (l *lexer) newLine() { l.line, l.lineStart = l.line+1, l.at }

func (l *lexer) next() {
	l.skipGap()
	l.start, l.indent = l.at, l.at-l.lineStart
	r, size := utf8.DecodeRuneInString(l.rest())
	switch {
	case size == 0:
		l.kind, l.text = end, ""
	case isDigit(r) || r == '.' && startsWithDigit(l.rest()[1:]):
		l.kind, l.text = number, l.number()
	case isLetter(r) || r == '_' || strings.HasPrefix(l.rest(), `\[`):
		l.kind, l.text = name, l.name()
		switch l.text {
		case "and":
			l.kind = and
		case "or":
			l.kind = or
		case "not":
			l.kind = not
		case "":
			if l.at = l.start; l.skip(`\[Implies]`) {
				l.kind, l.text = implies, "⇒"
			} else if l.skip(`\[Element]`) {
				l.kind, l.text = stray, "∈"
			} else {
				l.kind, l.text, l.at = stray, `\`, l.start+1
			}
		}
	case isSuperscript(r):
		l.kind, l.text = superscript, strings.ReplaceAll(norm.NFKC.String(l.skipWhile(isSuperscript)), "−", "-")
	default:
		l.at += size
		l.kind = l.symbol(r)
		l.text = l.content[l.start:l.at]
	}
	l.end = l.at
}

func (l *lexer) skipGap() {
	l.gap = noGap
	for l.at < len(l.content) {
		if c := l.content[l.at]; '#' < c && c < utf8.RuneSelf && c != '\\' && c != '.' {
			break
		}
		if blank := l.skipWhile(isBlank); blank != "" {
			if l.gap = max(l.gap, oneSpace); blank == "\t" || utf8.RuneCountInString(blank) > 1 {
				l.gap = max(l.gap, wideSpace)
			}
		} else if l.skip("\n") {
			l.gap = lineBreak
			l.newLine()
		} else if l.skip("\\\n") {
			l.gap = max(l.gap, wideSpace)
			l.newLine()
		} else if n := continuation(l.rest()); n > 0 {
			l.at, l.gap = l.at+n, max(l.gap, wideSpace)
			l.newLine()
		} else if l.skip("#") {
			l.skipWhile(func(r rune) bool { return r != '\n' })
		} else {
			break
		}
	}
	if l.gap == oneSpace || l.gap == wideSpace {
		l.spaces++
	}
}

// continuation returns the length of MATLAB's "..." at the start of s, up to the next line. Dots within a line or at the
// end of the input stand for something left out, so they are none.
func continuation(s string) int {
	rest, dots := strings.CutPrefix(s, "...")
	if rest = strings.TrimLeftFunc(rest, isBlank); !dots || rest == "" || !strings.Contains("\n%#", rest[:1]) {
		return 0
	}
	if _, rest, _ = strings.Cut(rest, "\n"); strings.TrimLeftFunc(rest, unicode.IsSpace) == "" {
		return 0
	}
	return len(s) - len(rest)
}

// symbol reads the rest of the operator that begins with r.
func (l *lexer) symbol(r rune) kind {
	if '！' <= r && r <= '～' {
		r += '!' - '！' // full-width forms
	}
	compare := func(r syntax.Relation) kind {
		l.relation = r
		return relation
	}
	switch r {
	case '+':
		return plus
	case '-', '−', '–', '‐', '‑':
		// Macaulay2's comments begin with "--", and x--3 is a subtraction.
		if l.skip(">") || strings.HasPrefix(l.rest(), "-") && !startsWithDigit(l.rest()[1:]) && l.skip("-") {
			return stray
		}
		return minus
	case '*':
		if l.skip("*") {
			return caret
		}
		return times
	case '×', '·', '⋅', '∙', '∗', '\u2062':
		return times
	case '/', '÷', '∕', '⁄':
		// Julia's 1//2 has no space, and a comment has no digit or parenthesis at once.
		if l.skip("/") && (l.gap != noGap || !startsWithDigit(l.rest()) && !strings.HasPrefix(l.rest(), "(")) {
			return stray
		}
		return over
	case '^', 'ˆ':
		return caret
	case '=':
		if l.skip(">") || l.skip("=>") {
			return implies
		} else if l.skip("<") {
			return stray
		}
		l.skip("=")
		return compare(syntax.Equal)
	case '>':
		if l.skip("=") {
			return compare(syntax.GreaterEqual)
		}
		return compare(syntax.Greater)
	case '<':
		if l.skip("=") {
			return compare(syntax.LessEqual)
		} else if l.skip(">") {
			return compare(syntax.NotEqual)
		}
		return compare(syntax.Less)
	case '≥', '⩾', '≧':
		return compare(syntax.GreaterEqual)
	case '≤', '⩽', '≦':
		return compare(syntax.LessEqual)
	case '≠':
		return compare(syntax.NotEqual)
	case '!', '~':
		if l.skip("=") {
			return compare(syntax.NotEqual)
		}
		return not
	case '⇒', '⟹':
		return implies
	case '¬':
		return not
	case '|':
		if l.skip("|") {
			return or
		}
		return bar
	case '∨':
		return or
	case '√', '∛', '∜':
		return radical
	case '°', 'º':
		return degree
	case '.': // MATLAB's operators on each entry
		if rest := l.rest(); rest != "" && strings.Contains("*/^", rest[:1]) {
			l.at++
			return l.symbol(rune(rest[0]))
		}
	case '%':
		if ahead := *l; ahead.word() == "pi" {
			l.at = ahead.at
			return name
		}
	case '∞':
		return name
	case ':':
		if l.skip("=") {
			return define
		}
		return colon
	case ',':
		return comma
	case '$': // as Maxima ends a statement
		if l.gap == noGap && l.start > l.lineStart {
			return semicolon
		}
	case ';':
		return semicolon
	case '&', '∧':
		ahead := *l
		if k, ok := map[string]kind{"and": and, "or": or, "not": not}[ahead.word()]; ok { // as in Maple's package Logic
			l.at = ahead.at
			return k
		}
		l.skip("&")
		return and
	case '(', '[', '{':
		return openRound + kind(strings.IndexRune("([{", r))
	case ')', ']', '}':
		return closeRound + kind(strings.IndexRune(")]}", r))
	case '\'':
		if n := strings.IndexAny(l.rest(), "'\n"); n >= 0 && l.rest()[n] == '\'' {
			l.at += n + 1
			return quoted
		}
	}
	return stray
}

// number reads digits[.digits][e±digits]. Mathematica may put a precision after a backquote, and *^ for e.
func (l *lexer) number() string {
	text := l.digits()
	if !strings.HasPrefix(l.rest(), "...") && l.skip(".") {
		text += "." + l.digits()
		if l.skip("`") {
			l.skipWhile(func(r rune) bool { return isDigit(r) || r == '.' })
		}
	}
	mantissa := l.at
	if l.skip("e") || l.skip("E") || l.skip("*^") {
		exponent := l.content[mantissa : mantissa+1]
		if l.skip("-") || l.skip("−") || l.skip("–") {
			exponent += "-"
		} else if l.skip("+") {
			exponent += "+"
		}
		if startsWithDigit(l.rest()) {
			return text + exponent + l.digits()
		}
		l.at = mantissa
	}
	return text
}

// digits reads a run of digits, which Maple and Mathematica break over lines with a backslash.
func (l *lexer) digits() string {
	start := l.at
	l.at += countDigits(l.rest())
	digits := l.content[start:l.at]
	for strings.HasPrefix(l.rest(), "\\\n") && startsWithDigit(l.rest()[2:]) {
		l.at += 2
		l.newLine()
		l.skipWhile(isDigit)
	}
	if l.at-start > len(digits) {
		return strings.ReplaceAll(l.content[start:l.at], "\\\n", "")
	}
	return digits
}

// name reads a name with its indices: x_1, x[1,2], Singular's x(1)(2), Macaulay2's x_(1,2) and x',
// Mathematica's \[Theta] and Subscript[x, 1]. Spaces in an index are dropped.
func (l *lexer) name() string {
	start := l.at
	if l.skip("Subscript[") {
		if base := l.word(); base != "" && l.skip(",") {
			if index := l.integers("]"); index != "" {
				return base + "[" + index
			}
		}
		l.at = start
	}
	text := l.word()
	if text == "" || l.at == len(l.content) || !strings.Contains("[({-", l.rest()[:1]) || l.rest()[0] == '(' && isKeyword(text) {
		return text
	}
	if strings.HasSuffix(text, "_") && l.rest()[0] == '-' && startsWithDigit(l.rest()[1:]) {
		l.at++
		return text + "-" + l.skipWhile(isDigit)
	}
	const mostIndices = 8
	for range mostIndices {
		before, index := l.at, ""
		if l.skip("[") {
			index = l.integers("]")
		} else if l.skip("(") {
			index = l.integers(")")
		} else if strings.HasSuffix(text, "_") && l.skip("{") {
			index = l.integers("}")
		}
		if index == "" {
			l.at = before
			break
		}
		text += l.content[before:before+1] + index
	}
	return text
}

// word reads letters, digits and underscores. A formula's italic letters are the plain ones.
func (l *lexer) word() string {
	start, ascii := l.at, true
	inWord := func(r rune) bool {
		in := isLetter(r) || isDigit(r) || r == '_' || r == '\'' ||
			r >= utf8.RuneSelf && ('₀' <= r && r <= '₉' || r == '′' || '\u0300' <= r && r <= '\u036f')
		ascii = ascii && (!in || r < utf8.RuneSelf)
		return in
	}
	for l.skipWhile(inWord); strings.HasPrefix(l.rest(), `\[`); l.skipWhile(inWord) {
		before := l.at
		if l.at += 2; !greek[strings.ToLower(l.skipWhile(isLetter))] || !l.skip("]") {
			l.at = before
			break
		}
	}
	if ascii {
		return l.content[start:l.at]
	}
	return norm.NFC.String(strings.Map(upright, l.content[start:l.at]))
}

// integers reads "1, -2]" and returns "1,-2]", or "" if something else is there.
func (l *lexer) integers(closer string) string {
	start := l.at
	for {
		l.skipWhile(isBlank)
		l.skip("-")
		if l.skipWhile(isDigit) == "" {
			return ""
		}
		if l.skipWhile(isBlank); l.skip(closer) {
			return strings.Join(strings.FieldsFunc(l.content[start:l.at], isBlank), "")
		} else if !l.skip(",") {
			return ""
		}
	}
}

func upright(r rune) rune {
	if '𝐴' <= r && r <= '𝑧' || '𝛢' <= r && r <= '𝜔' || r == 'ℎ' {
		r, _ = utf8.DecodeRuneInString(norm.NFKC.String(string(r)))
	}
	return r
}

func isDigit(r rune) bool { return '0' <= r && r <= '9' }

func isInteger(s string) bool { return s != "" && countDigits(s) == len(s) }

// countDigits returns the number of digits at the start of s.
func countDigits(s string) (n int) {
	for n < len(s) && isDigit(rune(s[n])) {
		n++
	}
	return n
}

func startsWithDigit(s string) bool { return s != "" && isDigit(rune(s[0])) }

// isLetter leaves out the letters that are raised, like ⁿ and º, or invisible.
func isLetter(r rune) bool {
	if r < utf8.RuneSelf {
		return 'a' <= r|0x20 && r|0x20 <= 'z'
	}
	return unicode.IsLetter(r) && !unicode.In(r, unicode.Lm, unicode.Other_Default_Ignorable_Code_Point) && r != 'ª' && r != 'º'
}

func isSuperscript(r rune) bool {
	return r == '¹' || r == '²' || r == '³' || r == '⁰' || '⁴' <= r && r <= '⁻'
}

func isBlank(r rune) bool {
	if r < utf8.RuneSelf {
		return r == ' ' || r == '\t'
	}
	return unicode.Is(unicode.Zs, r) || r == '\u200b' || r == '\u2060' || r == '\ufeff'
}
