// Package cylindrical holds the rules that decompose the space into cells.
package cylindrical

import "realdim/pipeline/internal/math/bounds/rule"

// Before and After are the rules that precede and follow the complex dimension.
var Before, After = []*rule.Rule{Cells}, []*rule.Rule{LateCells}
