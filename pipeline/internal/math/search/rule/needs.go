package rule

import (
	"slices"
	"strconv"
	"strings"

	"realdim/flint"
	"realdim/pipeline/internal/math/sets/semialgebraic"
)

// Needs returns constraints of S, as places in S.Conjuncts(), that give the step's upper bound without the others.
// needed[k] has such places for the bound on piece k, and is nil if that bound is not needed. empty says that it is −1.
//
// A constraint that a piece inherits from S needs only itself. One that the step derived needs those that it used.
func (s *Step) Needs(S semialgebraic.Set, needed [][]int, empty bool) (places []int) {
	parts := S.Conjuncts()
	// A single piece in some of the same variables lies over S, whatever else the step saw.
	rests := s.Claim != Product && (s.Claim != Union || s.Dimension >= 0 || len(s.Pieces) != 1 || s.Pieces[0].Lift != nil)
	// To show a graph empty, its equations are needed only where one of the variables that they give occurs.
	graph := empty && s.Claim == Union && s.Dimension < 0 && len(s.Pieces) == 1 && s.Pieces[0].Chart != nil
	rests = rests && !graph
	for k, piece := range s.Pieces {
		if len(needed[k]) == 0 {
			continue
		}
		inherited, own := piece.inherited(S, parts), piece.Set.Conjuncts()
		for _, j := range needed[k] {
			if i, found := inherited[keyOf(own[j])]; found {
				places = append(places, i)
				rests = rests || graph && slices.ContainsFunc(parts[i].Support(), func(v int) bool { return !slices.Contains(piece.Alone(), v) })
			} else {
				rests = true
			}
		}
	}
	used := map[*flint.Poly]bool{}
	for _, f := range s.Used {
		used[f] = true
	}
	for i, part := range parts {
		if rests && (s.Used == nil || len(part.Polynomials()) == 0 || slices.ContainsFunc(part.Polynomials(), func(f *flint.Poly) bool { return used[f] })) {
			places = append(places, i)
		}
	}
	slices.Sort(places)
	return slices.Compact(places)
}

// inherited returns the places of the parts of S, by the keys that they have in the piece.
func (p Piece) inherited(S semialgebraic.Set, parts []semialgebraic.Clause) map[string]int {
	places, variables := map[string]int{}, p.Alone()
	for i, part := range parts {
		switch {
		case p.Chart != nil:
			places[keyOf(part.Map(p.Chart.Pull))] = i
		case !slices.Contains(variables, -1) && !slices.ContainsFunc(part.Support(), func(v int) bool { return !slices.Contains(variables, v) }):
			places[keyOf(S.Where(part).Select(variables).Clause)] = i
		}
	}
	return places
}

// keyOf identifies a clause, up to positive multiples of its polynomials and the signs of its equations.
func keyOf(C semialgebraic.Clause) string {
	var key strings.Builder
	add := func(kind int, text string) {
		key.WriteString(strconv.Itoa(kind) + ":" + strconv.Itoa(len(text)) + ":" + text)
	}
	for _, f := range C.Equations {
		add(-1, f.Normal().Key())
	}
	for _, c := range C.Inequalities {
		add(int(c.Relation), c.G.Primitive().Key())
	}
	for _, choice := range C.Choices {
		add(-2, "")
		for _, alternative := range choice {
			add(-3, keyOf(alternative))
		}
	}
	return key.String()
}
