package bounds

import (
	"fmt"
	"math/big"
	"slices"
	"strings"

	"realdim/flint"
	"realdim/pipeline/internal/math/semialgebraic"
)

// show writes a polynomial for a proof, or describes it if it is long.
func (V *node) show(f *flint.Poly) string {
	const mostTerms, mostBits = 12, 64
	if f.Len() > mostTerms || f.Bits() > mostBits || slices.Contains(pick(V.names, f.Support()), semialgebraic.Slack) {
		return fmt.Sprintf("(%d terms of degree up to %d)", f.Len(), f.Degree())
	}
	return f.Format(V.names)
}

// showValues writes the coordinates that have a value.
func (V *node) showValues(values []*big.Rat) string {
	var parts []string
	for i, v := range values {
		if v == nil || V.names[i] == semialgebraic.Slack {
			continue
		}
		if text := v.RatString(); len(text) <= 24 {
			parts = append(parts, V.names[i]+" = "+text)
		} else {
			parts = append(parts, V.names[i]+" = "+v.FloatString(6)+"…")
		}
	}
	if len(parts) == 0 {
		return "(a choice of further variables)"
	}
	return strings.Join(parts, ", ")
}

// showNames lists variables. Those that stand for inequalities are only counted.
func showNames(names ...string) string {
	shown := slices.DeleteFunc(slices.Clone(names), func(name string) bool { return name == semialgebraic.Slack })
	if hidden := len(names) - len(shown); hidden > 0 {
		shown = append(shown, count(hidden, "further variable"))
	}
	return strings.Join(shown, ", ")
}

func count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

func pick[T any](list []T, indices []int) []T {
	picked := make([]T, len(indices))
	for k, i := range indices {
		picked[k] = list[i]
	}
	return picked
}
