package flint

import (
	"math/big"
	"slices"
)

// Rename returns f in m variables, with x_i renamed x_{to[i]}. A negative to[i] sets x_i to 1.
func (f *Poly) Rename(m int, to []int) *Poly {
	terms := f.Terms()
	for t := range terms {
		exponents := make([]int32, m)
		for i, e := range terms[t].Exponents {
			if to[i] >= 0 {
				exponents[to[i]] += e
			}
		}
		terms[t].Exponents = exponents
	}
	return NewPoly(m, terms)
}

// Embed returns f in a ring with more variables before and after its own.
func (f *Poly) Embed(before, after int) *Poly {
	if before == 0 && after == 0 {
		return f
	}
	to := make([]int, f.n)
	for i := range to {
		to[i] = before + i
	}
	return f.Rename(before+f.n+after, to)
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
	to := make([]int, f.n)
	for i := range to {
		to[i] = slices.Index(variables, i)
	}
	return f.Rename(len(variables), to)
}

// Support lists the variables that occur in f.
func (f *Poly) Support() []int {
	var variables []int
	for i, d := range f.Degrees() {
		if d > 0 {
			variables = append(variables, i)
		}
	}
	return variables
}

// Homogenize returns the form of f's degree that gives f when a new last variable is 1.
func (f *Poly) Homogenize() *Poly {
	terms, d := f.Terms(), f.Degree()
	for i, t := range terms {
		terms[i].Exponents = append(t.Exponents, int32(d-t.Degree()))
	}
	return NewPoly(f.n+1, terms)
}

// Part returns the homogeneous part of degree d.
func (f *Poly) Part(d int) *Poly {
	return NewPoly(f.n, slices.DeleteFunc(f.Terms(), func(t Term) bool { return t.Degree() != d }))
}

// Order is the least degree of a term of f, which is not zero.
func (f *Poly) Order() int { return f.Terms()[f.Len()-1].Degree() }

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
	return f.Homogenize().Compose(φ.M, append(slices.Clip(φ.Images), Constant(φ.M, φ.Denominator))).Primitive()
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
			φ.Images = append(φ.Images, Var(φ.M, free).Scale(den))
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
	for i, y := range Vars(φ.M) {
		φ.Images = append(φ.Images, y.Scale(den).Add(Constant(φ.M, nums[i])))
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

// At returns f(x).
func (f *Poly) At(x []*big.Rat) *big.Rat {
	φ := Fix(x)
	value := f.Homogenize().Compose(0, append(φ.Images, Constant(0, φ.Denominator)))
	scale := new(big.Int).Exp(φ.Denominator, big.NewInt(int64(max(f.Degree(), 0))), nil)
	return new(big.Rat).SetFrac(value.ConstantTerm(), scale)
}

// ConstantTerm returns f(0).
func (f *Poly) ConstantTerm() *big.Int {
	if terms := f.Terms(); len(terms) > 0 && terms[len(terms)-1].Degree() == 0 {
		return terms[len(terms)-1].Coefficient
	}
	return new(big.Int)
}

// SquaredDistance returns |x − centre|².
func SquaredDistance(centre []*big.Int) *Poly {
	n := len(centre)
	h := Int(n, 0)
	for i, x := range Vars(n) {
		d := x.Sub(Constant(n, centre[i]))
		h = h.Add(d.Mul(d))
	}
	return h
}
