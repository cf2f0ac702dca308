package certificate

import (
	"iter"
	"math/big"
	"slices"
	"strings"
)

// A monomial has six bytes for each of its variables, in increasing order: 65535 less the index, and the exponent.
// So strings compare as monomials do in the lexicographic order.
type monomial string

const powerBytes = 6

func appendPower(x []byte, variable, e int) []byte {
	return append(x, ^byte(variable>>8), ^byte(variable), byte(e>>24), byte(e>>16), byte(e>>8), byte(e))
}

func power(variable, e int) monomial { return monomial(appendPower(nil, variable, e)) }

// first returns the first power of a monomial that is not 1.
func (x monomial) first() (variable, e int) {
	return int(^x[0])<<8 | int(^x[1]), int(x[2])<<24 | int(x[3])<<16 | int(x[4])<<8 | int(x[5])
}

func (x monomial) powers() iter.Seq2[int, int] {
	return func(yield func(int, int) bool) {
		for rest := x; rest != "" && yield(rest.first()); rest = rest[powerBytes:] {
		}
	}
}

func (x monomial) degree() (d int) {
	for _, e := range x.powers() {
		d += e
	}
	return d
}

// part separates the powers of some variables from the others.
func (x monomial) part(in func(variable int) bool) (inside, outside monomial) {
	var a, b []byte
	for v, e := range x.powers() {
		if in(v) {
			a = appendPower(a, v, e)
		} else {
			b = appendPower(b, v, e)
		}
	}
	return monomial(a), monomial(b)
}

// merge appends x·y^sign to z, for a sign of ±1, and reports whether that is a monomial.
func merge(z []byte, x, y monomial, sign int) ([]byte, bool) {
	for y != "" {
		if x != "" && x[:2] > y[:2] {
			z, x = append(z, x[:powerBytes]...), x[powerBytes:]
			continue
		}
		v, e := y.first()
		e *= sign
		if x != "" && x[:2] == y[:2] {
			_, own := x.first()
			e, x = e+own, x[powerBytes:]
		}
		if y = y[powerBytes:]; e < 0 {
			return z, false
		} else if e > 0 {
			z = appendPower(z, v, e)
		}
	}
	return append(z, x...), true
}

type term struct {
	x monomial
	c *big.Int
}

// A poly is a polynomial over Z. Its monomials decrease and no coefficient is zero. It is never written to.
type poly []term

var one = big.NewInt(1)

func constant(c *big.Int) poly {
	if c.Sign() == 0 {
		return nil
	}
	return poly{{"", c}}
}

func variable(v int) poly { return poly{{power(v, 1), one}} }

func (f poly) isConstant() bool { return len(f) == 0 || f[0].x == "" }

func (f poly) bytes() (size int) {
	for _, t := range f {
		size += t.bytes()
	}
	return size
}

func (t term) bytes() int { return 96 + len(t.x) + 8*words(t.c) }

// read pays for one pass over f.
func (m *meter) read(f poly) poly {
	m.spend(1 + f.bytes()/128)
	return f
}

// only reports whether all variables of f pass a test.
func (m *meter) only(f poly, test func(variable int) bool) bool {
	for _, t := range m.read(f) {
		for v := range t.x.powers() {
			if !test(v) {
				return false
			}
		}
	}
	return true
}

// variables returns those that f has, in increasing order.
func (m *meter) variables(f poly) (list []int) {
	m.only(f, func(v int) bool { list = append(list, v); return true })
	slices.Sort(list)
	return slices.Compact(list)
}

// A sum gathers terms. The zero value is zero.
type sum struct {
	terms map[monomial]*big.Int
	bytes int
}

func (s *sum) add(m *meter, x []byte, c *big.Int) {
	total := s.terms[monomial(x)]
	if total == nil {
		if s.terms == nil {
			s.terms = map[monomial]*big.Int{}
		}
		if monomial(x).degree() > mostDegree {
			refuse("a degree is above %d", mostDegree)
		}
		total = new(big.Int)
		s.terms[monomial(x)], s.bytes = total, s.bytes+96+len(x)
	}
	before := words(total)
	m.spend(len(x)/48 + (before+words(c))/32)
	growth := max(words(total.Add(total, c))-before, 0)
	m.spend(growth / 4)
	s.bytes += 8 * growth
	fits(s.bytes)
}

// addProduct adds f·g.
func (s *sum) addProduct(m *meter, f, g poly) {
	m.spend(1 + len(f) + len(f)*len(g))
	var x []byte
	var c big.Int
	for _, a := range f {
		for _, b := range g {
			m.spend(cost(a.c, b.c) - 1)
			x, _ = merge(x[:0], a.x, b.x, 1)
			s.add(m, x, c.Mul(a.c, b.c))
		}
	}
}

func (s *sum) poly(m *meter) (f poly) {
	m.spend(2 + 4*len(s.terms))
	for x, c := range s.terms {
		if c.Sign() != 0 {
			f = append(f, term{x, c})
		}
	}
	slices.SortFunc(f, func(a, b term) int { return strings.Compare(string(b.x), string(a.x)) })
	return f
}

func (m *meter) mul(f, g poly) poly {
	var s sum
	s.addProduct(m, f, g)
	return s.poly(m)
}

func (m *meter) pow(f poly, e int) poly { return raise(f, e, constant(one), m.mul) }

func (m *meter) neg(f poly) poly { return m.mul(f, constant(big.NewInt(-1))) }

// cross returns a·b − c·d.
func (m *meter) cross(a, b, c, d poly) poly {
	var s sum
	s.addProduct(m, a, b)
	s.addProduct(m, m.neg(c), d)
	return s.poly(m)
}

func (m *meter) derivative(f poly, v int) poly {
	var s sum
	for _, t := range m.read(f) {
		for w, e := range t.x.powers() {
			if w == v {
				x, _ := merge(nil, t.x, power(v, 1), -1)
				s.add(m, x, m.times(t.c, big.NewInt(int64(e))))
			}
		}
	}
	return s.poly(m)
}

// ratio returns the sign of a rational c ≠ 0 with f = c·g, or 0 if there is none.
func (m *meter) ratio(f, g poly) int {
	if m.spend(1); len(f) != len(g) {
		return 0
	} else if len(f) == 0 {
		return 1
	}
	for i := range m.read(f) {
		if f[i].x != g[i].x || m.times(f[i].c, g[0].c).Cmp(m.times(g[i].c, f[0].c)) != 0 {
			return 0
		}
	}
	return f[0].c.Sign() * g[0].c.Sign()
}

// divide returns f/g, for g ≠ 0, and whether that is a polynomial over Z.
func (m *meter) divide(f, g poly) (q poly, exact bool) {
	for size := 0; len(f) > 0; {
		m.spend(4 * cost(f[0].c, g[0].c))
		x, divides := merge(nil, f[0].x, g[0].x, -1)
		c, rest := new(big.Int).QuoRem(f[0].c, g[0].c, new(big.Int))
		if !divides || rest.Sign() != 0 {
			return nil, false
		}
		q = append(q, term{monomial(x), c})
		size += q[len(q)-1].bytes()
		fits(size + f.bytes())
		f = m.minus(f[1:], m.mul(q[len(q)-1:], g[1:]))
	}
	return q, true
}

// minus returns f − g.
func (m *meter) minus(f, g poly) poly {
	m.spend(1 + f.bytes()/512 + g.bytes()/128)
	h := make(poly, 0, len(f)+len(g))
	for _, t := range g {
		for len(f) > 0 && f[0].x > t.x {
			h, f = append(h, f[0]), f[1:]
		}
		c := new(big.Int).Neg(t.c)
		if len(f) > 0 && f[0].x == t.x {
			c, f = c.Add(c, f[0].c), f[1:]
		}
		if c.Sign() != 0 {
			h = append(h, term{t.x, c})
		}
	}
	return append(h, f...)
}

// A substitution sends each variable v that it has to images[v]/denominator, with a positive denominator.
type substitution struct {
	images      map[int]poly
	denominator *big.Int
}

// pull returns denominator^d·f(images/denominator), for d at least the degree of f.
func (m *meter) pull(f poly, φ substitution, d int) poly {
	var s sum
	for len(f) > 0 {
		if f[0].x == "" {
			s.addProduct(m, f, constant(raise(φ.denominator, d, one, m.times)))
			break
		}
		// The terms that start with one power are neighbours.
		var tails poly
		head := f[0].x[:powerBytes]
		for ; len(f) > 0 && strings.HasPrefix(string(f[0].x), string(head)); f = f[1:] {
			tails = append(tails, term{f[0].x[powerBytes:], f[0].c})
		}
		m.spend(len(tails))
		v, e := head.first()
		image, mapped := φ.images[v]
		need(mapped, "the map has no image for x%d", v)
		s.addProduct(m, m.pull(tails, φ, d-e), m.pow(image, e))
	}
	return s.poly(m)
}

func (m *meter) degree(f poly) (d int) {
	for _, t := range m.read(f) {
		d = max(d, t.x.degree())
	}
	return d
}
