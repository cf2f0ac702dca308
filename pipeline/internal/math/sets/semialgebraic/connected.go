package semialgebraic

import "slices"

// Connected partitions n variables so that each of the sets lies in one part. The smallest part comes first.
func Connected(n int, sets [][]int) [][]int {
	parent := make([]int, n)
	for i := range parent {
		parent[i] = i
	}
	root := func(i int) int {
		for parent[i] != i {
			parent[i], i = parent[parent[i]], parent[i]
		}
		return i
	}
	for _, set := range sets {
		for _, i := range set {
			parent[root(i)] = root(set[0])
		}
	}
	groups := make([][]int, n)
	for i := range n {
		groups[root(i)] = append(groups[root(i)], i)
	}
	groups = slices.DeleteFunc(groups, func(group []int) bool { return group == nil })
	slices.SortStableFunc(groups, func(a, b []int) int { return len(a) - len(b) })
	return groups
}

// Indices returns 0, …, n − 1.
func Indices(n int) []int {
	all := make([]int, n)
	for i := range all {
		all[i] = i
	}
	return all
}
