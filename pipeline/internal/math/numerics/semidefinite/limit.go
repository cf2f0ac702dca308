package semidefinite

import (
	"math"
	"math/big"
	"slices"

	"gonum.org/v1/gonum/floats"

	"realdim/pipeline/internal/math/algebra/linear"
	"realdim/pipeline/internal/math/numerics/approximate"
)

// chance is how likely it may be that numbers with no reason for it look like fractions.
const chance = 0.05

// limit guesses the rational limit of a vector from two samples in a row, or returns nil.
// The error falls like μ at best, which extrapolation removes, and otherwise like a root of it.
func limit(before, now []float64) []*big.Rat {
	change, noise := floats.Distance(before, now, math.Inf(1)), 1e-12*floats.Norm(now, math.Inf(1))
	x := make([]float64, len(now))
	for i := range x {
		x[i] = now[i] + (now[i]-before[i])/(stride-1)
	}
	for _, share := range []float64{0.001 / stride, 0.05 / stride, 2.0 / stride, 1} {
		if tolerance := share*change + noise; tolerance < chance && !floats.HasNaN(x) {
			if fractions := apart(x, tolerance); fractions != nil {
				return fractions
			}
			if fractions := together(x, tolerance); fractions != nil {
				return fractions
			}
		}
	}
	return nil
}

// apart rounds each number to the simplest fraction near it. A denominator q takes a tolerance below 1/q².
func apart(x []float64, tolerance float64) (fractions []*big.Rat) {
	for _, x := range x {
		fraction := approximate.Near(x, tolerance)
		if q := linear.Float(fraction.Denom(), 0); !(q*q*tolerance < chance) {
			return nil
		}
		fractions = append(fractions, fraction)
	}
	return fractions
}

// together tries each common denominator q. With many different numbers, a tolerance below 1/q is enough.
func together(x []float64, tolerance float64) (fractions []*big.Rat) {
	const mostDenominator = 20_000
	var different []float64
	for _, x := range x {
		if x = math.Abs(x - math.Round(x)); x > tolerance {
			different = append(different, x)
		}
	}
	slices.Sort(different)
	different = slices.CompactFunc(different, func(a, b float64) bool { return math.Abs(a-b) < 2*tolerance })
	for q := 1.0; q <= mostDenominator && q*tolerance < chance && len(different) > 1; q++ {
		if slices.ContainsFunc(different, func(x float64) bool { return math.Abs(q*x-math.Round(q*x)) > q*tolerance }) {
			continue
		}
		if q*math.Pow(2*q*tolerance, float64(len(different))) > chance {
			return nil
		}
		for _, x := range x {
			fractions = append(fractions, big.NewRat(int64(math.Round(q*x)), int64(q)))
		}
		break
	}
	return fractions
}
