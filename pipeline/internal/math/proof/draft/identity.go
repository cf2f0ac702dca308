package draft

import (
	"math/big"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/certificate"
	"realdim/pipeline/internal/math/positivity/combination"
	"realdim/pipeline/internal/math/sets/semialgebraic"
)

// A Product is a rational times some polynomials.
type Product struct {
	weight  *big.Rat
	factors []*flint.Poly
}

// Times returns a product.
func Times(weight int64, factors ...*flint.Poly) Product {
	return Product{big.NewRat(weight, 1), factors}
}

// Identity adds the step that some products add up to zero, if that tells something new.
func (D *Draft) Identity(products ...Product) (news bool) {
	var I certificate.Identity
	var weights []*big.Rat
	for _, p := range products {
		if slices.ContainsFunc(p.factors, (*flint.Poly).IsZero) {
			continue
		}
		weight, factors := new(big.Rat).Set(p.weight), []certificate.Ref(nil)
		for _, f := range p.factors {
			normal := f.Normal()
			if weight.Mul(weight, new(big.Rat).SetFrac(f.LeadingCoefficient(), normal.LeadingCoefficient())); f.Degree() > 0 {
				factors = append(factors, D.Exactly(normal))
			}
			D.Spend(5 + words(f)/4)
		}
		I, weights = append(I, certificate.Product{Factors: factors}), append(weights, weight)
	}
	if D.Empty || I == nil {
		return false
	}
	integers, _ := flint.CommonDenominator(weights)
	for k, weight := range flint.Primitive(integers) {
		I[k].Weight = weight.String()
	}
	learnt, possible := I.Consequences(D.signsOf)
	for _, c := range learnt {
		news = D.note(c) || news
	}
	if !possible {
		D.Empty, news = true, true
	}
	if news {
		D.add(certificate.Step{Identity: I})
	}
	return news
}

// SumOfSquares returns Σ f² over a list that is not empty, and passes signs between that and the f.
func (D *Draft) SumOfSquares(F []*flint.Poly) *flint.Poly {
	sum, squares := flint.Int(D.N(), 0), []Product(nil)
	for _, f := range F {
		sum, squares = sum.Add(f.Mul(f)), append(squares, Times(1, f, f))
	}
	D.Identity(append(squares, Times(-1, sum))...)
	return sum
}

// Combine adds an identity of squares and inequalities, and returns the polynomials that it makes vanish.
func (D *Draft) Combine(C semialgebraic.Clause, I combination.Identity) (F []*flint.Poly) {
	var sum []Product
	for _, t := range I.Terms {
		factors := []*flint.Poly{t.Square, t.Square}
		for _, j := range t.Factors {
			factors = append(factors, C.Inequalities[j].G)
		}
		unknown := slices.DeleteFunc(slices.Clone(factors[1:]), func(g *flint.Poly) bool { return D.Knows(g, NonZero) })
		if len(unknown) > 1 {
			// The signs of the factors cannot say that the product vanishes, so it gets a name.
			whole := D.multiply(factors)
			D.Identity(Times(-1, whole), Times(1, factors...))
			factors, unknown = []*flint.Poly{whole}, []*flint.Poly{whole}
		}
		sum, F = append(sum, Product{t.Weight, factors}), append(F, unknown...)
	}
	for i, h := range I.Cofactors {
		sum = append(sum, Times(1, h, C.Equations[i]))
	}
	D.Identity(sum...)
	return slices.DeleteFunc(F, func(f *flint.Poly) bool { return !D.Knows(f, Zero) })
}

func (D *Draft) multiply(factors []*flint.Poly) *flint.Poly {
	product := flint.Int(D.N(), 1)
	for _, g := range factors {
		product = product.Mul(g)
	}
	return product
}
