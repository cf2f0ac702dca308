package parse

import (
	"math/big"
	"slices"

	"realdim/pipeline/internal/host/parse/expand"
	"realdim/pipeline/internal/host/parse/source"
	"realdim/pipeline/internal/host/parse/syntax"
)

// A Term is Coefficient · ∏ x_i^Exponents[i], with one exponent for each variable.
type Term struct {
	Coefficient *big.Rat
	Exponents   []uint32
}

// A Constraint compares a sum of terms with zero. Monomials may repeat and coefficients may be zero.
type Constraint struct {
	Terms    []Term
	Relation syntax.Relation
}

// Build makes a tree from terms, under the limits of Read. The names are any distinct non-empty strings.
// The result shares no memory with the arguments.
func Build(variables []string, constraints []Constraint) (_ *syntax.Tree, err error) {
	var nowhere source.Place
	defer source.Catch(&err, &nowhere)
	if len(variables) > source.MaxVariables {
		panic(source.TooManyNames)
	}
	seen := map[string]bool{}
	for i, v := range variables {
		if v == "" {
			nowhere.Fail("variable %d has no name", i+1)
		} else if seen[v] {
			nowhere.Fail("the variable %s is declared twice", source.Quote(v))
		}
		seen[v] = true
	}
	tree := &syntax.Tree{Variables: slices.Clone(variables)}
	for i, c := range constraints {
		if c.Relation > syntax.NotEqual {
			nowhere.Fail("constraint %d has an unknown relation", i+1)
		}
		s := expand.NewSum()
		for j, t := range c.Terms {
			if t.Coefficient == nil {
				nowhere.Fail("term %d of constraint %d has no coefficient", j+1, i+1)
			} else if len(t.Exponents) != len(variables) {
				nowhere.Fail("term %d of constraint %d has %d exponents for %d variables", j+1, i+1, len(t.Exponents), len(variables))
			}
			tree.Add(&s, 1, expand.Term(t.Coefficient, t.Exponents))
		}
		tree.Assertions = append(tree.Assertions, tree.Compare(syntax.Atom{Term: s.Total(), Number: i + 1}, c.Relation))
	}
	return tree, nil
}
