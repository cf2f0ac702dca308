package solve

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"realdim/flint"
	"realdim/msolveglue"
	"realdim/pipeline/internal/math/run/budget"
)

// errUnlucky means that a prime divides a coefficient of the input. It gets no vote.
var errUnlucky = errors.New("unlucky prime")

// A basis is a reduced Gröbner basis modulo a prime, for grevlex in n variables.
type basis struct {
	n     int
	polys []msolveglue.Poly
}

func (b basis) leadingMonomials() [][]int32 {
	monomials := make([][]int32, len(b.polys))
	for i, g := range b.polys {
		monomials[i] = g.Monomial(b.n, 0)
	}
	return monomials
}

// everything keeps the last step's auxiliary variables in front of x. Grevlex is far cheaper than elimination, and as
// good when they are functions of x.
const everything = math.MaxInt32

// A chain runs the steps of an ideal modulo one prime.
type chain struct {
	ctx   context.Context
	prime uint32
	// tracers has one tracer for each step, or is nil.
	tracers    []msolveglue.Tracer
	reductions reductions
	// shape collects what is the same at all lucky primes, and work the number of terms that were handled.
	shape []any
	work  int
}

// reductions keeps the exponents of the generators of one question, and their residues at the last prime. It may be nil.
type reductions map[*flint.Poly]reduction

type reduction struct {
	msolveglue.Poly
	prime uint32
}

func (all reductions) of(g *flint.Poly, prime uint32) msolveglue.Poly {
	r, known := all[g]
	if !known {
		r.Exponents, r.Coefficients = g.Mod(prime)
	} else if r.prime != prime {
		r.Coefficients = g.Residues(prime)
	}
	// Each sample has hyperplanes of its own, which are not kept.
	if r.prime = prime; all != nil && (known || g.Degree() > 1) {
		all[g] = r
	}
	return r.Poly
}

// discount divides the work that is counted modulo a prime. It gives the rules that wait for a basis a larger share, as
// they cannot keep their state between turns, and usually decide once they have it.
const discount = 4

func (c *chain) spend(work int) error { return budget.Spend(c.ctx, 1+work/discount) }

// basis returns a basis of the part of I in its last `kept` variables.
func (c *chain) basis(I Ideal, kept int) (basis, error) {
	b := basis{n: I.N}
	for i, step := range I.Steps {
		ring := msolveglue.Ring{Prime: c.prime, N: step.Auxiliary + I.N, Eliminate: step.Auxiliary}
		if i == len(I.Steps)-1 {
			ring.Eliminate = max(0, ring.N-kept)
		}
		generators := b.resized(ring.N).polys
		for _, g := range step.Generators {
			reduced := c.reductions.of(g, c.prime)
			if slices.Contains(reduced.Coefficients, 0) {
				return b, errUnlucky
			}
			generators = append(generators, reduced)
		}
		fuel := &msolveglue.Fuel{Limit: min(budget.Left(c.ctx), budget.Unlimited/discount) * discount}
		ring.Fuel = fuel
		var polys []msolveglue.Poly
		var err error
		if c.tracers == nil {
			polys, err = ring.Groebner(generators)
		} else {
			polys, err = c.tracers[i].Groebner(ring, generators)
		}
		if err := cmp.Or(c.spend(int(fuel.Used)), err); err != nil {
			return b, err
		}
		for _, g := range slices.Concat(generators, polys) {
			c.work += len(g.Coefficients)
		}
		b = basis{ring.N, polys}
		c.shape = append(c.shape, b.leadingMonomials())
		b = b.resized(ring.N - ring.Eliminate)
	}
	return b, nil
}

// resized adds or removes variables in front. Removal keeps the elements that are free of them, which under an
// elimination order the leading monomial tells.
func (b basis) resized(n int) basis {
	if n == b.n {
		return b
	}
	out, shared := basis{n: n}, min(n, b.n)
	for _, g := range b.polys {
		if degree(g.Exponents[:b.n-shared]) > 0 {
			continue
		}
		exponents := make([]int32, n*len(g.Coefficients))
		for t := range g.Coefficients {
			copy(exponents[(t+1)*n-shared:], g.Monomial(b.n, t)[b.n-shared:])
		}
		out.polys = append(out.polys, msolveglue.Poly{Exponents: exponents, Coefficients: g.Coefficients})
	}
	return out
}
