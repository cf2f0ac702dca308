package questions

import (
	"context"
	"math/big"
	"slices"
	"strings"

	"realdim/flint"
	"realdim/pipeline/internal/math/algebra/jacobian"
	"realdim/pipeline/internal/math/algebra/solve"
	"realdim/pipeline/internal/math/paper/fibers"
	"realdim/pipeline/internal/math/run/progress"
	"realdim/pipeline/internal/math/search"
	"realdim/pipeline/internal/math/sets/semialgebraic"
	"realdim/pipeline/internal/wire/system"
)

// An algebraicGerm is the part of S next to a point x that no rational translation takes to the origin.
type algebraicGerm struct {
	solve.Solver
	method solution
	S      semialgebraic.Set
	x      exactPoint
}

func (g algebraicGerm) of(S semialgebraic.Set) algebraicGerm {
	g.S = S
	return g
}

func known(dimension int, format string, args ...any) search.Result {
	return search.Result{Dimension: dimension, Proof: progress.Say(0, format, args...)}
}

// dimension is −1 if x is not in the closure of S.
func (g algebraicGerm) dimension(ctx context.Context) (search.Result, error) {
	C, possible := g.active(g.S.Clause)
	if !possible {
		return known(-1, "a constraint fails near the point"), nil
	}
	if g = g.of(g.S.Where(C)); len(C.Choices) > 0 {
		return g.alternatives(ctx)
	}
	n, all := g.S.N(), C.Polynomials()
	if len(jacobian.Eliminate(all, g.balls(nil)).Rows) == len(all) {
		return known(n-len(C.Equations), "the conditions that vanish at the point have independent gradients, so the dimension there is %d", n-len(C.Equations)), nil
	}
	g, free, proof := g.peeled()
	result, err := g.core(ctx)
	if result.Proof = proof.Then(result.Proof); result.Dimension >= 0 {
		result.Dimension += free
	}
	return result, err
}

// active keeps the conditions that vanish at x, as the others hold or fail all around it. Of each it keeps the factors
// that vanish.
func (g algebraicGerm) active(C semialgebraic.Clause) (D semialgebraic.Clause, possible bool) {
	for _, f := range C.Equations {
		if g.x.sign(f) != 0 {
			return D, false
		} else if f.IsZero() {
			continue
		}
		product := flint.Int(f.N(), 1)
		for _, factor := range f.Factors() {
			if g.x.sign(factor.Base) == 0 {
				product = product.Mul(factor.Base)
			}
		}
		if !slices.ContainsFunc(D.Equations, product.Equal) {
			D.Equations = append(D.Equations, product)
		}
	}
	for _, c := range C.Inequalities {
		if sign := g.x.sign(c.G); sign == 0 && !c.G.IsZero() {
			D.Inequalities = append(D.Inequalities, semialgebraic.Inequality{G: g.vanishingPart(c.G), Relation: c.Relation})
		} else if !c.Relation.Holds(sign) {
			return D, false
		}
	}
	for _, choice := range C.Choices {
		var left semialgebraic.Choice
		for _, alternative := range choice {
			if E, possible := g.active(alternative); possible {
				left = append(left, E)
			}
		}
		switch {
		case len(left) == 0:
			return D, false
		case len(left) == 1:
			D = D.And(left[0])
		case !slices.ContainsFunc(left, semialgebraic.Clause.IsEverything):
			D.Choices = append(D.Choices, left)
		}
	}
	return D, true
}

// vanishingPart returns a polynomial that has the sign of f near x, and no factor that is not 0 at x.
func (g algebraicGerm) vanishingPart(f *flint.Poly) *flint.Poly {
	for _, factor := range f.Factors() {
		if sign := g.x.sign(factor.Base); sign != 0 {
			f, _ = f.Quo(factor.Base.Scale(big.NewInt(int64(sign))).ToThe(factor.Exponent))
		}
	}
	return f
}

func (g algebraicGerm) alternatives(ctx context.Context) (search.Result, error) {
	rest := g.S.Where(semialgebraic.Clause{Equations: g.S.Equations, Inequalities: g.S.Inequalities, Choices: g.S.Choices[1:]})
	most := g.S.N() - len(jacobian.Eliminate(rest.Equations, g.balls(nil)).Rows)
	var parts []search.Result
	for _, alternative := range g.S.Choices[0] {
		part, err := g.of(rest.And(alternative)).dimension(ctx)
		if parts = append(parts, part); err != nil {
			return part, err
		} else if part.Dimension == most {
			break
		}
	}
	return union(parts, "alternative"), nil
}

// peeled drops each condition that has a variable to itself, with a derivative that is not zero at x. An equation
// fixes that variable, and an inequality leaves it free. It counts the free variables, and drops them too.
func (g algebraicGerm) peeled() (rest algebraicGerm, free int, proof progress.Proof) {
	uses := make([]int, g.S.N())
	for f := range g.S.Atoms() {
		for _, i := range f.Support() {
			uses[i]++
		}
	}
	drop := func(f *flint.Poly) bool {
		if !slices.ContainsFunc(f.Support(), func(i int) bool { return uses[i] == 1 && g.x.sign(f.Derivative(i)) != 0 }) {
			return false
		}
		for _, i := range f.Support() {
			uses[i]--
		}
		return true
	}
	C := semialgebraic.Clause{Equations: slices.Clone(g.S.Equations), Inequalities: slices.Clone(g.S.Inequalities)}
	for count := -1; count != len(C.Equations)+len(C.Inequalities); {
		count = len(C.Equations) + len(C.Inequalities)
		C.Equations = slices.DeleteFunc(C.Equations, drop)
		C.Inequalities = slices.DeleteFunc(C.Inequalities, func(c semialgebraic.Inequality) bool { return drop(c.G) })
	}
	used := C.Support()
	rest = g.of(g.S.Where(C).Select(used))
	rest.x = nil
	for _, i := range used {
		rest.x = append(rest.x, g.x[i])
	}
	if free = g.S.N() - len(used) - (len(g.S.Equations) - len(C.Equations)); len(used) < g.S.N() {
		proof = progress.Say(0, "by the implicit function theorem, the dimension at the point is %d more than that in %s", free, strings.Join(rest.S.Names, ", "))
	}
	return rest, free, proof
}

// core is dimension, for conditions that all vanish at x.
func (g algebraicGerm) core(ctx context.Context) (search.Result, error) {
	n := g.S.N()
	if p := g.x.rationals(semialgebraic.Indices(n)); !slices.Contains(p, nil) {
		return rationalGerm(ctx, g.Solver, g.method, g.S, p, unheard)
	}
	if T, ok := g.overQ(); ok {
		T.Germ = true
		result, err := g.method(ctx, g.Solver, T, unheard)
		result.Proof = progress.Say(0, "move the point to the origin, and turn each angle to 0: the coefficients are then rational").Then(result.Proof)
		return result, err
	}
	least := 0 // the dimension if x is alone
	if slices.ContainsFunc(g.S.Inequalities, semialgebraic.Inequality.Strict) {
		least = -1
	}
	box, rank := g.chart()
	if rank == n {
		return known(least, "the Jacobian has rank %d at the point, so no other solution is near it", n), nil
	}
	around, err := search.Dimension(ctx, g.Solver, g.S.And(inside(box)), nil)
	proof := around.Proof.Under("in a small box around the point the set has dimension %d", around.Dimension)
	switch {
	case err != nil:
		return around, err
	case around.Dimension <= 0:
		return search.Result{Dimension: least, Proof: proof}, nil
	case g.S.IsAlgebraic() && around.Dimension == n-rank:
		proof = proof.Then(progress.Say(0, "so it fills the connected analytic manifold that %d of the equations define there", rank))
		return search.Result{Dimension: around.Dimension, Proof: proof}, nil
	}
	if reason, ok, err := g.reaches(ctx, around.Dimension); ok || err != nil {
		return search.Result{Dimension: around.Dimension, Proof: proof.Then(reason)}, err
	} else if least == 0 {
		return g.onSphere(ctx)
	}
	return g.byScaling(ctx)
}

// onSphere measures a closed germ on a small level of h = ∑ m_i(x_i)², for the minimal polynomials m_i of the
// coordinates. Where each m_i is monotone, that level is a sphere around x.
func (g algebraicGerm) onSphere(ctx context.Context) (search.Result, error) {
	V := g.S.Algebraic(false)
	h, box, least := g.distance(V.N())
	level, err := fibers.SmallLevel(ctx, g.Solver, fibers.Problem{N: V.N(), F: V.Equations}, h, least.Quo(least, big.NewRat(2, 1)), false)
	if err != nil {
		return search.Result{}, err
	}
	section, err := search.Dimension(ctx, g.Solver, V.Adjoin(level).And(inside(box).Map(func(f *flint.Poly) *flint.Poly { return f.Embed(0, V.N()-f.N()) })), nil)
	proof := progress.Say(progress.RandomPrimes|progress.GenericChoices, "take a small level of the sum of the squares of the coordinates' minimal polynomials, below its limit critical values")
	return search.Result{
		Dimension: section.Dimension + 1,
		Proof:     proof.Then(section.Proof.Under("its section near the point has dimension %d, to which the level adds 1", section.Dimension)),
	}, err
}

// byScaling takes the points y of S with h(y) < t to (t·y, t). As t tends to 0, y tends to x and the image to the origin.
func (g algebraicGerm) byScaling(ctx context.Context) (search.Result, error) {
	n := g.S.N()
	h, box, _ := g.distance(n)
	t := flint.Var(n+1, n)
	T := g.S.And(inside(box)).Extended(1)
	T = T.And(semialgebraic.Condition(t.Sub(h.Embed(0, 1)), system.Positive))
	shift := append(g.x.rationals(semialgebraic.Indices(n)), new(big.Rat))
	var scaled []int // the coordinates that are not rational. The others are only translated.
	for i := range shift {
		if shift[i] == nil {
			shift[i], scaled = new(big.Rat), append(scaled, i)
		}
	}
	T = T.Pull(flint.Translate(shift), T.Names)
	T = T.Where(T.Map(func(f *flint.Poly) *flint.Poly {
		terms, most := f.Terms(), int32(0)
		degrees := make([]int32, len(terms))
		for k, term := range terms {
			for _, i := range scaled {
				degrees[k] += term.Exponents[i]
			}
			most = max(most, degrees[k])
		}
		for k := range terms {
			terms[k].Exponents[n] += most - degrees[k]
		}
		return flint.NewPoly(n+1, terms)
	})).And(semialgebraic.Condition(t, system.Positive))
	T.Germ = true
	cone, err := search.Dimension(ctx, g.Solver, T, nil)
	return search.Result{
		Dimension: max(cone.Dimension-1, -1),
		Proof:     cone.Proof.Under("scaled by a further variable that tends to 0, the germ moves to the origin and has dimension %d", cone.Dimension),
	}, err
}
