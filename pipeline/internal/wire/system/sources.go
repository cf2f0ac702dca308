package system

// Sources ties the top-level conjuncts of a system to the entries of its input.
//
// Each conjunct has a list of entries, which together imply it once the defined variables have their values. A conjunct
// with none only defines a variable. So if the conjuncts whose lists lie within some entries conflict, those entries do.
type Sources struct {
	Entries                           []Entry
	Constraints, Choices, Quantifiers [][]int
}

// An Entry is a line of the input, a part of one between commas, or an assertion of SMT-LIB.
type Entry struct {
	_    struct{} `cbor:",toarray"`
	File string
	Line int    // 0 if the input was no text
	Text string // its start, on one line
}
