package solve

import (
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/run/random"
)

// A quotient is the finite algebra F_p[x]/I ≠ 0. Its elements are vectors on the staircase.
type quotient struct {
	field     flint.Field
	basis     basis
	staircase [][]int32
	// A monomial's key is its exponents times random weights, so that products add keys.
	weights  []uint64
	position map[uint64]int      // in the staircase
	leader   map[uint64]int      // the basis element with this leading monomial
	normal   map[uint64][]uint32 // normal forms of monomials outside the staircase
}

func newQuotient(field flint.Field, b basis, staircase [][]int32, stream random.Stream) *quotient {
	A := &quotient{field: field, basis: b, staircase: staircase,
		position: map[uint64]int{}, leader: map[uint64]int{}, normal: map[uint64][]uint32{}}
	for range b.n {
		A.weights = append(A.weights, stream.Uint64())
	}
	for i, m := range A.staircase {
		A.position[A.key(m)] = i
	}
	for i, m := range b.leadingMonomials() {
		A.leader[A.key(m)] = i
	}
	return A
}

func (A *quotient) key(monomial []int32) (key uint64) {
	for i, e := range monomial {
		key += uint64(e) * A.weights[i]
	}
	return key
}

func (A *quotient) normalForm(monomial []int32) []uint32 {
	key := A.key(monomial)
	if form, known := A.normal[key]; known {
		return form
	}
	form := make([]uint32, len(A.staircase))
	if i, standard := A.position[key]; standard {
		form[i] = 1
		return form
	}
	if i, leads := A.leader[key]; leads {
		g := A.basis.polys[i]
		for t := 1; t < len(g.Coefficients); t++ {
			form[A.position[A.key(g.Monomial(A.basis.n, t))]] = A.field.Neg(g.Coefficients[t])
		}
	} else {
		// The monomial is x_i times another one outside the staircase. Late variables leave the staircase least often.
		i := len(monomial) - 1
		for monomial[i] == 0 || A.isStandard(key-A.weights[i]) {
			i--
		}
		form = A.times(i, A.normalForm(shifted(monomial, i, -1)))
	}
	A.normal[key] = form
	return form
}

func (A *quotient) isStandard(key uint64) bool {
	_, standard := A.position[key]
	return standard
}

// times returns x_i·a.
func (A *quotient) times(i int, a []uint32) []uint32 {
	sum := make([]uint64, len(a))
	for k, c := range a {
		if c == 0 {
			continue
		}
		if at, standard := A.position[A.key(A.staircase[k])+A.weights[i]]; standard {
			sum[at] = sum[at]%uint64(A.field) + uint64(c)
		} else {
			A.field.AddMultiple(sum, c, A.normalForm(shifted(A.staircase[k], i, 1)))
		}
	}
	product := make([]uint32, len(a))
	for k, s := range sum {
		product[k] = uint32(s % uint64(A.field))
	}
	return product
}

// sequences returns ℓ(a·T^k) for k < 2·dim A, where T is the last variable and ℓ a random linear form on A:
// first for a = 1, then for each listed variable.
func (A *quotient) sequences(variables []int, stream random.Stream) [][]uint32 {
	size, T, one := len(A.staircase), A.basis.n-1, A.staircase[0]
	// T·m is another monomial of the staircase, or a dense row.
	source, dense := make([]int, size), []uint32{}
	for k, m := range A.staircase {
		at, standard := A.position[A.key(m)+A.weights[T]]
		if source[k] = at; !standard {
			source[k], dense = size+len(dense)/size, append(dense, A.normalForm(shifted(m, T, 1))...)
		}
	}
	firstProbe := size + len(dense)/size
	dense = append(dense, A.normalForm(one)...)
	for _, i := range variables {
		dense = append(dense, A.normalForm(shifted(one, i, 1))...)
	}

	ℓ := make([]uint32, size+len(dense)/size)
	for k := range size {
		ℓ[k] = stream.Uint32N(uint32(A.field))
	}
	next, sequences := slices.Clone(ℓ), make([][]uint32, 1+len(variables))
	for range 2 * size {
		A.field.Apply(ℓ[size:], dense, ℓ[:size])
		for j, value := range ℓ[firstProbe:] {
			sequences[j] = append(sequences[j], value)
		}
		for k, from := range source {
			next[k] = ℓ[from]
		}
		ℓ, next = next, ℓ
	}
	return sequences
}

// A modularSet is the finite set {x = coordinates(T) : w(T) = 0} over a prime field, with w monic and squarefree.
type modularSet struct {
	w           []uint32
	coordinates [][]uint32
}

// parametrize returns the values of T on the zeros of I, and the listed coordinates as functions of T. These are right
// if T is a generic linear form. order is the degree of T's minimal polynomial P in A.
//
// The series Σ ℓ(a·T^k)/T^(k+1) is N_a/P, and at a root of P the ratio N_x/N_1 is the value of x
// (Bostan, Salvy and Schost, 2003).
func (A *quotient) parametrize(variables []int, stream random.Stream) (set modularSet, order int) {
	sequences := A.sequences(variables, stream)
	P := A.field.Recurrence(sequences[0])
	set.w, order = A.field.Squarefree(P), len(P)-1
	if len(variables) == 0 || order == 0 {
		return set, order
	}
	numerator := func(sequence []uint32) []uint32 {
		head := slices.Clone(sequence[:order])
		slices.Reverse(head)
		product := A.field.Mul(P, head)
		return product[min(order, len(product)):]
	}
	inverse := A.field.InvMod(numerator(sequences[0]), set.w)
	for _, sequence := range sequences[1:] {
		set.coordinates = append(set.coordinates, A.field.MulMod(numerator(sequence), inverse, set.w))
	}
	return set, order
}
