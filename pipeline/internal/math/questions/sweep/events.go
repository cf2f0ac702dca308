package sweep

import (
	"context"
	"errors"
	"math/big"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/algebra/solve"
	"realdim/pipeline/internal/math/cells"
	"realdim/pipeline/internal/math/run/budget"
	"realdim/pipeline/internal/math/run/progress"
	"realdim/pipeline/internal/math/search/rule"
	"realdim/pipeline/internal/math/sets/semialgebraic"
)

// An event is a set of complex points at which a fiber may change, and on which t has finitely many values.
// Every point of S that is in no event goes on to the fibers on both sides.
type event struct {
	solve.Ideal
	kind kind
	// rest is what a zero of the ideal must satisfy to be a point of S.
	rest semialgebraic.Clause
	// crossed is g, if the event is where a curve meets g = 0.
	crossed *flint.Poly
	// values are irreducible, and the values of t are among their roots.
	values []*flint.UPoly
	parts  map[*flint.UPoly]*part
}

type kind uint8

const (
	critical kind = iota // t is critical on the zeros of the equations
	boundary             // it is critical on a face, or it is all of a set that has no generic fiber
	escape               // a branch goes to infinity; the ideal is in other variables
)

// errNoEvents means that a hypothesis fails, since t has infinitely many values on what should be an event.
var errNoEvents = errors.New("every fiber is singular")

// byEvents cuts the axis at the values of events.
func (w sweeper) byEvents(ctx context.Context) (*Result, error) {
	f := &finder{sweeper: w}
	if err := f.find(ctx, w.S); errors.Is(err, errNoEvents) || errors.Is(err, solve.ErrInfinite) || solve.IsTooHigh(err) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	product := flint.NewUPoly([]*big.Int{big.NewInt(1)})
	for _, factor := range f.factors {
		product = product.Mul(factor)
	}
	cuts, err := w.RealRoots(ctx, product)
	for k, cut := range cuts {
		if cuts[k] = among(cut, f.factors); cut.Low.Cmp(cut.High) == 0 || cuts[k].W.Degree() == 1 {
			cuts[k].W = f.factors[slices.IndexFunc(f.factors, func(g *flint.UPoly) bool { return g.SignAt(cuts[k].Low) == 0 })]
		}
	}
	return &Result{Partition: cells.Partition{Cuts: cuts}, events: f.events, Proof: w.proper.Then(progress.Say(rule.Lucky,
		"%s has %s, between which the fibers are alike", w.S.Names[w.t], rule.Count(len(cuts), "critical value")))}, err
}

// A finder collects events.
type finder struct {
	sweeper
	events  []*event
	factors []*flint.UPoly // of all values, each once, so that pointers compare them
	faces   int
	rest    semialgebraic.Clause // of the next events
}

// find adds the events of a part T of S. Away from them the fibers of T are alike, with the signs of all polynomials of S.
func (f *finder) find(ctx context.Context, T semialgebraic.Set) error {
	F := distinctFactors(T.Equations, nil, false)
	G := distinctFactors(f.S.Polynomials(), F, true)
	forget := f.mark()
	err, rest := errNoEvents, f.S.WithEquations(nil).Clause
	if f.rest = rest; len(F) >= f.t {
		err = f.ofCurve(ctx, T, F, G)
	}
	if errors.Is(err, errNoEvents) && (f.proper != nil || len(bounded(T)) == f.t) {
		forget()
		f.rest = rest
		err = f.ofFaces(ctx, F, G, critical)
	}
	i := slices.IndexFunc(T.Choices, func(choice semialgebraic.Choice) bool { return slices.ContainsFunc(choice, hasEquation) })
	if !errors.Is(err, errNoEvents) || i < 0 {
		return err
	}
	forget()
	others := T.Where(semialgebraic.Clause{Equations: T.Equations, Inequalities: T.Inequalities, Choices: slices.Delete(slices.Clone(T.Choices), i, i+1)})
	for _, alternative := range T.Choices[i] {
		if f.faces++; f.faces > budget.SweepFaces {
			return errNoEvents
		} else if err := f.find(ctx, others.And(alternative)); err != nil {
			return err
		}
	}
	return nil
}

// mark returns the function that forgets the events that are found from now on.
func (f *finder) mark() (forget func()) {
	events, factors := len(f.events), len(f.factors)
	return func() { f.events, f.factors = f.events[:events], f.factors[:factors] }
}

func hasEquation(C semialgebraic.Clause) bool {
	return len(C.Equations) > 0 || slices.ContainsFunc(C.Choices, func(choice semialgebraic.Choice) bool { return slices.ContainsFunc(choice, hasEquation) })
}

// distinctFactors returns the squarefree parts of some polynomials, or their irreducible factors, less those that are
// zero or among the others.
func distinctFactors(P, others []*flint.Poly, irreducible bool) (G []*flint.Poly) {
	for _, p := range P {
		if p.IsZero() {
			continue
		}
		parts := []*flint.Poly{p.Squarefree().Normal()}
		if slices.ContainsFunc(others, parts[0].Equal) {
			continue
		} else if irreducible {
			parts = nil
			for _, factor := range p.Factors() {
				parts = append(parts, factor.Base)
			}
		}
		for _, g := range parts {
			if !slices.ContainsFunc(G, g.Equal) && !slices.ContainsFunc(others, g.Equal) {
				G = append(G, g)
			}
		}
	}
	return G
}

// ofFaces needs t to be proper. A face is the zeros of the equations and of some of the other polynomials. Above an
// interval where the gradients in x of each face are independent, all faces are manifolds that meet transversally, and by
// Thom's first isotopy lemma the fibers are homeomorphic, with their signs.
func (f *finder) ofFaces(ctx context.Context, face, further []*flint.Poly, k kind) error {
	if f.faces++; f.faces > budget.SweepFaces {
		return errNoEvents
	}
	if len(face) > 0 {
		I := solve.Of(f.S.N(), face...)
		// With more equations than x, or with one in t alone, every point is critical, also of the faces within.
		if len(face) > f.t || f.isInT(face[len(face)-1]) {
			return f.add(ctx, I, boundary)
		} else if err := f.addCritical(ctx, I, face, k); err != nil {
			return err
		}
	}
	for i, g := range further {
		if err := f.ofFaces(ctx, append(slices.Clip(face), g), further[i+1:], boundary); err != nil {
			return err
		}
	}
	return nil
}

func (w sweeper) isInT(g *flint.Poly) bool { return slices.Equal(g.Support(), []int{w.t}) }

// add records an event, whose last variable is t, or fails with errNoEvents.
func (f *finder) add(ctx context.Context, I solve.Ideal, k kind) error {
	values, err := f.values(ctx, I)
	if err != nil || values.Degree() < 1 {
		return err
	}
	e := &event{Ideal: I, kind: k, rest: f.rest, parts: map[*flint.UPoly]*part{}}
	for _, factor := range values.Factors() {
		i := slices.IndexFunc(f.factors, func(g *flint.UPoly) bool { return g.Degree() == factor.Degree() && g.GCD(factor).Degree() > 0 })
		if i < 0 {
			i, f.factors = len(f.factors), append(f.factors, factor)
		}
		e.values = append(e.values, f.factors[i])
	}
	f.events = append(f.events, e)
	return nil
}
