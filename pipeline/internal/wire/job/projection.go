package job

// A Projection is the part of a request that asks about some of the variables only.
type Projection struct {
	// Onto, unless empty, lists the author's variables on which the set is projected.
	Onto []int `cbor:",omitempty"`
	// Ranges asks for the values that each of the author's variables takes, or each of Onto.
	Ranges bool `cbor:",omitempty"`
}

// Projected is the part of an answer that a Projection asks for.
type Projected struct {
	Ranges []Range `cbor:",omitempty"`
}

// A Range is the projection of the set on one of the author's variables. A part of its axis has the value 0 if it
// belongs to the projection, and -1 if not.
type Range struct {
	Variable int
	Sweep
}
