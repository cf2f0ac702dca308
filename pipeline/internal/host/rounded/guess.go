package rounded

import (
	"cmp"
	"iter"
	"math"
	"math/big"
	"slices"

	"realdim/pipeline/internal/host/parse/source"
)

// A family has one number for each fraction c: c·g, c ± g, or a root of c ± g.
type family struct {
	g *number
	// sign is 0 for c·g, and index is 1 unless a root is taken.
	sign  int
	index int64
	// weight is about how many families are at least as simple.
	weight float64
}

func multiples(g *number, weight float64) family { return family{g, 0, 1, weight} }

func (f family) member(c *big.Rat) *number {
	n := scaled(c, f.g)
	if f.sign != 0 {
		n = shifted(c, f.sign, f.g)
	}
	if f.index > 1 {
		return root(n, f.index)
	}
	return n
}

// A guess is a member of a family that is close to a decimal.
//
// Its rank is about how many numbers as simple as it there are to a unit of length. So a decimal drawn at random has one
// as simple and as close with a probability of about 2·rank·distance.
type guess struct {
	family
	p, q           int64
	rank, distance float64
}

// guesses yields the members of f within the tolerance of d, from the convergents of the continued fraction of c.
func (f family) guesses(d *decimal, mostRank float64) iter.Seq[guess] {
	return func(yield func(guess) bool) {
		k := float64(f.index)
		c, slope := math.Pow(d.x, k)-float64(f.sign)*f.g.x, k*math.Pow(d.x, k-1)
		if f.sign == 0 {
			c, slope = c/f.g.x, slope/math.Abs(f.g.x)
		}
		p, q, p0, q0 := 1.0, 0.0, 0.0, 1.0
		for rest := c; math.Abs(rest) < 1e9; rest = 1 / (rest - math.Floor(rest)) {
			p, q, p0, q0 = math.Floor(rest)*p+p0, math.Floor(rest)*q+q0, p, q
			// A small number is close to many roots, so the slope counts only against a guess.
			rank, distance := f.weight*q*q*max(slope, 1/max(1, d.x))*max(1, math.Log2(math.Abs(c))), math.Abs(c-p/q)/slope
			if rank > mostRank || max(q, math.Abs(p)) > 1e15 {
				return
			}
			if distance <= d.slack+1e-15*d.x && (p != 0 || f.sign != 0 || f.g.op == opRational && f.index == 1) && !yield(guess{f, int64(p), int64(q), rank, distance}) {
				return
			}
		}
	}
}

// best takes for d the most striking of the guesses that are believed, and reports whether there is one.
func (d *decimal) best(families iter.Seq[family], mostRank float64, believed func(guess) bool) bool {
	var found []guess
	for f := range families {
		for g := range f.guesses(d, mostRank) {
			if believed(g) {
				found = append(found, g)
			}
		}
	}
	// Among those that round to the decimal, the simplest comes first.
	score := func(g guess) float64 { return g.rank * max(g.distance, min(d.unit, d.slack)/2, 1e-15*d.x) }
	slices.SortStableFunc(found, func(g, h guess) int { return cmp.Compare(score(g), score(h)) })
	for _, g := range found[:min(len(found), 4)] {
		if d.taken = g.member(big.NewRat(g.p, g.q)); d.isAllowed() {
			return true
		}
	}
	d.taken = nil
	return false
}

// closedForms lists the families that refer to no decimal. They have a low degree, since that is what the answer costs.
func closedForms(angles bool) []family {
	one := fraction(1, 1)
	all := []family{multiples(one, 1), {one, 0, 2, 8}, {one, 0, 3, 40}}
	if angles {
		all = append(all, multiples(pi(), 1))
	}
	for _, n := range []int64{2, 3, 5, 6, 7} {
		all = append(all, multiples(root(fraction(n, 1), 2), float64(n)))
		for _, c := range [][2]int64{{1, 1}, {1, 2}, {2, 1}, {1, 3}, {3, 1}, {1, 4}, {3, 2}} {
			g, weight := scaled(big.NewRat(c[0], c[1]), root(fraction(n, 1), 2)), float64(8*n*c[0])
			all = append(all, family{g, 1, 1, weight}, family{g, -1, 1, weight})
		}
	}
	for _, q := range []int64{7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 18, 20, 24, 30, 36} {
		for p := int64(1); 2*p < q; p++ {
			if big.NewRat(p, q).Denom().Int64() == q {
				all = append(all, multiples(cosine(p, q), float64(15*q)))
			}
		}
	}
	return all
}

// recognise takes d for a closed form that is simpler than d itself, if that is very simple, is what was rounded, or is
// far too close for chance.
func (d *decimal) recognise(forms []family) {
	const verySimple = 40
	own, _ := new(big.Float).SetInt(d.value.Denom()).Float64()
	if own*own <= verySimple {
		d.closed = true
		return
	}
	d.closed = d.best(slices.Values(forms), min(own*own-1, 1e10), func(g guess) bool {
		chance := 2 * g.rank * g.distance
		return chance <= 1e-4 || chance <= 2e-3 && g.distance <= d.unit || chance <= 0.05 && g.rank <= verySimple
	})
}

// relations yields the families in one, two or three other decimals, as far as there are at most so many choices of them.
// Each relation is there solved for each of its members, so the order of the decimals does not matter.
func relations(others []*decimal, most float64) iter.Seq[family] {
	m := float64(len(others))
	one, two, three := 8*m, 12*m*m, 12*m*m*m
	return func(yield func(family) bool) {
		all := func(families ...family) bool {
			return !slices.ContainsFunc(families, func(f family) bool { return !yield(f) })
		}
		sums := func(g *number, index int64, weight float64) bool {
			return all(family{g, 1, index, weight}, family{g, -1, index, weight})
		}
		for i := 0; i < len(others) && one <= most; i++ {
			a := refer(others[i])
			if !sums(a, 1, one) || !sums(square(a), 2, one) ||
				!all(multiples(a, one), multiples(over(fraction(1, 1), a), one), multiples(square(a), one), family{a, 0, 2, one}) {
				return
			}
			for j := 0; j < len(others) && two <= most; j++ {
				b := refer(others[j])
				if i != j && (!sums(plus(a, b), 1, two) || !sums(minus(a, b), 1, two) || !sums(plus(square(a), square(b)), 2, two) ||
					!sums(minus(square(a), square(b)), 2, two) || !all(multiples(times(a, b), two), multiples(over(a, b), two), multiples(plus(a, b), 2*two))) {
					return
				}
				for k := 0; j < i && k < len(others) && three <= most; k++ {
					c, norm := refer(others[k]), plus(square(b), square(a))
					if k != i && k != j && (!sums(plus(plus(b, a), c), 1, three) || !sums(minus(plus(b, a), c), 1, three) || !sums(plus(norm, square(c)), 2, three) ||
						!sums(minus(norm, square(c)), 2, three) || !all(multiples(over(times(b, a), c), three))) {
						return
					}
				}
			}
		}
	}
}

// relate takes d for a function of other decimals, if their digits are too many for that to be chance.
func (d *decimal) relate(others []*decimal, most float64) {
	const mostChance = 3e-3
	blur := max(d.unit/2, 1e-15*d.x)
	mostRank := mostChance / (2 * blur)
	d.linked = d.best(relations(others, min(most, mostRank)), mostRank, func(g guess) bool {
		return 2*g.rank*max(g.distance, blur) <= mostChance
	})
}

// Guess allows each decimal to be off by the tolerance times the larger of 1 and its size, and takes what its digits suggest.
func (r *Reading) Guess(tolerance *big.Rat) (err error) {
	defer source.Catch(&err, &source.Place{})
	forms := closedForms(r.angles)
	var others, open []*decimal
	for _, d := range r.decimals {
		r.watch.Step(len(forms))
		d.allow(tolerance)
		if d.recognise(forms); !d.closed {
			open = append(open, d)
		} else if d.taken != nil && d.taken.op != opRational {
			others = append(others, d)
		}
	}
	const mostFamilies = 1e6
	slices.SortStableFunc(open, shortFirst)
	for _, d := range open {
		if d.relate(others, mostFamilies/float64(len(open))); !d.linked {
			others = append(others, d)
		}
	}
	r.dropUnreadable()
	return nil
}

func shortFirst(d, e *decimal) int { return cmp.Compare(d.digits, e.digits) }

// dropUnreadable gives up the guesses that the input cannot take, such as 0 for a divisor.
func (r *Reading) dropUnreadable() {
	guessed := slices.DeleteFunc(slices.Clone(r.decimals), func(d *decimal) bool { return d.taken == nil })
	taken := map[*decimal]*number{}
	for _, d := range guessed {
		taken[d], d.taken = d.taken, nil
	}
	// Each half is tried as a whole, and split only if it fails.
	tries := mostRuns
	var try func(group []*decimal)
	try = func(group []*decimal) {
		if tries--; len(group) == 0 || tries < 0 {
			return
		}
		for _, d := range group {
			d.taken = taken[d]
		}
		if _, err := r.System(); err == nil {
			return
		}
		for _, d := range group {
			d.taken = nil
		}
		if len(group) > 1 {
			try(group[:len(group)/2])
			try(group[len(group)/2:])
		}
	}
	try(guessed)
	for _, d := range guessed {
		if d.taken == nil || !d.isAllowed() {
			d.taken, d.closed, d.linked = nil, false, false
		}
	}
}
