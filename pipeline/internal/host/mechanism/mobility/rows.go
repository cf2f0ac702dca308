package mobility

import (
	"context"
	"slices"

	"realdim/pipeline/internal/host/mechanism"
	"realdim/pipeline/internal/host/mechanism/linkage"
	"realdim/pipeline/internal/host/mechanism/screw"
)

// A State says whether a joint can move from the pose.
type State int

// The states.
const (
	Unknown State = iota
	Moves
	Locked
)

func (s State) String() string { return [...]string{"unknown", "moves", "locked"}[s] }

// states adds those that can be proved of a block's joints.
func (a *analysis) states(ctx context.Context, b *block, states map[int]State) {
	const mostJoints = 40
	dimension := Bounds{b.spare, b.spare}
	for _, c := range b.cores {
		if dimension = dimension.plus(c.dimension); c.dimension.Upper == 0 {
			for _, j := range c.Joints {
				states[j.ID] = Locked
			}
		} else if c.chart != nil {
			for _, id := range c.chart.moving() {
				states[id] = Moves
			}
		}
		for _, j := range c.Joints {
			if states[j.ID] == Unknown && !c.smooth && c.dimension.Lower > 0 && len(c.Joints) <= mostJoints && ctx.Err() == nil &&
				a.upper(c.Holding(func(other linkage.Joint) bool { return other.ID == j.ID })) < c.dimension.Lower {
				states[j.ID] = Moves
			}
		}
	}
	l := b.Holding(func(j linkage.Joint) bool { return states[j.ID] == Locked })
	whole := a.whole(l)
	if l.Freedoms()-whole.tangent().Rank() > dimension.Lower || ctx.Err() != nil {
		return
	}
	// The closed poses are a manifold. A joint that is at rest to first order may be at a dead centre.
	for _, id := range whole.moving() {
		states[id] = Moves
	}
	still := func(j linkage.Joint) bool { return states[j.ID] != Moves }
	if !slices.ContainsFunc(l.Joints, still) {
		return
	}
	along, _ := a.arc(l)
	for j, joint := range l.Joints {
		if along.moves(j) {
			states[joint.ID] = Moves
		}
	}
	// The others are locked if they are so among themselves, or if holding them costs no dimension.
	rest := l.Only(still)
	loose := a.whole(rest).moving()
	all := len(loose) > 0 && a.lower(ctx, l.Holding(still)) == dimension.Lower
	for _, j := range rest.Joints {
		if all || !slices.Contains(loose, j.ID) {
			states[j.ID] = Locked
		}
	}
}

// upper returns an upper bound on the dimension of an exact linkage, without the search.
func (p prover) upper(l *linkage.Linkage) int {
	corank := l.Freedoms() - p.whole(l).tangent().Rank()
	if _, obstructed := p.arc(l); obstructed {
		return corank - 1
	}
	return corank
}

// lower returns a lower bound on the dimension of an exact linkage, without the search.
func (a *analysis) lower(ctx context.Context, l *linkage.Linkage) int {
	var peeled peeling
	for _, part := range l.Blocks() {
		a.peel(part, sharp, &peeled)
	}
	for _, part := range peeled.cores {
		c := a.core(part)
		if !c.smooth {
			own, _ := c.Estimate(ctx, sharp, a.guide) // without a sample the bound is only lower
			c.keep(own.Sample)
			a.narrow(c)
		}
		peeled.spare += c.dimension.Lower
	}
	return peeled.spare
}

// A Loop is one of a basis.
type Loop struct {
	Kind   string
	Joints []string
	// Redundant counts its constraints that add nothing to the rank of those of the loops before.
	Redundant int
}

func (p prover) loops(l *linkage.Linkage) (loops []Loop) {
	whole, e := p.whole(l), new(echelon)
	for _, loop := range l.Loops {
		row := Loop{Kind: p.kind(l, loop), Joints: inOrder(l, loop)}
		for _, equation := range whole.loopRows(loop, nil) {
			if !e.Insert(equation) {
				row.Redundant++
			}
		}
		loops = append(loops, row)
	}
	return loops
}

// inOrder names the joints of a loop from the file's first, and towards the earlier of its neighbours.
func inOrder(l *linkage.Linkage, loop linkage.Loop) (names []string) {
	id := func(s linkage.Step) int { return l.Joints[s.Joint].ID }
	start := slices.Index(loop, slices.MinFunc(loop, func(a, b linkage.Step) int { return id(a) - id(b) }))
	if loop = slices.Concat(loop[start:], loop[:start]); len(loop) > 2 && id(loop[1]) > id(loop[len(loop)-1]) {
		slices.Reverse(loop[1:])
	}
	for _, step := range loop {
		names = append(names, l.Joints[step.Joint].Name)
	}
	return names
}

// kind names the least group that holds a loop's motions. One ball can only follow the other joints.
func (p prover) kind(l *linkage.Linkage, loop linkage.Loop) string {
	var group, turns span[residue]
	balls := 0
	for _, step := range loop {
		j := l.Joints[step.Joint]
		if j.Kind == mechanism.Ball {
			if balls++; balls == 1 {
				continue
			}
		}
		group.add(p.screws(j)...)
	}
	group.close()
	for _, S := range group.basis {
		turns.add(screw.Screw[residue]{W: S.W})
	}
	flat := !slices.ContainsFunc(group.basis, func(S screw.Screw[residue]) bool {
		return turns.Rank() == 1 && turns.basis[0].W.Dot(S.V).Weight() > 0
	})
	switch {
	case turns.Rank() == 3 && group.Rank() == 3:
		return "spherical"
	case turns.Rank() == 1 && flat, turns.Rank() == 0 && group.Rank() <= 2:
		return "planar"
	}
	return "spatial"
}
