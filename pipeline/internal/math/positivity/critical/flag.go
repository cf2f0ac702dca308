package critical

import (
	"context"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/mat"

	"realdim/flint"
	"realdim/pipeline/internal/math/algebra/linear"
	"realdim/pipeline/internal/math/run/budget"
)

const (
	flagBits  = 20  // of a rounded rotation
	tolerance = 2   // ratio between the eigenvalues of a balanced Gram matrix
	maxRounds = 6   // of balancing
	maxSweeps = 100 // of scaling in a round
)

// A flag is an invertible matrix A, whose last k + 1 columns span its P^k, with G(y) = F(A·y).
// The chart of P^k is where the first of those k + 1 coordinates is 1.
type flag struct {
	A flint.Matrix
	G *flint.Poly
}

type flagRequest struct {
	F       *flint.Poly
	Seed    uint64
	Persist bool // keep the new coordinates even if F cannot be balanced
}

var flagTask = budget.Define("critical/flag", chooseFlag)

// chooseFlag undoes bad coordinates, which would crowd the solutions together, and then rotates at random.
//
// Coordinates are balanced when the partial derivatives are orthogonal and of one length for Bombieri's product.
// They then minimise the norm of F∘A over det A = 1 (Kempf and Ness). Each round scales the variables, and takes the
// principal axes of the derivatives as the next ones. An unstable F has no minimum, and the search degenerates it.
func chooseFlag(ctx context.Context, in flagRequest) (flag, error) {
	m := in.F.N()
	given := flag{make(flint.Matrix, m), in.F}
	for i := range m {
		given.A[i] = flint.Unit(m, i)
		given.A[i][i].Lsh(given.A[i][i], flagBits)
	}
	current, q := given, rotation(rand.New(rand.NewPCG(in.Seed, 0)), m)
	for range maxRounds {
		if err := budget.Spend(ctx, 20*int(flint.Multinomial([]int32{int32(in.F.Degree()), int32(m - 1)}))); err != nil {
			return flag{}, err
		}
		terms := current.G.Terms()
		scales, coefficients := equilibrate(terms)
		var eigen mat.EigenSym
		if !eigen.Factorize(gram(terms, coefficients), true) {
			break
		}
		if λ := eigen.Values(nil); λ[m-1] < tolerance*λ[0] {
			return current.move(in.F, scales, q), nil
		}
		var axes mat.Dense
		eigen.VectorsTo(&axes)
		current = current.move(in.F, scales, &axes)
	}
	if !in.Persist {
		current = given
	}
	return current.move(in.F, make([]float64, m), q), nil
}

// move multiplies A by diag(2^scales) and by an orthogonal q, and rounds.
// No scale is negative, so the least singular value of A stays near 2^flagBits or above.
func (old flag) move(F *flint.Poly, scales []float64, q *mat.Dense) flag {
	m := F.N()
	A, images := make(flint.Matrix, m), make([]*flint.Poly, m)
	for i := range m {
		A[i] = flint.Zeros(m)
		for j := range m {
			for k, s := range scales {
				whole, fraction := math.Modf(s)
				c := big.NewInt(int64(q.At(k, j) * math.Exp2(fraction+60)))
				A[i][j].Add(A[i][j], c.Mul(c.Lsh(c, uint(whole)), old.A[i][k]))
			}
			A[i][j].Rsh(A[i][j], 60)
		}
		images[i] = flint.Linear(A[i])
	}
	return flag{A, F.Compose(m, images)}
}

// equilibrate scales each x_i by 2^scales[i] ≥ 1, so that the derivatives have about one length.
// It returns the new coefficients too, in the orthonormal basis √multinomial·monomial and up to a factor.
func equilibrate(terms []flint.Term) (scales, coefficients []float64) {
	m, degree := len(terms[0].Exponents), float64(terms[0].Degree())
	logs := make([]float64, len(terms))
	for t, term := range terms {
		bits := term.Coefficient.BitLen()
		logs[t] = float64(bits) + math.Log2(math.Abs(linear.Float(term.Coefficient, bits))/math.Sqrt(flint.Multinomial(term.Exponents)))
	}
	scales, coefficients = make([]float64, m), make([]float64, len(terms))
	for sweep := 0; ; sweep++ {
		lengths, top := make([]float64, m), slices.Max(logs) // squared
		for t, term := range terms {
			c := float64(term.Coefficient.Sign()) * math.Exp2(logs[t]-top)
			coefficients[t] = c
			for i, e := range term.Exponents {
				lengths[i] += c * c * float64(e)
			}
		}
		longest := slices.Max(lengths)
		if sweep == maxSweeps || longest < math.Sqrt(tolerance)*slices.Min(lengths) {
			return scales, coefficients
		}
		for i, length := range lengths {
			step := math.Log2(longest/max(length, longest*0x1p-32)) / (2 * degree)
			scales[i] += step
			for t, term := range terms {
				logs[t] += step * float64(term.Exponents[i])
			}
		}
	}
}

// gram returns the products of the partial derivatives. In the orthonormal bases, ∂_i multiplies by √e_i.
func gram(terms []flint.Term, coefficients []float64) *mat.SymDense {
	m := len(terms[0].Exponents)
	var rows []float64
	row := map[string]int{}
	for t, term := range terms {
		for i, e := range term.Exponents {
			if e == 0 {
				continue
			}
			monomial := slices.Clone(term.Exponents)
			monomial[i]--
			key := flint.MonomialKey(monomial)
			if _, ok := row[key]; !ok {
				row[key], rows = len(rows), append(rows, make([]float64, m)...)
			}
			rows[row[key]+i] = coefficients[t] * math.Sqrt(float64(e))
		}
	}
	var g mat.SymDense
	g.SymOuterK(1, mat.NewDense(len(row), m, rows).T())
	return &g
}

// rotation returns a random orthogonal matrix.
func rotation(random *rand.Rand, m int) *mat.Dense {
	entries := make([]float64, m*m)
	for i := range entries {
		entries[i] = random.NormFloat64()
	}
	var qr mat.QR
	var q mat.Dense
	qr.Factorize(mat.NewDense(m, m, entries))
	qr.QTo(&q)
	return &q
}

// restrict returns G on the flag's P^k, a form in k + 1 variables.
func (f flag) restrict(k int) *flint.Poly {
	dropped := len(f.A) - 1 - k
	var terms []flint.Term
	for _, t := range f.G.Terms() {
		if !slices.ContainsFunc(t.Exponents[:dropped], func(e int32) bool { return e > 0 }) {
			terms = append(terms, flint.Term{Coefficient: t.Coefficient, Exponents: t.Exponents[dropped:]})
		}
	}
	return flint.NewPoly(k+1, terms)
}

// embed returns a point of Z^m on the line through the point y of a chart.
func (f flag) embed(y []*big.Rat) []*big.Int {
	nums, den := flint.CommonDenominator(y)
	nums = append([]*big.Int{den}, nums...)
	x := flint.Zeros(len(f.A))
	for i, row := range f.A {
		for j, a := range row[len(row)-len(nums):] {
			x[i].Add(x[i], new(big.Int).Mul(a, nums[j]))
		}
	}
	return x
}
