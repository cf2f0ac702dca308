package sweep

import (
	"fmt"
	"math/big"
	"slices"
	"strings"

	"realdim/flint"
	"realdim/pipeline/internal/math/sets/logic"
)

// A term allows some signs to each needed polynomial of a map.
type term []logic.Signs

func signsOf(sign int) logic.Signs {
	return [...]logic.Signs{logic.Negative, logic.Zero, logic.Positive}[sign+1]
}

// holds reports whether a term holds on a cell.
func (M *Map) holds(t term, cell int) bool {
	for k, i := range M.needed {
		if t[k]&signsOf(M.Cells[cell].Signs[i]) == 0 {
			return false
		}
	}
	return true
}

// condition writes a region as alternatives, each of which grows from a cell as far as it stays in the region.
func (M *Map) condition(region int, names []string) string {
	var inside, outside []int
	for cell, r := range M.regionOf {
		if r == region {
			inside = append(inside, cell)
		} else {
			outside = append(outside, cell)
		}
	}
	slices.SortStableFunc(inside, func(a, b int) int { return dimensionOf(M.Cells[b]) - dimensionOf(M.Cells[a]) })
	covers := func(terms []term, cell int) bool {
		return slices.ContainsFunc(terms, func(t term) bool { return M.holds(t, cell) })
	}
	var terms []term
	for _, cell := range inside {
		if !covers(terms, cell) {
			terms = append(terms, M.grown(cell, inside, outside))
		}
	}
	for k := len(terms) - 1; k >= 0; k-- {
		others := slices.Delete(slices.Clone(terms), k, k+1)
		if !slices.ContainsFunc(inside, func(cell int) bool { return !covers(others, cell) }) {
			terms = others
		}
	}
	alternatives := make([]string, len(terms))
	for k, t := range terms {
		atoms := M.atoms(t, names)
		if alternatives[k] = strings.Join(atoms, " and "); len(atoms) == 0 {
			return "true"
		} else if len(atoms) > 1 && len(terms) > 1 {
			alternatives[k] = "(" + alternatives[k] + ")"
		}
	}
	return strings.Join(alternatives, " or ")
}

// grown starts from the signs of a cell. It drops what no cell outside needs, and then allows each sign that gains a cell.
func (M *Map) grown(cell int, inside, outside []int) term {
	t := make(term, len(M.needed))
	for k, i := range M.needed {
		t[k] = signsOf(M.Cells[cell].Signs[i])
	}
	meets := func(cell int) bool { return M.holds(t, cell) }
	for k, own := range slices.Backward(t) {
		if t[k] = logic.Any; slices.ContainsFunc(outside, meets) {
			t[k] = own
		}
	}
	for k := range t {
		for _, sign := range []logic.Signs{logic.Zero, logic.Positive, logic.Negative} {
			own := t[k]
			if t[k] = sign; own&sign == 0 && slices.ContainsFunc(inside, meets) && !slices.ContainsFunc(outside, meets) {
				own |= sign
			}
			t[k] = own
		}
	}
	return t
}

// atoms writes the conditions of a term, each with its constant on the right.
func (M *Map) atoms(t term, names []string) (atoms []string) {
	relations := map[logic.Signs]string{
		logic.Negative: "<", logic.Zero: "=", logic.Positive: ">",
		logic.Negative | logic.Zero: "<=", logic.Positive | logic.Zero: ">=", logic.Negative | logic.Positive: "!=",
	}
	for k, i := range M.needed {
		if t[k] == logic.Any {
			continue
		}
		p := M.Polynomials[i]
		left := p.Sub(flint.Constant(p.N(), p.ConstantTerm()))
		right := new(big.Rat).SetInt(new(big.Int).Neg(p.ConstantTerm()))
		if left.Len() == 1 {
			left, right = left.Normal(), right.Quo(right, new(big.Rat).SetInt(left.LeadingCoefficient()))
		}
		atoms = append(atoms, fmt.Sprintf("%s %s %s", left.Format(names), relations[t[k]], right.RatString()))
	}
	return atoms
}
