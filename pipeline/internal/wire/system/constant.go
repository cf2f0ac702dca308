package system

import "math/big"

// A Constant is a real number that is known only to lie between two rationals, such as π or cos(0.3).
//
// Polynomials have it as a variable, numbered after the free and the bound ones. It is no coordinate of the set.
type Constant struct {
	Name      string
	Low, High *big.Rat
	// Sine says that its square and that of the constant before it add up to 1.
	Sine bool `cbor:",omitempty"`
}

// Enclosed reports whether the system has a Constant. Whoever cannot read one must refuse such a system.
func (s System) Enclosed() bool { return len(s.Constants) > 0 }

// Width is the number of variables in the polynomials: free, bound and constant.
func (s System) Width() int { return len(s.Variables) + len(s.Bound) + len(s.Constants) }

// A Proxy is the same set as a system's, with Constants for its algebraic numbers of high degree. It is most often
// far easier, but may leave the dimension undecided. Inner is as in a request.
type Proxy struct {
	System System
	Inner  *Clause `cbor:",omitempty"`
}
