package sweep

import (
	"context"
	"errors"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/algebra/solve"
	"realdim/pipeline/internal/math/questions/count"
	"realdim/pipeline/internal/math/run/budget"
	"realdim/pipeline/internal/math/run/random"
	"realdim/pipeline/internal/math/search"
	"realdim/pipeline/internal/math/sets/semialgebraic"
	"realdim/pipeline/internal/wire/system"
)

// ofCurve needs the complex zeros of F to be finitely many for a generic t, at least where no strict inequality of T
// vanishes. They are then branches above the axis. Away from the discriminant variety (Lazard and Rouillier, 2007) those
// neither meet nor go to infinity, and each polynomial of G vanishes on all of a branch or nowhere on it.
func (f *finder) ofCurve(ctx context.Context, T semialgebraic.Set, F, G []*flint.Poly) error {
	F = interreduced(F)
	T = T.WithEquations(F)
	c := curve{T, false}
	d, err := f.genericFiber(ctx, c.ideal())
	if d > 0 && err == nil && c.canSaturate() {
		c.saturated = true
		d, err = f.genericFiber(ctx, c.ideal())
	}
	switch {
	case err != nil:
		return err
	case d > 0 || d == 0 && len(F) < f.t:
		return errNoEvents
	case d < 0:
		return f.add(ctx, c.ideal(), boundary)
	case len(F) > f.t:
		// The zeros of fewer equations are a larger curve, on which the others are conditions.
		c.Set, G = T.WithEquations(f.combinations(F)), slices.Concat(G, distinctFactors(F, G, true))
		f.rest = f.S.Clause
	}
	forget := f.mark()
	err = f.singular(ctx, c)
	if errors.Is(err, errNoEvents) && !c.saturated && c.canSaturate() {
		c.saturated = true
		forget()
		err = f.singular(ctx, c)
	}
	for _, g := range G {
		if err == nil {
			err = f.edge(ctx, c.ideal(), g, boundary)
		}
	}
	if err != nil || f.proper != nil || len(bounded(T)) == f.t {
		return err
	}
	far, h := f.atInfinity(c)
	return f.edge(ctx, far.ideal(), h, escape)
}

// A curve is the complex zeros of the equations of a set, with or without the components that its strict inequalities exclude.
type curve struct {
	semialgebraic.Set
	saturated bool
}

func (c curve) ideal() solve.Ideal {
	I := solve.Of(c.N(), c.Equations...)
	if c.saturated {
		I, _ = count.Saturated(I, c.Set)
	}
	return I
}

func (c curve) canSaturate() bool {
	return slices.ContainsFunc(c.Inequalities, semialgebraic.Inequality.Strict)
}

// singular adds the events where the Jacobian in x is singular. A basis takes its determinant far better than multipliers.
func (f *finder) singular(ctx context.Context, c curve) error {
	determinant, err := f.jacobian(ctx, c.Equations)
	switch {
	case err != nil:
		return err
	case determinant == nil:
		return f.addCritical(ctx, c.ideal(), c.Equations, critical)
	case determinant.IsZero():
		return errNoEvents
	}
	if err := budget.Spend(ctx, 20*determinant.Len()); err != nil {
		return err
	}
	for _, factor := range determinant.Factors() {
		k := critical
		if factor.Exponent > 1 {
			k = boundary
		}
		if err := f.addIfNear(ctx, c, factor.Base, k); err != nil {
			return err
		}
	}
	return nil
}

// addIfNear adds the event where a curve meets g = 0, unless the search shows first that it has no point near S.
func (f *finder) addIfNear(ctx context.Context, c curve, g *flint.Poly, k kind) error {
	near := c.Zeros(c.Equations...).Adjoin(g)
	for _, h := range c.Inequalities {
		if h.Relation != system.NonZero {
			near = near.And(semialgebraic.Condition(h.G, system.NonNegative))
		}
	}
	if len(near.Inequalities) == 0 {
		return f.add(ctx, c.ideal().Add(g), k)
	}
	_, err := budget.Race(ctx, budget.Entrant[bool]{Cost: budget.Quick, Run: func(ctx context.Context) (*bool, error) {
		return new(true), f.add(ctx, c.ideal().Add(g), k)
	}}, budget.Entrant[bool]{Cost: budget.Moderate, Run: func(ctx context.Context) (*bool, error) {
		found, err := search.Point(ctx, f.Solver, near)
		if found.Dimension >= 0 || err != nil {
			return nil, ctx.Err()
		}
		return new(true), nil
	}})
	return err
}

// combinations returns as many equations as there are x. Each is one of F, plus multiples of those of least degree.
func (w sweeper) combinations(F []*flint.Poly) []*flint.Poly {
	F, extra := slices.Clone(F), len(F)-w.t
	slices.SortStableFunc(F, func(f, g *flint.Poly) int { return f.Degree() - g.Degree() })
	stream := w.Random("combinations", F)
	for i := extra; i < len(F); i++ {
		F[i] = F[i].Add(flint.Combine(stream.Vector(extra, 4), F[:extra]))
	}
	return F[extra:]
}

// edge adds the event where g vanishes on a branch that does not lie in its zeros.
func (f *finder) edge(ctx context.Context, I solve.Ideal, g *flint.Poly, k kind) error {
	known := len(f.events)
	err := f.add(ctx, I.Add(g), k)
	if errors.Is(err, errNoEvents) {
		return f.add(ctx, I.Saturate(g).Add(g), k)
	} else if len(f.events) > known && k == boundary && f.involvesX(g) {
		f.events[known].crossed = g
	}
	return err
}

// atInfinity returns the curve in homogeneous coordinates (h : x), on a chart that holds all its points at infinity.
func (w sweeper) atInfinity(c curve) (_ curve, h *flint.Poly) {
	n := c.N() + 1
	homogeneous := func(g *flint.Poly) *flint.Poly {
		terms, top := g.Embed(1, 0).Terms(), int32(0)
		inX := func(t flint.Term) int32 { return int32(t.Degree()) - t.Exponents[n-1] }
		for _, t := range terms {
			top = max(top, inX(t))
		}
		for _, t := range terms {
			t.Exponents[0] = top - inX(t)
		}
		return flint.NewPoly(n, terms)
	}
	chart := flint.Linear(w.Random("chart", c.Equations).Vector(w.t, random.ModularBits)).Embed(1, 1).Sub(flint.Int(n, 1))
	far := semialgebraic.Set{Names: slices.Insert(slices.Clone(c.Names), 0, semialgebraic.Slack), Clause: c.Map(homogeneous)}
	return curve{far.Adjoin(chart), c.saturated}, flint.Var(n, 0)
}
