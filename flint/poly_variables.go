package flint

import (
	"math/big"
	"slices"
)

// Rename returns f in m variables, with x_i renamed x_{to[i]}. A negative to[i] sets x_i to 1.
func (f *Poly) Rename(m int, to []int) *Poly { return f.renamed(m, func(i int) int { return to[i] }) }

// Embed returns f in a ring with more variables before and after its own.
func (f *Poly) Embed(before, after int) *Poly {
	if before == 0 && after == 0 {
		return f
	}
	return f.renamed(before+f.n+after, func(i int) int { return before + i })
}

// EmbedAll embeds each polynomial.
func EmbedAll(fs []*Poly, before, after int) []*Poly {
	embedded := make([]*Poly, len(fs))
	for i, f := range fs {
		embedded[i] = f.Embed(before, after)
	}
	return embedded
}

// Select returns f in the listed variables alone, with the others set to 1.
func (f *Poly) Select(variables []int) *Poly {
	return f.renamed(len(variables), func(i int) int {
		// The list is usually sorted.
		if k, found := slices.BinarySearch(variables, i); found {
			return k
		}
		return slices.Index(variables, i)
	})
}

// Support lists the variables that occur in f.
func (f *Poly) Support() []int {
	var variables []int
	for _, p := range f.highest() {
		variables = append(variables, p.Variable)
	}
	return variables
}

// Homogenize returns the form of f's degree that gives f when a new last variable is 1.
func (f *Poly) Homogenize() *Poly {
	terms, d := f.SparseTerms(), f.Degree()
	for i, t := range terms {
		if t.Degree() < d {
			terms[i].Monomial = append(t.Monomial, VarPower{f.n, d - t.Degree()})
		}
	}
	return NewSparse(f.n+1, terms)
}

// Part returns the homogeneous part of degree d.
func (f *Poly) Part(d int) *Poly {
	return NewSparse(f.n, slices.DeleteFunc(f.SparseTerms(), func(t SparseTerm) bool { return t.Degree() != d }))
}

// Order is the least degree of a term of f, which is not zero.
func (f *Poly) Order() int { return f.degreeOf(f.Len() - 1) }

// IsHomogeneous reports whether all terms have one degree.
func (f *Poly) IsHomogeneous() bool { return f.IsZero() || f.Order() == f.Degree() }

// A Map sends y in R^M to x = Images(y)/Denominator, with Denominator > 0.
type Map struct {
	M           int
	Images      []*Poly
	Denominator *big.Int
}

// Pull returns the primitive positive multiple of f∘φ.
func (φ Map) Pull(f *Poly) *Poly {
	images := slices.Clip(φ.Images)
	if f.isThin() {
		support := f.Support()
		f, images = f.Select(support), nil
		for _, i := range support {
			images = append(images, φ.Images[i])
		}
	}
	return f.Homogenize().Compose(φ.M, append(images, Constant(φ.M, φ.Denominator))).Primitive()
}

// PullAll pulls each polynomial back.
func (φ Map) PullAll(fs []*Poly) []*Poly {
	pulled := make([]*Poly, len(fs))
	for i, f := range fs {
		pulled[i] = φ.Pull(f)
	}
	return pulled
}

// Fix returns the inclusion of the subspace where x_i = values[i]. The variables with a nil value stay free.
func Fix(values []*big.Rat) Map {
	fixed := slices.DeleteFunc(slices.Clone(values), func(v *big.Rat) bool { return v == nil })
	nums, den := CommonDenominator(fixed)
	φ, free := Map{M: len(values) - len(fixed), Denominator: den}, 0
	for i, v := range values {
		if v == nil {
			φ.Images = append(φ.Images, NewSparse(φ.M, []SparseTerm{{den, Monomial{{free, 1}}}}))
			free++
		} else {
			φ.Images = append(φ.Images, Constant(φ.M, nums[i-free]))
		}
	}
	return φ
}

// Translate returns y ↦ y + p.
func Translate(p []*big.Rat) Map {
	nums, den := CommonDenominator(p)
	φ := Map{M: len(p), Denominator: den}
	for i := range p {
		φ.Images = append(φ.Images, NewSparse(φ.M, []SparseTerm{{den, Monomial{{i, 1}}}, {nums[i], nil}}))
	}
	return φ
}

// LinearMap returns y ↦ m·y, for a matrix with at least one row.
func LinearMap(m Matrix) Map {
	φ := Map{M: len(m[0]), Denominator: big.NewInt(1)}
	for _, row := range m {
		φ.Images = append(φ.Images, Linear(row))
	}
	return φ
}

// Line returns t ↦ a + t·(b − a).
func Line(a, b []*big.Rat) Map {
	nums, den := CommonDenominator(slices.Concat(a, b))
	φ, t := Map{M: 1, Denominator: den}, Var(1, 0)
	for i := range a {
		φ.Images = append(φ.Images, Constant(1, nums[i]).Add(t.Scale(new(big.Int).Sub(nums[len(a)+i], nums[i]))))
	}
	return φ
}

// At returns φ(y).
func (φ Map) At(y []*big.Rat) []*big.Rat {
	x := make([]*big.Rat, len(φ.Images))
	for i, g := range φ.Images {
		x[i] = g.At(y)
		x[i].Quo(x[i], new(big.Rat).SetInt(φ.Denominator))
	}
	return x
}

// At returns f(x). It reads only the coordinates that occur.
func (f *Poly) At(x []*big.Rat) *big.Rat {
	support := f.Support()
	own := make([]*big.Rat, len(support))
	for k, i := range support {
		own[k] = x[i]
	}
	nums, den := CommonDenominator(own)
	// Horner's rule in den, from the terms of the least degree up.
	sum, power, scale, degree := new(big.Int), new(big.Int), big.NewInt(1), 0
	for _, t := range slices.Backward(f.SparseTerms()) {
		if d := t.Degree(); d > degree {
			power.Exp(den, big.NewInt(int64(d-degree)), nil)
			sum, scale, degree = sum.Mul(sum, power), scale.Mul(scale, power), d
		}
		for _, p := range t.Monomial {
			k, _ := slices.BinarySearch(support, p.Variable)
			t.Coefficient.Mul(t.Coefficient, power.Exp(nums[k], big.NewInt(int64(p.Exponent)), nil))
		}
		sum.Add(sum, t.Coefficient)
	}
	return new(big.Rat).SetFrac(sum, scale)
}

// ConstantTerm returns f(0).
func (f *Poly) ConstantTerm() *big.Int {
	if f.IsZero() || f.Order() > 0 {
		return new(big.Int)
	}
	return f.SparseTerms()[f.Len()-1].Coefficient
}

// SquaredDistance returns |x − centre|².
func SquaredDistance(centre []*big.Int) *Poly {
	var terms []SparseTerm
	for i, c := range centre {
		terms = append(terms, SparseTerm{big.NewInt(1), Monomial{{i, 2}}},
			SparseTerm{new(big.Int).Mul(c, big.NewInt(-2)), Monomial{{i, 1}}}, SparseTerm{new(big.Int).Mul(c, c), nil})
	}
	return NewSparse(len(centre), terms)
}
