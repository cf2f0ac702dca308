package certificate

import (
	"bytes"
	"encoding/json"
	"math/big"
	"strconv"
	"strings"
	"unicode/utf8"
)

// Read decodes a certificate. Its error is an *Error.
func Read(data []byte) (_ *Certificate, err error) {
	defer catch(&err, nil)
	if len(data) > MostBytes {
		refuse("the file has more than %d bytes", MostBytes)
	}
	var head struct {
		Format    *int
		Dimension json.RawMessage
		System    json.RawMessage
		Steps     json.RawMessage
	}
	if err := json.Unmarshal(data, &head); err != nil {
		refuse("not a certificate: %.200s", err)
	}
	if head.Format != nil && *head.Format != Format {
		refuse("the certificate has format %d, and this program reads format %d", *head.Format, Format)
	}
	if head.Format == nil || head.Dimension == nil || head.System == nil || head.Steps == nil || !utf8.Valid(data) {
		refuse("not a certificate: that is a JSON object with format, dimension, system and steps")
	}
	d := json.NewDecoder(bytes.NewReader(data))
	d.UseNumber()
	tokens := 0
	plain(d, 0, &tokens)

	var c Certificate
	d = json.NewDecoder(bytes.NewReader(data))
	d.DisallowUnknownFields()
	if err := d.Decode(&c); err != nil {
		refuse("not a certificate: %.200s", err)
	}
	return &c, nil
}

// plain passes over a JSON value, and refuses what two readers might take differently: null, a repeated key, and a key
// that is not in small letters.
func plain(d *json.Decoder, depth int, tokens *int) {
	if *tokens++; *tokens > mostTokens || depth > mostNesting {
		refuse("the file has more than %d values, or more than %d nested brackets", mostTokens, mostNesting)
	}
	open, _ := d.Token()
	if open == nil {
		refuse("not a certificate: null at byte %d", d.InputOffset())
	}
	if _, nested := open.(json.Delim); !nested {
		return
	}
	seen := map[string]bool{}
	for d.More() {
		if open == json.Delim('{') {
			token, _ := d.Token()
			key, _ := token.(string)
			if seen[key] || strings.Trim(key, "abcdefghijklmnopqrstuvwxyz") != "" {
				refuse("not a certificate: the key %.40q is repeated or unknown", key)
			}
			seen[key] = true
		}
		plain(d, depth+1, tokens)
	}
	_, _ = d.Token()
}

// isNatural reports whether text is 0, or digits that do not start with 0.
func isNatural(text string) bool {
	return text == "0" || text != "" && text[0] != '0' && strings.Trim(text, "0123456789") == ""
}

func (m *meter) integer(text string) *big.Int {
	if len(text) > mostDigits {
		refuse("a number has more than %d digits", mostDigits)
	}
	if !isNatural(strings.TrimPrefix(text, "-")) || text == "-0" {
		refuse("%.40q is not an integer", text)
	}
	m.spend(2 + len(text)/16 + len(text)*len(text)/32768)
	a, _ := new(big.Int).SetString(text, 10)
	return a
}

// rational reads p or p/q, with q > 0.
func (m *meter) rational(text string) *big.Rat {
	top, bottom, isFraction := strings.Cut(text, "/")
	if !isFraction {
		bottom = "1"
	}
	p, q := m.integer(top), m.integer(bottom)
	if q.Sign() <= 0 {
		refuse("%.40q is not a rational number", text)
	}
	return m.quotient(new(big.Rat).SetInt(p), new(big.Rat).SetInt(q))
}

// polynomial reads terms such as -3*x0^2*x4, with one space between them.
func (m *meter) polynomial(text string) poly {
	if text == "" {
		return nil
	}
	small := func(digits string, least, most int) int {
		k, err := strconv.Atoi(digits)
		if err != nil || !isNatural(digits) || k < least || k > most {
			refuse("%.40q is not a number from %d to %d", digits, least, most)
		}
		return k
	}
	var sum sum
	for word := range strings.SplitSeq(text, " ") {
		coefficient, powers, hasPowers := strings.Cut(word, "*")
		var x []byte
		for last := -1; hasPowers; {
			var power string
			power, powers, hasPowers = strings.Cut(powers, "*")
			name, exponent, hasExponent := strings.Cut(power, "^")
			if !hasExponent {
				exponent = "1"
			}
			index, isVariable := strings.CutPrefix(name, "x")
			if !isVariable {
				refuse("%.40q is not a variable", name)
			}
			last = small(index, last+1, mostVariables-1)
			x = appendPower(x, last, small(exponent, 1, mostDegree))
		}
		sum.add(m, x, m.integer(coefficient))
	}
	return sum.poly(m)
}
