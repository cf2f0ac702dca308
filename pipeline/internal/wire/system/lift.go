package system

import "math/big"

// A Lift relates a system to the set that its author wrote, which has the same dimension.
//
// The system's variables are, in this order: the author's that are not angles; a cosine and a sine for each circle, of
// which there is one for each angle that follows no others; and one variable for each definition.
type Lift struct {
	// Names are the author's variables. Angles has those that are angles, in the same order.
	Names  []string
	Angles []Angle
	// Definitions repeat the conditions that leave each defined variable y finitely many values, given those before it.
	// Each equation in y is A·y^k = B or has no other variable, and A does not vanish on the set.
	Definitions []Clause
	// Booleans are the defined variables that stand for truth values. Each occurs only as y − 1 = 0 and y = 0.
	Booleans []int `cbor:",omitempty"`
}

// An Angle says how to read one of the author's variables, a, from a point of the system.
type Angle struct {
	Name int // its index in Names
	// Unit·a is, up to whole turns, the sum of these multiples of the circles' angles.
	Unit      *big.Rat
	Multiples []Multiple
	// Unit·a is the value nearest to π·Centres[k], where k is the value of the variable Cell, or 0 if there is one centre.
	Centres []*big.Rat
	Cell    int
	// Ties has a rule for each centre. Seam holds where two values are equally near, if the one rule is Smaller or Larger.
	Ties []Tie
	Seam Clause
	// Spans has, for each centre, the values of Unit·a that its limits allow there.
	Spans []Span
	// Rough says that some ends of the spans are rounded outwards, since a limit is in radians.
	Rough bool `cbor:",omitempty"`
	// Moved, unless nil, says that all this describes the angle only up to a constant.
	Moved *Move `cbor:",omitempty"`
}

// A Move gives an angle as the value that is read for it, plus π·Turns + Radians. If it Follows, then it has no circle
// of its own, and the value that is read is the sum of its Shares.
type Move struct {
	Follows        bool
	Shares         []Share
	Turns, Radians *big.Rat
}

// A Share is a multiple of the value that is read for another of the Angles, before that is moved.
type Share struct {
	Angle int
	Times *big.Rat
}

// A Span is an interval, in units of π. An end is nil if there is no bound, so an angle with no limits has the zero span.
type Span struct {
	Low, High         *big.Rat
	LowOpen, HighOpen bool
}

// A Multiple is Times the angle of a circle.
type Multiple struct{ Circle, Times int }

// A Tie is a rule for an angle that is close to half a turn from its centre.
type Tie uint8

// The rules.
const (
	Inside  Tie = iota // both values are allowed, or the angle is never there
	Never              // the angle is never exactly there, and only the nearer value is allowed
	Smaller            // only the nearer value is allowed, and the smaller on the seam
	Larger             // the same, with the larger
)

// Names returns the author's variables.
func (s System) Names() []string {
	if s.Lift == nil {
		return s.Variables
	}
	return s.Lift.Names
}
