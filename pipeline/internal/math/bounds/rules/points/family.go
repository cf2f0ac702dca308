// Package points holds the rules that give lower bounds by finding real points.
package points

import "realdim/pipeline/internal/math/bounds/rule"

// Before and After are the rules that precede and follow the complex dimension.
var (
	Before = []*rule.Rule{RegularPoint, BoxRank}
	After  = []*rule.Rule{Finite, Slice, RationalPoint, LinearChain, Hull, EasySlice, LongSearch}
)
