package msolveglue

import (
	"cmp"
	"fmt"
	"math"
	"math/big"
	"slices"
)

// A Poly is a polynomial modulo a prime: a coefficient for each term, and one exponent for each variable of each term.
type Poly struct {
	Exponents    []int32
	Coefficients []uint32
}

// A Ring is Z/Prime[x_0, …, x_{N−1}] ordered by grevlex on the first Eliminate variables, then by grevlex on the rest.
type Ring struct {
	Prime        uint32
	N, Eliminate int
	// Fuel, unless nil, counts and limits the work on a basis.
	Fuel *Fuel
}

// Monomial returns the exponents of term t of f, a polynomial in n variables.
func (f Poly) Monomial(n, t int) []int32 { return f.Exponents[t*n : (t+1)*n] }

// flat is a list of polynomials as msolve takes it.
type flat struct {
	lengths, exponents []int32
	coefficients       []uint32
}

func (r Ring) check() error {
	switch {
	case r.Prime <= 1<<16 || r.Prime >= 1<<31 || !big.NewInt(int64(r.Prime)).ProbablyPrime(0):
		return fmt.Errorf("%w: %d is not a prime between 2^16 and 2^31", ErrPrecondition, r.Prime)
	case r.Eliminate < 0 || r.Eliminate >= r.N:
		return fmt.Errorf("%w: eliminating %d of %d variables", ErrPrecondition, r.Eliminate, r.N)
	}
	return nil
}

// checkSize guards the 32-bit offsets into msolve's array of exponents.
func (r Ring) checkSize(terms int) error {
	if terms*r.N > math.MaxInt32 {
		return fmt.Errorf("%w: %d terms in %d variables", ErrPrecondition, terms, r.N)
	}
	return nil
}

// flatten sums repeated monomials and drops zero terms and zero polynomials.
func (r Ring) flatten(generators []Poly) (flat, error) {
	var out flat
	terms := 0
	for _, f := range generators {
		terms += len(f.Coefficients)
	}
	if err := cmp.Or(r.check(), r.checkSize(terms)); err != nil {
		return out, err
	}
	out.exponents, out.coefficients = make([]int32, 0, terms*r.N), make([]uint32, 0, terms)
	for _, f := range generators {
		if r.isNormal(f) {
			out.exponents, out.coefficients = append(out.exponents, f.Exponents...), append(out.coefficients, f.Coefficients...)
			out.lengths = append(out.lengths, int32(len(f.Coefficients)))
			continue
		}
		order, err := r.sortedTerms(f)
		if err != nil {
			return out, err
		}
		start, sum := len(out.coefficients), uint64(0)
		for k, t := range order {
			sum += uint64(f.Coefficients[t])
			if k+1 < len(order) && slices.Equal(f.Monomial(r.N, t), f.Monomial(r.N, order[k+1])) {
				continue
			}
			if c := uint32(sum % uint64(r.Prime)); c != 0 {
				out.exponents, out.coefficients = append(out.exponents, f.Monomial(r.N, t)...), append(out.coefficients, c)
			}
			sum = 0
		}
		if length := len(out.coefficients) - start; length > 0 {
			out.lengths = append(out.lengths, int32(length))
		}
	}
	return out, nil
}

// isNormal reports whether f is valid and flatten would leave it as it is, which holds for a grevlex basis element.
func (r Ring) isNormal(f Poly) bool {
	if len(f.Coefficients) == 0 || len(f.Exponents) != r.N*len(f.Coefficients) {
		return false
	}
	var previous []int32
	previousDegree := MaxDegree + 1
	for t, c := range f.Coefficients {
		m, degree, signs := f.Monomial(r.N, t), 0, int32(0)
		for _, e := range m {
			degree, signs = degree+int(e), signs|e
		}
		if c == 0 || c >= r.Prime || signs < 0 || degree > min(previousDegree, MaxDegree) ||
			degree == previousDegree && reverseLex(previous, m) >= 0 {
			return false
		}
		previous, previousDegree = m, degree
	}
	return true
}

// reverseLex is negative if a comes before b in decreasing grevlex. They have the same degree.
func reverseLex(a, b []int32) int {
	for i := len(a) - 1; i >= 0; i-- {
		if a[i] != b[i] {
			return int(a[i] - b[i])
		}
	}
	return 0
}

// sortedTerms lists the terms of f by decreasing grevlex.
func (r Ring) sortedTerms(f Poly) ([]int, error) {
	if len(f.Exponents) != r.N*len(f.Coefficients) {
		return nil, fmt.Errorf("%w: %d exponents for %d terms", ErrPrecondition, len(f.Exponents), len(f.Coefficients))
	}
	order, degrees := make([]int, len(f.Coefficients)), make([]int, len(f.Coefficients))
	for t := range order {
		order[t] = t
		for _, e := range f.Monomial(r.N, t) {
			if degrees[t] += int(e); e < 0 {
				return nil, fmt.Errorf("%w: a negative exponent", ErrPrecondition)
			} else if degrees[t] > MaxDegree {
				return nil, ErrDegree
			}
		}
	}
	slices.SortFunc(order, func(s, t int) int {
		if degrees[s] != degrees[t] {
			return degrees[t] - degrees[s]
		}
		return reverseLex(f.Monomial(r.N, s), f.Monomial(r.N, t))
	})
	return order, nil
}

func (f flat) polys(n int) []Poly {
	polys, start := make([]Poly, len(f.lengths)), 0
	for i, length := range f.lengths {
		end := start + int(length)
		polys[i] = Poly{f.exponents[start*n : end*n : end*n], f.coefficients[start:end:end]}
		start = end
	}
	return polys
}
