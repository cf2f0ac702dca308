package main

// #include "private.h"
import "C"

import (
	"errors"
	"math/big"
	"slices"
	"unsafe"
)

// Numbers cross as limbs, with no call to GMP and so none to the host's allocator. A limb must be a big.Word.
var _ [unsafe.Sizeof(big.Word(0))]byte = [C.sizeof_mp_limb_t]byte{}

// A budget is the number of limbs that one call may still read. Many terms can point to one long coefficient, and
// Go cannot recover from exhausted memory.
type budget int

const maxLimbs budget = 1 << 25

// numbers copies the host's array of n pointers to mpz_t, or to mpq_t if rational is set.
func numbers(name string, first *unsafe.Pointer, n C.size_t, rational bool) ([]*big.Rat, error) {
	pointers, err := array(name, first, n, maxTerms)
	if err != nil {
		return nil, err
	}
	limbs := maxLimbs
	values := make([]*big.Rat, n)
	for i, p := range pointers {
		if values[i], err = limbs.number(p, rational); err != nil {
			return nil, badArgumentf("%s[%d] %v", name, i, err)
		}
	}
	return values, nil
}

func (b *budget) number(p unsafe.Pointer, rational bool) (*big.Rat, error) {
	if p == nil {
		return nil, errors.New("is NULL")
	}
	if !rational {
		z, err := b.integer((*C.__mpz_struct)(p))
		if err != nil {
			return nil, err
		}
		return new(big.Rat).SetInt(z), nil
	}
	q := (*C.__mpq_struct)(p)
	num, err := b.integer(&q._mp_num)
	if err != nil {
		return nil, err
	}
	den, err := b.integer(&q._mp_den)
	if err != nil {
		return nil, err
	}
	if den.Sign() == 0 {
		return nil, errors.New("has the denominator 0")
	}
	return new(big.Rat).SetFrac(num, den), nil
}

func (b *budget) integer(z *C.__mpz_struct) (*big.Int, error) {
	size := int(z._mp_size)
	length := max(size, -size)
	if *b -= budget(length); *b < 0 {
		return nil, errors.New("takes the numbers past 2^25 limbs in all")
	}
	if length > 0 && z._mp_d == nil {
		return nil, errors.New("is not initialised")
	}
	x := new(big.Int).SetBits(slices.Clone(unsafe.Slice((*big.Word)(unsafe.Pointer(z._mp_d)), length)))
	if size < 0 {
		x.Neg(x)
	}
	return x, nil
}

// rational makes a read-only mpq_t, as mpz_roinit_n would.
func (w *writer) rational(x *big.Rat) C.__mpq_struct {
	return C.__mpq_struct{_mp_num: w.integer(x.Num()), _mp_den: w.integer(x.Denom())}
}

func (w *writer) integer(x *big.Int) C.__mpz_struct {
	limbs := store(w, append(slices.Clone(x.Bits()), 0)) // GMP may read one limb of zero
	return C.__mpz_struct{_mp_size: C.int(x.Sign() * len(x.Bits())), _mp_d: (*C.mp_limb_t)(limbs.items)}
}
