package budget

// The limits of the writer of certificates. What it cannot justify within them, it asserts.
var (
	// CertifyUpper and CertifyLower are for the two bounds.
	CertifyUpper, CertifyLower = Limit{Work: 14 * Second}, Limit{Work: 6 * Second}
	// CertifyRewriting is for showing that a simpler description of a set follows from the one before it.
	CertifyRewriting = Limit{Work: 2 * Second}
	// CertifyCase is for bounding one case without its other choices.
	CertifyCase = Limit{Work: 40 * Millisecond}
	// CertifyPoint is for finding another point, and for showing that the conditions hold around one.
	CertifyPoint = Limit{Work: 3 * Second}
	// CertifySyzygy is the part of that for syzygies.
	CertifySyzygy = Limit{Work: 1500 * Millisecond}
)

// The sizes past which a step is not written.
const (
	// CertifyPoints is how many points are tried for a lower bound.
	CertifyPoints = 6
	// CertifyBits is the first accuracy of such a point.
	CertifyBits = 256
	// CertifyWords is the size, in machine words, of the largest polynomial in a basis, and of a whole cylinder.
	CertifyWords = 1 << 17
	// CertifyHeight is the most bits of a coefficient in a basis. A division by larger ones may take minutes.
	CertifyHeight = 1 << 13
	// CertifyFactored is the size, in machine words, of the largest element of a basis that is factored.
	CertifyFactored = 1 << 12
	// CertifyLevels is the most variables in a cylinder, and CertifyDegree the largest degree of its resultants.
	CertifyLevels, CertifyDegree = 6, 150
	// CertifySyzygies is the most polynomials that syzygies may show to vanish.
	CertifySyzygies = 400
	// CertifySamples is the most samples in a cylinder.
	CertifySamples = 20_000
)
