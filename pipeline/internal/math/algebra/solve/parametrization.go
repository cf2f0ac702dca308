package solve

import (
	"context"
	"errors"
	"math/big"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/run/random"
)

// A Parametrization is the finite set {(V_1(T), …, V_n(T))/D(T) : W(T) = 0}, with one point for each root of W.
// W is squarefree and coprime to D. The real points are those of the real roots.
type Parametrization struct {
	W, D *flint.UPoly
	V    []*flint.UPoly
}

// Factors returns the subsets that are irreducible over Q.
func (P Parametrization) Factors() []Parametrization {
	var factors []Parametrization
	for _, w := range P.W.Factors() {
		factors = append(factors, Parametrization{w, P.D, P.V})
	}
	return factors
}

// Points returns the finitely many complex zeros of I, or ErrInfinite.
func (s Solver) Points(ctx context.Context, I Ideal) (Parametrization, error) {
	return s.PointsBy(ctx, I, flint.Var(I.N, I.N-1))
}

// PointsBy is Points with T = form, if that linear form will do, and otherwise with a random one.
func (s Solver) PointsBy(ctx context.Context, I Ideal, form *flint.Poly) (Parametrization, error) {
	P, _, err := s.pointsBy(ctx, I, form, 0)
	return P, err
}

// pointsBy also returns the form that it took. If there are fewer points than least, it lifts none and returns errSpecialSlice.
func (s Solver) pointsBy(ctx context.Context, I Ideal, form *flint.Poly, least int) (Parametrization, *flint.Poly, error) {
	stream := s.Random("separating form", I)
	// A small form keeps the heights low.
	for bits := 3; bits < 64; bits += bits / 2 {
		im, rows, err := s.ask(ctx, "parametrizations", question{Want: wantPoints, Ideal: I, Form: form}, func(im image) bool { return im.Sound && im.Points >= least })
		switch {
		case err != nil:
			return Parametrization{}, nil, err
		case im.Dimension > 0:
			return Parametrization{}, nil, ErrInfinite
		case im.Dimension < 0:
			return Parametrization{W: descending([]*big.Int{big.NewInt(1)})}, form, nil
		case im.Sound && im.Points < least:
			return Parametrization{}, nil, errSpecialSlice
		case im.Sound:
			P := Parametrization{W: descending(rows[0][:im.Points+1])}
			P.D = P.W.Derivative()
			for v := range slices.Chunk(rows[0][im.Points+1:], im.Points) {
				P.V = append(P.V, descending(v))
			}
			return P, form, nil
		}
		form = flint.Linear(stream.Vector(I.N, bits))
	}
	return Parametrization{}, nil, errors.New("no linear form separates the solutions")
}

// ErrNotSeparated means that a function has one value at two points.
var ErrNotSeparated = errors.New("the function does not separate the solutions")

// SeparatingValues returns the squarefree polynomial whose roots are the values of h at the complex zeros of I.
// It fails with ErrInfinite or ErrNotSeparated unless h tells the zeros apart; so a real root belongs to a real zero.
func (s Solver) SeparatingValues(ctx context.Context, I Ideal, h *flint.Poly) (*flint.UPoly, error) {
	im, w, err := s.finiteValues(ctx, I, h, ifSound)
	switch {
	case err == nil && im.Dimension > 0:
		err = ErrInfinite
	case err == nil && w == nil:
		err = ErrNotSeparated
	}
	return w, err
}

// Values is SeparatingValues for any zeros on which h has finitely many values. Otherwise it fails with ErrInfinite.
func (s Solver) Values(ctx context.Context, I Ideal, h *flint.Poly) (*flint.UPoly, error) {
	if _, w, err := s.finiteValues(ctx, I, h, always); w != nil || err != nil {
		return w, err
	}
	eliminants, err := s.Image(ctx, I, h)
	if err != nil {
		return nil, err
	}
	if len(eliminants) == 0 {
		return nil, ErrInfinite
	}
	return eliminants[0].Univariate().Squarefree(), nil
}

func (s Solver) finiteValues(ctx context.Context, I Ideal, h *flint.Poly, worth func(image) bool) (image, *flint.UPoly, error) {
	im, rows, err := s.ask(ctx, "critical values", question{Want: wantValues, Ideal: I, Form: h}, worth)
	if im.Dimension < 0 {
		rows = [][]*big.Int{{big.NewInt(1)}}
	}
	if rows == nil || err != nil {
		return im, nil, err
	}
	return im, descending(rows[0]), nil
}

func descending(coefficients []*big.Int) *flint.UPoly {
	coefficients = slices.Clone(coefficients)
	slices.Reverse(coefficients)
	return flint.NewUPoly(coefficients)
}

// points lifts x_i·w′ in place of x_i, which is far less tall, and lists the low coefficients of high degree first.
func (q question) points(c *chain, ballot bool) (image, error) {
	coordinates := 0
	if q.Want == wantPoints {
		coordinates = q.Ideal.N
	}
	set, im, err := c.solve(q.graph, coordinates)
	if err != nil || im.Dimension != 0 {
		return im, err
	}
	field, row := flint.Field(c.prime), slices.Clone(set.w)
	slices.Reverse(row)
	for _, x := range set.coordinates {
		v := make([]uint32, im.Points)
		copy(v, field.MulMod(x, field.Derivative(set.w), set.w))
		slices.Reverse(v)
		row = append(row, v...)
	}
	im.Rows = [][]byte{pack(row)}
	if ballot && !im.Sound {
		im.Sound, err = c.confirm(q.Ideal, set)
	}
	return im, err
}

// solve returns the values of the last variable on the zeros of I if these are finite, with their first coordinates.
// The image is sound if there are as many values as the quotient's dimension.
func (c *chain) solve(I Ideal, coordinates int) (modularSet, image, error) {
	b, err := c.basis(I, everything)
	if err != nil {
		return modularSet{}, image{}, err
	}
	if d := b.dimension(); d != 0 {
		return modularSet{}, image{Dimension: d}, nil
	}
	var variables []int
	for i := range coordinates {
		variables = append(variables, b.n-I.N+i)
	}
	stream := random.For(uint64(c.prime), "projection")
	staircase, err := c.staircase(b)
	if err != nil {
		return modularSet{}, image{}, err
	}
	A := newQuotient(flint.Field(c.prime), b, staircase, stream)
	if D := min(len(A.staircase), 1<<20); c.spend(D*D/8*(1+D/1000+len(b.polys)/100)) != nil {
		return modularSet{}, image{}, c.ctx.Err()
	}
	set, order := A.parametrize(variables, stream)
	if order == 0 {
		return set, image{}, errUnlucky
	}
	c.shape = append(c.shape, order)
	return set, image{Points: len(set.w) - 1, Sound: len(set.w)-1 == len(A.staircase)}, nil
}

// confirm checks a set against the values of a generic linear form u on the zeros of I: they are as many, and u takes
// them on the set.
func (c *chain) confirm(I Ideal, set modularSet) (bool, error) {
	prime := c.prime
	field, u := flint.Field(prime), random.For(uint64(prime), "form").Vector(I.N, random.ModularBits)
	generic, _, err := (&chain{ctx: c.ctx, prime: prime}).solve(I.graph(flint.Linear(u)), 0)
	if err != nil || len(generic.w) != len(set.w) || set.coordinates == nil {
		return len(generic.w) == len(set.w), err
	}
	sum, value := make([]uint64, len(set.w)), make([]uint32, len(set.w))
	for i, c := range field.Reduce(u) {
		field.AddMultiple(sum, c, set.coordinates[i])
	}
	for k := range sum {
		value[k] = uint32(sum[k] % uint64(prime))
	}
	return len(field.ComposeMod(generic.w, value, set.w)) == 0, nil
}

// Count returns the number of distinct complex zeros of I, which are finitely many, without lifting anything.
func (s Solver) Count(ctx context.Context, I Ideal) (int, error) {
	generic := flint.Linear(s.Random("generic form", I).Vector(I.N, random.ModularBits))
	im, _, err := s.ask(ctx, "complex dimension", question{Want: wantValues, Ideal: I, Form: generic}, func(image) bool { return false })
	return im.Points, err
}
