package job

// A Projection is the part of a request that asks about some of the variables only.
type Projection struct {
	// Onto, unless empty, lists the author's variables on which the set is projected. With Local it is the germ that is
	// projected. An answer's Point still has all the author's variables.
	Onto []int `cbor:",omitempty"`
	// Ranges asks for the values that each of the author's variables takes, or each of Onto.
	Ranges bool `cbor:",omitempty"`
}

// Projected is the part of an answer that a Projection asks for.
type Projected struct {
	// Ranges come in the order of the variables. An empty set has none, and a stopped run may lack some.
	Ranges []Range `cbor:",omitempty"`
}

// A Range is the projection of the set on an axis. A part of the axis has the value 0 if it belongs to the projection,
// and −1 if not. No cut can be left out.
type Range struct {
	// Name is that of one of the author's variables. An angle has two ranges, with names such as cos(a) and sin(a).
	Name     string
	Variable int
	Sweep
}
