package budget

// The limits of the cylindrical covering. Work is in the units of Spend.
const (
	// CellsQuiet is the work before which no partial result is reported.
	CellsQuiet = 16_000
	// CellsOrders is how many orders take turns.
	CellsOrders = 8
	// CellsInDriver is the most work for isolating roots in the driver.
	CellsInDriver = 20_000
	// CellsWords is the size, in machine words, of all the polynomials that one order may keep.
	CellsWords = 1 << 20
	// CellsFew is the most variables in which a covering is a quick rule, and CellsMost the most in which it is tried.
	CellsFew, CellsMost = 6, 40
	// CellsAlgebraic is the most variables in which it is tried on equations alone.
	CellsAlgebraic = 4
)
