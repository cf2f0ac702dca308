package certificate

import (
	"math/big"
	"slices"
)

// manifold returns a lower bound on the dimension of the set of a clause in the space of s.
//
// Near a zero p of k equations at which their Jacobian in k unknowns is invertible, their zeros are a graph M over an
// open set of the other d variables. A polynomial with no zero on a box around p keeps its sign on M, if M is small.
// The map sends M into the set, and is injective there since the free variables can be read from its values.
func (s *state) manifold(w *Manifold, C Clause) (d int) {
	M := s.space(len(w.Centre))
	B := M.regularZero(w)
	for _, r := range w.Equations {
		M.learn(r, Zero)
	}
	for _, r := range w.Units {
		signs := s.enclose(M.poly(r), B).signs()
		need(signs&Zero == 0, "polynomial %d may vanish on the box", r)
		M.learn(r, signs)
	}
	for _, I := range w.Identities {
		M.identity(I)
	}
	if w.Syzygies != nil {
		M.syzygies(w.Syzygies, B)
	}

	φ, image := M.substitution(w.Map, s.counted), s.space(s.n)
	for _, p := range w.Pullbacks {
		image.learn(p.Of, s.pullback(p, φ, M).Times(M.signs(p.Is)))
	}
	need(image.implies(C), "the system is not shown to hold on the manifold")

	unknowns := slices.Sorted(slices.Values(w.Unknowns))
	free := slices.DeleteFunc(slices.Clone(M.counted), func(v int) bool { return has(unknowns, v) })
	need(len(w.Coordinates) == len(free), "there are %d coordinates for %d free variables", len(w.Coordinates), len(free))
	for i, r := range w.Coordinates {
		f := s.poly(r)
		need(s.ratio(s.pull(f, φ, s.degree(f)), variable(free[i])) != 0, "polynomial %d does not pull back to x%d", r, free[i])
	}
	return len(free)
}

// regularZero returns a box that holds a zero of the equations G at which their Jacobian J in the unknowns is
// invertible (Krawczyk, 1969). With c the centre, r the radius and A the preconditioner, it checks each row of
//
//	|A·G(c)| + r·|I − A·J(box)|·(1, …, 1) < r.
//
// Then y ↦ y − A·G(y) is a contraction of the box, and A·J is invertible all over it.
func (s *state) regularZero(w *Manifold) box {
	k, r := len(w.Unknowns), s.rational(w.Radius)
	need(r.Sign() > 0, "the radius is not positive")
	need(len(w.Equations) == k, "the equations and the unknowns differ in number")
	centre, B, column := box{}, box{}, map[int]int{}
	for v, text := range w.Centre {
		centre[v] = point(s.rational(text))
		B[v] = centre[v]
	}
	for j, v := range w.Unknowns {
		_, repeated := column[v]
		need(0 <= v && v < s.n && !repeated, "unknown %d is not a variable of its own", j)
		B[v], column[v] = s.add(B[v], interval{end{value: r}, end{value: r}}), j
	}
	J := make([][]entry, k)
	for i, ref := range w.Equations {
		g := s.poly(ref)
		J[i] = []entry{{k, s.multiply(s.enclose(g, centre), point(new(big.Rat).Inv(r)))}}
		for _, v := range s.variables(g) {
			if j, unknown := column[v]; unknown {
				J[i] = append(J[i], entry{j, s.enclose(s.derivative(g, v), B)})
			}
		}
	}
	need(s.contracts(w.Preconditioner, J), "Krawczyk's test fails")
	return B
}

// syzygies: if C·f = 0 on the manifold, and the matrix C is invertible all over the box, then f = 0 there.
func (s *state) syzygies(w *Syzygies, B box) {
	column := map[Ref]int{}
	for j, r := range w.Polynomials {
		column[r] = j
	}
	need(len(w.Identities) == len(w.Polynomials), "the syzygies and their polynomials differ in number")
	C := make([][]entry, len(w.Identities))
	for i, I := range w.Identities {
		s.expand(I)
		for _, t := range I {
			need(len(t.Factors) > 0, "a product in a syzygy has no factor")
			last := len(t.Factors) - 1
			j, unknown := column[t.Factors[last]]
			if !unknown {
				s.having(t.Factors[last], Zero)
				continue
			}
			value := point(s.rational(t.Weight))
			for _, r := range t.Factors[:last] {
				value = s.multiply(value, s.enclose(s.poly(r), B))
			}
			C[i] = append(C[i], entry{j, value})
		}
	}
	need(s.contracts(w.Preconditioner, C), "the matrix of the syzygies is not shown to be invertible")
	for _, r := range w.Polynomials {
		s.learn(r, Zero)
	}
}

// An entry of a sparse row is closed and bounded. Those of one column add up.
type entry struct {
	column int
	value  interval
}

// contracts reports whether the absolute values in each row of A·J − I add up to less than 1, where J has k rows and
// up to k + 1 columns. It works in integers, over common denominators.
func (m *meter) contracts(A [][]string, J [][]entry) bool {
	k := len(J)
	need(len(A) == k && !slices.ContainsFunc(A, func(row []string) bool { return len(row) != k }), "the preconditioner is not %d by %[1]d", k)
	var rationals []*big.Rat
	for _, e := range slices.Concat(J...) {
		rationals = append(rationals, e.value.low.value, e.value.high.value)
	}
	ends, denominator := m.numerators(rationals)
	for i, texts := range A {
		rationals = nil
		for _, text := range texts {
			rationals = append(rationals, m.rational(text))
		}
		row, scale := m.numerators(rationals)
		// sums has the two ends of each entry of the product, as an interval keeps them.
		unit, sums, next := m.times(scale, denominator), make([][2]big.Int, k+1), ends
		sums[i][0].Set(unit)
		sums[i][1].Neg(unit)
		for l, a := range row {
			size, flip := new(big.Int).Abs(a), max(-a.Sign(), 0)
			for _, e := range J[l] {
				for side := range 2 {
					sums[e.column][side].Add(&sums[e.column][side], m.times(size, next[side^flip]))
				}
				next = next[2:]
			}
		}
		total := new(big.Int)
		for j := range sums {
			total.Add(total, slices.MaxFunc([]*big.Int{&sums[j][0], &sums[j][1]}, (*big.Int).Cmp))
		}
		if total.Cmp(unit) >= 0 {
			return false
		}
	}
	return true
}

// numerators writes some rationals over their least common denominator.
func (m *meter) numerators(list []*big.Rat) (tops []*big.Int, bottom *big.Int) {
	// over returns a/b, and whether it is exact.
	over := func(a, b *big.Int) (*big.Int, bool) {
		m.spend(2 * cost(a, b))
		q, rest := new(big.Int).QuoRem(a, b, new(big.Int))
		return q, rest.Sign() == 0
	}
	bottom = one
	for _, x := range list {
		if _, exact := over(bottom, x.Denom()); !exact {
			bottom = m.times(bottom, m.product(x, new(big.Rat).SetInt(bottom)).Denom())
		}
	}
	size := 0
	for _, x := range list {
		q, _ := over(bottom, x.Denom())
		tops, size = append(tops, m.times(q, x.Num())), size+64+8*(words(q)+words(x.Num()))
		fits(size)
	}
	return tops, bottom
}
