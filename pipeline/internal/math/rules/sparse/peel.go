package sparse

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/algebra/solve"
	"realdim/pipeline/internal/math/run/budget"
	"realdim/pipeline/internal/math/run/progress"
	"realdim/pipeline/internal/math/search/rule"
)

// Peel: if a projection has fibers of dimension at most e, and at most e_j over some special loci L_j, then
// dim S ≤ max(dim T + e, dim(T ∩ L_j) + e_j), where T holds the image. It forgets a few variables that occur in few
// equations, again and again. A joint on two bars in the plane has e = 0, and its special locus asks for equal bars on
// anchors that coincide. A locus that the equations nearby do not rule out is left to the search.
var Peel = &rule.Rule{
	Name:      "peel",
	Statement: "forget variables that occur in few equations: at most the dimension of what is left plus that of the fibers",
	Scope:     rule.Whole | rule.Germs, Hypothesis: rule.HasEquations,
	Apply: peel,
}

// A peeling is the state of the rule.
type peeling struct {
	*rule.Pass
	*incidence
	done peeled
	// fibers adds up the general fibers so far, and largest the largest ones.
	fibers, largest int
	special         []rule.Piece
	chance          progress.Chance
	// costs ranks the block of each variable. It is nil for one that is gone, or cannot be peeled as things stand.
	costs []*cost
	// patience is how many more blocks with special loci may be put off, in the hope of one without.
	patience int
}

func peel(ctx context.Context, p *rule.Pass) (*rule.Step, error) {
	if p.Ideal().IsTiny() { // a basis is quicker, so it goes first
		if err := budget.Pass(ctx); err != nil {
			return nil, err
		}
	}
	s := &peeling{Pass: p, incidence: newIncidence(p.S), costs: make([]*cost, p.S.N()), patience: budget.PeelPatience}
	s.rank(s.variables())
	for v := s.cheapest(); v >= 0; v = s.cheapest() {
		if err := s.try(ctx, v); err != nil {
			return nil, err
		}
	}
	if len(s.done) == 0 {
		return nil, nil
	}
	left := len(s.variables())
	moving := func(ways int) string {
		text := fmt.Sprintf("placed a few at a time, each by its own equations, %s can move in at most %s",
			rule.Count(p.S.N()-left, "variable"), rule.Count(ways, "independent way"))
		if left > 0 {
			text += ", for any values of the " + rule.Count(left, "other")
		}
		return text
	}
	crude := rule.Upper(left+s.largest).By(s.done).
		Say(s.chance, "%s, so at most %d", moving(s.largest), left+s.largest)
	if len(s.special) > budget.PeelLoci || len(s.special)+len(s.equations) == 0 {
		return crude, nil
	}
	if err := p.Report(ctx, crude); err != nil {
		return nil, err
	}
	step := &rule.Step{Claim: rule.Cover, Dimension: left + s.fibers, Pieces: s.special, Evidence: s.done}
	if len(s.equations) > 0 {
		name := fmt.Sprintf("the set of those other values, to which this adds %d,", s.fibers)
		step.Dimension, step.Pieces = -1, append(step.Pieces, rule.Piece{Set: s.relaxation(p.S, nil), Free: s.fibers, Name: name, Variables: s.variables()})
	}
	// Resultants of a higher degree serve to count, but would be no easier to work with.
	if slices.ContainsFunc(step.Pieces, func(piece rule.Piece) bool { return piece.Set.Degree() > max(p.S.Degree(), budget.GraphDegree) }) {
		return nil, nil
	}
	if len(s.special) == 0 {
		return step.Say(s.chance, "%s", moving(s.fibers)), nil
	}
	return step.Say(s.chance, "%s, except in %s", moving(s.fibers), rule.Count(len(s.special), "special position")), nil
}

// A cost ranks a block, by its fields in order.
type cost struct{ resultants, putOff, equations, neighbours int }

func (c *cost) below(d *cost) bool {
	return cmp.Or(c.resultants-d.resultants, c.putOff-d.putOff, c.equations-d.equations, c.neighbours-d.neighbours) < 0
}

// rank renews the costs of some variables.
func (s *peeling) rank(variables []int) {
	ranked := map[int]bool{}
	for _, v := range variables {
		if ranked[v] {
			continue
		}
		if s.costs[v] = nil; s.removed[v] || len(s.of[v]) > budget.PeelEquations {
			continue
		}
		b := s.block(v)
		if excess := len(b.equations) - len(b.y); excess <= 1 && (len(b.equations) <= 1 || len(b.variables) <= budget.PeelVariables) {
			s.costs[v] = &cost{max(excess, 0), 0, len(b.equations), len(b.variables) - len(b.y)}
		}
		// Variables with the same equations have the same block.
		for _, u := range rule.Pick(b.variables, b.y) {
			if u != v && len(s.of[u]) == len(b.equations) {
				ranked[u], s.costs[u] = true, nil
			}
		}
	}
}

func (s *peeling) cheapest() int {
	best := -1
	for v, c := range s.costs {
		if c != nil && (best < 0 || c.below(s.costs[best])) {
			best = v
		}
	}
	return best
}

// try peels the block of v, unless that is too costly or had better wait.
func (s *peeling) try(ctx context.Context, v int) error {
	b := s.block(v)
	E := make([]*flint.Poly, len(b.equations))
	for i, e := range b.equations {
		E[i] = e.in(b.variables)
	}
	if err := budget.Spend(ctx, 20*len(E)*len(E)); err != nil {
		return err
	}
	root := &stratum{equations: E, y: b.y}
	general, special, ok := stratify(root)
	if !ok || slices.ContainsFunc(general.equations, func(f *flint.Poly) bool { return f.Len() > budget.PeelTerms }) {
		s.costs[v] = nil
		return nil
	}
	around := s.among(b)
	special, err := s.possible(ctx, b, around, special)
	if err != nil {
		return err
	}
	if len(special) > 0 && s.patience > 0 && s.costs[v].putOff == 0 {
		s.patience, s.costs[v].putOff = s.patience-1, 1
		return nil
	}

	s.remove(b)
	for _, f := range general.equations {
		s.add(compact(f, b.variables))
	}
	largest := general.fiber
	for _, L := range special {
		largest = max(largest, L.fiber)
		s.leave(b, L)
	}
	s.fibers, s.largest = s.fibers+general.fiber, s.largest+largest
	s.done = append(s.done, layer{b.variables, root, general, special, around})
	s.rank(b.variables)
	return nil
}

// possible drops the loci that have no complex point, given the other equations in the block's variables.
func (s *peeling) possible(ctx context.Context, b block, around []*flint.Poly, loci []locus) (left []locus, _ error) {
	for _, L := range loci {
		I := solve.Of(len(b.variables), slices.Concat(L.equations, around)...)
		empty, err := solve.Try(ctx, budget.Locus, func(ctx context.Context) (bool, error) {
			d, _, err := s.Measure(ctx, I)
			return d < 0, err
		})
		if err != nil {
			return nil, err
		}
		if empty {
			s.chance |= progress.RandomPrimes
		} else {
			left = append(left, L)
		}
	}
	return left, nil
}

// leave makes a piece of the part above a special locus of the block that was just removed.
// Any point that is special for an earlier block is in an earlier piece.
func (s *peeling) leave(b block, L locus) {
	piece := rule.Piece{Free: s.fibers + L.fiber}
	if len(s.special) <= budget.PeelLoci {
		var further []*equation
		for _, f := range L.equations {
			further = append(further, compact(f, b.variables))
		}
		piece.Set, piece.Variables = s.relaxation(s.S, further), s.variables()
		piece.Name = fmt.Sprintf("the set of the positions in which %s can move more freely, to which the moving variables add %d,",
			rule.ShowNames(rule.Pick(s.S.Names, rule.Pick(b.variables, b.y))...), piece.Free)
	}
	s.special = append(s.special, piece)
}
