package questions

import (
	"context"
	"iter"
	"math/big"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/sets/semialgebraic"
	"realdim/pipeline/internal/math/sets/witness"
	"realdim/pipeline/internal/wire/job"
	"realdim/pipeline/internal/wire/system"
)

// An exactPoint has real algebraic coordinates. Those that are not known yet are nil.
type exactPoint []*flint.Algebraic

// rationals returns the coordinates, with nil for each that is not rational.
func (x exactPoint) rationals(variables []int) []*big.Rat {
	values := make([]*big.Rat, len(variables))
	for k, i := range variables {
		values[k] = x[i].Rat()
	}
	return values
}

// sign is the exact sign of f at x.
func (x exactPoint) sign(f *flint.Poly) int {
	support := f.Support()
	if values := x.rationals(support); !slices.Contains(values, nil) {
		return f.Select(support).At(values).Sign()
	}
	const prec = 256
	balls := make([]*flint.Ball, len(support))
	for k, i := range support {
		balls[k] = x[i].Ball(prec)
	}
	if sign := f.Select(support).Ball(balls, prec).Sign(); sign != 0 {
		return sign
	}
	return f.AtAlgebraic(x).Sign()
}

// allows reports whether a clause can hold at x, whatever the unknown coordinates are. With near, it reports whether the
// signs let it hold arbitrarily close to x.
func (x exactPoint) allows(C semialgebraic.Clause, near bool) bool {
	return C.Satisfied(func(f *flint.Poly, r system.Relation) bool {
		if slices.ContainsFunc(f.Support(), func(i int) bool { return x[i] == nil }) {
			return true
		}
		sign := x.sign(f)
		return r.Holds(sign) || near && sign == 0
	})
}

// values returns those that a definition allows the i-th coordinate.
func (x exactPoint) values(i int, definition semialgebraic.Clause, near bool) (values []*flint.Algebraic) {
	for f, r := range definition.Atoms() {
		if r != system.Zero || f.DegreeIn(i) <= 0 {
			continue
		}
		for _, y := range x.roots(f, i) {
			if x[i] = y; !slices.ContainsFunc(values, y.Equal) && x.allows(definition, near) {
				values = append(values, y)
			}
			x[i] = nil
		}
	}
	return values
}

// roots solves f for the i-th variable y. Either f is A·y^k + B, or it has no other variable.
func (x exactPoint) roots(f *flint.Poly, i int) []*flint.Algebraic {
	if f.Len() > 2 && len(f.Support()) == 1 {
		return f.Select([]int{i}).Univariate().AlgebraicRoots()
	}
	k := f.DegreeIn(i)
	A, B := f.Coefficient(i, k).AtAlgebraic(x), f.Coefficient(i, 0).AtAlgebraic(x)
	if A.Sign() == 0 {
		return nil
	}
	switch power := B.Div(A).Neg(); {
	case power.Sign() >= 0 && k%2 == 0:
		return []*flint.Algebraic{power.Root(k), power.Root(k).Neg()}
	case power.Sign() >= 0:
		return []*flint.Algebraic{power.Root(k)}
	case k%2 == 1:
		return []*flint.Algebraic{power.Neg().Root(k).Neg()}
	}
	return nil
}

// A lift is a set whose last variables have definitions.
type lift struct {
	semialgebraic.Set
	definitions []semialgebraic.Clause
}

func definitionsOf(n int, plain []system.Clause) (definitions []semialgebraic.Clause) {
	for _, definition := range plain {
		definitions = append(definitions, semialgebraic.ClauseOf(n, definition))
	}
	return definitions
}

// over yields the points of the set that extend x. With near, it yields finitely many points, among them every limit of
// points of the set whose first coordinates tend to x. Each is valid until the next.
func (L lift) over(x exactPoint, near bool) iter.Seq[exactPoint] {
	first := L.N() - len(L.definitions)
	var extend func(x exactPoint, i int, yield func(exactPoint) bool) bool
	extend = func(x exactPoint, i int, yield func(exactPoint) bool) bool {
		if i == L.N() {
			return !x.allows(L.Clause, near) || yield(x)
		}
		values := x.values(i, L.definitions[i-first], near)
		if len(values) > 1 && !x.allows(L.Clause, near) {
			return true
		}
		defer func() { x[i] = nil }()
		for _, x[i] = range values {
			if !extend(x, i+1, yield) {
				return false
			}
		}
		return true
	}
	return func(yield func(exactPoint) bool) { extend(slices.Clone(x), first, yield) }
}

// failed names a condition that keeps x out of the set.
func (L lift) failed(sys system.System, x exactPoint) string {
	x = slices.Clone(x)
	for k, definition := range L.definitions {
		i := L.N() - len(L.definitions) + k
		values := x.values(i, definition, false)
		if len(values) == 0 {
			return "the domain of " + L.Names[i]
		}
		x[i] = values[0]
	}
	holds := func(C system.Clause) bool { return x.allows(semialgebraic.ClauseOf(L.N(), C), false) }
	for _, c := range sys.Constraints {
		if !holds(system.Clause{Constraints: []system.Constraint{c}}) {
			return c.Label
		}
	}
	for _, choice := range sys.Choices {
		if C := (system.Clause{Choices: []system.Choice{choice}}); !holds(C) {
			for c := range C.All() {
				return "every alternative around " + c.Label
			}
		}
	}
	return "a condition that is never true"
}

// pointOfRequest returns the coordinates that have no definition, in a point of R^n.
func pointOfRequest(req job.Request, n int) exactPoint {
	x := make(exactPoint, 0, n)
	for _, v := range req.At {
		x = append(x, flint.NewAlgebraic(v))
	}
	if p := req.Exact; p != nil {
		m := len(p.Definitions)
		constants := make(exactPoint, m)
		for i, definition := range definitionsOf(m, p.Definitions) {
			constants[i] = constants.values(i, definition, false)[0]
		}
		plain := len(req.System.Names())
		if lift := req.System.Lift; lift != nil {
			plain -= len(lift.Angles)
		}
		x = append(x, constants[m-plain:]...)
		for _, r := range p.Turns {
			x = append(x, flint.CosPi(r), flint.CosPi(new(big.Rat).Sub(big.NewRat(1, 2), r)))
		}
	}
	return x[:n]
}

// box encloses x.
func (x exactPoint) box(ctx context.Context, bits int) ([]job.Interval, error) {
	return witness.Numbers(x).Box(ctx, bits)
}
