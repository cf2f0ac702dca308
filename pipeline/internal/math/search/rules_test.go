package search_test

import (
	"cmp"
	"os"
	"regexp"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"realdim/pipeline/internal/math/search"
)

func TestTheManualStatesExactlyTheRules(t *testing.T) {
	page, err := os.ReadFile("../../../../docs/internals/rules.md")
	require.NoError(t, err)
	var rows, rules []string
	// A rule's row begins with its name, which is in lower case, and its statement.
	for _, row := range regexp.MustCompile("(?m)^\\| `[a-z0-9_]+` \\| .*? \\|").FindAll(page, -1) {
		rows = append(rows, string(row))
	}
	for _, r := range search.Strategy {
		if row := "| `" + r.Name + "` | " + r.Statement + " |"; !slices.Contains(rules, row) {
			rules = append(rules, row)
		}
	}
	assert.ElementsMatch(t, rules, rows, "list A is search.Strategy, and list B is the page")
}

func TestTheStrategyIsInTheOrderOfCost(t *testing.T) {
	assert.True(t, slices.IsSortedFunc(search.Strategy, func(a, b search.Tactic) int { return cmp.Compare(a.Cost, b.Cost) }))
}
