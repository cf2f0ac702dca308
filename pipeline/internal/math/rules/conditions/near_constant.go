package conditions

import (
	"context"
	"math/big"

	"realdim/flint"
	"realdim/pipeline/internal/math/search/rule"
	"realdim/pipeline/internal/math/sets/semialgebraic"
	"realdim/pipeline/internal/wire/system"
)

// NearConstant: if h + q + ε = 0 for a constant ε > 0, or h + q + ε ≤ 0, then h + q < 0. That is easier to refute if h and
// q have short coefficients and ε is tiny, as in a sum of squares that is to equal −10⁻³⁰⁰.
var NearConstant = &rule.Rule{
	Name:      "near_constant",
	Statement: "a constraint whose constant term is very near a short one implies a strict inequality with the short one",
	Scope:     rule.Whole,
	Apply: func(_ context.Context, p *rule.Pass) (*rule.Step, error) {
		relaxed, changed := semialgebraic.Clause{Choices: p.S.Choices}, false
		for f, r := range (semialgebraic.Clause{Equations: p.S.Equations, Inequalities: p.S.Inequalities}).Atoms() {
			if g, sign := shortened(f); r == system.Zero && sign > 0 {
				f, r, changed = g.Neg(), system.Positive, true
			} else if r != system.NonZero && sign < 0 {
				f, r, changed = g, system.Positive, true
			}
			relaxed = relaxed.And(semialgebraic.Condition(f, r))
		}
		if !changed {
			return nil, nil
		}
		piece := rule.Piece{Set: p.S.Where(relaxed), Name: "the larger set"}
		return (&rule.Step{Claim: rule.Cover, Dimension: -1, Pieces: []rule.Piece{piece}}).
			Say(0, "leaving a tiny part out of a constant term gives a strict inequality"), nil
	},
}

// longBits is the size from which a constant term is long.
const longBits = 64

// HasLongCoefficients is the condition under which NearConstant may apply.
func HasLongCoefficients(S semialgebraic.Set) bool {
	for f := range S.Atoms() {
		if f.Bits() > longBits {
			return true
		}
	}
	return false
}

// shortened writes a positive multiple of f as g + ε, and returns the sign of ε. That is 0 unless ε is tiny and g short.
func shortened(f *flint.Poly) (g *flint.Poly, sign int) {
	if f.Bits() <= longBits || f.Degree() < 1 {
		return nil, 0
	}
	h := f.Sub(flint.Constant(f.N(), f.ConstantTerm()))
	short := h.Primitive()
	c := new(big.Rat).SetFrac(new(big.Int).Mul(f.ConstantTerm(), short.LeadingCoefficient()), h.LeadingCoefficient())
	tiny := flint.Dyadic(big.NewInt(1), -longBits)
	q := flint.Simplest(new(big.Rat).Sub(c, tiny), new(big.Rat).Add(c, tiny))
	if q.Denom().BitLen() > longBits/4 {
		return nil, 0
	}
	return short.Minus(new(big.Rat).Neg(q)), c.Cmp(q)
}
