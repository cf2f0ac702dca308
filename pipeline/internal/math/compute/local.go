package compute

import (
	"fmt"
	"math/big"

	"realdim/flint"
	"realdim/pipeline/internal/math/semialgebraic"
	"realdim/pipeline/internal/wire/system"
)

// missed returns a note for the first constraint that p fails, or "".
func missed(sys system.System, p []*big.Rat) string {
	for _, c := range sys.Constraints {
		if !c.Relation.Holds(semialgebraic.Polynomial(len(p), c.Polynomial).At(p).Sign()) {
			return fmt.Sprintf("the point is not in the set: it fails %s", c.Label)
		}
	}
	return ""
}

// germ returns an algebraic set that has, at the origin, the dimension of S at its point p. An inequality that holds
// strictly at p holds near it, and the others are g = u² with u = 0 at p.
func germ(S semialgebraic.Set, p []*big.Rat) semialgebraic.Set {
	S = S.Pull(flint.Translate(p), S.Names)
	var active []semialgebraic.Inequality
	for _, c := range S.Inequalities {
		if c.G.ConstantTerm().Sign() == 0 {
			active = append(active, c)
		}
	}
	S.Inequalities = active
	return S.Algebraic(false)
}
