package semidefinite

import (
	"context"
	"math"
	"math/big"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"realdim/flint"
	"realdim/pipeline/internal/math/algebra/linear"
)

// The path is sampled at μ = firstSample/stride^k. Two samples in a row tell which eigenvalues tend to 0, and how many
// digits are right.
const firstSample, stride, lastSample = 1e-3, 100, 1e-16

// A sample is a point of the path, with the eigenvalues of each block of S in increasing order, and their vectors.
type sample struct {
	y       []float64
	values  [][]float64
	vectors []mat.Dense
}

func (p *path) sample(ctx context.Context) (*sample, error) {
	s := &sample{slices.Clone(p.Y), make([][]float64, len(p.S)), make([]mat.Dense, len(p.S))}
	for k, S := range p.S {
		n := len(S)
		if err := p.spend(ctx, 10*n*n*n+10_000); err != nil {
			return nil, err
		}
		var eigen mat.EigenSym
		if eigen.Factorize(mat.NewSymDense(n, slices.Concat(S...)), true) {
			s.values[k] = eigen.Values(nil)
			eigen.VectorsTo(&s.vectors[k])
		}
	}
	return s, nil
}

// roundDefinite returns coefficients for the exact basis, as short as keep the matrix at y definite.
func (P *pencil) roundDefinite(y []float64) []*big.Int {
	_, exponent := math.Frexp(floats.Norm(y, math.Inf(1)))
	rounded, c := make([]float64, len(y)), make([]*big.Int, len(y))
	for bits := 2; bits <= 56; bits += 3 {
		for j := range y {
			rounded[j] = math.Round(math.Ldexp(y[j], bits-exponent))
		}
		if !slices.ContainsFunc(P.Blocks, func(b *block) bool { return !b.at(rounded, -math.Ldexp(1, bits-46)).definite() }) {
			break
		}
	}
	most := slices.Max(P.Shift)
	for j := range c {
		c[j] = big.NewInt(int64(rounded[j]))
		c[j].Lsh(c[j], uint(most-P.Shift[j]))
	}
	return c
}

// roundRay guesses the end of the path itself, as coefficients for the exact basis. That succeeds when the end is
// rational, as it is on a face of dimension 1.
func (P *pencil) roundRay(basis []linear.Vector, before, now *sample) []*big.Int {
	own := func(j int) *big.Int { return basis[j][len(basis[j])-1].Value }
	values := func(y []float64) []float64 {
		u := make([]float64, len(y))
		for j := range u {
			u[j] = y[j] * linear.Float(own(j), P.Shift[j]-slices.Min(P.Shift))
		}
		floats.Scale(1/floats.Norm(u, math.Inf(1)), u)
		return u
	}
	ray := limit(values(before.y), values(now.y))
	if ray == nil {
		return nil
	}
	for j := range ray {
		ray[j].Quo(ray[j], new(big.Rat).SetInt(own(j)))
	}
	c, _ := flint.CommonDenominator(ray)
	return c
}

// roundKernel guesses the kernel of the matrix at the end of the path, in those blocks where it looks rational,
// and counts the dimensions that are left in the others.
func (P *pencil) roundKernel(before, now *sample) (kernel []direction, left int) {
	for k, b := range P.Blocks {
		n, d := len(b.Rows), 0
		for d < min(len(now.values[k]), len(before.values[k])) && now.values[k][d] < before.values[k][d]/2 {
			d++
		}
		if d == 0 {
			continue
		}
		old, recent := columns(&before.vectors[k], d), columns(&now.vectors[k], d)
		pivots := make([]int, d)
		for r := range pivots {
			pivots[r] = largest(recent[r])
			eliminate(recent, r, pivots[r])
			var column []float64
			for _, v := range old[r:] {
				column = append(column, v[pivots[r]])
			}
			other := r + largest(column)
			old[r], old[other] = old[other], old[r]
			eliminate(old, r, pivots[r])
		}
		for r, pivot := range pivots {
			for i, row := range b.Rows {
				unscale := P.Scale[b.Rows[pivot]] - P.Scale[row]
				old[r][i], recent[r][i] = math.Ldexp(old[r][i], unscale), math.Ldexp(recent[r][i], unscale)
			}
		}
		exact := limit(slices.Concat(old...), slices.Concat(recent...))
		if exact == nil {
			left += d
			continue
		}
		for r := range d {
			integers, _ := flint.CommonDenominator(exact[r*n : (r+1)*n])
			v := linear.Sparse(integers)
			for i, e := range v {
				v[i].Index = b.Rows[e.Index]
			}
			kernel = append(kernel, direction{v, b.Rows[pivots[r]]})
		}
	}
	return kernel, left
}

// largest is the index of the entry of v that is largest in size.
func largest(v []float64) (best int) {
	for i, x := range v {
		if math.Abs(x) > math.Abs(v[best]) {
			best = i
		}
	}
	return best
}

func columns(M *mat.Dense, d int) [][]float64 {
	vectors := make([][]float64, d)
	for j := range vectors {
		vectors[j] = mat.Col(nil, j, M)
	}
	return vectors
}

// eliminate makes coordinate i of vector r equal to 1, and that of the others 0.
func eliminate(vectors [][]float64, r, i int) {
	floats.Scale(1/vectors[r][i], vectors[r])
	for k, v := range vectors {
		if k != r {
			floats.AddScaled(v, -v[i], vectors[r])
		}
	}
}
