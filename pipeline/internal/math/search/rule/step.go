package rule

import (
	"realdim/flint"
	"realdim/pipeline/internal/math/run/progress"
	"realdim/pipeline/internal/math/sets/semialgebraic"
	"realdim/pipeline/internal/math/sets/witness"
)

// A Claim is the form of what a step says about dim S. Below, d is the step's Dimension, and m the largest dimension of
// a piece times its R^Free.
type Claim uint8

// The claims.
const (
	AtLeast  Claim = iota + 1 // dim S ≥ d
	AtMost                    // dim S ≤ d
	Exactly                   // dim S = d
	Union                     // m ≤ dim S ≤ max(m, d); the pieces of the rule's earlier unions count too
	Subsets                   // m ≤ dim S
	Cover                     // dim S ≤ max(m, d)
	Product                   // S is the product of the pieces
	Provided                  // dim S ≤ d, if each piece has dimension at most its Most
)

// A Step is a claim, with the reason for it.
type Step struct {
	Claim     Claim
	Dimension int
	// Point is a point of S, for a lower bound that is not negative. A germ needs none.
	Point  witness.Point
	Pieces []Piece
	// Simpler means that the pieces are easier than S, so that no other rule need run on S meanwhile.
	Simpler bool
	// Proof is the reason in words, with the chance that it rests on. Evidence is the same as exact data, in a type of
	// the rule's own.
	Proof    progress.Proof
	Evidence any
}

// A Piece is a set whose dimension a step refers to.
type Piece struct {
	Set semialgebraic.Set
	// Name is the subject of "… has dimension 2". The only piece of a step may go without.
	Name string
	// Free is added to the dimension, unless the piece is empty.
	Free int
	// Lift takes a point of the piece to one of S. It is nil for a subset.
	Lift func(witness.Point) witness.Point
	// Variables are those of S that a factor of a Product has.
	Variables []int
	// Most is the bound that Provided asks for.
	Most int
}

// Lower claims that dim S ≥ d.
func Lower(d int, point witness.Point) *Step {
	return &Step{Claim: AtLeast, Dimension: d, Point: point}
}

// Upper claims that dim S ≤ d.
func Upper(d int) *Step { return &Step{Claim: AtMost, Dimension: d} }

// Empty claims that S is empty.
func Empty() *Step { return Upper(-1) }

// Settle claims that dim S = d.
func Settle(d int, point witness.Point) *Step {
	return &Step{Claim: Exactly, Dimension: d, Point: point}
}

// Split claims that S is the union of simpler pieces.
func Split(pieces ...Piece) *Step {
	return &Step{Claim: Union, Dimension: -1, Pieces: pieces, Simpler: true}
}

// Same claims that T is a simpler description of S.
func Same(T semialgebraic.Set) *Step { return Split(Piece{Set: T}) }

// Transport claims that S is homeomorphic to T × R^free, where φ takes T into S.
func Transport(T semialgebraic.Set, φ flint.Map, free int) *Step {
	step := Split(Piece{Set: T, Free: free, Lift: func(w witness.Point) witness.Point { return w.Mapped(φ) }})
	step.Evidence = φ
	return step
}

// Tentative says that the pieces may be harder than S, so that they take turns with the other rules.
func (s *Step) Tentative() *Step {
	s.Simpler = false
	return s
}

// Say adds a line to the proof.
func (s *Step) Say(chance progress.Chance, format string, args ...any) *Step {
	return s.Argue(progress.Say(chance, format, args...))
}

// Argue adds lines to the proof.
func (s *Step) Argue(proof progress.Proof) *Step {
	s.Proof = s.Proof.Then(proof)
	return s
}

// With sets the evidence.
func (s *Step) With(evidence any) *Step {
	s.Evidence = evidence
	return s
}

// Lucky is the chance of a step that rests on random primes and on generic choices.
const Lucky = progress.RandomPrimes | progress.GenericChoices
