package rule

import (
	"fmt"
	"math/big"
	"slices"
	"strings"

	"realdim/flint"
	"realdim/pipeline/internal/math/sets/semialgebraic"
	"realdim/pipeline/internal/wire/system"
)

// Show writes a polynomial for a proof, or describes it if it is long.
func (p *Pass) Show(f *flint.Poly) string {
	const mostTerms, mostBits = 12, 64
	if f.Len() > mostTerms || f.Bits() > mostBits || slices.Contains(Pick(p.S.Names, f.Support()), semialgebraic.Slack) {
		return fmt.Sprintf("(%d terms of degree up to %d)", f.Len(), f.Degree())
	}
	return f.Format(p.S.Names)
}

// ShowValues writes the coordinates that have a value.
func (p *Pass) ShowValues(values []*big.Rat) string {
	var parts []string
	for i, v := range values {
		if v == nil || p.S.Names[i] == semialgebraic.Slack {
			continue
		}
		if text := v.RatString(); len(text) <= 24 {
			parts = append(parts, p.S.Names[i]+" = "+text)
		} else {
			parts = append(parts, p.S.Names[i]+" = "+v.FloatString(6)+"…")
		}
	}
	if len(parts) == 0 {
		return "(a choice of further variables)"
	}
	return strings.Join(parts, ", ")
}

// ShowNames lists variables. Those that stand for inequalities are only counted.
func ShowNames(names ...string) string {
	shown := slices.DeleteFunc(slices.Clone(names), func(name string) bool { return name == semialgebraic.Slack })
	if hidden := len(names) - len(shown); hidden > 0 {
		shown = append(shown, Count(hidden, "further variable"))
	}
	return strings.Join(shown, ", ")
}

// Count writes a number with its noun.
func Count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

// Pick returns the entries at some indices.
func Pick[T any](list []T, indices []int) []T {
	picked := make([]T, len(indices))
	for k, i := range indices {
		picked[k] = list[i]
	}
	return picked
}

// FreshNames returns n names that are not taken.
func FreshNames(taken []string, n int) []string {
	for prefix := "u"; ; prefix += "'" {
		names := flint.Names(prefix, n)
		if !slices.ContainsFunc(names, func(name string) bool { return slices.Contains(taken, name) }) {
			return names
		}
	}
}

// ShowClause writes a clause, or its start if it is long.
func (p *Pass) ShowClause(C semialgebraic.Clause) string {
	const most = 4
	symbols := map[system.Relation]string{system.Zero: " = 0", system.NonNegative: " >= 0", system.Positive: " > 0", system.NonZero: " != 0"}
	var parts []string
	for k, part := range C.Conjuncts() {
		if k == most {
			parts = append(parts, "…")
			break
		}
		if len(part.Choices) > 0 {
			parts = append(parts, "one of "+Count(len(part.Choices[0]), "alternative"))
			continue
		}
		for g, relation := range part.Atoms() {
			parts = append(parts, p.Show(g)+symbols[relation])
		}
	}
	return strings.Join(parts, " and ")
}
