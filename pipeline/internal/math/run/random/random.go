// Package random derives every random choice from the seed and from what the choice is for.
// No choice depends on an earlier one, so neither scheduling nor a budget that runs out changes the others.
package random

import (
	"crypto/sha256"
	"math/big"
	"math/rand/v2"

	"realdim/flint"
	"realdim/pipeline/internal/wire/task"
)

// A Stream is a sequence of random choices. It is not safe for concurrent use.
type Stream struct{ *rand.Rand }

// Digest identifies plain data.
func Digest(data ...any) [sha256.Size]byte {
	encoded, err := task.Marshal(data)
	if err != nil {
		panic(err)
	}
	return sha256.Sum256(encoded)
}

// For returns the stream for a purpose, described by plain data.
func For(seed uint64, purpose ...any) Stream {
	return Stream{rand.New(rand.NewChaCha8(Digest(seed, purpose)))}
}

// Natural is uniform in [0, 2^bits).
func (s Stream) Natural(bits int) *big.Int {
	z := new(big.Int)
	for ; bits > 0; bits -= 32 {
		size := min(bits, 32)
		z.Lsh(z, uint(size)).Or(z, big.NewInt(s.Int64N(1<<size)))
	}
	return z
}

// Integer is uniform among the 2^bits nonzero integers in [−2^(bits−1), 2^(bits−1)].
func (s Stream) Integer(bits int) *big.Int {
	z := s.Natural(bits - 1)
	z.Add(z, big.NewInt(1))
	if s.IntN(2) == 0 {
		z.Neg(z)
	}
	return z
}

// Vector draws n times by Integer.
func (s Stream) Vector(n, bits int) []*big.Int {
	v := make([]*big.Int, n)
	for i := range v {
		v[i] = s.Integer(bits)
	}
	return v
}

// Hyperplanes returns k affine equations in n variables, with coefficients drawn by Integer.
func (s Stream) Hyperplanes(k, n, bits int) []*flint.Poly {
	hyperplanes := make([]*flint.Poly, k)
	for i := range hyperplanes {
		hyperplanes[i] = flint.Linear(s.Vector(n, bits)).Add(flint.Constant(n, s.Integer(bits)))
	}
	return hyperplanes
}

// Combination returns a linear combination of the polynomials that is generic modulo every prime in use.
func (s Stream) Combination(fs []*flint.Poly) *flint.Poly {
	return flint.Combine(s.Vector(len(fs), ModularBits), fs)
}

// ModularBits is the size of a choice that is only ever reduced modulo primes. Its residues are nearly uniform and
// independent at two of them.
const ModularBits = 80

// Prime is uniform among the 50 million primes between 2^30 and 2^31.
func (s Stream) Prime() uint32 {
	for {
		if p := 1<<30 + s.Uint32N(1<<30); flint.IsPrime(p) {
			return p
		}
	}
}
