package gram

import (
	"math/big"
	"slices"

	"realdim/flint"
)

// spareBits are kept from the search for a relation, to test it. As many again absorb rounding.
const spareBits = 96

// A fixedPoint is the number of bits after the point, in integers that stand for reals.
type fixedPoint uint

func (p fixedPoint) round(x *big.Rat) *big.Int {
	a := new(big.Int).Lsh(x.Num(), uint(p))
	return a.Quo(a, x.Denom())
}

func (p fixedPoint) times(a, b *big.Int) *big.Int {
	c := new(big.Int).Mul(a, b)
	return c.Rsh(c, uint(p))
}

// relation guesses short integers c with Σ c_i·x_i = 0, or returns nil. The digits enter the lattice a few at a time,
// which keeps its reduction within the reach of floats and stops it as soon as a relation shows.
func (p fixedPoint) relation(x []*big.Int) []*big.Int {
	const digits = 100
	basis := make(flint.Matrix, len(x))
	for i := range basis {
		basis[i] = flint.Unit(len(x), i)
	}
	for unused := int(p); unused > 2*spareBits; {
		unused = max(unused-digits, 2*spareBits)
		for i, c := range basis {
			error := dot(c, x)
			basis[i] = append(slices.Clip(c), error.Rsh(error, uint(unused)))
		}
		for i, c := range basis.Shortened() {
			basis[i] = c[:len(x)]
		}
		if annihilates(basis[0], x) {
			return basis[0]
		}
	}
	return nil
}

// annihilates reports whether Σ c_i·x_i is no larger than rounding explains.
func annihilates(c, x []*big.Int) bool { return dot(c, x).BitLen() <= height(c)+spareBits }

// dot is Σ c_i·x_i, where x may be the longer.
func dot(c, x []*big.Int) *big.Int {
	sum, product := new(big.Int), new(big.Int)
	for i := range c {
		sum.Add(sum, product.Mul(c[i], x[i]))
	}
	return sum
}

func height(v []*big.Int) (bits int) {
	for _, a := range v {
		bits = max(bits, a.BitLen())
	}
	return bits
}
