package mobility

import (
	"slices"

	"realdim/pipeline/internal/host/mechanism"
	"realdim/pipeline/internal/host/mechanism/linkage"
	"realdim/pipeline/internal/host/mechanism/screw"
)

// A peeling takes off ears: chains of joints, none watched or coupled, whose inner bodies have no other joint.
//
// Let an ear's screws span a Lie algebra g, and let another path between its ends have its screws in g. Then the ear
// can follow every small motion of the rest, and has its freedoms less dim g to spare.
type peeling struct {
	// ears counts those that closed a loop, and spare is the dimension that all add.
	ears, spare int
	// lucky is set if a Lie algebra was not that of all motions, so that its dimension rests on the prime.
	lucky bool
	cores []*linkage.Linkage
}

// peel keeps each ear that might lose rank in a model within the margin.
func (p prover) peel(l *linkage.Linkage, margin float64, result *peeling) {
	w := peeler{prover: p, Linkage: l, graph: linkage.NewGraph(l.Joints), margin: margin, result: result, kept: map[int]bool{}}
	for _, c := range l.Couplings {
		for _, t := range c {
			w.kept[t.Joint] = true
		}
	}
	gone, waiting, queue := map[int]bool{}, map[int]bool{}, []int(mechanism.NewClasses(len(l.Joints)))
	for j, joint := range l.Joints {
		w.kept[j], waiting[j], w.screws = w.kept[j] || joint.Watched, true, append(w.screws, p.screws(joint))
	}
	for ; len(queue) > 0; queue = queue[1:] {
		if j := queue[0]; !waiting[j] || w.kept[j] {
			continue
		}
		ear, ends := w.ear(queue[0])
		for _, step := range ear {
			waiting[step.Joint] = false
		}
		if !w.follows(ear, ends) {
			continue
		}
		for _, step := range ear {
			gone[l.Joints[step.Joint].ID] = true
		}
		for _, body := range ends {
			w.graph.Steps[body] = slices.DeleteFunc(w.graph.Steps[body], func(s linkage.Step) bool { return gone[l.Joints[s.Joint].ID] })
			for _, step := range w.graph.Steps[body][:min(2, len(w.graph.Steps[body]))] {
				waiting[step.Joint], queue = true, append(queue, step.Joint)
			}
		}
	}
	if len(gone) == 0 {
		result.cores = append(result.cores, l)
		return
	}
	for _, block := range l.Only(func(j linkage.Joint) bool { return !gone[j.ID] }).Blocks() {
		p.peel(block, margin, result)
	}
}

type peeler struct {
	prover
	*linkage.Linkage
	graph  linkage.Graph // of the joints that are left
	screws [][]screw.Screw[residue]
	kept   map[int]bool
	margin float64
	result *peeling
}

// ear returns the longest one through a joint, and its ends.
func (w *peeler) ear(j int) (ear []linkage.Step, ends [2]int) {
	ear = []linkage.Step{{Joint: j}}
	for side := range ends {
		for {
			last := ear[len(ear)-1]
			_, ends[side] = w.graph.Ends(last)
			steps := w.graph.Steps[ends[side]]
			next := steps[0]
			if next.Joint == last.Joint {
				next = steps[len(steps)-1]
			}
			if len(steps) != 2 || w.kept[next.Joint] || next.Joint == ear[0].Joint {
				break
			}
			ear = append(ear, next)
		}
		slices.Reverse(ear)
		for k := range ear {
			ear[k].Back = !ear[k].Back
		}
	}
	return ear, ends
}

// follows reports whether an ear can be taken off, and if so counts it.
func (w *peeler) follows(ear []linkage.Step, ends [2]int) bool {
	var g span[residue]
	inside, freedoms := map[int]bool{}, 0
	for _, step := range ear {
		g.add(w.screws[step.Joint]...)
		inside[step.Joint], freedoms = true, freedoms+len(w.screws[step.Joint])
	}
	if len(w.graph.Steps[ends[0]]) == 1 || len(w.graph.Steps[ends[1]]) == 1 { // it hangs loose
		w.result.spare += freedoms
		return true
	}
	rank := g.Rank()
	if g.close(); g.Rank() > rank {
		return false
	}
	_, closes := w.graph.Path(ends[0], ends[1], func(j int) bool {
		return !inside[j] && !slices.ContainsFunc(w.screws[j], func(S screw.Screw[residue]) bool { return !g.has(S) })
	})
	if !closes || w.Ring(ear).Rank(w.margin) < rank {
		return false
	}
	w.result.ears, w.result.spare, w.result.lucky = w.result.ears+1, w.result.spare+freedoms-rank, w.result.lucky || rank < 6
	return true
}
