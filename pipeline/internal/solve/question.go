package solve

import (
	"encoding/binary"
	"errors"
	"slices"

	"realdim/flint"
	"realdim/msolveglue"
	"realdim/pipeline/internal/random"
	"realdim/pipeline/internal/task"
)

type want uint8

const (
	wantDimension want = iota // the dimension, and the length of a finite quotient
	wantValues                // the values of Form on finitely many zeros
	wantPoints                // those, and the zeros as functions of them
	wantBasis                 // the reduced basis, up to Degree
	wantEquations             // the polynomials up to Degree that vanish on a set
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

// A batch asks for images at several primes. A ballot is computed in full, with every check, and has no Shape.
// The other batches may replay a trace that gave Shape.
type batch struct {
	Question question
	Primes   []uint32
	Shape    uint64
}

var imagesTask = task.Define("images", func(b batch) ([]image, error) {
	var tracers []msolveglue.Tracer
	var learnt *uint64
	if b.Question.Want != wantDimension {
		tracers, learnt = tracersFor(b.Question)
	}
	images := make([]image, len(b.Primes))
	for i, p := range b.Primes {
		if b.Shape == 0 || learnt != nil && *learnt != b.Shape {
			forget(tracers)
		}
		c := chain{prime: p, tracers: tracers}
		im, err := b.Question.answer(&c, b.Shape == 0)
		if err == nil {
			digest := random.Digest(c.shape, im.Dimension, im.Points, im.Supports)
			im.Shape = binary.LittleEndian.Uint64(digest[:]) | 1
		} else if !errors.Is(err, errUnlucky) {
			return nil, err
		}
		im.Prime, im.Work = p, c.work
		if images[i] = im; learnt != nil {
			*learnt = im.Shape
		}
	}
	return images, nil
})

func (q question) answer(c *chain, ballot bool) (image, error) {
	switch q.Want {
	case wantDimension:
		return q.dimension(c)
	case wantBasis:
		return q.basis(c)
	case wantEquations:
		return q.equations(c)
	default:
		return q.points(c, ballot)
	}
}

// A worker keeps the traces of the last few questions.
type traces struct {
	question [32]byte
	tracers  []msolveglue.Tracer
	shape    uint64
}

var recent []*traces

func tracersFor(q question) ([]msolveglue.Tracer, *uint64) {
	const kept = 4
	t := &traces{question: random.Digest(q), tracers: make([]msolveglue.Tracer, len(q.Ideal.Steps))}
	if i := slices.IndexFunc(recent, func(r *traces) bool { return r.question == t.question }); i >= 0 {
		t = recent[i]
		recent = slices.Delete(recent, i, i+1)
	} else if len(recent) == kept {
		forget(recent[0].tracers)
		recent = slices.Delete(recent, 0, 1)
	}
	recent = append(recent, t)
	return t.tracers, &t.shape
}

func forget(tracers []msolveglue.Tracer) {
	for i := range tracers {
		tracers[i].Close()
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
