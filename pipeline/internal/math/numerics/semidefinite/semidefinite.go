// Package semidefinite finds a sum of squares, over Q, among the quadratic forms whose coefficients satisfy linear
// equations. Floats only propose: what it returns is exact, and finding nothing proves nothing.
package semidefinite

import (
	"context"
	"errors"
	"math/big"
	"slices"

	"realdim/pipeline/internal/math/algebra/linear"
	"realdim/pipeline/internal/math/run/budget"
	"realdim/pipeline/internal/wire/system"
)

// An Unknown u is the coefficient of z_Row·z_Column in the form, with Row ≤ Column, or is free. No two share a place.
// The equations are Σ u·Image = 0. Elimination is fastest when the unknowns with short images come first.
type Unknown struct {
	Row, Column int
	Image       linear.Vector
}

// Free returns an unknown that is no coefficient of the form.
func Free(image linear.Vector) Unknown { return Unknown{-1, -1, image} }

func (u Unknown) free() bool     { return u.Row < 0 }
func (u Unknown) diagonal() bool { return u.Row == u.Column && !u.free() }

// A Solution gives the values of the unknowns, and their form as a sum of squares. The form is not zero.
type Solution struct {
	Values  linear.Vector
	Squares []Square
}

// Find offers solutions, of as large a rank as it can, until one is accepted.
func Find(ctx context.Context, unknowns []Unknown, accept func(Solution) (bool, error)) error {
	kept, err := prune(ctx, unknowns)
	if err != nil {
		return err
	}
	s := search{accept: accept, kept: kept, faces: budget.MostFaces}
	images, equations := make([]linear.Vector, len(kept)), 0
	for k, j := range kept {
		u := unknowns[j]
		s.unknowns, s.rows, images[k] = append(s.unknowns, u), max(s.rows, u.Column+1), u.Image
		if len(u.Image) > 0 {
			equations = max(equations, u.Image[len(u.Image)-1].Index+1)
		}
	}
	forms := slices.DeleteFunc(linear.Transpose(images, equations), func(v linear.Vector) bool { return len(v) == 0 })
	switch diagonal := !slices.ContainsFunc(s.unknowns, func(u Unknown) bool { return u.Row != u.Column }); {
	case s.rows == 0:
	case diagonal && len(kept)*min(len(kept), len(forms)) <= budget.MostTableau:
		err = s.linear(ctx, equations)
	case !diagonal && len(kept)-len(forms) <= budget.MostParameters:
		err = s.on(ctx, face{forms, make([]bool, s.rows)})
	}
	if errors.Is(err, errAccepted) || errors.Is(err, linear.ErrTooLarge) {
		return nil
	}
	return err
}

// errAccepted unwinds a search that has succeeded.
var errAccepted = errors.New("a solution was accepted")

type search struct {
	unknowns []Unknown
	kept     []int // their places in the caller's list
	rows     int
	accept   func(Solution) (bool, error)
	faces    int // that may still be tried
}

// offer passes on values that satisfy the equations, if their form is a sum of squares.
func (s *search) offer(ctx context.Context, values linear.Vector) error {
	squares, err := squaresTask.Do(ctx, s.matrix(values))
	if len(squares) == 0 {
		return err
	}
	values = slices.Clone(values)
	for k, e := range values {
		values[k].Index = s.kept[e.Index]
	}
	accepted, err := s.accept(Solution{values, squares})
	if accepted && err == nil {
		return errAccepted
	}
	return err
}

// matrix returns the rows of the symmetric G for which zᵀGz is twice the form.
func (s *search) matrix(values linear.Vector) []linear.Vector {
	G := make([]linear.Vector, s.rows)
	for _, e := range values {
		if u := s.unknowns[e.Index]; !u.free() {
			G[u.Row] = append(G[u.Row], linear.Entry{Index: u.Column, Value: e.Value})
			G[u.Column] = append(G[u.Column], linear.Entry{Index: u.Row, Value: e.Value})
		}
	}
	for i := range G {
		G[i] = linear.Sum(G[i])
	}
	return G
}

// linear settles diagonal forms by the simplex method.
func (s *search) linear(ctx context.Context, equations int) error {
	conditions := make([]linear.Condition, len(s.unknowns))
	for j, u := range s.unknowns {
		if conditions[j].Form = u.Image; !u.free() {
			conditions[j].Relation = system.NonNegative
		}
	}
	A, err := linear.Decide(ctx, equations, conditions)
	if err != nil {
		return err
	}
	return s.offer(ctx, A.Multipliers)
}

// on searches a face of the cone. Unless that holds a definite form, every form in it has a kernel, which is guessed
// from the central path and gives a smaller face: facial reduction (Borwein and Wolkowicz, 1981).
func (s *search) on(ctx context.Context, F face) error {
	if s.faces--; s.faces < 0 {
		return nil
	}
	F, basis, err := s.span(ctx, F)
	if err != nil || len(basis) == 0 || len(basis) > budget.MostParameters {
		return err
	}
	if len(basis) == 1 {
		if err := s.offer(ctx, basis[0]); err != nil {
			return err
		}
		return s.offer(ctx, basis[0].Neg())
	}
	P := s.pencil(F, basis)
	if slices.ContainsFunc(P.Blocks, func(b *block) bool { return len(b.Rows) > budget.MostRows }) {
		return nil
	}
	path := newPath(P)
	var before *sample
	var tried []direction
	for μ := firstSample; μ > lastSample; μ /= stride {
		switch state, err := path.follow(ctx, μ); {
		case err != nil || state == onlyZero || state == lost:
			return err
		case state == definite:
			return s.offer(ctx, combination(P.roundDefinite(path.Y), basis))
		}
		now, err := path.sample(ctx)
		if err != nil {
			return err
		}
		if before != nil {
			if err := s.offer(ctx, combination(P.roundRay(basis, before, now), basis)); err != nil {
				return err
			}
			switch kernel, left := P.roundKernel(before, now); {
			case len(kernel) == 0:
			case !slices.EqualFunc(kernel, tried, direction.equal):
				if err := s.on(ctx, s.within(F, kernel)); err != nil {
					return err
				}
				tried = kernel
			case left == 0:
				return nil
			}
		}
		before = now
	}
	return nil
}

// combination returns the primitive multiple of Σ c_j·basis_j.
func combination(c []*big.Int, basis []linear.Vector) linear.Vector {
	var entries []linear.Entry
	for j := range c {
		for _, e := range basis[j] {
			entries = append(entries, linear.Entry{Index: e.Index, Value: new(big.Int).Mul(c[j], e.Value)})
		}
	}
	return linear.Sum(entries).Primitive()
}
