package boxes

import (
	"context"
	"math"
	"slices"

	"realdim/pipeline/internal/math/run/budget"
	"realdim/pipeline/internal/math/sets/semialgebraic"
)

// Excludes returns a tree which shows, without branching, that an alternative of a choice holds nowhere on the set,
// or nil. The tree starts from the enclosing box.
func (E Enclosure) Excludes(ctx context.Context, choice, alternative int) (*Tree, error) {
	if choice >= len(E.clause.choices) {
		return nil, nil
	}
	T := &Tree{}
	empty, err := T.narrow(ctx, slices.Clone(E.Box), slices.Concat(E.clause.choices[choice].alternatives[alternative].atoms, E.clause.atoms))
	if !empty {
		return nil, err
	}
	return T, err
}

// Refute returns a tree which shows that the set is empty, or nil. It branches on choices, and then bisects, depth
// first, so it soon gives up on a set that has a point.
func (E Enclosure) Refute(ctx context.Context) (*Tree, error) {
	if E.Box == nil {
		return E.Tree, nil
	}
	T, err := refuteTask.Do(ctx, problem{E.Box, E.source})
	if T != nil {
		E.restore(T)
		T.Cuts = slices.Concat(E.Tree.Cuts, T.Cuts)
	}
	return T, err
}

type problem struct {
	Box    Box
	Clause semialgebraic.Clause
}

var refuteTask = budget.Define("boxes/refute", func(ctx context.Context, in problem) (*Tree, error) {
	s := search{splits: make([]int, len(in.Box))}
	return s.refute(ctx, slices.Clone(in.Box), new(catalogue).compile(in.Clause))
})

type search struct {
	splits []int // of each variable, on the way to this box
	cuts   int
}

// refute overwrites B.
func (s *search) refute(ctx context.Context, B Box, K clause) (*Tree, error) {
	T := &Tree{}
	empty, err := T.narrow(ctx, B, K.atoms)
	if s.cuts += 1 + len(T.Cuts); err != nil || s.cuts > budget.MostCuts {
		return nil, err
	}
	if empty {
		return T, nil
	}
	K.atoms = slices.DeleteFunc(slices.Clone(K.atoms), func(a *atom) bool {
		_, all := verdict(a.on(B), a.Relation)
		return all
	})
	if len(K.choices) > 0 {
		return s.branch(ctx, T, B, K)
	}
	i := s.variable(B, K.atoms)
	if i < 0 || s.splits[i] == budget.MostSplits {
		return nil, nil
	}
	s.splits[i]++
	defer func() { s.splits[i]-- }()
	at, _ := middle(B[i])
	below := slices.Clone(B)
	below[i].High, B[i].Low, T.Split = End{at, false}, End{at, true}, &Split{Variable: i, At: at}
	if T.Split.Above, err = s.refute(ctx, B, K); T.Split.Above == nil {
		return nil, err
	}
	if T.Split.Below, err = s.refute(ctx, below, K); T.Split.Below == nil {
		return nil, err
	}
	return T, nil
}

// branch completes a tree by the choice that has the fewest alternatives left.
func (s *search) branch(ctx context.Context, T *Tree, B Box, K clause) (*Tree, error) {
	left, work := make([]int, len(K.choices)), 0
	for k, c := range K.choices {
		for _, alternative := range c.alternatives {
			if !slices.ContainsFunc(alternative.atoms, func(a *atom) bool {
				some, _ := verdict(a.on(B), a.Relation)
				work += a.work
				return !some
			}) {
				left[k]++
			}
		}
	}
	if err := budget.Spend(ctx, work/8); err != nil {
		return nil, err
	}
	k := slices.Index(left, slices.Min(left))
	T.Place = K.choices[k].place
	for _, alternative := range K.choices[k].alternatives {
		child, err := s.refute(ctx, slices.Clone(B), clause{
			slices.Concat(alternative.atoms, K.atoms), slices.Concat(alternative.choices, K.choices[:k], K.choices[k+1:]),
		})
		if child == nil {
			return nil, err
		}
		T.Cases = append(T.Cases, child)
	}
	return T, nil
}

// variable returns the variable of the atoms that was split least often and can be split again, or −1.
func (s *search) variable(B Box, atoms []*atom) int {
	best := -1
	for _, a := range atoms {
		for _, t := range a.terms {
			for _, p := range t.powers {
				if _, inside := middle(B[p.Variable]); inside && (best < 0 || s.splits[p.Variable] < s.splits[best]) {
					best = p.Variable
				}
			}
		}
	}
	return best
}

// middle returns where to split X, and whether that is inside it. A long interval is split by orders of magnitude.
func middle(X Interval) (x float64, inside bool) {
	low, high := X.Low.Value, X.High.Value
	switch {
	case low < 0 && high > 0:
	case low < 0:
		x, _ = middle(X.neg())
		x = -x
	case math.IsInf(high, 1):
		x = max(1, 4*low, low*low)
	case high > 16*max(1, low):
		x = math.Round(math.Sqrt(max(1, low)) * math.Sqrt(high))
	default:
		x = low/2 + high/2
	}
	return x, low < x && x < high
}
