package crosscheck

import (
	"fmt"
	"math/big"
	"slices"
	"strings"

	"realdim/pipeline"
	"realdim/pipeline/internal/wire/system"
)

// The check of points has its own exact arithmetic, on math/big alone, so that it shares nothing with the solver.

type interval pipeline.Interval

func exactly(x *big.Rat) interval { return interval{x, x} }
func integer(k int) interval      { return exactly(big.NewRat(int64(k), 1)) }

func (a interval) add(b interval) interval {
	return interval{new(big.Rat).Add(a.Low, b.Low), new(big.Rat).Add(a.High, b.High)}
}

func (a interval) sub(b interval) interval {
	return interval{new(big.Rat).Sub(a.Low, b.High), new(big.Rat).Sub(a.High, b.Low)}
}

func (a interval) mul(b interval) interval {
	var corners []*big.Rat
	for _, x := range a.ends() {
		for _, y := range b.ends() {
			corners = append(corners, new(big.Rat).Mul(x, y))
		}
	}
	return interval{slices.MinFunc(corners, (*big.Rat).Cmp), slices.MaxFunc(corners, (*big.Rat).Cmp)}
}

func (a interval) ends() []*big.Rat {
	if a.isExact() {
		return []*big.Rat{a.Low}
	}
	return []*big.Rat{a.Low, a.High}
}

func (a interval) isExact() bool   { return a.Low.Cmp(a.High) == 0 }
func (a interval) hasZero() bool   { return a.Low.Sign() <= 0 && a.High.Sign() >= 0 }
func (a interval) width() *big.Rat { return new(big.Rat).Sub(a.High, a.Low) }

func (a interval) middle() interval {
	return exactly(new(big.Rat).Add(a.Low, a.High)).mul(exactly(big.NewRat(1, 2)))
}

// inside reports whether a lies in the interior of b.
func (a interval) inside(b interval) bool { return b.Low.Cmp(a.Low) < 0 && a.High.Cmp(b.High) < 0 }

// simplest returns the rational of least denominator in a, by continued fractions.
func (a interval) simplest() *big.Rat {
	floor := exactly(new(big.Rat).SetInt(new(big.Int).Div(a.High.Num(), a.High.Denom())))
	if floor.Low.Cmp(a.Low) >= 0 {
		return floor.Low
	}
	rest := a.sub(floor)
	tail := interval{new(big.Rat).Inv(rest.High), new(big.Rat).Inv(rest.Low)}.simplest()
	return new(big.Rat).Add(floor.Low, new(big.Rat).Inv(tail))
}

type term struct {
	c         *big.Rat
	exponents []uint32
}

type polynomial []term

func polynomialOf(n int, f system.Polynomial) (p polynomial) {
	for _, t := range f {
		p = append(p, term{new(big.Rat).SetInt(t.Coefficient), t.Exponents(n)})
	}
	return p
}

// on encloses the values of p on a box.
func (p polynomial) on(box []interval) interval {
	sum, powers := integer(0), make([][]interval, len(box))
	for _, t := range p {
		product := exactly(t.c)
		for i, e := range t.exponents {
			if powers[i] == nil {
				powers[i] = []interval{integer(1)}
			}
			for len(powers[i]) <= int(e) {
				powers[i] = append(powers[i], powers[i][len(powers[i])-1].mul(box[i]))
			}
			if e > 0 {
				product = product.mul(powers[i][e])
			}
		}
		sum = sum.add(product)
	}
	return sum
}

func (p polynomial) derivative(i int) (d polynomial) {
	for _, t := range p {
		if e := t.exponents[i]; e > 0 {
			d = append(d, term{new(big.Rat).Mul(t.c, big.NewRat(int64(e), 1)), slices.Clone(t.exponents)})
			d[len(d)-1].exponents[i]--
		}
	}
	return d
}

// restrict substitutes the exact sides of a box, and returns a polynomial in the other variables.
func (p polynomial) restrict(box []interval) (q polynomial) {
	place := map[string]int{}
	for _, t := range p {
		u := term{c: new(big.Rat).Set(t.c)}
		for i, e := range t.exponents {
			if !box[i].isExact() {
				u.exponents = append(u.exponents, e)
				continue
			}
			for range e {
				u.c.Mul(u.c, box[i].Low)
			}
		}
		if k, ok := place[fmt.Sprint(u.exponents)]; ok {
			q[k].c.Add(q[k].c, u.c)
		} else {
			place[fmt.Sprint(u.exponents)], q = len(q), append(q, u)
		}
	}
	return slices.DeleteFunc(q, func(t term) bool { return t.c.Sign() == 0 })
}

// String writes p in x1, x2, ….
func (p polynomial) String() string {
	var b strings.Builder
	b.WriteString("0")
	for _, t := range p {
		b.WriteString(strings.Replace(" + "+t.c.RatString(), "+ -", "- ", 1))
		for i, e := range t.exponents {
			if e > 0 {
				fmt.Fprintf(&b, "*x%d^%d", i+1, e)
			}
		}
	}
	return b.String()
}
