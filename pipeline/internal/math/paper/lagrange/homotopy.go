package lagrange

import (
	"math/cmplx"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/numerics/approximate"
	"realdim/pipeline/internal/math/numerics/paths"
	"realdim/pipeline/internal/math/run/random"
)

// A homotopy is H = (1 − t)·S + t·G for a square system G in the variables (λ, x). Each S_i is a product of random
// affine forms, as many in λ and in x as G_i has degree there. Almost surely, every simple zero of G ends a path that
// starts at a zero of S (Morgan and Sommese, 1987).
type homotopy struct {
	n      int
	target approximate.System
	forms  [][]form
	// Room for ∂H/∂z, for H and ∂H/∂t, and for the values of the forms of one product.
	jacobian, values, rates, factors paths.Vector
}

// A form is constant + Σ c_j·z_{first+j}.
type form struct {
	constant complex128
	first    int
	c        []complex128
}

// A bidegree bounds the degrees of an equation in λ, by 0 or 1, and in x.
type bidegree struct{ λ, x int }

func newHomotopy(G []*flint.Poly, degrees []bidegree, multipliers int, stream random.Stream) *homotopy {
	n := len(G)
	H := &homotopy{n: n, target: approximate.NewSystem(G), forms: make([][]form, n)}
	H.jacobian, H.values, H.rates = make(paths.Vector, n*n), make(paths.Vector, n), make(paths.Vector, n)
	gaussian := func() complex128 { return complex(stream.NormFloat64(), stream.NormFloat64()) / 2 }
	for i := range G {
		for k := range degrees[i].λ + degrees[i].x {
			l := form{gaussian(), 0, make([]complex128, multipliers)}
			if k >= degrees[i].λ {
				l.first, l.c = multipliers, make([]complex128, H.n-multipliers)
			}
			for j := range l.c {
				l.c[j] = gaussian()
			}
			H.forms[i] = append(H.forms[i], l)
		}
	}
	return H
}

// starts lists the zeros of S. Each picks one form from every equation, and as many in λ as there are multipliers.
func starts(degrees []bidegree, multipliers int) (all [][]int) {
	choice := make([]int, len(degrees))
	var pick func(i, inλ int)
	pick = func(i, inλ int) {
		switch {
		case inλ < 0 || inλ > len(degrees)-i:
		case i == len(degrees):
			all = append(all, slices.Clone(choice))
		default:
			for choice[i] = range degrees[i].λ + degrees[i].x {
				if choice[i] < degrees[i].λ {
					pick(i+1, inλ-1)
				} else {
					pick(i+1, inλ)
				}
			}
		}
	}
	pick(0, multipliers)
	return all
}

// start returns (1, z), for the common zero z of the chosen forms.
func (H *homotopy) start(choice []int) paths.Vector {
	clear(H.jacobian)
	for i, k := range choice {
		l := H.forms[i][k]
		copy(H.jacobian[i*H.n+l.first:], l.c)
		H.values[i] = -l.constant
	}
	paths.Solve(H.jacobian, H.values)
	return append(paths.Vector{1}, H.values...)
}

// linearize sets H and its derivatives.
func (H *homotopy) linearize(z paths.Vector, t float64) {
	clear(H.jacobian)
	for i, forms := range H.forms {
		row, start := H.jacobian[i*H.n:(i+1)*H.n], complex128(1)
		H.factors = H.factors[:0]
		for _, l := range forms {
			value := l.constant
			for j, c := range l.c {
				value += c * z[l.first+j]
			}
			H.factors, start = append(H.factors, value), start*value
		}
		for k, l := range forms {
			others := complex(1-t, 0)
			for j, value := range H.factors {
				if j != k {
					others *= value
				}
			}
			row[l.first:l.first+len(l.c)].Add(others, l.c)
		}
		target := H.target[i].ComplexAt(z, t, row)
		H.values[i], H.rates[i] = paths.Times(1-t, start)+paths.Times(t, target), target-start
	}
}

// newton makes one step in the chart x = (1, z).
func (H *homotopy) newton(p paths.Node) (length float64, near bool) {
	z := p.X.Scale(paths.Inverse(p.X[0]))[1:]
	H.linearize(z, p.T)
	paths.Solve(H.jacobian, H.values, H.rates)
	z.Add(-1, H.values)
	scale := 1 / p.X.Norm()
	p.Tangent[0] = 0
	copy(p.Tangent[1:], H.rates.Scale(complex(-scale, 0)))
	p.X.Scale(complex(scale, 0))
	p.Tangent.Add(-p.X.Dot(p.Tangent), p.X)
	length = scale * H.values.Norm()
	return length, length < 1e-6
}

// track follows the path from x, and returns its end z, or nil if it gives up.
func (H *homotopy) track(tr *paths.Tracker, x paths.Vector) paths.Vector {
	const farthest = 1e9
	first := paths.NewNode(0, x)
	H.newton(first)
	for p := range tr.Follow(first, tr.Aim/(1+first.Tangent.Norm()), 1) {
		if cmplx.Abs(p.X[0]) < 1/farthest {
			break
		} else if p.T == 1 {
			H.newton(p)
			return p.X.Scale(paths.Inverse(p.X[0]))[1:]
		}
	}
	return nil
}
