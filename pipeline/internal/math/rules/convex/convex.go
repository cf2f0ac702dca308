// Package convex holds the rules that combine conditions, to show a set empty or thinner than it looks.
// docs/internals/combinations.md describes their methods.
package convex

import (
	"fmt"
	"strings"

	"realdim/flint"
	"realdim/pipeline/internal/math/search/rule"
)

// vanishing writes that some polynomials are zero.
func vanishing(p *rule.Pass, F []*flint.Poly) string {
	const most = 4
	var shown []string
	for _, f := range F[:min(len(F), most)] {
		shown = append(shown, p.Show(f)+" = 0")
	}
	if len(F) > most {
		return fmt.Sprintf("%s and %s", strings.Join(shown, ", "), rule.Count(len(F)-most, "more equation"))
	}
	return strings.Join(shown, ", ")
}
