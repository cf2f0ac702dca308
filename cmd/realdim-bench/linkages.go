package main

import (
	"fmt"
	"slices"
)

// A joint is its coordinates, as variables or numbers.
type joint []string

func fixed(coordinates ...int) (J joint) {
	for _, c := range coordinates {
		J = append(J, fmt.Sprintf("(%d)", c))
	}
	return J
}

func (s *draft) joint(d, index int) (J joint) {
	for _, axis := range "xyz"[:d] {
		J = append(J, s.variable("%c%d", axis, index))
	}
	return J
}

func (s *draft) bar(A, B joint, squaredLength int) {
	s.equation("%s-%d", sum(len(A), func(i int) string { return "(" + A[i] + "-" + B[i] + ")^2" }), squaredLength)
}

// lengths draws the lengths of n bars. Any three together are longer than a fourth.
func (s *draft) lengths(n int) (lengths []int, total int) {
	for range n {
		lengths = append(lengths, 5+s.IntN(5))
		total += lengths[len(lengths)-1]
	}
	return lengths, total
}

// chain joins the origin of R^d to a point of the first axis.
func (s *draft) chain(d int, lengths []int, end int) {
	last := fixed(0, 0, 0)[:d]
	for k, length := range lengths {
		next := fixed(end, 0, 0)[:d]
		if k+1 < len(lengths) {
			next = s.joint(d, k+1)
		}
		s.bar(last, next, length*length)
		last = next
	}
}

// polygon is a closed chain of n bars in R^d.
func polygon(d int) func(*draft, int) int {
	return func(s *draft, n int) int {
		lengths, perimeter := s.lengths(n)
		s.chain(d, lengths[1:], lengths[0]+1-perimeter%2)
		return d*(n-2) - (n - 1)
	}
}

// tautChain has n bars in space, which just reach.
func tautChain(s *draft, n int) int {
	lengths, total := s.lengths(n)
	s.chain(3, lengths, total)
	return 0
}

// dyads is a planar linkage of n joints, two of them fixed. Each other joint hangs on two earlier ones, except that one
// in eight hangs on one. If posed, only the part near the drawn pose counts, which is given with small errors.
func dyads(posed bool) func(*draft, int) int {
	return func(s *draft, n int) (dimension int) {
		joints, places := []joint{fixed(0, 0), fixed(17, 0)}, [][2]int{{0, 0}, {17, 0}}
		for j := 2; j < n; {
			p, a, b := [2]int{s.IntN(201) - 100, s.IntN(201) - 100}, s.IntN(j), s.IntN(j)
			u, v := [2]int{p[0] - places[a][0], p[1] - places[a][1]}, [2]int{p[0] - places[b][0], p[1] - places[b][1]}
			uu, vv := u[0]*u[0]+u[1]*u[1], v[0]*v[0]+v[1]*v[1]
			if uu == vv || u[0]*v[1] == u[1]*v[0] || slices.Contains(places, p) {
				continue
			}
			joints, places = append(joints, s.joint(2, j)), append(places, p)
			if s.bar(joints[j], joints[a], uu); j == 2 || j%8 == 4 {
				dimension++
			} else {
				s.bar(joints[j], joints[b], vv)
			}
			j++
		}
		for _, p := range places[2:] {
			if posed {
				s.pose = append(s.pose, float64(p[0])+1e-5*s.Float64(), float64(p[1])+1e-5*s.Float64())
			}
		}
		return dimension
	}
}

// kuramoto is the equilibria of n identical oscillators that are all coupled, with one phase fixed.
func kuramoto(s *draft, n int) int {
	var sines, cosines []string
	for k := 1; k < n; k++ {
		sines, cosines = append(sines, s.variable("s%d", k)), append(cosines, s.variable("c%d", k))
	}
	S, C := sum(n-1, func(k int) string { return sines[k] }), sum(n-1, func(k int) string { return cosines[k] })
	for k := range sines {
		s.equation("%s*(1+%s)-%s*%s", sines[k], C, cosines[k], S)
		s.equation("%s^2+%s^2-1", sines[k], cosines[k])
	}
	return n - 3
}

// sphere lies in R^n, with a random centre.
func sphere(s *draft, n int) int {
	var x, centre joint
	for i := range n {
		x, centre = append(x, s.variable("x%d", i+1)), append(centre, fixed(s.IntN(19)-9)...)
	}
	s.bar(x, centre, 7)
	return n - 1
}
