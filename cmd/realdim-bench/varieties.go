package main

import "fmt"

// An array is a matrix whose entries are texts.
type array [][]string

func newArray(rows, columns int, entry func(i, j int) string) array {
	A := make(array, rows)
	for i := range A {
		for j := range columns {
			A[i] = append(A[i], entry(i, j))
		}
	}
	return A
}

func (s *draft) array(name string, rows, columns int) array {
	return newArray(rows, columns, func(i, j int) string { return s.variable("%s%d_%d", name, i, j) })
}

func (s *draft) symmetric(name string, n int) array {
	return newArray(n, n, func(i, j int) string {
		if j < i {
			return fmt.Sprintf("%s%d_%d", name, j, i)
		}
		return s.variable("%s%d_%d", name, i, j)
	})
}

func (A array) transpose() array {
	return newArray(len(A[0]), len(A), func(i, j int) string { return A[j][i] })
}

func (A array) times(B array) array {
	return newArray(len(A), len(B[0]), func(i, j int) string {
		return sum(len(B), func(k int) string { return A[i][k] + "*" + B[k][j] })
	})
}

func scalar(n int, c string) array {
	return newArray(n, n, func(i, j int) string {
		if i == j {
			return c
		}
		return "0"
	})
}

// equate says that A and B agree on the k-th diagonal and above it.
func (s *draft) equate(A, B array, k int) {
	for i := range A {
		for j := i + k; j < len(A); j++ {
			s.equation("%s-%s", A[i][j], B[i][j])
		}
	}
}

func orthogonal(s *draft, n int) int {
	Q := s.array("q", n, n)
	s.equate(Q.transpose().times(Q), scalar(n, "1"), 0)
	return n * (n - 1) / 2
}

func projectors(s *draft, n int) int {
	P, rank := s.symmetric("p", n), n/2
	s.equate(P.times(P), P, 0)
	s.equation("%s-%d", sum(n, func(i int) string { return P[i][i] }), rank)
	return rank * (n - rank)
}

func rankTwo(s *draft, n int) int {
	A := s.array("a", n, n)
	var triples [][3]int
	for k := range n {
		for j := range k {
			for i := range j {
				triples = append(triples, [3]int{i, j, k})
			}
		}
	}
	for _, rows := range triples {
		for _, c := range triples {
			u, v, w := A[rows[0]], A[rows[1]], A[rows[2]]
			s.equation("%s", sum(3, func(k int) string {
				i, j := c[(k+1)%3], c[(k+2)%3]
				return fmt.Sprintf("%s*(%s*%s-%s*%s)", u[c[k]], v[i], w[j], v[j], w[i])
			}))
		}
	}
	return 4*n - 4
}

func commuting(s *draft, n int) int {
	A, B := s.symmetric("a", n), s.symmetric("b", n)
	s.equate(A.times(B), B.times(A), 1)
	return n*(n-1)/2 + 2*n
}

func nilpotent(s *draft, n int) int {
	S := s.symmetric("s", n)
	s.equate(S.times(S).times(S), scalar(n, "0"), 0)
	return 0
}

// tightFrames is n unit vectors of R³, as the columns of F, with F·Fᵀ = n/3.
func tightFrames(s *draft, n int) int {
	F := s.array("f", 3, n)
	for _, column := range F.transpose() {
		s.bar(column, fixed(0, 0, 0), 1)
	}
	s.equate(F.times(F.transpose()), scalar(3, fmt.Sprintf("%d/3", n)), 0)
	return 2*n - 5
}

// zeroLoss is |UW − A|² = 0 for a linear network with n inputs, n + 1 hidden units and n outputs. The diagonal of A
// dominates its rows.
func zeroLoss(s *draft, n int) int {
	UW := s.array("u", n, n+1).times(s.array("w", n+1, n))
	s.equation("%s", sum(n*n, func(k int) string {
		a := s.IntN(7) - 3
		if k/n == k%n {
			a += 4 * (n + 1)
		}
		return fmt.Sprintf("(%s-(%d))^2", UW[k/n][k%n], a)
	}))
	return 2*n*(n+1) - n*n
}
