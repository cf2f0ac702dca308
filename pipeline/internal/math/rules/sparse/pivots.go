package sparse

import (
	"context"
	"fmt"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/proof/draft"
	"realdim/pipeline/internal/math/run/budget"
	"realdim/pipeline/internal/math/search/rule"
)

// A pivot is a polynomial G that is, up to constants, the diagonal of a triangular part of the Jacobian of some equations.
type pivot struct {
	G         *flint.Poly
	Equations []int
}

// triangles is the evidence: the rank is that of the step wherever one of the pivots is not zero.
type triangles []pivot

func (T triangles) Write(D *draft.Draft, g rule.Goal) bool {
	for _, t := range T {
		F := rule.Pick(g.S.Equations, t.Equations[:g.S.N()-g.Dimension])
		if !D.Split(t.G, draft.NonZero, func(part *draft.Draft) bool { return part.Rank(F) }) {
			return false
		}
	}
	return g.Piece(D, 0)
}

// A diagonal is a pivot in the making. Its equations have the variables in used.
type diagonal struct {
	g    *equation
	used map[int]bool
	pivot
}

// pivots: if ∂f_i/∂x_i is a constant multiple of one polynomial g for i = 1, …, r, and x_i does not occur in the earlier
// equations, the Jacobian has rank r wherever g ≠ 0. What is left lies in the zeros of all such g, which have a lower
// degree than the equations.
func pivots(ctx context.Context, p *rule.Pass) (*rule.Step, error) {
	if len(p.S.Equations) < 2 {
		return nil, nil
	}
	S, all := p.S, newIncidence(p.S)
	diagonals, err := diagonalsOf(ctx, all.equations)
	if err != nil {
		return nil, err
	}
	// A polynomial that vanishes on S anyway is of no use.
	known := map[string]bool{}
	for _, e := range all.equations {
		known[e.key()] = true
	}
	for earlier := range rule.Earlier[triangles](p) {
		for _, pivot := range earlier {
			if pivot.G.N() == S.N() {
				known[compact(pivot.G, all.variables()).key()] = true
			}
		}
	}
	r := 0
	diagonals = slices.DeleteFunc(diagonals, func(d *diagonal) bool { return len(d.Equations) < 2 || known[d.g.key()] })
	for _, d := range diagonals {
		r = max(r, len(d.Equations))
	}
	// It pays if the rank is all that is wanted, or may well be.
	floor, ceiling := p.Window()
	if r == 0 || S.N()-r >= ceiling || floor >= 0 && S.N()-r > floor || floor < 0 && len(S.Equations) <= S.N() {
		return nil, nil
	}
	r = min(r, S.N()-floor)
	var evidence triangles
	var G []*flint.Poly
	for _, d := range diagonals {
		if len(d.Equations) >= r {
			d.G = d.g.Rename(S.N(), d.g.variables)
			evidence, G = append(evidence, d.pivot), append(G, d.G)
		}
	}
	step := &rule.Step{Claim: rule.Cover, Dimension: S.N() - r, Pieces: []rule.Piece{{Set: S.Adjoin(G...), Name: "the part where they all vanish"}}}
	return step.By(evidence).Say(0, "the Jacobian has rank %d or more, so at most %d, unless %s such as %s vanish",
		r, S.N()-r, rule.Count(len(G), "derivative"), p.Show(G[0])), nil
}

// diagonalsOf groups the derivatives that are proportional, and keeps a triangular part of each group.
func diagonalsOf(ctx context.Context, equations []*equation) (diagonals []*diagonal, _ error) {
	byKey := map[string]*diagonal{}
	for i, e := range equations {
		if err := budget.Spend(ctx, len(e.variables)*e.Len()/4); err != nil {
			return nil, err
		}
		for k, v := range e.variables {
			g := compact(e.Derivative(k), e.variables)
			key := g.key()
			d := byKey[key]
			if d == nil {
				d = &diagonal{g: g, used: map[int]bool{}}
				byKey[key], diagonals = d, append(diagonals, d)
			}
			if d.used[v] {
				continue
			}
			d.Equations = append(d.Equations, i)
			for _, u := range e.variables {
				d.used[u] = true
			}
		}
	}
	return diagonals, nil
}

// key identifies a polynomial up to a constant factor.
func (e *equation) key() string { return fmt.Sprint(e.variables) + e.Normal().Key() }
