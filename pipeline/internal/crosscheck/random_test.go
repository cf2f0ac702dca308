package crosscheck

import (
	"pgregory.net/rapid"

	"realdim/flint"
	"realdim/pipeline/internal/wire/system"
)

// singular draws a polynomial of degree at most 4, whose zeros are more often singular than not.
func singular(t *rapid.T, n int) *flint.Poly {
	f, g, l := sparse(t, n, 0, 2), sparse(t, n, 0, 2), sparse(t, n, 0, 1)
	switch between(t, 0, 9) {
	case 0:
		return f
	case 1:
		return sparse(t, n, 0, 3).Add(f)
	case 2: // singular at the origin
		return sparse(t, n, 2, 4).Add(sparse(t, n, 2, 2))
	case 3:
		return f.Mul(g)
	case 4:
		return f.Mul(f).Add(g.Mul(g))
	case 5:
		return f.Mul(f).Add(l.Mul(l)).Add(flint.Int(n, int64(between(t, -1, 1))))
	case 6: // an umbrella
		return f.Mul(f).Add(l.Mul(l).Mul(g))
	case 7: // a cusp
		return f.Mul(f).Sub(l.Mul(l).Mul(l))
	case 8: // a double zero of a definite form, perturbed
		return flint.SquaredDistance(flint.Zeros(n)).Add(sparse(t, n, 3, 4))
	default:
		return f.Add(g)
	}
}

// randomSets draws sets of unknown dimension and limited weight, in up to three variables. About a third have inequalities.
func randomSets(weight int) *rapid.Generator[set] {
	return rapid.Custom(func(t *rapid.T) set {
		for {
			if S := randomSet(t); S.weight() <= weight {
				return S
			}
		}
	})
}

func randomSet(t *rapid.T) set {
	S := set{n: oneOf(t, 1, 2, 2, 2, 3, 3, 3, 3)}
	f := singular(t, S.n)
	// related is often tangent to f = 0, or meets it in its singular locus.
	related := func() *flint.Poly {
		l := sparse(t, S.n, 0, 1)
		return oneOf(t, l, sparse(t, S.n, 0, 2), singular(t, S.n), f.Add(l.Mul(l)), f.Derivative(between(t, 0, S.n-1)))
	}
	inequalities := oneOf(t, 0, 0, 0, 0, 1, 1, 2)
	if inequalities > 0 && between(t, 0, 2) == 0 {
		S.inequalities = []inequality{{f.Neg(), system.NonNegative}}
		inequalities--
	} else {
		S.equations = []*flint.Poly{f}
	}
	for range oneOf(t, 0, 0, 0, 1, 1, 2) {
		S = S.where(related())
	}
	for range inequalities {
		relation := oneOf(t, system.NonNegative, system.NonNegative, system.Positive, system.NonZero)
		g := related()
		S.inequalities = append(S.inequalities, inequality{oneOf(t, g, g.Neg()), relation})
	}
	return S
}
