package sparse

import (
	"context"
	"math/big"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/search/rule"
	"realdim/pipeline/internal/math/sets/semialgebraic"
)

// mostCoupling bounds the equations that get a multiplier, and mostFlats the subspaces of multipliers that are told apart.
const mostCoupling, mostFlats = 24, 500

// Multipliers: let some equations be spheres in separate variables, such as the circles of angles. Let each of the
// others, f_1, …, f_m, be a sum of functions of one sphere each, and of multiples of the other variables. Where all s
// gradients are independent, S has dimension n − s. Elsewhere the point is critical for λ·f on the product, for some λ ≠ 0.
//
// That is a separate condition on each factor. It leaves finitely many points of a circle, or of a sphere on which f is
// linear, unless λ·f is constant there: unless λ lies in a subspace L_i. So over an intersection L of those, the critical
// points have at most the dimension of the projective space of L, plus those of the spheres whose L_i contain L.
var Multipliers = &rule.Rule{
	Name:      "multipliers",
	Statement: "for sums of functions of one circle or sphere each, at most n − s or the dimension of their combinations' critical points",
	Scope:     rule.Whole | rule.Germs, Hypothesis: rule.IsSystem,
	Apply: func(_ context.Context, p *rule.Pass) (*rule.Step, error) {
		spheres, F := spheresOf(p.S.N(), p.S.Equations)
		if len(F) == 0 || len(F) > mostCoupling {
			return nil, nil
		}
		factors, straight, ok := separated(p.S.N(), spheres, F)
		if !ok {
			return nil, nil
		}
		critical, ok := criticalDimension(factors, straight, len(F))
		if d := max(critical, p.S.N()-len(p.S.Equations)); ok && d < p.Ceiling() {
			return rule.Upper(d).Using(p.S.Equations...).Say(0,
				"the equations' gradients are independent, except at critical points on %d circles or spheres, which have dimension at most %d, so at most %d",
				len(spheres), critical, d), nil
		}
		return nil, nil
	},
}

// HasManySpheres is the condition under which Multipliers is likely to beat a Gröbner basis.
func HasManySpheres(S semialgebraic.Set) bool {
	const many = 8
	spheres, _ := spheresOf(S.N(), S.Equations)
	return len(spheres) >= many
}

// spheresOf splits the equations. A sphere is ∑ a_i·x_i² = c, where all the a_i and c are positive.
func spheresOf(n int, equations []*flint.Poly) (spheres, others []*flint.Poly) {
	taken := make([]bool, n)
	for _, g := range equations {
		sign := -g.ConstantTerm().Sign()
		if sign == 0 || g.Degree() != 2 || slices.ContainsFunc(g.SparseTerms(), func(t flint.SparseTerm) bool {
			x := t.Monomial
			return len(x) > 0 && (x[0].Exponent != 2 || t.Coefficient.Sign() != sign || taken[x[0].Variable])
		}) {
			others = append(others, g)
			continue
		}
		for _, i := range g.Support() {
			taken[i] = true
		}
		spheres = append(spheres, g)
	}
	return spheres, others
}

// A factor is a sphere, on which λ·f is constant exactly if λ is orthogonal to the rows.
type factor struct {
	dimension int
	rows      flint.Matrix
}

// separated returns the factors, and a row for each other variable. It reports whether F has the form for that.
func separated(n int, spheres, F []*flint.Poly) (factors []factor, straight flint.Matrix, ok bool) {
	sphereOf, parts := slices.Repeat([]int{-1}, n), make([][][]flint.SparseTerm, len(spheres))
	for k, g := range spheres {
		for _, i := range g.Support() {
			sphereOf[i] = k
		}
		parts[k] = make([][]flint.SparseTerm, len(F))
	}
	lines := make([][]*big.Int, n)
	for j, f := range F {
		for _, t := range f.SparseTerms() {
			x := t.Monomial
			if len(x) == 0 {
				continue
			}
			i := x[0].Variable
			switch k := sphereOf[i]; {
			case slices.ContainsFunc(x, func(p flint.VarPower) bool { return sphereOf[p.Variable] != k }), k < 0 && x.Degree() > 1:
				return nil, nil, false
			case k >= 0:
				parts[k][j] = append(parts[k][j], t)
			case lines[i] == nil:
				lines[i] = flint.Zeros(len(F))
				fallthrough
			default:
				lines[i][j] = t.Coefficient
			}
		}
	}
	for i, row := range lines {
		if sphereOf[i] < 0 && row == nil {
			row = flint.Zeros(len(F))
		}
		if row != nil {
			straight = append(straight, row)
		}
	}
	for k, g := range spheres {
		support := g.Support()
		// The relations between the parts, the multiples of g and 1 are the λ for which λ·f is constant.
		var all []*flint.Poly
		degree := 0
		for _, terms := range parts[k] {
			all = append(all, flint.NewSparse(n, terms).Select(support))
			degree = max(degree, all[len(all)-1].Degree())
		}
		if degree > 1 && len(support) > 2 || degree > mostCoupling {
			return nil, nil, false
		}
		factors = append(factors, factor{len(support) - 1, nonConstant(all, g.Select(support), degree)})
	}
	return factors, straight, true
}

// nonConstant returns rows whose kernel is the λ for which λ·f is constant modulo g. No f has more than the degree.
func nonConstant(f []*flint.Poly, g *flint.Poly, degree int) flint.Matrix {
	m, all := len(f), append(slices.Clone(f), flint.Int(g.N(), 1))
	x := flint.Vars(g.N())
	for i := 0; i <= degree-2; i++ {
		for j := 0; i+j <= degree-2 && (j == 0 || g.N() > 1); j++ {
			all = append(all, g.Mul(x[0].ToThe(i)).Mul(x[g.N()-1].ToThe(j)))
		}
	}
	var constant flint.Matrix
	for _, relation := range flint.Relations(all).Kernel(len(all)) {
		constant = append(constant, relation[:m])
	}
	return constant.Kernel(m)
}

// criticalDimension bounds that of the critical points, for m multipliers. The other variables are free at those, and
// keep λ orthogonal to their rows. It visits each subspace L as the span of the rows that it is orthogonal to.
func criticalDimension(factors []factor, straight flint.Matrix, m int) (dimension int, ok bool) {
	var kinds []factor
	place := map[string]int{}
	for _, f := range factors {
		f.rows, _ = f.rows.Echelon()
		key := keyOf(f.rows)
		if _, known := place[key]; !known {
			place[key], kinds = len(kinds), append(kinds, factor{rows: f.rows})
		}
		kinds[place[key]].dimension += f.dimension
	}
	first, _ := straight.Echelon()
	dimension, seen := -1, map[string]bool{}
	for flats := []flint.Matrix{first}; len(flats) > 0; flats = flats[1:] {
		rows := flats[0]
		if len(rows) == m {
			continue
		}
		d := m - len(rows) - 1 + len(straight)
		for _, f := range kinds {
			if more, _ := slices.Concat(rows, f.rows).Echelon(); len(more) == len(rows) {
				d += f.dimension
			} else if key := keyOf(more); !seen[key] {
				seen[key], flats = true, append(flats, more)
			}
		}
		if dimension = max(dimension, d); len(seen) > mostFlats {
			return 0, false
		}
	}
	return dimension, true
}

// keyOf identifies the span of an echelon form.
func keyOf(rows flint.Matrix) (key string) {
	for _, row := range rows {
		key += flint.Linear(row).Normal().String() + ";"
	}
	return key
}
