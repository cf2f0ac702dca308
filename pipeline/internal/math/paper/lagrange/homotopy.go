package lagrange

import (
	"math"
	"math/big"
	"math/cmplx"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/run/random"
)

// A homotopy is H = (1 − t)·S + t·G for a square system G in the variables (λ, x). Each S_i is a product of random
// affine forms, as many in λ and in x as G_i has degree there. Almost surely, every simple zero of G ends a path that
// starts at a zero of S (Morgan and Sommese, 1987).
type homotopy struct {
	n      int
	target []polynomial
	forms  [][]form
	// Room for the values of the factors of one product, and for its derivatives by them.
	factors, cofactors []complex128
}

// A polynomial is scaled to coefficients of at most 1.
type polynomial []term

// A term lists each variable as often as it occurs.
type term struct {
	coefficient float64
	variables   []int
}

func inFloats(g *flint.Poly) (p polynomial) {
	bits := g.Bits()
	for _, t := range g.Terms() {
		c := new(big.Float).SetInt(t.Coefficient)
		coefficient, _ := c.SetMantExp(c, -bits).Float64()
		var variables []int
		for j, e := range t.Exponents {
			variables = append(variables, slices.Repeat([]int{j}, int(e))...)
		}
		p = append(p, term{coefficient, variables})
	}
	return p
}

func (p polynomial) at(z []complex128) (sum complex128) {
	for _, t := range p {
		value := complex(t.coefficient, 0)
		for _, j := range t.variables {
			value *= z[j]
		}
		sum += value
	}
	return sum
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
	H := &homotopy{n: len(G), forms: make([][]form, len(G))}
	gaussian := func() complex128 { return complex(stream.NormFloat64(), stream.NormFloat64()) / 2 }
	for i, g := range G {
		H.target = append(H.target, inFloats(g))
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
		H.cofactors = make([]complex128, max(len(H.cofactors), len(H.forms[i])))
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

// start returns the common zero of the chosen forms.
func (H *homotopy) start(choice []int) []complex128 {
	m := newAugmented(H.n)
	for i, k := range choice {
		l := H.forms[i][k]
		copy(m[i][l.first:], l.c)
		m[i][H.n] = -l.constant
	}
	m.solve()
	z := make([]complex128, H.n)
	for i := range z {
		z[i] = m[i][H.n]
	}
	return z
}

// at sets m to (∂H/∂z, H, ∂H/∂t).
func (H *homotopy) at(m augmented, z []complex128, t float64) {
	for i, row := range m {
		clear(row)
		var target complex128
		for _, term := range H.target[i] {
			H.factors = H.factors[:0]
			for _, j := range term.variables {
				H.factors = append(H.factors, z[j])
			}
			target += times(term.coefficient, H.product())
			for k, j := range term.variables {
				row[j] += times(t*term.coefficient, H.cofactors[k])
			}
		}
		H.factors = H.factors[:0]
		for _, l := range H.forms[i] {
			value := l.constant
			for j, c := range l.c {
				value += c * z[l.first+j]
			}
			H.factors = append(H.factors, value)
		}
		start := H.product()
		for k, l := range H.forms[i] {
			addMultiple(row[l.first:], times(1-t, H.cofactors[k]), l.c)
		}
		row[H.n], row[H.n+1] = times(1-t, start)+times(t, target), target-start
	}
}

// product multiplies the factors, and sets each cofactor to the product of the others.
func (H *homotopy) product() complex128 {
	before, after := complex128(1), complex128(1)
	for k, a := range H.factors {
		H.cofactors[k], before = before, before*a
	}
	for k := len(H.factors) - 1; k > 0; k-- {
		after *= H.factors[k]
		H.cofactors[k-1] *= after
	}
	return before
}

// A node is a point of a path, with its derivative in t.
type node struct {
	t          float64
	z, tangent []complex128
}

// track follows the path from z, and returns its end, or nil if it gives up. Nothing that it finds is trusted.
func (H *homotopy) track(z []complex128, care int) []complex128 {
	const mostSteps, shortest, farthest = 1000, 1e-13, 1e9
	// aim is the relative error that a prediction should have.
	aim, m := 2e-3/math.Pow(8, float64(care)), newAugmented(H.n)
	last := node{0, z, make([]complex128, H.n)}
	H.newton(m, last)
	previous, step := last, aim/(1+norm(last.tangent))
	for range mostSteps {
		if step = min(step, 1-last.t); step < shortest || !(norm(last.z) < farthest) {
			break
		}
		next := predict(previous, last, min(last.t+step, 1))
		first := H.newton(m, next)
		if !(first < 4*aim) || !(H.newton(m, next) < max(first/20, 1e-10)) {
			step /= 2
			continue
		}
		if previous, last = last, next; last.t > 1-shortest {
			return last.z
		}
		step *= min(2, 0.9*math.Pow(aim/first, 0.25))
	}
	return nil
}

// predict extrapolates the cubic that agrees with two nodes, or the tangent if they are one.
func predict(a, b node, t float64) node {
	next, s, h := node{t, slices.Clone(b.z), make([]complex128, len(b.z))}, t-b.t, b.t-a.t
	for j := range next.z {
		next.z[j] += times(s, b.tangent[j])
		if h > 0 {
			secant := times(1/h, b.z[j]-a.z[j])
			next.z[j] += times(s*s/h, b.tangent[j]-secant+times((s+h)/h, a.tangent[j]+b.tangent[j]-2*secant))
		}
	}
	return next
}

// newton moves p by one step, sets its tangent, and returns the relative size of the step.
func (H *homotopy) newton(m augmented, p node) float64 {
	H.at(m, p.z, p.t)
	m.solve()
	size := 0.0
	for j, row := range m {
		p.z[j] -= row[H.n]
		p.tangent[j], size = -row[H.n+1], size+square(row[H.n])
	}
	return math.Sqrt(size) / (1 + norm(p.z))
}

func norm(z []complex128) float64 {
	sum := 0.0
	for _, a := range z {
		sum += square(a)
	}
	return math.Sqrt(sum)
}

func square(z complex128) float64 { return real(z)*real(z) + imag(z)*imag(z) }

func times(a float64, z complex128) complex128 { return complex(a*real(z), a*imag(z)) }

func addMultiple(sum []complex128, c complex128, v []complex128) {
	sum = sum[:len(v)]
	for j, a := range v {
		sum[j] += c * a
	}
}

// An augmented matrix holds the rows of a square matrix A with two further columns.
type augmented [][]complex128

func newAugmented(n int) augmented {
	return slices.Collect(slices.Chunk(make([]complex128, n*(n+2)), n+2))
}

// solve multiplies the further columns by A⁻¹, and destroys A. A singular A gives NaNs.
func (m augmented) solve() {
	n := len(m)
	for j := range n {
		for i := j + 1; i < n; i++ {
			if square(m[i][j]) > square(m[j][j]) {
				m[i], m[j] = m[j], m[i]
			}
		}
		pivot, inverse := m[j][j+1:], times(1/square(m[j][j]), cmplx.Conj(m[j][j]))
		for k := range pivot {
			pivot[k] *= inverse
		}
		for _, row := range m[j+1:] {
			if row[j] != 0 {
				addMultiple(row[j+1:], -row[j], pivot)
			}
		}
	}
	for j := n - 1; j > 0; j-- {
		for _, row := range m[:j] {
			addMultiple(row[n:], -row[j], m[j][n:])
		}
	}
}
