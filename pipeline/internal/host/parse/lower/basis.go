package lower

import (
	"cmp"
	"maps"
	"slices"

	"realdim/pipeline/internal/host/parse/source"
	"realdim/pipeline/internal/host/parse/syntax"
	"realdim/pipeline/internal/wire/system"
)

// A combination maps members of a basis to their whole multiples, none of which is 0.
type combination map[int]int

func (c combination) add(factor int, d combination) {
	for j, m := range d {
		if c[j] += factor * m; c[j] == 0 {
			delete(c, j)
		}
	}
}

func (c combination) plain() (multiples []system.Multiple) {
	for _, j := range slices.Sorted(maps.Keys(c)) {
		multiples = append(multiples, system.Multiple{Circle: j, Times: c[j]})
	}
	return multiples
}

// cost is about the number of terms in the cosine of c.
func (c combination) cost() int {
	const huge = 1 << 40
	cost := 1
	for _, m := range c {
		cost = min(huge, cost*(1+min(source.MaxDegree, max(m, -m))))
	}
	return cost
}

// A basis spans the same whole combinations as the angles do. So its circles and theirs are the same torus.
type basis struct {
	members   []syntax.Term
	angles    []combination
	limited   []bool     // for each angle
	arguments []argument // of the sines and cosines
}

type argument struct {
	term syntax.Term
	combination
}

// simplest returns b, or a basis of arguments if the system is shorter in that. For an arm with the arguments a, a + b
// and a + b + c, these are the directions of the links, and the equations are linear in their sines and cosines.
func (b basis) simplest() basis {
	c := basis{members: slices.Clone(b.members), limited: b.limited}
	var all []combination
	for _, a := range b.angles {
		c.angles = append(c.angles, maps.Clone(a))
	}
	for _, a := range b.arguments {
		c.arguments = append(c.arguments, argument{a.term, maps.Clone(a.combination)})
		all = append(all, c.arguments[len(c.arguments)-1].combination)
	}
	all = append(all, c.angles...)
	slices.SortStableFunc(c.arguments, func(x, y argument) int { return cmp.Compare(len(x.combination), len(y.combination)) })

	taken, work := map[int]bool{}, 0
	for _, a := range c.arguments {
		j := -1 // the member that a replaces
		for i, m := range a.combination {
			if !taken[i] && m*m == 1 {
				j = max(j, i)
			}
		}
		if j < 0 {
			continue
		}
		if taken[j] = true; len(a.combination) == 1 {
			continue
		}
		// The old member is ±(the new one − the rest of a).
		sign, old := a.combination[j], combination{}
		old.add(-sign, a.combination)
		old[j], c.members[j] = sign, a.term
		for _, d := range all {
			if work++; d[j] != 0 {
				m := d[j]
				delete(d, j)
				d.add(m, old)
				if work += len(old) + len(d); work > 4*source.MaxSteps || d.isHuge() {
					return b
				}
			}
		}
	}
	if c.cost() < b.cost() {
		return c
	}
	return b
}

func (c combination) isHuge() bool {
	for _, m := range c {
		if max(m, -m) > source.MaxDegree {
			return true
		}
	}
	return false
}

// cost counts equations for more than limits.
func (b basis) cost() (cost int) {
	for _, a := range b.arguments {
		cost += 2 * a.cost()
	}
	for j, a := range b.angles {
		if b.limited[j] {
			cost += a.cost()
		}
	}
	return cost
}
