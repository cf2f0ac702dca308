package budget

// Properness is for showing that no fiber of a sweep escapes to infinity.
var Properness = Limit{Work: 2 * Second}

const (
	// SweepFaces is the most faces whose critical values a sweep takes.
	SweepFaces = 2000
	// CloudWork is the work, as Spend counts it, that goes into the points of a picture, and CloudPoints their number.
	CloudWork, CloudPoints = 1_500_000, 7000
	// CloudPatience is how many starts in a row may find no new point.
	CloudPatience = 1500
)
