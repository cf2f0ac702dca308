package projection

import (
	"context"
	"math/big"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/algebra/solve"
	"realdim/pipeline/internal/math/run/budget"
	"realdim/pipeline/internal/math/run/progress"
	"realdim/pipeline/internal/math/search"
	"realdim/pipeline/internal/math/sets/semialgebraic"
)

// A graph is an irreducible variety V around a set, which some of its equations define: each gives a variable as a
// quotient of polynomials in others, or puts two on the unit circle. So a rational map parametrizes V, and the image of
// V has the generic rank of its Jacobian. So has that of any real part of V that has V's dimension.
type graph struct {
	M semialgebraic.Set
	// The definitions come in the order in which they can be evaluated.
	definitions []definition
	parameters  int
	rank        int
	certain     bool // that the rank is no larger
}

// A definition is an equation that is linear in x, or else the circle in x and y.
type definition struct {
	equation int
	x, y     int
}

func (d definition) isCircle() bool { return d.x != d.y }

// graphOf finds a graph around M, and its rank on the first k variables.
func graphOf(ctx context.Context, s solve.Solver, M semialgebraic.Set, k int) (*graph, error) {
	g := &graph{M: M, definitions: definitionsOf(M)}
	g.parameters = M.N() - len(g.definitions)
	// A rank at one point can only be too small, and is so with a chance of about its degree over the prime.
	const points, mostTrials = 2, 6
	for trial, ranks := 0, 0; ranks < points && !g.certain; trial++ {
		if trial == mostTrials {
			// A denominator vanishes wherever the earlier definitions hold.
			return &graph{M: M, parameters: M.N(), rank: k, certain: true}, nil
		}
		stream := s.Random("a point of a graph", trial)
		p := flint.Field(stream.Prime())
		gradients, ok := g.jacobian(p, k, func() uint32 { return stream.Uint32N(uint32(p)) })
		if !ok {
			continue
		}
		// The free variables that are parameters count in full, and the others by what they add.
		rows := slices.DeleteFunc(gradients[:k], func(row []uint32) bool { return row == nil })
		rank, columns := k-len(rows), g.parameters-k+len(rows)
		if err := budget.Spend(ctx, 10+len(rows)*columns*min(len(rows), columns)/2000); err != nil {
			return nil, err
		}
		if len(rows) > 0 && columns > 0 {
			_, pivots := p.Echelon(rows)
			rank += len(pivots)
		}
		g.rank, ranks = max(g.rank, rank), ranks+1
		g.certain = g.rank == min(k, g.parameters)
	}
	return g, nil
}

// definitionsOf takes away one equation after another that is the last to have the variables that it defines.
func definitionsOf(M semialgebraic.Set) (definitions []definition) {
	users, left := make([][]int, M.N()), make([]int, M.N())
	supports, taken := make([][]int, len(M.Equations)), make([]bool, len(M.Equations))
	for i, f := range M.Equations {
		supports[i] = f.Support()
		for _, x := range supports[i] {
			users[x], left[x] = append(users[x], i), left[x]+1
		}
	}
	var todo []int
	for x := range left {
		todo = append(todo, x)
	}
	for ; len(todo) > 0; todo = todo[1:] {
		x := todo[0]
		if left[x] != 1 {
			continue
		}
		i := users[x][slices.IndexFunc(users[x], func(i int) bool { return !taken[i] })]
		f, support, d := M.Equations[i], supports[i], definition{i, x, x}
		if isCircle(f, support) && left[support[0]] == 1 && left[support[1]] == 1 {
			d.x, d.y = support[0], support[1]
		} else if f.DegreeIn(x) != 1 || !isNonzero(f.Coefficient(x, 1), f.Coefficient(x, 0), M) {
			continue
		}
		definitions, taken[i] = append(definitions, d), true
		for _, y := range support {
			if left[y]--; left[y] == 1 {
				todo = append(todo, y)
			}
		}
	}
	slices.Reverse(definitions)
	return definitions
}

func isCircle(f *flint.Poly, support []int) bool {
	return len(support) == 2 && f.Select(support).Equal(flint.SquaredDistance(flint.Zeros(2)).Sub(flint.Int(2, 1)))
}

// isNonzero reports that a does not vanish on M, where a·x + b does: each of its factors divides a strict inequality.
func isNonzero(a, b *flint.Poly, M semialgebraic.Set) bool {
	if a.Degree() == 0 || b.Degree() == 0 {
		return true
	}
	for _, c := range M.Inequalities {
		for common := c.G; c.Strict() && common.Degree() > 0; {
			if common = a.CommonFactor(common); common.Degree() > 0 {
				a, _ = a.Quo(common)
			}
		}
	}
	return a.Degree() == 0
}

// jacobian returns the gradient of each defined variable, by the parameters that are not among the first k variables,
// at a random point of the graph modulo p. It fails if a denominator vanishes there.
func (g *graph) jacobian(p flint.Field, k int, random func() uint32) (rows [][]uint32, ok bool) {
	n := g.M.N()
	values, defined, column := make([]uint32, n), make([]bool, n), map[int]int{}
	for _, d := range g.definitions {
		defined[d.y] = true
	}
	for x := range n {
		if !defined[x] {
			if values[x] = random(); x >= k {
				column[x] = len(column)
			}
		}
	}
	rows = make([][]uint32, n)
	add := func(a, b uint32) uint32 { return (a + b) % uint32(p) }
	inverse := func(a uint32) uint32 { return p.Inverse(big.NewInt(int64(a))) }
	for _, d := range g.definitions {
		f := g.M.Equations[d.equation]
		if d.isCircle() {
			t := values[d.x]
			scale := inverse(add(1, p.Times(t, t)))
			values[d.x], values[d.y] = p.Times(add(1, p.Neg(p.Times(t, t))), scale), p.Times(add(t, t), scale)
		} else {
			b, slopes := jet(p, f, values)
			values[d.y] = p.Neg(p.Times(b, inverse(slopes[d.y])))
		}
		_, slopes := jet(p, f, values)
		if slopes[d.y] == 0 {
			return nil, false
		}
		sum, scale := make([]uint64, len(column)), p.Neg(inverse(slopes[d.y]))
		for x, slope := range slopes {
			if j, isColumn := column[x]; isColumn {
				sum[j] = (sum[j] + uint64(p.Times(scale, slope))) % uint64(p)
			} else if len(rows[x]) > 0 {
				p.AddMultiple(sum, p.Times(scale, slope), rows[x])
			}
		}
		rows[d.y] = make([]uint32, len(column))
		for j := range sum {
			rows[d.y][j] = uint32(sum[j] % uint64(p))
		}
	}
	return rows, true
}

// jet returns the value of f and its partial derivatives at a point modulo p.
func jet(p flint.Field, f *flint.Poly, x []uint32) (value uint32, slopes map[int]uint32) {
	slopes = map[int]uint32{}
	for _, term := range f.SparseTerms() {
		c := p.Reduce([]*big.Int{term.Coefficient})[0]
		// without is the term, less one factor x_i.
		without := func(i int) uint32 {
			product := c
			for _, power := range term.Monomial {
				e := power.Exponent
				if power.Variable == i {
					e--
				}
				for base := x[power.Variable]; e > 0; e, base = e/2, p.Times(base, base) {
					if e%2 == 1 {
						product = p.Times(product, base)
					}
				}
			}
			return product
		}
		value = (value + without(-1)) % uint32(p)
		for _, power := range term.Monomial {
			i := power.Variable
			slopes[i] = (slopes[i] + p.Times(uint32(power.Exponent)%uint32(p), without(i))) % uint32(p)
		}
	}
	return value, slopes
}

func (g *graph) chance() progress.Chance {
	if g.certain {
		return 0
	}
	return progress.RandomPrimes
}

// bound gives the upper bound, and if the set is the whole graph the lower one too.
func (g *graph) bound(b *bounds, exact bool) {
	chance := g.chance()
	if exact && g.M.IsAlgebraic() && len(g.definitions) == len(g.M.Equations) {
		b.exactly(g.rank, progress.Say(chance, "the set is the image of a map in %d parameters, whose Jacobian has the generic rank %d", g.parameters, g.rank))
		return
	}
	b.atMost(g.rank, progress.Say(chance, "the set lies in the image of a map in %d parameters, whose Jacobian has the generic rank %d, so at most %[2]d", g.parameters, g.rank))
}

// fill gives the lower bound, if the other conditions hold on an open part of the graph.
func (g *graph) fill(ctx context.Context, b *bounds) error {
	if len(g.definitions) == 0 || len(g.definitions) < len(g.M.Equations) {
		return nil
	}
	// The definitions that no condition depends on can be left out.
	R, needed := g.M.WithEquations(nil), make([]bool, g.M.N())
	for _, x := range R.Support() {
		needed[x] = true
	}
	for _, d := range slices.Backward(g.definitions) {
		if f := g.M.Equations[d.equation]; needed[d.x] || needed[d.y] {
			R = R.Adjoin(f)
			for _, x := range f.Support() {
				needed[x] = true
			}
		}
	}
	R = R.Select(R.Support())
	full, chance := R.N()-len(R.Equations), progress.Chance(0)
	found, err := search.Between(ctx, b.Solver, R, search.Strategy, full-1, full, func(_, _ int, c progress.Chance) { chance = c })
	if err == nil && found.Tree.Lower >= full {
		b.atLeast(g.rank, progress.Say(chance, "the conditions hold for an open set of parameters, where the Jacobian has the generic rank %d, so at least %[1]d", g.rank))
	}
	return err
}
