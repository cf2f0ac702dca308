package budget

import (
	"math"
	"time"
)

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

// firstTurn is some milliseconds of work. Its clock is far longer, so that it seldom decides the route of a small run.
var firstTurn = Turn{Work: 20_000, Time: 120 * time.Millisecond}

// Turn is what a rule of this cost gets in a round, which is nothing before its first.
func (c Cost) Turn(round int) Turn {
	const mostDoublings = 24
	if c == Rewriting {
		return Unlimited
	}
	if round < int(c) {
		return Turn{}
	}
	doublings := min(round-int(c), mostDoublings)
	return Turn{firstTurn.Work << doublings, firstTurn.Time << doublings}
}

// Insistence is how long a rule may insist on its turn.
const Insistence = 600 * time.Millisecond

// TurnSize is the number of variables and constraints for which the turns are meant. A larger set gets longer ones, so
// that a rule whose work is linear in the input still ends in its first.
const TurnSize = 100

// Visit is the work that the search counts for trying any rule.
const Visit = 50
