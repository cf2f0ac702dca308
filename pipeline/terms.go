package pipeline

import (
	"math/big"

	"realdim/pipeline/internal/host/parse"
	"realdim/pipeline/internal/host/parse/lower"
	"realdim/pipeline/internal/host/parse/syntax"
)

// A Term is Coefficient · ∏ x_i^Exponents[i], with one exponent for each variable.
type Term struct {
	Coefficient *big.Rat
	Exponents   []uint32
}

// A Relation compares a polynomial with zero.
type Relation int

// The relations.
const (
	Equal        Relation = iota // = 0
	GreaterEqual                 // ≥ 0
	LessEqual                    // ≤ 0
	Greater                      // > 0
	Less                         // < 0
	NotEqual                     // ≠ 0
)

// A Constraint says that the sum of Terms stands in Relation to zero. Monomials may repeat, in any order.
type Constraint struct {
	Terms    []Term
	Relation Relation
}

var relations = map[Relation]syntax.Relation{
	Equal:        syntax.Equal,
	GreaterEqual: syntax.GreaterEqual,
	LessEqual:    syntax.LessEqual,
	Greater:      syntax.Greater,
	Less:         syntax.Less,
	NotEqual:     syntax.NotEqual,
}

// NewSystem makes a system from its terms, which it copies. The limits of [Parse] apply.
func NewSystem(variables []string, constraints ...Constraint) (*System, error) {
	list := make([]parse.Constraint, len(constraints))
	for i, c := range constraints {
		relation, ok := relations[c.Relation]
		if !ok {
			return nil, badInput("constraint %d has the unknown relation %d", i+1, c.Relation)
		}
		list[i] = parse.Constraint{Relation: relation, Terms: make([]parse.Term, len(c.Terms))}
		for j, t := range c.Terms {
			list[i].Terms[j] = parse.Term(t)
		}
	}
	tree, err := parse.Build(variables, list)
	if err != nil {
		return nil, badInput("%w", err)
	}
	s, err := lower.Set(tree)
	if err != nil {
		return nil, badInput("%w", err)
	}
	return &System{tree: tree, system: s}, nil
}
