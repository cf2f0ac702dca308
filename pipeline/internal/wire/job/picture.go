package job

// A Picture has points near a set, on some axes, with estimates of the dimension there. The first is a certified point.
type Picture struct {
	Points     [][]float64
	Dimensions []int
	// Curves are traced branches, each a line through its points. A loop ends with its first point.
	Curves [][][]float64 `cbor:",omitempty"`
}
