package parse

import (
	"strings"
	"unicode"
)

const flatAdvice = "paste one-line output: toString in Macaulay2, lprint in Maple, InputForm in Mathematica, print in SymPy"

// A strip is one line of a display, with the exponents and numerators above it, and the indices and denominators below:
//
//	            2   1
//	o1 = ideal(x  - -x )
//	            1   2 2
type strip struct{ above, base, below string }

// flatten rewrites a source that is one list as Macaulay2 displays it, in strips or wrapped at a fixed width,
// as one line. It leaves any other source alone.
func (p *parser) flatten() {
	const longest = 1 << 20
	if len(p.content) > longest {
		return
	}
	lines := strings.Split(p.content, "\n")
	first := 0
	for first < len(lines) && (strings.TrimSpace(lines[first]) == "" || isScripts(lines[first])) {
		first++
	}
	if first == len(lines) {
		return
	}
	opening := newLexer(lines[first])
	labelled := isOutputName(opening.text) && opening.peek().text == "="
	if !labelled && !opening.is("ideal") && opening.kind != openCurly && opening.kind != openSquare {
		return
	}
	flat, used := joinStrips(lines, first)
	if labelled && used == first+1 && (first == 0 || !isScripts(lines[first-1])) {
		flat, used = joinWrapped(lines, first, opening.peek().end+1)
	}
	if rest := newLexer(strings.Join(lines[used:], "\n")); flat == "" || rest.kind != end && !isOutputName(rest.text) {
		return
	}
	if flat != strings.TrimRight(lines[first], " ") {
		p.input.Content = strings.Repeat("\n", first) + flat + strings.Repeat("\n", used-first) + strings.Join(lines[used:], "\n")
		p.lexer = newLexer(p.input.Content)
	}
	if !strings.Contains(lines[first], "^") && (labelled || strings.HasPrefix(flat, "ideal (") && !strings.HasPrefix(flat, "ideal ( ")) {
		p.checkHoles()
	}
}

// checkHoles refuses a display that was copied without the line above it, which leaves a space for each exponent.
func (p *parser) checkHoles() {
	for l := p.lexer; l.kind != end; l.next() {
		after := l.peek()
		spaced := after.kind == plus || after.kind == minus || after.kind == relation || after.kind == end
		hole := after.gap == wideSpace || after.gap == oneSpace && !spaced
		if hole && l.kind == name && !isKeyword(l.text) && l.line == p.line {
			p.input.At(l.end).Fail("an exponent or index may be missing from this space: copy the lines above and below too, or %s", flatAdvice)
		}
	}
}

func isScripts(line string) bool {
	return strings.HasPrefix(line, " ") && strings.ContainsFunc(line, isDigit) && strings.Trim(line, " 0123456789,-") == ""
}

func isRule(line string) bool {
	const shortest = 20
	return strings.Trim(line, " -") == "" && strings.Count(line, "-") >= shortest
}

// joinStrips flattens the strip around lines[base] and those that follow it after rules.
// It returns "" if they are not strips, and the index of the line after them.
func joinStrips(lines []string, base int) (flat string, used int) {
	line := func(i int) string {
		if i < 0 || i >= len(lines) {
			return ""
		}
		return lines[i]
	}
	for i := range max(base-1, 0) {
		if isScripts(lines[i]) {
			return "", base
		}
	}
	var text strings.Builder
	for {
		s := strip{base: strings.TrimRight(line(base), " ")}
		if used = base + 1; isScripts(line(base - 1)) {
			s.above = line(base - 1)
		}
		if isScripts(line(used)) || strings.TrimSpace(line(used)) == "" && isRule(line(used+1)) {
			s.below, used = line(used), used+1
		}
		piece, ok := s.flatten()
		if !ok {
			return "", used
		}
		if text.Len() > 0 {
			piece = strings.TrimLeft(piece, " ")
		}
		text.WriteString(piece)
		if !isRule(line(used)) {
			return text.String(), used
		}
		if len(s.base) < len(line(used)) || !isDigit(rune(s.base[len(s.base)-1])) { // else the break is within a number
			text.WriteByte(' ')
		}
		if base = used + 1; isScripts(line(base)) && line(base+1) != "" && !isRule(line(base+1)) || strings.TrimSpace(line(base)) == "" {
			base++
		}
		if base >= len(lines) {
			return "", len(lines)
		}
	}
}

// joinWrapped joins a string that is indented by margin, and cut anywhere if it reaches the width of its first line.
func joinWrapped(lines []string, first, margin int) (flat string, used int) {
	var text strings.Builder
	text.WriteString(strings.TrimRight(lines[first], " "))
	indent, width := strings.Repeat(" ", margin), text.Len()
	for used = first + 1; used < len(lines) && strings.HasPrefix(lines[used], indent); used++ {
		if len(lines[used-1]) != width {
			text.WriteByte(' ')
		}
		text.WriteString(lines[used][margin:])
	}
	return text.String(), used
}

// flatten reports whether every script has its place: over a hole after a name, or on a fraction bar.
func (s strip) flatten() (string, bool) {
	if strings.TrimSpace(s.above+s.below) == "" {
		return s.base, true
	}
	if strings.ContainsFunc(s.base, func(r rune) bool { return r > unicode.MaxASCII || r == '^' || r == '\t' }) {
		return "", false
	}
	width := max(len(s.above), len(s.base), len(s.below)) + 1
	pad := func(line string) string { return line + strings.Repeat(" ", width-len(line)) }
	above, base, below := pad(s.above), pad(s.base), pad(s.below)
	word := func(line string) string { return line[:strings.IndexByte(line, ' ')] }

	var text strings.Builder
	for i := 0; i < width; {
		bar := len(base[i:]) - len(strings.TrimLeft(base[i:], "-"))
		switch {
		case strings.TrimSpace(above[i:i+max(bar, 1)]+below[i:i+max(bar, 1)]) == "":
			text.WriteString(base[i : i+max(bar, 1)])
			i += max(bar, 1)
		case bar > 0:
			numerator, denominator := strings.TrimSpace(above[i:i+bar]), strings.TrimSpace(below[i:i+bar])
			if !isInteger(numerator) || !isInteger(denominator) {
				return "", false
			}
			text.WriteString("(" + numerator + "/" + denominator + ")")
			i += bar
		default:
			exponent, index := word(above[i:]), word(below[i:])
			after := i + max(len(exponent), len(index))
			if i == 0 || !endsFactor(base[i-1]) || after == i || exponent != "" && !isInteger(exponent) ||
				strings.TrimSpace(base[i:after]+above[i+len(exponent):after]+below[i+len(index):after]) != "" ||
				base[after] == '+' || base[after] == '-' || base[after] == '=' {
				return "", false
			}
			text.WriteString(scripts(index, exponent))
			if i = after; isLetter(rune(base[i])) {
				text.WriteByte('*')
			}
		}
	}
	return strings.TrimRight(text.String(), " "), true
}

// scripts writes an index and an exponent as Macaulay2's toString does.
func scripts(index, exponent string) (s string) {
	if isInteger(index) {
		s = "_" + index
	} else if index != "" {
		s = "_(" + index + ")"
	}
	if exponent != "" {
		s += "^" + exponent
	}
	return s
}

func endsFactor(c byte) bool { return isLetter(rune(c)) || isDigit(rune(c)) || c == ')' || c == '\'' }
