package budget

import "time"

// The limits of the writer of certificates. What it cannot justify within them, it asserts.
const (
	// Certify is the time for both bounds. The lower one gets at most a third.
	Certify = 14 * time.Second
	// CertifyFirstTry is the time that each tactic first gets on a set. It grows fourfold in each round.
	CertifyFirstTry = 150 * time.Millisecond
	// CertifyPoints is how many points are tried for a lower bound.
	CertifyPoints = 6
	// CertifyBits is the first accuracy of such a point.
	CertifyBits = 256
	// CertifyWords is the size, in machine words, of the largest polynomial in a basis or a cylinder.
	CertifyWords = 1 << 17
	// CertifyHeight is the most bits of a coefficient in a basis. A division by larger ones may take minutes.
	CertifyHeight = 1 << 13
	// CertifyFactored is the size, in machine words, of the largest element of a basis that is factored.
	CertifyFactored = 1 << 12
	// CertifyLevels is the most variables in a cylinder, and CertifyDegree the largest degree of its resultants.
	CertifyLevels, CertifyDegree = 6, 150
	// CertifyBlock is the most equations in a block of a tower.
	CertifyBlock = 4
	// CertifySyzygies is the most polynomials that syzygies may show to vanish.
	CertifySyzygies = 400
	// CertifySamples is the most samples in a cylinder.
	CertifySamples = 20_000
)
