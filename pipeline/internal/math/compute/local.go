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

// germ returns the germ of S at p, moved to the origin.
func germ(S semialgebraic.Set, p []*big.Rat) semialgebraic.Set {
	S = S.Pull(flint.Translate(p), S.Names)
	S.Germ = true
	return S
}
