package flint

// #include <flint/fmpq.h>
// #include "integers.h"
import "C"

import "math/big"

// Simplest returns the rational of least height in [low, high].
func Simplest(low, high *big.Rat) *big.Rat {
	switch {
	case high.Sign() < 0:
		mirror := Simplest(new(big.Rat).Neg(high), new(big.Rat).Neg(low))
		return mirror.Neg(mirror)
	case low.Sign() <= 0:
		return new(big.Rat)
	}
	v := newVector(new(big.Int), new(big.Int), low.Num(), low.Denom(), high.Num(), high.Denom())
	defer v.free()
	C._fmpq_simplest_between(&v[0], &v[1], &v[2], &v[3], &v[4], &v[5])
	simplest := v[:2].integers()
	return new(big.Rat).SetFrac(simplest[0], simplest[1])
}
