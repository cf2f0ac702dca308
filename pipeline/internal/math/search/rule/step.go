package rule

import (
	"slices"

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

// A Map is the kind of the map that takes each piece of a step, times its R^Free, to S.
type Map uint8

// The kinds of map. The last two go into S. For a Union, their images are all of S but a part whose dimension is at most
// the step's Dimension.
const (
	Covering    Map = iota // the pieces tell only what the claim says of the dimension
	FiniteToOne            // a point of S comes from finitely many points of a piece
	OneToOne               // a point of S comes from at most one point of each piece, or of a Product of them all
)

// A Step is a claim, with the reason for it.
type Step struct {
	Claim     Claim
	Dimension int
	// Point is a point of S, for a lower bound that is not negative. A germ needs none.
	Point  witness.Point
	Pieces []Piece
	// Map is the kind of map from the pieces. Disjoint means that no point of S comes from two of them.
	Map      Map
	Disjoint bool
	// Used has the polynomials of the constraints that the upper bound rests on, beside those that the pieces inherit.
	// It is nil for all of them. Needs reads it.
	Used []*flint.Poly
	// Simpler means that the pieces are easier than S, so that no other rule need run on S meanwhile.
	Simpler bool
	// Proof is the reason in words, with the chance that it rests on.
	Proof progress.Proof
	// Evidence writes the certificate steps for the upper bound. A step without any is trusted: a certificate must
	// find another way to its bound, or assert it. The evidence for a lower bound is the Point.
	Evidence Evidence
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
	// Chart is Lift as a polynomial map, if it is one. It gives the free variables the value 0.
	Chart *flint.Map
	// Variables has, for each variable of the piece, the one of S that has the same value, or −1. It is nil for a piece
	// in the space of S with no Lift. Alone reads it.
	Variables []int
	// Most is the bound that Provided asks for.
	Most int
}

// Alone returns, for each variable of the piece, the variable of S that the map leaves alone, or −1.
func (p Piece) Alone() []int {
	if p.Variables != nil {
		return p.Variables
	}
	variables := make([]int, p.Set.N())
	for j := range variables {
		if variables[j] = j; p.Lift != nil {
			variables[j] = -1
		}
	}
	return variables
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

// Split claims that S is the union of simpler pieces, each of which maps one to one into it.
func Split(pieces ...Piece) *Step {
	return &Step{Claim: Union, Dimension: -1, Pieces: pieces, Simpler: true, Map: OneToOne, Disjoint: len(pieces) < 2}
}

// Same claims that T is a simpler description of S.
func Same(T semialgebraic.Set) *Step { return Split(Piece{Set: T}) }

// Transport claims that S is homeomorphic to T × R^free, where φ takes T into S.
func Transport(T semialgebraic.Set, φ flint.Map, free int) *Step {
	piece := Piece{Set: T, Free: free, Chart: &φ, Variables: slices.Repeat([]int{-1}, T.N())}
	piece.Lift = func(w witness.Point) witness.Point { return w.Mapped(φ) }
	for i, x := range φ.Images {
		if x.Len() == 1 && x.Degree() == 1 && x.LeadingCoefficient().Cmp(φ.Denominator) == 0 {
			// An equation is solved for its first variable, so of two that it makes equal the last one stays.
			piece.Variables[x.Support()[0]] = i
		}
	}
	return Split(piece).By(Rewritten{})
}

// Using names the constraints that the step rests on.
func (s *Step) Using(constraints ...*flint.Poly) *Step {
	s.Used = append([]*flint.Poly{}, constraints...)
	return s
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

// By sets the evidence.
func (s *Step) By(evidence Evidence) *Step {
	s.Evidence = evidence
	return s
}

// Lucky is the chance of a step that rests on random primes and on generic choices.
const Lucky = progress.RandomPrimes | progress.GenericChoices
