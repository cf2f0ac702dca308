// Package constants bounds the dimension of a set whose polynomials have constants that are known only by enclosures.
//
// The set is the fiber, over the constants' true value t*, of a family S_t. Every bound here holds for all t in a box
// around t*, so nothing need be known of the constants but that box.
package constants

import (
	"math/big"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/algebra/jacobian"
	"realdim/pipeline/internal/math/run/random"
	"realdim/pipeline/internal/math/sets/semialgebraic"
	"realdim/pipeline/internal/wire/system"
)

const prec = jacobian.Precision

// A Family has the variables of a system, and then those of its constants that occur.
type Family struct {
	semialgebraic.Set
	Constants []system.Constant
}

// FamilyOf returns that of a system without quantifiers, within a further clause unless that is nil.
func FamilyOf(sys system.System, more *system.Clause) Family {
	S := semialgebraic.Set{Names: slices.Concat(sys.Variables, sys.Bound), Clause: semialgebraic.ClauseOf(sys.Width(), sys.Clause())}
	for _, c := range sys.Constants {
		S.Names = append(S.Names, c.Name)
	}
	if more != nil {
		S = S.And(semialgebraic.ClauseOf(S.N(), *more))
	}
	var F Family
	var kept []int
	for i := range sys.Variables {
		kept = append(kept, i)
	}
	first := S.N() - len(sys.Constants)
	for _, i := range S.Support() {
		if i >= first {
			c := sys.Constants[i-first]
			c.Sine = c.Sine && len(F.Constants) > 0 && kept[len(kept)-1] == i-1
			kept, F.Constants = append(kept, i), append(F.Constants, c)
		}
	}
	F.Set = S.Select(kept)
	return F
}

// Free is the number of variables that are not constants.
func (F Family) Free() int { return F.N() - len(F.Constants) }

// Freedom is the number of constants, where a cosine with its sine counts once.
func (F Family) Freedom() int { return len(F.Constants) - len(F.circles()) }

// circles returns the equations that tie the sines to their cosines.
func (F Family) circles() (equations []*flint.Poly) {
	for k, c := range F.Constants {
		if i := F.Free() + k; c.Sine {
			equations = append(equations, flint.Var(F.N(), i-1).ToThe(2).Add(flint.Var(F.N(), i).ToThe(2)).Sub(flint.Int(F.N(), 1)))
		}
	}
	return equations
}

// Total returns the union of the fibers over a box around t* whose sides have about so many significant bits.
func (F Family) Total(bits int) semialgebraic.Set {
	T := F.Adjoin(F.circles()...)
	for k, c := range F.Constants {
		t := flint.Var(F.N(), F.Free()+k)
		low, high := widened(c.Low, c.High, bits)
		T = T.And(semialgebraic.Condition(t.Minus(low), system.Positive)).And(semialgebraic.Condition(t.Minus(high).Neg(), system.Positive))
	}
	return T
}

// widened returns short rationals beyond the ends of an interval, by at most 2^−bits of its size.
func widened(low, high *big.Rat, bits int) (below, above *big.Rat) {
	margin := new(big.Rat).Add(new(big.Rat).Abs(low), new(big.Rat).Abs(high))
	margin.Mul(margin, flint.Dyadic(big.NewInt(1), -bits-2))
	moved := func(end *big.Rat, times int64) *big.Rat {
		return new(big.Rat).Add(end, new(big.Rat).Mul(margin, big.NewRat(times, 1)))
	}
	return flint.Simplest(moved(low, -2), moved(low, -1)), flint.Simplest(moved(high, 1), moved(high, 2))
}

func ballsOf(constants []system.Constant) (balls []*flint.Ball) {
	for _, c := range constants {
		balls = append(balls, flint.NewBall(c.Low, c.High, prec))
	}
	return balls
}

// jittered returns one of 2^spread rationals that agree with x in about so many significant bits.
func jittered(x *big.Rat, bits, spread int, r random.Stream) *big.Rat {
	shift := bits + spread - (x.Num().BitLen() - x.Denom().BitLen())
	scaled := new(big.Rat).Mul(x, flint.Dyadic(big.NewInt(1), shift))
	whole := new(big.Int).Quo(scaled.Num(), scaled.Denom())
	return flint.Dyadic(whole.Add(whole, r.Integer(spread)), -shift)
}

// Nearby returns random rational values that agree with the constants in about so many bits, and keep the circles.
func (F Family) Nearby(bits int, r random.Stream) []*big.Rat {
	const spread = 16
	t, one := make([]*big.Rat, len(F.Constants)), big.NewRat(1, 1)
	for k, c := range F.Constants {
		if !c.Sine {
			t[k] = jittered(c.Low, bits, spread, r)
			continue
		}
		// By the tangent u of half the angle, the cosine is (1 − u²)/(1 + u²) and the sine 2u/(1 + u²).
		u := jittered(new(big.Rat).Quo(c.Low, new(big.Rat).Add(one, F.Constants[k-1].Low)), bits, spread, r)
		norm := new(big.Rat).Add(one, new(big.Rat).Mul(u, u))
		t[k-1], t[k] = new(big.Rat).Quo(new(big.Rat).Sub(big.NewRat(2, 1), norm), norm), new(big.Rat).Quo(new(big.Rat).Add(u, u), norm)
	}
	return t
}

// Fiber returns S_t.
func (F Family) Fiber(t []*big.Rat) semialgebraic.Set {
	return F.Pull(flint.Fix(append(make([]*big.Rat, F.Free()), t...)), F.Names[:F.Free()])
}

// Plain returns a set as a system.
func Plain(S semialgebraic.Set) system.System {
	var plain func(semialgebraic.Clause) system.Clause
	plain = func(C semialgebraic.Clause) (D system.Clause) {
		for f, r := range (semialgebraic.Clause{Equations: C.Equations, Inequalities: C.Inequalities}).Atoms() {
			c := system.Constraint{Relation: r}
			for _, t := range f.SparseTerms() {
				term := system.Term{Coefficient: t.Coefficient}
				for _, p := range t.Monomial {
					term.Powers = append(term.Powers, system.Power{Variable: uint32(p.Variable), Exponent: uint32(p.Exponent)})
				}
				c.Polynomial = append(c.Polynomial, term)
			}
			D.Constraints = append(D.Constraints, c)
		}
		for _, choice := range C.Choices {
			var alternatives system.Choice
			for _, alternative := range choice {
				alternatives = append(alternatives, plain(alternative))
			}
			D.Choices = append(D.Choices, alternatives)
		}
		return D
	}
	C := plain(S.Clause)
	return system.System{Variables: slices.Clone(S.Names), Constraints: C.Constraints, Choices: C.Choices}
}
