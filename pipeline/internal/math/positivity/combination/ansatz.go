package combination

import (
	"context"
	"math/big"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/algebra/linear"
	"realdim/pipeline/internal/math/numerics/semidefinite"
	"realdim/pipeline/internal/math/run/budget"
)

// An ansatz is an identity with unknown coefficients. All its sums of squares make one quadratic form, with a row for
// each monomial of each, and it has an equation for each monomial of the expanded identity.
type ansatz struct {
	*Conditions
	rows         []row
	entries      []semidefinite.Unknown // of the form
	multiples    []multiple
	indices      map[uint64]int // of the equations, by key
	coefficients int
}

// A row is a monomial in the squares that multiply a product of inequalities.
type row struct {
	monomial
	factors []int
}

// A multiple is a monomial in the cofactor of an equation.
type multiple struct {
	monomial
	equation int
	image    linear.Vector
}

func newAnsatz(K *Conditions) *ansatz { return &ansatz{Conditions: K, indices: map[uint64]int{}} }

// unit is the empty product.
func (A *ansatz) unit() product {
	return product{expansion: expansion{[]monomial{A.one()}, []*big.Int{big.NewInt(1)}}}
}

// image returns the coefficients of f times the monomial with some key.
func (A *ansatz) image(key uint64, f expansion) linear.Vector {
	entries := make([]linear.Entry, len(f.monomials))
	for k, m := range f.monomials {
		index, seen := A.indices[key+m.key]
		if !seen {
			index = len(A.indices)
			A.indices[key+m.key] = index
		}
		entries[k] = linear.Entry{Index: index, Value: f.coefficients[k]}
	}
	return linear.Sum(entries)
}

// spend accounts for more coefficients, before they are made.
func (A *ansatz) spend(ctx context.Context, coefficients int) error {
	if A.coefficients += coefficients; A.coefficients > budget.MostCoefficients {
		return errUnfit
	}
	return budget.Spend(ctx, coefficients/4)
}

// addMultiples lets the cofactor of each equation have those of the monomials that are admitted.
func (A *ansatz) addMultiples(ctx context.Context, monomials []monomial, admit func(m monomial, f expansion) bool) error {
	coefficients := 0
	for _, i := range A.equations {
		for _, m := range monomials {
			if f := A.f[i]; m.parity == f.monomials[0].parity && admit(m, f) {
				A.multiples, coefficients = append(A.multiples, multiple{monomial: m, equation: i}), coefficients+len(f.monomials)
			}
		}
		if coefficients > budget.MostCoefficients {
			return errUnfit
		}
	}
	if err := A.spend(ctx, coefficients); err != nil {
		return err
	}
	for k, m := range A.multiples {
		A.multiples[k].image = A.image(m.key, A.f[m.equation])
	}
	return nil
}

// addSquares adds p times a sum of squares in some monomials, of which two meet if their product is admitted.
func (A *ansatz) addSquares(ctx context.Context, p product, monomials []monomial, admit func(key uint64) bool) error {
	first, before := len(A.rows), len(A.entries)
	for i, a := range monomials {
		A.rows = append(A.rows, row{a, p.factors})
		for j, b := range monomials[:i+1] {
			if i == j || a.parity == b.parity && admit(a.key+b.key) {
				A.entries = append(A.entries, semidefinite.Unknown{Row: first + j, Column: first + i})
			}
		}
		if len(A.entries) > budget.MostCoefficients {
			return errUnfit
		}
	}
	if err := A.spend(ctx, (len(A.entries)-before)*len(p.monomials)); err != nil {
		return err
	}
	for k, u := range A.entries[before:] {
		A.entries[before+k].Image = A.image(A.rows[u.Row].key+A.rows[u.Column].key, p.expansion)
	}
	return nil
}

// solve returns the consequence of a solution that tells something new, or nil.
func (A *ansatz) solve(ctx context.Context) (found *Consequence, err error) {
	slices.SortStableFunc(A.entries, func(u, v semidefinite.Unknown) int { return len(u.Image) - len(v.Image) })
	unknowns := slices.Clone(A.entries)
	for _, m := range A.multiples {
		unknowns = append(unknowns, semidefinite.Free(m.image))
	}
	err = semidefinite.Find(ctx, unknowns, func(s semidefinite.Solution) (bool, error) {
		c, err := A.identity(s).Consequence(ctx, A.clause)
		if err != nil {
			return false, err
		}
		news, err := A.isNews(ctx, c)
		if news {
			found = c
		}
		return news, err
	})
	return found, err
}

func (A *ansatz) identity(s semidefinite.Solution) (I Identity) {
	n := len(A.keys)
	for _, square := range s.Squares {
		q := polynomial(n, square.Form, func(i int) []int32 { return A.rows[i].exponents })
		I.Terms = append(I.Terms, Term{square.Weight, q, A.rows[square.Form[0].Index].factors})
	}
	cofactors := make([][]flint.Term, len(A.f))
	for _, e := range s.Values.Slice(len(A.entries), len(A.entries)+len(A.multiples)) {
		m := A.multiples[e.Index]
		cofactors[m.equation] = append(cofactors[m.equation], flint.Term{Coefficient: e.Value, Exponents: m.exponents})
	}
	for _, terms := range cofactors {
		I.Cofactors = append(I.Cofactors, flint.NewPoly(n, terms))
	}
	return I
}

// isNews reports whether a consequence does more than list combinations of the multiples of the equations.
func (A *ansatz) isNews(ctx context.Context, c *Consequence) (bool, error) {
	if c.Empty || len(c.Tight) > 0 || len(c.Equations) == 0 {
		return c.Empty || len(c.Tight) > 0, nil
	}
	var known []linear.Vector
	for _, m := range A.multiples {
		known = append(known, m.image)
	}
	for _, f := range A.f {
		known = append(known, A.image(0, f))
	}
	span, err := linear.Span(ctx, known)
	if err != nil {
		return false, err
	}
	for _, f := range c.Equations {
		if news, err := span.Add(ctx, A.image(0, A.expand(f.Terms()))); news || err != nil {
			return news, err
		}
	}
	return false, nil
}
