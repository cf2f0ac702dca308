package budget

import "math"

// A Cost is the round of the search in which a rule gets its first turn. Turns double with each round, so a rule that
// starts k rounds after another gets 2^−k of its share.
type Cost int

// The costs.
const (
	// Rewriting takes time about linear in the input. Such a rule runs to its end, before any other.
	Rewriting Cost = math.MinInt32
	// Decisive is for a complete method that is the best one known on its sets. It has a head start.
	Decisive Cost = -3
	// Piece is for a piece of a step, whose turn must hold the first turns of several rules.
	Piece Cost = -3
	// Quick rules settle a typical small set within their first turn.
	Quick Cost = 0
	// Moderate rules often settle what the quick ones leave.
	Moderate Cost = 1
	// Costly rules take seconds when they succeed.
	Costly Cost = 3
	// LastResort is for the complete methods that are slow on almost anything.
	LastResort Cost = 5
)

const firstTurn = 20 * Millisecond

// Turn is what a player of this cost gets in a round, which is nothing before its first.
func (c Cost) Turn(round int) int64 {
	const mostDoublings = 32
	if c == Rewriting {
		return Unlimited
	}
	if round < int(c) {
		return 0
	}
	return firstTurn << min(round-int(c), mostDoublings)
}

// Insistence is the fuel on which a rule may insist.
const Insistence = 150 * Millisecond

// TurnSize is the number of variables and constraints for which the turns are meant. A larger set gets longer ones, so
// that a rule whose work is linear in the input still ends in its first.
const TurnSize = 100

// Visit is the work that the search counts for trying any rule.
const Visit = 50
