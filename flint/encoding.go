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

func appendTerms(n int, terms []SparseTerm) []byte {
	data := binary.AppendVarint(binary.AppendVarint(make([]byte, 0, 8+len(terms)*(n+4)), int64(n)), int64(len(terms)))
	for _, t := range terms {
		next := 0
		for _, p := range t.Monomial {
			data = binary.AppendVarint(append(data, make([]byte, p.Variable-next)...), int64(p.Exponent))
			next = p.Variable + 1
		}
		data = appendInteger(append(data, make([]byte, n-next)...), t.Coefficient)
	}
	return data
}

func appendInteger(data []byte, c *big.Int) []byte {
	magnitude := c.Bytes()
	return append(binary.AppendVarint(data, int64(len(magnitude)*c.Sign())), magnitude...)
}

func readTerms(data []byte) (n int, terms []SparseTerm, err error) {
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
	terms = make([]SparseTerm, count)
	var powers Monomial
	for t := range terms {
		start := len(powers)
		for i := range n {
			if e := next(); e > 0 {
				powers = append(powers, VarPower{i, e})
			}
		}
		signed := next()
		size := max(signed, -signed)
		if size > len(data) {
			return 0, nil, errEncoding
		}
		terms[t] = SparseTerm{new(big.Int).SetBytes(data[:size]), powers[start:]}
		if signed < 0 {
			terms[t].Coefficient.Neg(terms[t].Coefficient)
		}
		data = data[size:]
	}
	return n, terms, err
}

// MarshalBinary encodes f. Equal polynomials give equal bytes.
func (f *Poly) MarshalBinary() ([]byte, error) { return appendTerms(f.n, f.SparseTerms()), nil }

// UnmarshalBinary fills a new(Poly).
func (f *Poly) UnmarshalBinary(data []byte) error {
	n, terms, err := readTerms(data)
	if err != nil {
		return err
	}
	f.mpoly, f.n = NewSparse(n, terms).mpoly, n
	return nil
}

// MarshalBinary encodes u by its coefficients, as terms in no variable.
func (u *UPoly) MarshalBinary() ([]byte, error) {
	var terms []SparseTerm
	for _, c := range u.Coefficients() {
		terms = append(terms, SparseTerm{Coefficient: c})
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
