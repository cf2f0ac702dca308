package job

import "math/big"

// Counting is the part of a request that asks how many solutions there are, and for which parameters.
type Counting struct {
	// Count asks for the number of solutions: of the whole set, or of each fiber if there are parameters.
	// Solutions asks for a box around each as well, and goes with no parameter.
	Count     bool `cbor:",omitempty"`
	Solutions bool `cbor:",omitempty"`
	// Parameters, if it has two or more of the author's variables, asks for Regions. Request.Parameter is then empty.
	Parameters []int `cbor:",omitempty"`
}

// Counted is the part of an answer that Counting asks for.
type Counted struct {
	// Count is the number of distinct solutions, or nil if there are infinitely many or there are parameters.
	Count *big.Int `cbor:",omitempty"`
	// Solutions has one interval for each of the author's variables at each solution, in lexicographic order.
	Solutions [][]Interval `cbor:",omitempty"`
	// Regions partition the space of the parameters. Those of a partial answer cover a part of it.
	Regions []Region `cbor:",omitempty"`
	// Window has the least and the greatest value of each parameter that the regions' shapes show.
	Window [][2]float64 `cbor:",omitempty"`
}

// A Region is a set of values of the parameters, on which the fibers have one dimension and, if asked for, one count.
type Region struct {
	// Condition is in the input's notation, and has no variable but the parameters.
	Condition string
	Dimension int
	// Count is nil if the fibers are infinite, or if it was not asked for.
	Count *big.Int `cbor:",omitempty"`
	// Shapes draw the region within the Window, if a plot of two parameters was asked for.
	Shapes []Shape `cbor:",omitempty"`
}

// A Shape is a point, a line through its points, or the polygon within them, as its Dimension is 0, 1 or 2.
type Shape struct {
	Dimension int
	Points    [][2]float64
}

// A Sweep cuts an axis at m points, and gives the dimension of the fibers on each of the 2m + 1 parts, in order.
type Sweep struct {
	Cuts       []Cut
	Dimensions []int
	// Counts, if they were asked for, has one for each part. It is nil where the fibers are infinite, or not measured.
	Counts []*big.Int `cbor:",omitempty"`
	// Branches, if a plot was asked for with the counts, draws the last of Request.Axes against the parameter, where the
	// fibers are finite. The parameter is the first coordinate.
	Branches []Shape `cbor:",omitempty"`
}

// These stand in Sweep.Dimensions for the parts that have no row in the table.
const (
	// Unsettled is a part that a stopped run has not measured.
	Unsettled = -2
	// Repeated is a part outside the one period that is given of an angle with no limits.
	Repeated = -3
)

// A Cut is the only root in an interval of an irreducible polynomial, whose constant coefficient comes first.
//
// If the axis is an angle's, the interval is in radians. Then either the cut is Pi times π and has no polynomial, or the
// polynomial is in Of, a function of the angle in the input's notation, such as "tan(a/2)".
type Cut struct {
	Interval
	Polynomial []*big.Int
	Pi         *big.Rat `cbor:",omitempty"`
	Of         string   `cbor:",omitempty"`
}
