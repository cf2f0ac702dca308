package expand

import (
	"cmp"
	"math/big"
	"math/bits"
	"sync"

	"realdim/pipeline/internal/host/parse/source"
)

// An integer is immutable. It is in large exactly if it has more than smallBits bits, so most need no allocation.
type integer struct {
	small int64
	large *big.Int
}

const smallBits = 62

var one = integer{small: 1}

var tooLarge = sync.OnceValue(func() *big.Int { return new(big.Int).Exp(big.NewInt(10), big.NewInt(source.MaxDigits), nil) })

// fromBig takes z over.
func fromBig(z *big.Int) integer {
	switch {
	case z.BitLen() <= smallBits:
		return integer{small: z.Int64()}
	case z.BitLen() > source.MaxBits, z.BitLen() == source.MaxBits && z.CmpAbs(tooLarge()) >= 0:
		panic(source.TooManyDigits)
	}
	return integer{large: z}
}

func fromDigits(s string) (a integer) {
	const smallDigits = 18
	if len(s) > smallDigits {
		z, _ := new(big.Int).SetString(s, 10)
		return fromBig(z)
	}
	for i := range len(s) {
		a.small = 10*a.small + int64(s[i]-'0')
	}
	return a
}

// big returns a value that must not be changed.
func (a integer) big() *big.Int {
	if a.large != nil {
		return a.large
	}
	return big.NewInt(a.small)
}

func (a integer) isZero() bool { return a == integer{} }

func (a integer) sign() int {
	if a.large != nil {
		return a.large.Sign()
	}
	return cmp.Compare(a.small, 0)
}

func (a integer) equals(b integer) bool {
	return a == b || a.large != nil && b.large != nil && a.large.Cmp(b.large) == 0
}

func (a integer) bitLen() int {
	if a.large != nil {
		return a.large.BitLen()
	}
	return bits.Len64(uint64(max(a.small, -a.small)))
}

// words is the size of what a allocates.
func (a integer) words() int {
	if a.large != nil {
		return len(a.large.Bits())
	}
	return 0
}

func (a integer) add(b integer) integer {
	if sum := (integer{small: a.small + b.small}); a.large == nil && b.large == nil && sum.bitLen() <= smallBits {
		return sum
	}
	return fromBig(new(big.Int).Add(a.big(), b.big()))
}

func (a integer) mul(b integer) integer {
	switch {
	case a == one:
		return b
	case b == one:
		return a
	case a.large == nil && b.large == nil && a.bitLen()+b.bitLen() <= smallBits:
		return integer{small: a.small * b.small}
	}
	return fromBig(new(big.Int).Mul(a.big(), b.big()))
}

// quo divides by a divisor of a.
func (a integer) quo(b integer) integer {
	if a.large == nil && b.large == nil {
		return integer{small: a.small / b.small}
	}
	return fromBig(new(big.Int).Quo(a.big(), b.big()))
}

func (a integer) gcd(b integer) integer {
	if a.large != nil || b.large != nil {
		return fromBig(new(big.Int).GCD(nil, nil, a.big(), b.big()))
	}
	x, y := a.small, b.small
	for y != 0 {
		x, y = y, x%y
	}
	return integer{small: max(x, -x)}
}

// pow returns a^k for k ≥ 0, and refuses a result that is too large before computing it.
func (a integer) pow(k int) integer {
	switch {
	case k == 0 || a == one:
		return one
	case k == 1:
		return a
	case (a.bitLen()-1)*k > source.MaxBits:
		panic(source.TooManyDigits)
	}
	return fromBig(new(big.Int).Exp(a.big(), big.NewInt(int64(k)), nil))
}

// steps is the cost of a product or a greatest common divisor of a and b, above that for small integers.
func steps(a, b integer) int {
	if a.bitLen()+b.bitLen() <= smallBits {
		return 0
	}
	return 3 + (a.words()+b.words())/8 + a.words()*b.words()/64
}

// Root returns the integer part of the k-th root of z ≥ 0, by Newton's method from above.
func Root(z *big.Int, k int) *big.Int {
	if z.BitLen() <= k {
		return big.NewInt(int64(z.Sign()))
	}
	// The root of the upper half of z starts the iteration close enough to converge fast.
	x := big.NewInt(4)
	if shift := z.BitLen() / k / 2; shift > 0 {
		x = Root(new(big.Int).Rsh(z, uint(shift*k)), k)
		x.Lsh(x.Add(x, big.NewInt(1)), uint(shift))
	}
	for less := big.NewInt(int64(k - 1)); ; {
		next := new(big.Int).Exp(x, less, nil)
		next.Add(next.Quo(z, next), new(big.Int).Mul(x, less))
		if next.Quo(next, big.NewInt(int64(k))).Cmp(x) >= 0 {
			return x
		}
		x = next
	}
}
