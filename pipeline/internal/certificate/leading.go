package certificate

import (
	"cmp"
	"slices"
)

// leading: the complex zeros of some polynomials have at most the dimension of the zeros of their leading monomials.
// That is the number of variables, less the fewest that meet every one of those monomials.
func (s *state) leading(step *Leading) int {
	need(len(step.Weights) == 0 || len(step.Weights) == s.n, "there are %d weights for %d variables", len(step.Weights), s.n)
	need(!slices.ContainsFunc(step.Weights, func(w int) bool { return w < 1 || w > mostWeight }), "a weight is not between 1 and %d", mostWeight)
	need(-1 <= step.Dimension && step.Dimension <= len(s.counted), "%d is not a dimension here", step.Dimension)
	units := s.all(step.Units, Negative|Positive)
	var supports [][]int
	for _, r := range step.Equations {
		f := s.equation(r)
		need(len(f) > 0, "polynomial %d is zero", r)
		var top monomial
		var coefficient poly
		for _, t := range f {
			s.spend(4 + len(t.x) + len(top))
			switch x, rest := t.x.part(s.isCounted); order(x, top, step.Weights) {
			case 1:
				top, coefficient = x, poly{{rest, t.c}}
			case 0:
				coefficient = append(coefficient, term{rest, t.c})
			}
		}
		need(coefficient.isConstant() || s.isAmong(coefficient, units), "the leading coefficient of polynomial %d may vanish", r)
		var support []int
		for v := range top.powers() {
			support = append(support, v)
		}
		supports = append(supports, support)
	}
	need(!s.canMeet(supports, len(s.counted)-step.Dimension-1, 0), "the leading monomials allow a dimension above %d", step.Dimension)
	return step.Dimension
}

// order compares monomials by weighted degree, and then by the reverse lexicographic order.
func order(x, y monomial, weights []int) int {
	weigh := func(x monomial) (w int64) {
		for v, e := range x.powers() {
			if len(weights) == 0 {
				w += int64(e)
			} else {
				w += int64(e) * int64(weights[v])
			}
		}
		return w
	}
	if c := cmp.Compare(weigh(x), weigh(y)); c != 0 {
		return c
	}
	// Weights are positive, so neither runs out before they differ. The smaller power of the last variable wins.
	for ; x != y; x, y = x[:len(x)-powerBytes], y[:len(y)-powerBytes] {
		v, e := x[len(x)-powerBytes:].first()
		w, f := y[len(y)-powerBytes:].first()
		if c := cmp.Or(cmp.Compare(w, v), cmp.Compare(f, e)); c != 0 {
			return c
		}
	}
	return 0
}

// canMeet reports whether at most k variables can meet every one of some sets. held counts the bytes that its callers hold.
func (m *meter) canMeet(sets [][]int, k, held int) bool {
	for k >= 0 && len(sets) > 0 {
		slices.SortStableFunc(sets, func(a, b []int) int { return len(a) - len(b) })
		if len(sets[0]) == 0 {
			return false
		}
		// Disjoint sets need a variable each.
		taken, count, disjoint, size := map[int]bool{}, map[int]int{}, 0, 0
		for _, set := range sets {
			m.spend(1 + len(set)/2)
			free := !slices.ContainsFunc(set, func(v int) bool { return taken[v] })
			for _, v := range set {
				if count[v]++; free {
					taken[v] = true
				}
			}
			if size += 48 + 32*len(set); free {
				disjoint++
			}
		}
		if fits(held + size); disjoint > k {
			return false
		}
		// Either the commonest variable of the smallest set is taken, or it is not.
		v := slices.MaxFunc(sets[0], func(a, b int) int { return count[a] - count[b] })
		var unmet, without [][]int
		for _, set := range sets {
			if i := slices.Index(set, v); i < 0 {
				unmet, without = append(unmet, set), append(without, set)
			} else {
				without = append(without, slices.Concat(set[:i], set[i+1:]))
			}
		}
		if len(sets[0]) == 1 {
			sets, k = unmet, k-1
		} else if sets = without; m.canMeet(unmet, k-1, held+size) {
			return true
		}
	}
	return k >= 0
}
