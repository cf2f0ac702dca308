package bounds

import (
	"context"
	"slices"

	"realdim/flint"
)

// freeVariables: if k variables do not occur, V = W × R^k.
func (V *node) freeVariables(ctx context.Context) error {
	used, values := support(V.F), origin(V.n)
	if len(used) == V.n {
		return nil
	}
	var free []string
	for i, name := range V.names {
		if slices.Contains(used, i) {
			values[i] = nil
		} else {
			free = append(free, name)
		}
	}
	V.say(0, "nothing depends on %s, which adds %d to the dimension of what follows, unless that is empty", showNames(free...), len(free))
	φ := flint.Fix(values)
	return V.transport(ctx, φ, pick(V.names, used), φ.PullAll(V.F), len(free))
}

// support lists the variables that occur.
func support(F []*flint.Poly) []int {
	var used []int
	for _, f := range F {
		used = append(used, f.Support()...)
	}
	slices.Sort(used)
	return slices.Compact(used)
}
