package rewrite

import (
	"context"

	"realdim/flint"
	"realdim/pipeline/internal/math/search/rule"
	"realdim/pipeline/internal/math/sets/witness"
)

// FreeVariables: if k variables do not occur, S = T × R^k.
var FreeVariables = &rule.Rule{
	Name:      "free_variables",
	Statement: "k variables that do not occur add k, unless the rest is empty",
	Scope:     rule.Whole | rule.Germs,
	Apply:     freeVariables,
}

func freeVariables(_ context.Context, p *rule.Pass) (*rule.Step, error) {
	S := p.S
	used, values := S.Support(), witness.Origin(S.N())
	if len(used) == S.N() {
		return nil, nil
	}
	for _, i := range used {
		values[i] = nil
	}
	var free []string
	for i, name := range S.Names {
		if values[i] != nil {
			free = append(free, name)
		}
	}
	return rule.Transport(S.Select(used), flint.Fix(values), len(free)).Using().
		Say(0, "nothing depends on %s, which adds %d to the dimension of what follows, unless that is empty", rule.ShowNames(free...), len(free)), nil
}
