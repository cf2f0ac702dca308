package solve

import (
	"encoding/binary"

	"realdim/flint"
)

type want uint8

const (
	wantDimension want = iota // the dimension, and the length of a finite quotient
	wantValues                // the values of Form on finitely many zeros
	wantPoints                // those, and the zeros as functions of them
	wantBasis                 // the reduced basis, up to Degree
	wantEquations             // the polynomials up to Degree that vanish on a set
	wantUnit                  // the dimension, by a replay once a prime has found no zero
)

// A question has an answer over Q whose reduction, at all but finitely many primes, is its image there.
type question struct {
	Want   want
	Ideal  Ideal
	Form   *flint.Poly
	Degree int
	// Project is the number of leading variables that wantBasis eliminates.
	Project int
	// The set of wantEquations: the Samples if there are any, else the components of Ideal of this Dimension.
	Samples   []Parametrization
	Dimension int

	// graph is Ideal with the value of Form as its last variable, or with room for that of a sample. The worker sets it.
	graph Ideal
}

// An image is the answer to a question modulo a prime.
type image struct {
	Prime uint32
	// Shape is the same at all lucky primes. It is 0 at a prime that is known to be unlucky.
	Shape uint64
	// Work is a measure of the cost that does not depend on the clock.
	Work      int
	Dimension int
	Points    int
	// Sound means that Form separates the points, or that the Samples were enough. Only a ballot finds that out.
	Sound bool
	// Rows holds the vectors to lift, and Supports their monomials where they are polynomials in x.
	Rows     [][]byte
	Supports [][]int32
}

func (q question) answer(c *chain, ballot bool) (image, error) {
	switch q.Want {
	case wantDimension, wantUnit:
		return q.dimension(c)
	case wantBasis:
		return q.basis(c)
	case wantEquations:
		return q.equations(c)
	default:
		return q.points(c, ballot)
	}
}

func pack(residues []uint32) []byte {
	row := make([]byte, 0, 4*len(residues))
	for _, r := range residues {
		row = binary.LittleEndian.AppendUint32(row, r)
	}
	return row
}

func residue(row []byte, i int) uint32 { return binary.LittleEndian.Uint32(row[4*i:]) }
