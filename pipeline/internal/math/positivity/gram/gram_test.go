package gram

import (
	"fmt"
	"math/big"
	"testing"

	"github.com/stretchr/testify/require"

	"realdim/flint"
	"realdim/pipeline/internal/math/numerics/approximate"
	"realdim/pipeline/internal/math/run/random"
)

func parse(text string) *flint.Poly { return flint.MustParse("x,y,z", text)[0] }

// discriminant is that of the eigenvalues of a symmetric matrix with random affine entries in n variables.
func discriminant(stream random.Stream, size, n int) *flint.Poly {
	A := make([][]*flint.Poly, size)
	for i := range A {
		A[i] = make([]*flint.Poly, size)
		for j, entry := range stream.Hyperplanes(i+1, n, 5) {
			A[i][j], A[j][i] = entry.Embed(0, 1), entry.Embed(0, 1)
		}
		A[i][i] = A[i][i].Sub(flint.Var(n+1, n))
	}
	return determinant(A).Discriminant(n).Select(approximate.Indices(n))
}

func determinant(A [][]*flint.Poly) *flint.Poly {
	if len(A) == 1 {
		return A[0][0]
	}
	sum := flint.Int(A[0][0].N(), 0)
	for i := range A {
		var minor [][]*flint.Poly
		for k, row := range A {
			if k != i {
				minor = append(minor, row[1:])
			}
		}
		sum = A[i][0].Mul(determinant(minor)).Sub(sum)
	}
	return sum
}

func TestFindsTheSquares(t *testing.T) {
	for text, count := range map[string]int{
		"(x^2+2)*(y^2+2)*(z^2+2)-3*(x+y+z)^2":     6,  // two rational zeros
		"(x^2-2)^2+(y^2-3)^2+(z^2+x*y-5)^2":       3,  // zeros of degree 8
		"(x^2+y^2+z^2-3)^2+(x*y-z+x)^2":           2,  // a curve
		"(x+y+1)^4+(x-z)^4+(y+2*z-3)^4+(x*y)^2+1": 10, // no zero
	} {
		q, err := Squares(t.Context(), random.For(1), parse(text))
		require.NoError(t, err)
		require.Len(t, q, count, text)
	}
}

func TestDiscriminantsOfSymmetricMatrices(t *testing.T) {
	for i, c := range []struct{ size, n, squares int }{{3, 3, 7}, {3, 5, 7}, {4, 2, 18}, {4, 3, 29}} {
		stream := random.For(1, i)
		q, err := Squares(t.Context(), stream, discriminant(stream, c.size, c.n))
		require.NoError(t, err)
		require.Len(t, q, c.squares, c)
	}
}

func TestClaimsNothingFalse(t *testing.T) {
	const nonNegative = "((x^2+2)*(y^2+2)*(z^2+2)-3*(x+y+z)^2)"
	for _, text := range []string{
		"x^4*y^2+x^2*y^4-3*x^2*y^2+1", // no sum of squares
		"x^3+y^2+1",
		"x^2+y^2-1",
		"-x^2-1",
		"10^40*" + nonNegative + "-1",
		"10^40*" + nonNegative + "+x-y",         // floats see the same zeros
		"10^40*" + nonNegative + "-(x-y)^2*x^2", // the same zeros, and a monomial too high
		"10^40*(x^2+y^2+z^2-3)^2-(x*y-z+x)^2",
	} {
		for seed := range uint64(3) {
			q, err := Squares(t.Context(), random.For(seed), parse(text))
			require.NoError(t, err)
			require.Nil(t, q, text)
		}
	}
}

func TestTheProofDoesNotTrustTheGuess(t *testing.T) {
	// x², y² and z² − 1
	guess := []block{{[][]int32{{2, 0, 0}, {0, 2, 0}, {0, 0, 2}, {0, 0, 0}}, flint.Matrix{flint.Unit(4, 0), flint.Unit(4, 1), flint.Unit(4, 2)}}}
	guess[0].Basis[2][3].SetInt64(-1)
	for text, want := range map[string]bool{
		"(x^2-y^2)^2+y^4+(z^2-1+x^2)^2":           true,
		"(x^2-y^2)^2+(z^2-1+x^2)^2":               false, // only semidefinite
		"10^30*((x^2-y^2)^2+(z^2-1+x^2)^2)-y^4":   false,
		"10^30*((x^2-y^2)^2+y^4+(z^2-1+x^2)^2)-1": false, // outside the span
	} {
		ok, err := isDefiniteIn(t.Context(), random.For(1), parse(text), guess)
		require.NoError(t, err)
		require.Equal(t, want, ok, text)
	}
}

// requireLifted checks that the space of some short rows is found from its equations, with fewer primes than its
// echelon form needs.
func requireLifted(t *testing.T, stream random.Stream, short flint.Matrix, bits int) {
	r, columns := len(short), len(short[0])
	equations := short.Kernel(columns)
	k := kernel{columns: columns, bits: bits + 8, mostBits: bits + 8}
	for !k.lifted {
		e := newEchelon(flint.Field(stream.Prime()), columns)
		for _, row := range equations {
			e.add(e.field.Reduce(row))
		}
		require.True(t, k.add(e.kernel()))
		more, err := k.lift(t.Context(), stream)
		require.NoError(t, err)
		require.GreaterOrEqual(t, more, 0)
	}
	require.Less(t, len(k.primes), r*bits/31)
	require.Equal(t, r, k.basis.Rank())
	require.Equal(t, r, append(short, k.basis...).Rank())
}

func TestShortVectorsNeedFewPrimes(t *testing.T) {
	const r, columns, bits = 12, 40, 50
	stream := random.For(1)
	var short flint.Matrix
	for range r {
		short = append(short, stream.Vector(columns, bits))
	}
	requireLifted(t, stream, short, bits)
}

func TestShortVectorsWhoseFreeEntriesAreAllEven(t *testing.T) {
	const r, columns, bits = 12, 40, 50
	stream := random.For(1)
	var short flint.Matrix
	for range r {
		row := stream.Vector(columns, bits-1)
		for _, a := range row[columns-r:] {
			a.Lsh(a, 1)
		}
		short = append(short, row)
	}
	requireLifted(t, stream, short, bits)
}

func TestRelationsAreFoundAndNotInvented(t *testing.T) {
	const point = fixedPoint(600)
	one := point.round(big.NewRat(1, 1))
	root := new(big.Int).Sqrt(new(big.Int).Lsh(big.NewInt(7), 2*uint(point)))
	require.Nil(t, point.relation([]*big.Int{one, root}))
	require.Contains(t, []string{"[-7 0 1]", "[7 0 -1]"}, fmt.Sprint(point.relation([]*big.Int{one, root, point.times(root, root)})))
}

// The discriminants are those of the paper's Table 1. Each iteration takes a new seed.
func BenchmarkSquares(b *testing.B) {
	for _, c := range []struct{ size, n int }{{3, 5}, {3, 7}, {4, 3}, {4, 4}} {
		b.Run(fmt.Sprintf("d_%d_%d", c.size, c.n), func(b *testing.B) {
			f := discriminant(random.For(1), c.size, c.n)
			for seed := uint64(0); b.Loop(); seed++ {
				q, err := Squares(b.Context(), random.For(seed), f)
				require.NoError(b, err)
				require.NotEmpty(b, q)
			}
		})
	}
}

// Each of these sets a routine of this package beside FLINT's, on a random input.

func BenchmarkEchelon(b *testing.B) {
	stream := random.For(1)
	field, rows := flint.Field(stream.Prime()), make([][]uint32, 400)
	for i := range rows {
		rows[i] = field.Reduce(stream.Vector(len(rows), 40))
	}
	b.Run("ours", func(b *testing.B) {
		for b.Loop() {
			e := newEchelon(field, len(rows))
			for _, row := range rows {
				e.add(row)
			}
		}
	})
	b.Run("FLINT", func(b *testing.B) {
		for b.Loop() {
			field.Echelon(rows)
		}
	})
}

func BenchmarkLattice(b *testing.B) {
	const r, probes, bits = 35, 17, 90
	stream, lattice := random.For(1), make(flint.Matrix, r+probes)
	for v := range lattice {
		if lattice[v] = flint.Unit(r+probes, v); v < r {
			copy(lattice[v][r:], stream.Vector(probes, bits))
		} else {
			lattice[v][v].Lsh(lattice[v][v], bits)
		}
	}
	b.Run("ours", func(b *testing.B) {
		for b.Loop() {
			shortest(lattice, r, bits)
		}
	})
	b.Run("FLINT", func(b *testing.B) {
		for b.Loop() {
			lattice.Shortened()
		}
	})
}
