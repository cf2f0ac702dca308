package flint

import (
	"encoding/binary"
	"errors"
	"math/big"
	"runtime"
)

// A polynomial is encoded by varints: its number of variables, its number of terms, and for each term the exponents,
// the signed size of the coefficient in bytes, and those bytes.

var errEncoding = errors.New("flint: damaged encoding of a polynomial")

func appendTerms(n int, terms []Term) []byte {
	data := binary.AppendVarint(binary.AppendVarint(nil, int64(n)), int64(len(terms)))
	for _, t := range terms {
		for _, e := range t.Exponents {
			data = binary.AppendVarint(data, int64(e))
		}
		magnitude := t.Coefficient.Bytes()
		data = append(binary.AppendVarint(data, int64(len(magnitude)*t.Coefficient.Sign())), magnitude...)
	}
	return data
}

func readTerms(data []byte) (n int, terms []Term, err error) {
	next := func() int {
		v, size := binary.Varint(data)
		if size <= 0 {
			err = errEncoding
			return 0
		}
		data = data[size:]
		return int(v)
	}
	n = next()
	count := next()
	if n < 0 || count < 0 || count > len(data)/(n+1) {
		return 0, nil, errEncoding
	}
	terms = make([]Term, count)
	for t := range terms {
		exponents := make([]int32, n)
		for i := range exponents {
			exponents[i] = int32(next())
		}
		signed := next()
		size := max(signed, -signed)
		if size > len(data) {
			return 0, nil, errEncoding
		}
		terms[t] = Term{new(big.Int).SetBytes(data[:size]), exponents}
		if signed < 0 {
			terms[t].Coefficient.Neg(terms[t].Coefficient)
		}
		data = data[size:]
	}
	return n, terms, err
}

// MarshalBinary encodes f. Equal polynomials give equal bytes.
func (f *Poly) MarshalBinary() ([]byte, error) { return appendTerms(f.n, f.Terms()), nil }

// UnmarshalBinary fills a new(Poly), which takes over the C object.
func (f *Poly) UnmarshalBinary(data []byte) error {
	n, terms, err := readTerms(data)
	if err != nil {
		return err
	}
	g := NewPoly(n, terms)
	runtime.SetFinalizer(g, nil)
	*f = *g
	runtime.SetFinalizer(f, (*Poly).free)
	return nil
}

// MarshalBinary encodes u by its coefficients, as terms in no variable.
func (u *UPoly) MarshalBinary() ([]byte, error) {
	var terms []Term
	for _, c := range u.Coefficients() {
		terms = append(terms, Term{Coefficient: c})
	}
	return appendTerms(0, terms), nil
}

// UnmarshalBinary fills a new(UPoly), which takes over the C object.
func (u *UPoly) UnmarshalBinary(data []byte) error {
	_, terms, err := readTerms(data)
	if err != nil {
		return err
	}
	coefficients := make([]*big.Int, len(terms))
	for i, t := range terms {
		coefficients[i] = t.Coefficient
	}
	v := NewUPoly(coefficients)
	runtime.SetFinalizer(v, nil)
	*u = *v
	runtime.SetFinalizer(u, (*UPoly).free)
	return nil
}
