package gram

import (
	"context"
	"math/big"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/run/budget"
	"realdim/pipeline/internal/math/run/random"
)

// vanishingOn guesses the combinations of each class of monomials that vanish on the germs. It may return nil.
func vanishingOn(ctx context.Context, stream random.Stream, germs []germ, classes [][][]int32, f *flint.Poly) ([]block, error) {
	var jets []*jet
	for _, g := range germs {
		j := newJet(g, f.Degree()/2, budget.GramJets)
		if j == nil {
			return nil, nil
		}
		jets = append(jets, j)
	}
	kernels, bits := make([]kernel, len(classes)), f.Bits()/2+8
	for i := range kernels {
		kernels[i] = kernel{columns: len(classes[i]), bits: bits, mostBits: 4 * bits}
	}
	for slices.ContainsFunc(kernels, func(k kernel) bool { return !k.lifted }) {
		field := flint.Field(stream.Prime())
		var values []func([]int32) series
		for _, j := range jets {
			value := j.monomialValues(field)
			if value == nil {
				return nil, nil
			}
			values = append(values, value)
		}
		for i := range kernels {
			if kernels[i].lifted {
				continue
			}
			e := newEchelon(field, len(classes[i]))
			for _, row := range conditions(values, classes[i]) {
				if err := budget.Spend(ctx, 1+len(row)*len(row)/4000); err != nil {
					return nil, err
				}
				e.add(row)
			}
			if !kernels[i].add(e) || !kernels[i].lift(stream) {
				return nil, nil
			}
		}
	}
	var blocks []block
	for i, k := range kernels {
		if len(k.basis) > 0 {
			blocks = append(blocks, block{classes[i], k.basis})
		}
	}
	return blocks, nil
}

// conditions has a column for each monomial, with its series along each germ.
func conditions(values []func([]int32) series, monomials [][]int32) (rows [][]uint32) {
	for _, value := range values {
		first := len(rows)
		for j, e := range monomials {
			for k, c := range value(e) {
				if j == 0 {
					rows = append(rows, make([]uint32, len(monomials)))
				}
				rows[first+k][j] = c
			}
		}
	}
	return rows
}

// A kernel is that of a rational matrix which is known modulo some primes. It has a vector for each free column,
// which is 1 there and 0 at the other free ones.
type kernel struct {
	columns        int
	bits, mostBits int // the height that the next lattice reduction can reach, and the last
	pivots, free   []int
	primes         []uint32
	images         [][][]uint32 // by vector and prime, the entries at the pivots

	lifted bool
	basis  flint.Matrix
}

// add takes the matrix modulo another prime, unless that disagrees with the earlier ones.
func (k *kernel) add(e *echelon) bool {
	pivots, free := e.columns()
	if k.primes == nil {
		k.pivots, k.free, k.images = pivots, free, make([][][]uint32, len(free))
	}
	if !slices.Equal(pivots, k.pivots) || slices.Contains(k.primes, uint32(e.field)) {
		return false
	}
	k.primes = append(k.primes, uint32(e.field))
	for v, j := range free {
		k.images[v] = append(k.images[v], pick(e.solution(j), pivots))
	}
	return true
}

// lift looks for a basis over Z, and reports whether there is one or more primes may give one.
func (k *kernel) lift(stream random.Stream) bool {
	if k.basis, k.lifted = k.fractions(); k.lifted {
		return true
	}
	r, probes := len(k.free), max(8, len(k.free)/2)
	// A vector that is short only by chance has about this many bits.
	chance := 30 * len(k.primes) * min(probes, len(k.pivots)) / (r + min(probes, len(k.pivots)))
	if r > budget.GramLattice {
		return len(k.primes) < 4
	}
	if chance < k.bits {
		return true
	}
	k.basis, k.bits = k.shortVectors(stream, probes), 2*k.bits
	k.lifted = k.basis != nil && !slices.ContainsFunc(k.basis, func(v []*big.Int) bool { return height(v) > chance-2 })
	return k.lifted || k.bits <= k.mostBits
}

// fractions reconstructs each vector by itself, which suits those of low height.
func (k *kernel) fractions() (basis flint.Matrix, ok bool) {
	for v, j := range k.free {
		vector := flint.Unit(k.columns, j)
		if len(k.pivots) > 0 {
			if len(k.primes) < 2 {
				return nil, false
			}
			var entries []*big.Int
			if entries, vector[j], ok = flint.Reconstruct(k.images[v], k.primes, 1); !ok {
				return nil, false
			}
			for i, pivot := range k.pivots {
				vector[pivot] = entries[i]
			}
		}
		basis = append(basis, vector)
	}
	return basis, true
}

// shortVectors reduces the lattice of integer vectors that are in the kernel modulo the primes. A short basis has
// about 1/r of the height of the echelon form, for r vectors, and so needs that share of the primes. To keep the
// lattice small, a few random probes stand for the entries at the pivots. It may return nil.
func (k *kernel) shortVectors(stream random.Stream, probes int) (basis flint.Matrix) {
	r := len(k.free)
	modulus, entries := k.remainders()
	lattice := make(flint.Matrix, r+probes)
	for v := range lattice {
		lattice[v] = flint.Unit(r+probes, v)
	}
	for c := r; c < r+probes; c++ {
		probe := flint.Zeros(len(k.pivots))
		for _, sign := range probe {
			sign.SetInt64(int64(stream.IntN(3) - 1))
		}
		for v := range r {
			lattice[v][c].Mod(dot(probe, entries[v]), modulus)
		}
		lattice[c][c].Set(modulus)
	}
	for _, c := range shortest(lattice, r, modulus.BitLen()) {
		// The probes may all be integers while some entries are not: a small prime can divide the index many times.
		numerators, denominator, ok := flint.Reconstruct(k.combination(c[:r]), k.primes, 1)
		if !ok {
			return nil
		}
		vector := make([]*big.Int, k.columns)
		for v, j := range k.free {
			vector[j] = c[v].Mul(c[v], denominator)
		}
		for i, pivot := range k.pivots {
			vector[pivot] = numerators[i]
		}
		basis = append(basis, vector)
	}
	return basis
}

// combination returns, by prime, the entries at the pivots of the vector whose free entries are c.
func (k *kernel) combination(c []*big.Int) (images [][]uint32) {
	for i, p := range k.primes {
		field, sum, image := flint.Field(p), make([]uint64, len(k.pivots)), make([]uint32, len(k.pivots))
		for v, a := range field.Reduce(c) {
			field.AddMultiple(sum, a, k.images[v][i])
		}
		for j, a := range sum {
			image[j] = uint32(a % uint64(p))
		}
		images = append(images, image)
	}
	return images
}

// remainders joins the images by the Chinese remainder theorem.
func (k *kernel) remainders() (modulus *big.Int, entries flint.Matrix) {
	modulus = big.NewInt(1)
	for _, p := range k.primes {
		modulus.Mul(modulus, big.NewInt(int64(p)))
	}
	var idempotents []*big.Int
	for _, p := range k.primes {
		others := new(big.Int).Quo(modulus, big.NewInt(int64(p)))
		idempotents = append(idempotents, others.Mul(others, big.NewInt(int64(flint.Field(p).Inverse(others)))))
	}
	residues := flint.Zeros(len(k.primes))
	for _, images := range k.images {
		row := make([]*big.Int, len(k.pivots))
		for i := range row {
			for p, image := range images {
				residues[p].SetInt64(int64(image[i]))
			}
			row[i] = dot(idempotents, residues)
		}
		entries = append(entries, row)
	}
	return modulus, entries
}
