// Package convex holds the rules that combine constraints.
package convex

import "realdim/pipeline/internal/math/bounds/rule"

// Before and After are the rules that precede and follow the complex dimension.
var (
	Before []*rule.Rule
	After  = []*rule.Rule{Stress}
)
