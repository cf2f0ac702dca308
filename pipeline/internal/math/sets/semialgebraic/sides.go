package semialgebraic

import (
	"math/big"

	"realdim/pipeline/internal/wire/job"
	"realdim/pipeline/internal/wire/system"
)

// Sides returns the closed interval to which the linear inequalities in one variable keep each. An end is nil if there
// is none.
func (S Set) Sides() []job.Interval {
	sides := make([]job.Interval, S.N())
	for _, c := range S.Inequalities {
		if support := c.G.Support(); c.G.Degree() == 1 && len(support) == 1 && c.Relation != system.NonZero {
			slope, side := c.G.SparseTerms()[0].Coefficient, &sides[support[0]]
			end := new(big.Rat).SetFrac(c.G.ConstantTerm(), new(big.Int).Neg(slope))
			if slope.Sign() > 0 && (side.Low == nil || side.Low.Cmp(end) < 0) {
				side.Low = end
			} else if slope.Sign() < 0 && (side.High == nil || side.High.Cmp(end) > 0) {
				side.High = end
			}
		}
	}
	return sides
}
