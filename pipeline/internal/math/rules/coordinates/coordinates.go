// Package coordinates recovers the affine coordinates in which a set is sparse. See docs/internals/signs.md.
package coordinates

import (
	"context"

	"realdim/pipeline/internal/math/search/rule"
)

// Change: an invertible affine change of coordinates keeps the dimension. A light effort finds a linear one by linear
// algebra. A thorough one is for a whole hypersurface, and takes its hints from floats.
var Change = &rule.Rule{
	Name:      "coordinates",
	Statement: "take affine coordinates that show free variables or blocks, or give a single equation fewer terms",
	Scope:     rule.Whole | rule.Germs,
	Apply: func(ctx context.Context, p *rule.Pass) (*rule.Step, error) {
		if p.Effort == rule.Thorough {
			return hiddenAxes(ctx, p)
		}
		step, err := essentialVariables(ctx, p)
		if step == nil && len(p.S.Equations) == 1 && p.S.IsAlgebraic() && p.S.Degree() >= 4 {
			return sparseCoordinates(ctx, p)
		}
		return step, err
	},
}
