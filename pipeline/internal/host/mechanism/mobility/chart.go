package mobility

import (
	"math/rand/v2"
	"slices"

	"realdim/pipeline/internal/host/mechanism"
	"realdim/pipeline/internal/host/mechanism/field"
	"realdim/pipeline/internal/host/mechanism/linkage"
	"realdim/pipeline/internal/host/mechanism/screw"
)

type (
	residue = field.Residue
	echelon = field.Echelon[residue]
)

// A prover computes with exact models modulo a random prime. A rank that it finds is never too high, and is too low
// only by bad luck.
type prover struct {
	p      field.Prime
	random *rand.Rand
}

func (p prover) any() residue { return p.p.Random(p.random) }

func (p prover) screws(j linkage.Joint) []screw.Screw[residue] {
	line := linkage.Line[residue]{Point: screw.Map(j.Exact.Point, p.p.Of), Axis: screw.Map(j.Exact.Axis, p.p.Of)}
	return linkage.Screws(j.Kind, line, p.p.Whole(1))
}

// A factor is the motion 2 + sign·x·screw, where x is one of a chart's parameters.
type factor[T field.Field[T]] struct {
	parameter, sign int
	screw           screw.Screw[T]
}

// walk returns the product of the factors at x. It gives visit the velocity that each adds, unless visit is nil.
func walk[T field.Field[T]](factors []factor[T], x []T, two T, visit func(parameter int, twist screw.Screw[T])) screw.Motion[T] {
	product := screw.Motion[T]{Scalar: two}
	for _, f := range factors {
		if f.sign < 0 {
			f.screw = f.screw.Neg()
		}
		if visit != nil {
			visit(f.parameter, screw.Carry(product, f.screw))
		}
		product = product.Then(screw.Motion[T]{Scalar: two, Screw: f.screw.Times(x[f.parameter])})
	}
	return product
}

// around returns the factors of a loop, given those of each joint.
func around[T field.Field[T]](loop linkage.Loop, joints [][]factor[T]) (factors []factor[T]) {
	for _, step := range loop {
		start := len(factors)
		if factors = append(factors, joints[step.Joint]...); step.Back {
			slices.Reverse(factors[start:])
			for k := start; k < len(factors); k++ {
				factors[k].sign *= -1
			}
		}
	}
	return factors
}

// A chart is a submanifold through the pose of the space of the joints' values, whether or not they close the loops.
// Each joint's motion is a product of factors.
type chart struct {
	prover
	*linkage.Linkage
	factors    [][]factor[residue]
	parameters int
	// views are the paths whose motions are watched, besides the watched joints.
	views []linkage.Loop
}

// whole returns the chart of all values, with a parameter for each freedom.
func (p prover) whole(l *linkage.Linkage) chart {
	c := chart{prover: p, Linkage: l, factors: make([][]factor[residue], len(l.Joints)), parameters: l.Freedoms()}
	for j, joint := range l.Joints {
		for k, S := range p.screws(joint) {
			c.factors[j] = append(c.factors[j], factor[residue]{l.First[j] + k, 1, S})
		}
	}
	return c
}

// bare is whole, but a free joint that closes a loop gives way to a view: it follows the path beside it, and would only
// hide which constraints are redundant.
func (p prover) bare(l *linkage.Linkage) chart {
	var closing []linkage.Joint
	for _, free := range l.Joints {
		if free.Kind != mechanism.Free {
			continue
		}
		if _, ok := linkage.NewGraph(l.Joints).Path(free.From, free.To, func(j int) bool { return l.Joints[j].ID != free.ID }); ok {
			l, closing = l.Only(func(j linkage.Joint) bool { return j.ID != free.ID }), append(closing, free)
		}
	}
	c := p.whole(l)
	for _, free := range closing {
		if path, _ := linkage.NewGraph(l.Joints).Path(free.From, free.To, func(int) bool { return true }); free.Watched {
			c.views = append(c.views, path)
		}
	}
	return c
}

// loopRows returns the Jacobian of a loop's product at x, or at the pose if x is nil.
func (c chart) loopRows(loop linkage.Loop, x []residue) []field.Row[residue] {
	rows := []field.Row[residue]{{}, {}, {}, {}, {}, {}}
	add := func(parameter int, twist screw.Screw[residue]) {
		for i, a := range twist.Coordinates() {
			rows[i].Add(parameter, a)
		}
	}
	if x != nil {
		walk(around(loop, c.factors), x, c.p.Whole(2), add)
		return rows
	}
	for _, f := range around(loop, c.factors) {
		add(f.parameter, f.screw.Times(c.p.Whole(f.sign)))
	}
	return rows
}

// addValue adds a multiple of the differential of a hinge's or a slide's value.
func (c chart) addValue(row field.Row[residue], joint int, multiple residue) {
	for _, f := range c.factors[joint] {
		row.Add(f.parameter, multiple.Mul(c.p.Whole(f.sign)))
	}
}

// rows returns the Jacobian of the loops and the couplings. Away from the pose, the slope of a term that is not linear
// is taken for a number of its own, which can only raise the rank.
func (c chart) rows(loops []linkage.Loop, x []residue) (rows []field.Row[residue]) {
	for _, loop := range loops {
		rows = append(rows, c.loopRows(loop, x)...)
	}
	for _, coupling := range c.Couplings {
		row := field.Row[residue]{}
		for _, t := range coupling {
			if x != nil && len(t.Exact) > 2 {
				c.addValue(row, t.Joint, c.any())
			} else {
				c.addValue(row, t.Joint, c.p.Of(t.Exact[1]))
			}
		}
		rows = append(rows, row)
	}
	return rows
}

func eliminate(rows []field.Row[residue]) *echelon {
	e := new(echelon)
	for _, row := range rows {
		e.Insert(row)
	}
	return e
}

// tangent returns the equations of the velocities that keep the loops closed at the pose.
func (c chart) tangent() *echelon { return eliminate(c.rows(c.Loops, nil)) }

// point returns a random one of the chart.
func (c chart) point() []residue { return new(echelon).Solution(c.parameters, c.any) }

// general returns the equations of the velocities at such a point. There a loop is open, and its rank depends on the
// body at which it is cut. So each is cut where that is least, and rather where it meets another than in a chain.
func (c chart) general(x []residue) *echelon {
	const mostCuts = 24
	var loops []linkage.Loop
	graph := linkage.NewGraph(c.Joints)
	for _, loop := range c.Loops {
		start, best, least := c.random.IntN(len(loop)), loop, 7
		for range loop {
			if from, _ := graph.Ends(loop[start]); len(graph.Steps[from]) <= 2 {
				start = (start + 1) % len(loop)
			}
		}
		for k, atPose := 0, eliminate(c.loopRows(loop, nil)).Rank(); k < min(len(loop), mostCuts) && least > atPose; k++ {
			at := (start + k) % len(loop)
			cut := slices.Concat(loop[at:], loop[:at])
			if rank := eliminate(c.loopRows(cut, x)).Rank(); rank < least {
				best, least = cut, rank
			}
		}
		loops = append(loops, best)
	}
	return eliminate(c.rows(loops, x))
}

// regular reports whether the rank at the pose is the highest on the chart. It is then constant nearby, so by the
// constant rank theorem the closed poses in the chart are a manifold, whose codimension is that rank.
func (c chart) regular(rank int) bool {
	const tries = 3
	for range tries {
		if rank == min(c.Constraints(), c.parameters) || c.general(c.point()).Rank() == rank {
			return true
		}
	}
	return false
}

// watching adds the equations that hold still what is watched, at x or at the pose, and returns the rank.
func (c chart) watching(e *echelon, x []residue) int {
	for _, view := range c.views {
		for _, row := range c.loopRows(view, x) {
			e.Insert(row)
		}
	}
	for j, joint := range c.Joints {
		if joint.Watched && joint.Kind.Freedoms() == 1 {
			row := field.Row[residue]{}
			c.addValue(row, j, c.p.Whole(1))
			e.Insert(row)
		} else if joint.Watched {
			for _, f := range c.factors[j] {
				e.Insert(field.Row[residue]{f.parameter: c.p.Whole(1)})
			}
		}
	}
	return e.Rank()
}

// moving returns the IDs of the joints that some velocity moves, of those that keep the loops closed.
func (c chart) moving() (ids []int) {
	v := c.tangent().Solution(c.parameters, c.any)
	for j, joint := range c.Joints {
		var twist screw.Screw[residue]
		for _, f := range c.factors[j] {
			twist = twist.Add(f.screw.Times(v[f.parameter].Mul(c.p.Whole(f.sign))))
		}
		if len(rowOf(twist)) > 0 {
			ids = append(ids, joint.ID)
		}
	}
	return ids
}

func rowOf[T field.Field[T]](S screw.Screw[T]) field.Row[T] {
	row := field.Row[T]{}
	for k, a := range S.Coordinates() {
		row.Add(k, a)
	}
	return row
}

// A span is a linear space of screws.
type span[T field.Field[T]] struct {
	field.Echelon[T]
	basis []screw.Screw[T]
}

func (s *span[T]) add(screws ...screw.Screw[T]) {
	for _, S := range screws {
		if len(s.basis) < 6 && s.Insert(rowOf(S)) {
			s.basis = append(s.basis, S)
		}
	}
}

func (s *span[T]) has(S screw.Screw[T]) bool {
	row := rowOf(S)
	s.Reduce(row)
	return len(row) == 0
}

// close makes the space a Lie algebra.
func (s *span[T]) close() {
	for i := 0; i < len(s.basis) && len(s.basis) < 6; i++ {
		for _, S := range s.basis[:i] {
			s.add(s.basis[i].Bracket(S))
		}
	}
}
