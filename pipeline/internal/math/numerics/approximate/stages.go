package approximate

import (
	"fmt"
	"slices"
)

// A Stage is some variables, and the equations in those and in the variables of earlier stages. Both lists increase.
type Stage struct{ Variables, Equations []int }

// Stages orders equations with these supports into block-triangular form. Variables that occur in the same equations
// stay together. A group with no more equations than variables can come last; what is left when none can, comes first.
func Stages(n int, supports [][]int) (stages []Stage) {
	occurrences := make([][]int, n)
	for i, support := range supports {
		for _, j := range support {
			occurrences[j] = append(occurrences[j], i)
		}
	}
	var groups []Stage
	known, groupOf := map[string]int{}, make([]int, n)
	for j, equations := range occurrences {
		key := fmt.Sprint(equations)
		if _, seen := known[key]; !seen {
			known[key], groups = len(groups), append(groups, Stage{Equations: equations})
		}
		groupOf[j] = known[key]
		groups[groupOf[j]].Variables = append(groups[groupOf[j]].Variables, j)
	}
	placed, used := make([]bool, len(groups)), make([]bool, len(supports))
	for todo := Indices(len(groups)); len(todo) > 0; todo = todo[1:] {
		g := &groups[todo[0]]
		if g.Equations = slices.DeleteFunc(g.Equations, func(i int) bool { return used[i] }); placed[todo[0]] || len(g.Equations) > len(g.Variables) {
			continue
		}
		placed[todo[0]], stages = true, append(stages, Stage{g.Variables, slices.Clone(g.Equations)})
		for _, i := range g.Equations {
			used[i] = true
			for _, j := range supports[i] {
				todo = append(todo, groupOf[j])
			}
		}
	}
	core := Stage{
		slices.DeleteFunc(Indices(n), func(j int) bool { return placed[groupOf[j]] }),
		slices.DeleteFunc(Indices(len(supports)), func(i int) bool { return used[i] }),
	}
	if len(core.Variables)+len(core.Equations) > 0 {
		stages = append(stages, core)
	}
	slices.Reverse(stages)
	return stages
}
