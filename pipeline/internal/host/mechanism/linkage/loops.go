package linkage

import (
	"cmp"
	"maps"
	"math/big"
	"slices"

	"realdim/pipeline/internal/host/mechanism"
	"realdim/pipeline/internal/host/mechanism/screw"
)

// A Step crosses a joint from its body From, or Back from its body To.
type Step struct {
	Joint int
	Back  bool
}

// A Loop is a closed path that meets no body twice.
type Loop []Step

// A Graph has the steps that leave each body.
type Graph struct {
	Joints []Joint
	Steps  map[int][]Step
}

// NewGraph lists the steps.
func NewGraph(joints []Joint) Graph {
	g := Graph{joints, map[int][]Step{}}
	for j, joint := range joints {
		g.Steps[joint.From] = append(g.Steps[joint.From], Step{j, false})
		g.Steps[joint.To] = append(g.Steps[joint.To], Step{j, true})
	}
	return g
}

// Ends returns the body that a step leaves, and the one that it reaches.
func (g Graph) Ends(s Step) (from, to int) {
	if s.Back {
		return g.Joints[s.Joint].To, g.Joints[s.Joint].From
	}
	return g.Joints[s.Joint].From, g.Joints[s.Joint].To
}

// Path returns a shortest one over the allowed joints, if there is one.
func (g Graph) Path(from, to int, allowed func(joint int) bool) (path []Step, ok bool) {
	last := map[int]Step{from: {}}
	for queue := []int{from}; len(queue) > 0; queue = queue[1:] {
		if _, reached := last[to]; reached {
			for body := to; body != from; body, _ = g.Ends(last[body]) {
				path = append(path, last[body])
			}
			slices.Reverse(path)
			return path, true
		}
		for _, s := range g.Steps[queue[0]] {
			_, next := g.Ends(s)
			if _, seen := last[next]; !seen && allowed(s.Joint) {
				last[next], queue = s, append(queue, next)
			}
		}
	}
	return nil, false
}

// forest returns the steps of a spanning forest, breadth first from the lowest body of each tree.
func (g Graph) forest() (steps []Step) {
	seen := map[int]bool{}
	for _, root := range slices.Sorted(maps.Keys(g.Steps)) {
		if seen[root] {
			continue
		}
		seen[root] = true
		for queue := []int{root}; len(queue) > 0; queue = queue[1:] {
			for _, s := range g.Steps[queue[0]] {
				if _, next := g.Ends(s); !seen[next] {
					seen[next], queue, steps = true, append(queue, next), append(steps, s)
				}
			}
		}
	}
	return steps
}

// loops returns the number of independent ones.
func (g Graph) loops() int { return len(g.Joints) - len(g.forest()) }

// fundamental yields the loop of each joint that is not in the forest. Together they can be very long.
func (g Graph) fundamental(yield func(Loop) bool) {
	into, depth, inForest := map[int]Step{}, map[int]int{}, make([]bool, len(g.Joints))
	for _, s := range g.forest() {
		from, to := g.Ends(s)
		into[to], depth[to], inForest[s.Joint] = s, depth[from]+1, true
	}
	for j, joint := range g.Joints {
		if inForest[j] {
			continue
		}
		up, down := Loop{{j, false}}, Loop{}
		for a, b := joint.To, joint.From; a != b; {
			if depth[a] >= depth[b] {
				up = append(up, Step{into[a].Joint, !into[a].Back})
				a, _ = g.Ends(into[a])
			} else {
				down = append(down, into[b])
				b, _ = g.Ends(into[b])
			}
		}
		slices.Reverse(down)
		if !yield(append(up, down...)) {
			return
		}
	}
}

// basis prefers planar loops and then short ones, since a loop on its own then shows which constraints are redundant.
// Loops that are independent modulo 2 are so over Q.
func basis(joints []Joint) (loops []Loop) {
	g := NewGraph(joints)
	needed := g.loops()
	if needed <= 1 {
		return slices.Collect(g.fundamental)
	}
	wanted := make([]bool, len(joints))
	for loop := range g.fundamental {
		for _, s := range loop {
			wanted[s.Joint] = true
		}
	}
	var planar, spatial []Loop
	for j, joint := range joints {
		if !wanted[j] {
			continue
		}
		if joint.Kind == mechanism.Hinge {
			if path, ok := g.Path(joint.To, joint.From, func(k int) bool { return k != j && keepsPlane(joints[k], joint.Axis) }); ok {
				planar = append(planar, append(Loop{{j, false}}, path...))
			}
		}
		path, ok := g.Path(joint.To, joint.From, func(k int) bool { return k != j && joints[k].Kind != mechanism.Free })
		if ok {
			spatial = append(spatial, append(Loop{{j, false}}, path...))
		}
		for _, s := range path { // the joints in series with this one have the same loops
			if from, _ := g.Ends(s); len(g.Steps[from]) > 2 {
				break
			}
			wanted[s.Joint] = false
		}
	}
	cost := func(l Loop) int {
		if joints[l[0].Joint].Kind == mechanism.Free { // it constrains nothing, and should be in no other loop
			return len(joints) + len(l)
		}
		return len(l)
	}
	for _, list := range [][]Loop{planar, spatial} {
		slices.SortStableFunc(list, func(a, b Loop) int { return cmp.Compare(cost(a), cost(b)) })
	}
	echelon := map[int]*big.Int{}
	more := func(loop Loop) bool {
		set := new(big.Int)
		for _, s := range loop {
			set.SetBit(set, s.Joint, 1)
		}
		for echelon[set.BitLen()] != nil {
			set.Xor(set, echelon[set.BitLen()])
		}
		if set.Sign() != 0 {
			echelon[set.BitLen()], loops = set, append(loops, loop)
		}
		return len(loops) < needed
	}
	if slices.Values(append(planar, spatial...))(more); len(loops) < needed {
		g.fundamental(more)
	}
	last := func(l Loop) int { return slices.MaxFunc(l, func(a, b Step) int { return a.Joint - b.Joint }).Joint }
	slices.SortStableFunc(loops, func(a, b Loop) int { return last(a) - last(b) })
	return loops
}

// keepsPlane guesses whether a joint can move in the plane across an axis.
func keepsPlane(j Joint, axis screw.Point) bool {
	const about = 1e-3
	switch j.Kind {
	case mechanism.Hinge:
		return screw.Norm(j.Axis.Cross(axis)) < about
	case mechanism.Slide:
		return j.Axis.Dot(axis).Weight() < about
	}
	return j.Kind != mechanism.Free
}

// banded orders the joints as a search from the lowest body meets them, which keeps the Jacobian's entries in a band.
func banded(size float64, joints []Joint, couplings []Coupling) *Linkage {
	g, met := NewGraph(joints), map[int]int{}
	for k, s := range g.forest() {
		_, to := g.Ends(s)
		met[to] = k + 1
	}
	order := []int(mechanism.NewClasses(len(joints)))
	slices.SortStableFunc(order, func(a, b int) int {
		return max(met[joints[a].From], met[joints[a].To]) - max(met[joints[b].From], met[joints[b].To])
	})
	return (&Linkage{Size: size, Joints: joints, Couplings: couplings}).part(order)
}
