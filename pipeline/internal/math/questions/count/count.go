// Package count counts and lists the points of a finite set.
//
// It follows the tree by which the search showed that the set is finite, as far as the steps are one to one. The sets at
// which it stops are solved. docs/internals/counting.md gives the argument.
package count

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"realdim/pipeline/internal/math/algebra/solve"
	"realdim/pipeline/internal/math/run/progress"
	"realdim/pipeline/internal/math/search"
	"realdim/pipeline/internal/math/search/rule"
	"realdim/pipeline/internal/math/sets/semialgebraic"
	"realdim/pipeline/internal/math/sets/witness"
)

// MostListed is the most points that are ever held in a list.
const MostListed = 100_000

// ErrTooMany means that a list would be longer than that.
var ErrTooMany = fmt.Errorf("more than %d solutions would have to be listed", MostListed)

// Solutions are the points of a finite set. Those of a product are not formed until they are listed.
type Solutions struct {
	Count *big.Int
	Proof progress.Proof
	list  func() []witness.Point
}

// Listed returns some distinct points as solutions.
func Listed(points []witness.Point, proof progress.Proof) Solutions {
	return Solutions{big.NewInt(int64(len(points))), proof, func() []witness.Point { return points }}
}

// List returns the points, or ErrTooMany.
func (X Solutions) List() ([]witness.Point, error) {
	if X.Count.Cmp(big.NewInt(MostListed)) > 0 {
		return nil, ErrTooMany
	}
	return X.list(), nil
}

// An AtLeast is told of lower bounds on a count as they are established.
type AtLeast func(*big.Int)

// Of returns the points of S, which are finitely many. tree is that of a search on S, or nil. atLeast may be nil.
func Of(ctx context.Context, s solve.Solver, S semialgebraic.Set, tree *search.Tree, atLeast AtLeast) (Solutions, error) {
	defer s.Meter.Phase("counting")()
	if tree == nil {
		tree = &search.Tree{Set: S, Lower: -1, Upper: S.N()}
	}
	return counter{s, atLeast}.count(ctx, tree)
}

// A counter counts a set that is a part, or a factor of a part, of the one asked about.
type counter struct {
	solve.Solver
	atLeast AtLeast
}

// report tells of a lower bound.
func (c counter) report(k *big.Int) {
	if c.atLeast != nil {
		c.atLeast(k)
	}
}

// within returns the counter of a set of which k points make at least bound(k) points of this one's.
func (c counter) within(bound func(k *big.Int) *big.Int) counter {
	if c.atLeast == nil {
		return c
	}
	return counter{c.Solver, func(k *big.Int) { c.report(bound(k)) }}
}

func (c counter) count(ctx context.Context, t *search.Tree) (X Solutions, err error) {
	if t.Upper > 0 {
		found, err := search.Dimension(ctx, c.Solver, t.Set, nil)
		if err != nil {
			return X, err
		}
		if t = found.Tree; found.Dimension > 0 {
			return X, errors.New("a set that is to be counted is not finite")
		}
	}
	if t.Upper < 0 {
		return Listed(nil, progress.Say(chance(t), "it is empty")), nil
	} else if t.Lower == 0 {
		c.report(big.NewInt(1))
	}
	switch i := slices.IndexFunc(t.Branches, isCountable); {
	case i < 0:
		X, err = c.solve(ctx, t.Set)
	case t.Branches[i].Step.Claim == rule.Product:
		X, err = c.product(ctx, t.Set.N(), t.Branches[i])
	default:
		X, err = c.union(ctx, t.Branches[i])
	}
	if err == nil {
		c.report(X.Count)
	}
	return X, err
}

// isCountable reports whether a step has shown its set to be finite, and has all its points in its pieces.
func isCountable(b search.Branch) bool {
	return b.Upper <= 0 && b.Step.Map == rule.OneToOne && b.Earlier == nil &&
		(b.Step.Claim == rule.Product || b.Step.Claim == rule.Union && b.Step.Dimension < 0)
}

// chance is all that the steps of a tree rest on.
func chance(t *search.Tree) (c progress.Chance) {
	for _, b := range t.Branches {
		c |= b.Step.Proof.Chance()
		for _, piece := range b.Pieces {
			c |= chance(piece)
		}
	}
	return c
}

// product multiplies the counts of factors. None is known to be empty, so each is finite.
func (c counter) product(ctx context.Context, n int, b search.Branch) (Solutions, error) {
	X, factors, variables := Solutions{Count: big.NewInt(1), Proof: b.Step.Proof}, []Solutions{}, [][]int{}
	for k, piece := range b.Step.Pieces {
		before := new(big.Int)
		if !slices.ContainsFunc(b.Pieces[k+1:], func(t *search.Tree) bool { return t.Lower < 0 }) {
			before.Set(X.Count)
		}
		Y, err := c.within(func(m *big.Int) *big.Int { return new(big.Int).Mul(before, m) }).count(ctx, b.Pieces[k])
		if err != nil {
			return X, err
		}
		X.Count.Mul(X.Count, Y.Count)
		X.Proof = X.Proof.Then(Y.under(piece.Name))
		factors, variables = append(factors, Y), append(variables, piece.Variables)
	}
	X.list = func() (all []witness.Point) {
		if X.Count.Sign() == 0 {
			return nil
		}
		tuples := [][]witness.Point{nil}
		for _, Y := range factors {
			var longer [][]witness.Point
			for _, y := range Y.list() {
				for _, tuple := range tuples {
					longer = append(longer, append(slices.Clip(tuple), y))
				}
			}
			tuples = longer
		}
		for _, tuple := range tuples {
			all = append(all, witness.Product(n, tuple, variables))
		}
		return all
	}
	return X, nil
}

// union adds the counts of pieces. If those may overlap, it compares their points.
func (c counter) union(ctx context.Context, b search.Branch) (Solutions, error) {
	X, parts := Solutions{Count: new(big.Int), Proof: b.Step.Proof}, []Solutions{}
	for k, piece := range b.Step.Pieces {
		before := new(big.Int)
		if b.Step.Disjoint {
			before.Set(X.Count)
		}
		Y, err := c.within(func(m *big.Int) *big.Int { return new(big.Int).Add(before, m) }).count(ctx, b.Pieces[k])
		if err != nil {
			return X, err
		}
		X.Count.Add(X.Count, Y.Count)
		if X.Proof = X.Proof.Then(Y.under(piece.Name)); Y.Count.Sign() > 0 {
			parts = append(parts, Y.lifted(piece.Lift))
		}
	}
	X.list = func() (all []witness.Point) {
		for _, Y := range parts {
			all = append(all, Y.list()...)
		}
		return all
	}
	if b.Step.Disjoint || len(parts) < 2 {
		return X, nil
	}
	points, err := X.List()
	if err == nil {
		points, err = Distinct(ctx, points)
	}
	return Listed(points, X.Proof.Then(progress.Say(0, "together they have %s", rule.Count(len(points), "distinct point")))), err
}

// under returns the proof as the reason for the count of a named set.
func (X Solutions) under(name string) progress.Proof {
	if name == "" {
		return X.Proof
	} else if X.Count.IsInt64() && X.Count.Int64() == 1 {
		return X.Proof.Under("%s has 1 point", name)
	}
	return X.Proof.Under("%s has %d points", name, X.Count)
}

// lifted returns the images under a map that is one to one, or nil for the identity.
func (X Solutions) lifted(lift func(witness.Point) witness.Point) Solutions {
	if list := X.list; lift != nil {
		X.list = func() (all []witness.Point) {
			for _, x := range list() {
				all = append(all, lift(x))
			}
			return all
		}
	}
	return X
}
