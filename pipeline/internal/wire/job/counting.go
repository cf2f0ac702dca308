package job

import "math/big"

// Counting is the part of a request that asks how many solutions there are, and for which parameters.
type Counting struct {
	// Count asks for the number of solutions, and Solutions for a box around each as well.
	Count     bool `cbor:",omitempty"`
	Solutions bool `cbor:",omitempty"`
	// Parameters, if it has two or more of the author's variables, asks for Regions.
	Parameters []int `cbor:",omitempty"`
}

// Counted is the part of an answer that Counting asks for.
type Counted struct {
	// Count is the number of distinct solutions, or nil if there are infinitely many.
	Count *big.Int `cbor:",omitempty"`
	// Solutions has one interval for each of the author's variables at each solution, in lexicographic order.
	Solutions [][]Interval `cbor:",omitempty"`
	Regions   []Region     `cbor:",omitempty"`
}

// A Region is a set of values of the parameters, on which the fibers have one dimension and, if asked for, one count.
type Region struct {
	// Condition is in the input's notation.
	Condition string
	Dimension int
	Count     *big.Int `cbor:",omitempty"`
}

// A Sweep cuts an axis at m points, and gives the dimension of the fibers on each of the 2m + 1 parts, in order.
type Sweep struct {
	Cuts       []Cut
	Dimensions []int
}

// A Cut is the only root in an interval of an irreducible polynomial, whose constant coefficient comes first.
type Cut struct {
	Interval
	Polynomial []*big.Int
}
