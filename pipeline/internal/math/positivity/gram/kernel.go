package gram

import (
	"context"
	"math"
	"math/big"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/run/budget"
	"realdim/pipeline/internal/math/run/random"
)

// vanishingOn guesses the combinations of each class of monomials that vanish on the germs. It may return nil.
func vanishingOn(ctx context.Context, stream random.Stream, germs []germ, classes [][][]int32, f *flint.Poly) ([]block, error) {
	kernels, bits := make([]kernel, len(classes)), f.Bits()/2+8
	for i := range kernels {
		kernels[i] = kernel{columns: len(classes[i]), bits: bits, mostBits: 4 * bits}
	}
	for wanted := 2; wanted > 0; {
		// Two tasks share the primes, since each must first expand the germs.
		const mostPrimes = 8
		requests := slices.Repeat([]reduction{{Germs: germs, Classes: classes, Order: f.Degree() / 2}}, min(wanted, 2))
		for k := range min(wanted, mostPrimes) {
			requests[k%2].Primes = append(requests[k%2].Primes, stream.Prime())
		}
		images, err := imagesTask.DoAll(ctx, requests)
		if err != nil || slices.ContainsFunc(images, func(some []image) bool { return len(some) == 0 }) {
			return nil, err
		}
		for k, im := range slices.Concat(images...) {
			if !kernels[k%len(kernels)].add(im) {
				return nil, nil
			}
		}
		wanted = 0
		for i := range kernels {
			more, err := kernels[i].lift(ctx, stream)
			if wanted = max(wanted, more); more < 0 || err != nil {
				return nil, err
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

// A reduction asks for the image of each class modulo each prime. There are none if a germ sets too many conditions, or
// a prime is unlucky.
type reduction struct {
	Germs   []germ
	Classes [][][]int32
	Order   int
	Primes  []uint32
}

// An image is a kernel modulo a prime: for each free column, the entries of its vector at the pivots.
type image struct {
	Prime        uint32
	Pivots, Free []int
	Vectors      [][]uint32
}

var imagesTask = budget.Define("gram/images", func(ctx context.Context, in reduction) (images []image, _ error) {
	jets, columns := make([]*jet, len(in.Germs)), len(slices.Concat(in.Classes...))
	for k, g := range in.Germs {
		if jets[k] = newJet(g, in.Order, budget.GramJets); jets[k] == nil {
			return nil, nil
		}
		if err := budget.Spend(ctx, len(in.Primes)*jets[k].work(columns)); err != nil {
			return nil, err
		}
	}
	for _, prime := range in.Primes {
		field, values := flint.Field(prime), make([]func([]int32) series, len(jets))
		for k, j := range jets {
			if values[k] = j.monomialValues(field); values[k] == nil {
				return nil, nil
			}
		}
		for _, class := range in.Classes {
			e := newEchelon(field, len(class))
			for _, row := range conditions(values, class) {
				e.add(row)
			}
			images = append(images, e.kernel())
		}
	}
	return images, nil
})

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

// add takes the kernel modulo another prime, unless that disagrees with the earlier ones.
func (k *kernel) add(im image) bool {
	if k.primes == nil {
		k.pivots, k.free, k.images = im.Pivots, im.Free, make([][][]uint32, len(im.Free))
	}
	if !slices.Equal(im.Pivots, k.pivots) || slices.Contains(k.primes, im.Prime) {
		return false
	}
	k.primes = append(k.primes, im.Prime)
	for v, vector := range im.Vectors {
		k.images[v] = append(k.images[v], vector)
	}
	return true
}

// lift looks for a basis over Z. It returns how many more primes may give one: 0 if it has one, and −1 if it gives up.
func (k *kernel) lift(ctx context.Context, stream random.Stream) (more int, err error) {
	if !k.lifted {
		k.basis, k.lifted = k.fractions()
	}
	r := len(k.free)
	switch {
	case k.lifted:
		return 0, nil
	case r > budget.GramLattice && len(k.primes) < 4:
		return 4 - len(k.primes), nil
	case r > budget.GramLattice:
		return -1, nil
	}
	// A vector that is short only by chance has about this many bits for each prime.
	probes := max(8, r/2)
	rate := 30 * float64(min(probes, len(k.pivots))) / float64(r+min(probes, len(k.pivots)))
	if chance := int(rate * float64(len(k.primes))); chance >= k.bits {
		k.basis, err = k.shortVectors(ctx, stream, probes)
		if k.lifted = k.basis != nil && !slices.ContainsFunc(k.basis, func(v []*big.Int) bool { return height(v) > chance-2 }); k.lifted {
			return 0, nil
		}
		if k.bits *= 2; k.bits > k.mostBits || err != nil {
			return -1, err
		}
	}
	return max(1, int(math.Ceil(float64(k.bits)/rate))-len(k.primes)), nil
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
func (k *kernel) shortVectors(ctx context.Context, stream random.Stream, probes int) (basis flint.Matrix, _ error) {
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
	short, err := latticeTask.Do(ctx, longLattice{lattice, r, modulus.BitLen()})
	for _, c := range short {
		// The probes may all be integers while some entries are not: a small prime can divide the index many times.
		numerators, denominator, ok := flint.Reconstruct(k.combination(c[:r]), k.primes, 1)
		if !ok {
			return nil, nil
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
	return basis, err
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
