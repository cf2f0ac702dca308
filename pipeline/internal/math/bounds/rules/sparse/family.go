// Package sparse holds the upper bounds that need no whole Gröbner basis.
package sparse

import "realdim/pipeline/internal/math/bounds/rule"

// Before and After are the rules that precede and follow the complex dimension.
var (
	Before = []*rule.Rule{LeadingMonomials, Peel, Pivots, Independence}
	After  = []*rule.Rule{Infinity}
)
