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
	need(len(w.Equations) == k && len(w.Preconditioner) == k, "the equations, the unknowns and the preconditioner differ in number")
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
	type entry struct {
		column int
		value  interval
	}
	values, J := make([]interval, k), make([][]entry, k)
	for i, ref := range w.Equations {
		g := s.poly(ref)
		values[i] = s.enclose(g, centre)
		for j, v := range w.Unknowns {
			if derivative := s.derivative(g, v); len(derivative) > 0 {
				J[i] = append(J[i], entry{j, s.enclose(derivative, B)})
			}
		}
	}
	size := func(I interval) *big.Rat { return s.larger(I.low, I.high).value }
	for i, texts := range w.Preconditioner {
		need(len(texts) == k, "row %d of the preconditioner has %d entries for %d equations", i, len(texts), k)
		residual := point(new(big.Rat))
		row := slices.Repeat([]interval{residual}, k)
		row[i] = point(big.NewRat(-1, 1))
		for l, text := range texts {
			if a := s.rational(text); a.Sign() != 0 {
				residual = s.add(residual, s.scale(values[l], a))
				for _, e := range J[l] {
					row[e.column] = s.add(row[e.column], s.scale(e.value, a))
				}
			}
		}
		total := s.quotient(size(residual), r)
		for _, I := range row {
			total = s.plus(total, size(I))
		}
		need(s.compare(total, big.NewRat(1, 1)) < 0, "Krawczyk's test fails in row %d", i)
	}
	return B
}

// scale returns a·I, for a closed and bounded I.
func (m *meter) scale(I interval, a *big.Rat) interval {
	if a.Sign() < 0 {
		I, a = I.negated(), new(big.Rat).Neg(a)
	}
	return interval{end{value: m.product(a, I.low.value)}, end{value: m.product(a, I.high.value)}}
}
