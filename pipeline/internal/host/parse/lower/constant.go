package lower

import (
	"fmt"
	"math/big"
	"slices"

	"realdim/pipeline/internal/host/parse/expand"
	"realdim/pipeline/internal/host/parse/syntax"
	"realdim/pipeline/internal/wire/system"
)

// constants holds the numbers cos(πr), for rational r. Each is a polynomial in a variable that stands for cos(π/q).
type constants struct {
	wanted     []int // the denominators of the r that are known to come
	generators map[int]generator
	cosines    map[string]value
}

type generator struct {
	twice   value      // y = 2·cos(π/q)
	minimal []*big.Int // the monic minimal polynomial of y, from its constant term on
}

func ratio(p, q int) *big.Rat      { return big.NewRat(int64(p), int64(q)) }
func plus(a, b *big.Rat) *big.Rat  { return new(big.Rat).Add(a, b) }
func minus(a, b *big.Rat) *big.Rat { return new(big.Rat).Sub(a, b) }
func times(a, b *big.Rat) *big.Rat { return new(big.Rat).Mul(a, b) }

// reduced returns r modulo 2, in [0, 2).
func reduced(r *big.Rat) *big.Rat {
	return new(big.Rat).SetFrac(new(big.Int).Mod(r.Num(), new(big.Int).Lsh(r.Denom(), 1)), r.Denom())
}

// rationalCosine returns cos t, or nil if it is not rational.
func rationalCosine(t *position) *big.Rat {
	if t.division() > 3 {
		return nil
	}
	halves := map[int64]int{0: 2, 2: 1, 3: 0, 4: -1, 6: -2, 8: -1, 9: 0, 10: 1}
	return ratio(halves[times(reduced(t.turns), ratio(6, 1)).Num().Int64()], 2)
}

func (l *lowerer) sine(t *position) value { return l.cosine(t.complement()) }

func (l *lowerer) cosine(t *position) value {
	if c := rationalCosine(t); c != nil {
		return expand.Rational(c)
	}
	if t = t.reduced(); t.Cmp(piTimes(1, 1)) > 0 {
		t = piTimes(2, 1).minus(t)
	}
	if t.Cmp(piTimes(1, 2)) > 0 {
		return l.cosine(piTimes(1, 1).minus(t)).Negated()
	} else if v, ok := l.enclosedCosine(t); ok {
		return v
	}
	r := t.turns
	if v, known := l.cosines[r.String()]; known {
		return v
	}
	q := t.division()
	for _, multiple := range l.wanted {
		if multiple%t.division() == 0 {
			q = max(q, multiple)
		}
	}
	g := l.generator(q)
	k := int(times(r, ratio(q, 1)).Num().Int64())
	l.Spend(k * len(g.minimal) / 4)
	l.cosines[r.String()] = l.Product(l.univariate(l.dickson(k, g.minimal), g.twice), expand.Rational(ratio(1, 2))).Kept()
	return l.cosines[r.String()]
}

// generator pins cos(π/q), for q ≥ 4. Its conjugates are at most cos(3π/q), and 1 − 5/q² lies between the two.
func (l *lowerer) generator(q int) generator {
	g, known := l.generators[q]
	if known {
		return g
	} else if l.generators == nil {
		l.generators, l.cosines = map[int]generator{}, map[string]value{}
	}
	l.Spend(q * q / 32)
	defer l.within(0)()
	g.minimal, l.wanted = l.minimalPolynomial(2*q), append(l.wanted, q)
	part := &syntax.Part{Function: syntax.Cos, Args: []syntax.Term{l.timesPi(ratio(1, q))}, Name: fmt.Sprintf("cos(pi/%d)", q)}
	l.defineOver(nil, part, positive, func(c value) *condition {
		g.twice = l.Product(c, expand.Int(2))
		return and(l.stated(l.univariate(g.minimal, g.twice), system.Zero), l.stated(l.Difference(c, expand.Rational(ratio(q*q-5, q*q))), system.Positive))
	})
	l.generators[q] = g
	return g
}

// univariate returns ∑ c_i·y^i, for a single term y.
func (l *lowerer) univariate(c []*big.Int, y value) value {
	s := expand.NewSum()
	for i := range c {
		l.Add(&s, 1, l.Product(expand.Rational(new(big.Rat).SetInt(c[i])), l.Power(y, i)))
	}
	return s.Total()
}

// nextDickson returns y·b − a. The polynomials D_k with D_k(z + 1/z) = z^k + 1/z^k follow each other so.
func nextDickson(a, b []*big.Int) []*big.Int {
	next := slices.Insert(slices.Clone(b), 0, new(big.Int))
	for i := range a {
		next[i] = new(big.Int).Sub(next[i], a[i])
	}
	return next
}

func firstDicksons() (d0, d1 []*big.Int) {
	return []*big.Int{big.NewInt(2)}, []*big.Int{new(big.Int), big.NewInt(1)}
}

// dickson returns D_k, for k ≥ 1, modulo a monic polynomial of degree 2 or more.
func (l *lowerer) dickson(k int, modulus []*big.Int) []*big.Int {
	a, b := firstDicksons()
	for range k - 1 {
		l.Watch.Step(len(b))
		if a, b = b, nextDickson(a, b); len(b) == len(modulus) {
			top := b[len(b)-1]
			b = b[:len(b)-1]
			for i := range b {
				b[i] = new(big.Int).Sub(b[i], new(big.Int).Mul(top, modulus[i]))
			}
		}
	}
	return b
}

// minimalPolynomial returns that of 2·cos(2π/n), for n > 2: the cyclotomic polynomial Φ_n, written in z + 1/z.
func (l *lowerer) minimalPolynomial(n int) []*big.Int {
	Φ := cyclotomic(n)
	half := len(Φ) / 2
	minimal := make([]*big.Int, half+1)
	for i := range minimal {
		minimal[i] = new(big.Int)
	}
	minimal[0].SetInt64(Φ[half])
	a, b := firstDicksons()
	for _, c := range Φ[half+1:] {
		l.Watch.Step(len(b))
		for i := range b {
			minimal[i].Add(minimal[i], new(big.Int).Mul(b[i], big.NewInt(c)))
		}
		a, b = b, nextDickson(a, b)
	}
	return minimal
}

// cyclotomic returns Φ_n = ∏ (1 − z^(n/d))^μ(d), for n > 1, as a power series up to its degree.
func cyclotomic(n int) []int64 {
	even, odd, degree := []int{n}, []int(nil), n // the n/d with μ(d) = 1 and −1
	for p, rest := 2, n; rest > 1; p++ {
		if rest%p != 0 {
			continue
		}
		for rest%p == 0 {
			rest /= p
		}
		divided := func(list []int) (quotients []int) {
			for _, m := range list {
				quotients = append(quotients, m/p)
			}
			return quotients
		}
		even, odd, degree = append(even, divided(odd)...), append(odd, divided(even)...), degree/p*(p-1)
	}
	Φ := make([]int64, degree+1)
	Φ[0] = 1
	for _, m := range even {
		for i := degree; i >= m; i-- {
			Φ[i] -= Φ[i-m]
		}
	}
	for _, m := range odd {
		for i := m; i <= degree; i++ {
			Φ[i] += Φ[i-m]
		}
	}
	return Φ
}

// algebraic pins the root of a polynomial in an interval.
func (l *lowerer) algebraic(p *syntax.Part) value {
	var coefficients []*big.Int
	for _, c := range p.Args[2:] {
		coefficients = append(coefficients, c.Rat().Num())
	}
	return l.defineOver(nil, p, unknown, func(y value) *condition {
		return and(l.stated(l.univariate(coefficients, y), system.Zero),
			l.stated(l.Difference(y, p.Args[0]), system.Positive), l.stated(l.Difference(p.Args[1], y), system.Positive))
	})
}
