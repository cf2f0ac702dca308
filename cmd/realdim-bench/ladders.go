package main

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
)

// A ladder is a family of sparse systems, with one for each size.
type ladder struct {
	name string
	// least and most bound the size. The row "ladders" stands for the usual sizes.
	least, most int
	usual       []int
	write       func(s *draft, n int) (dimension int)
	why         string
}

var ladders = []ladder{
	{"polygon", 4, 10000, []int{10, 30, 100, 300, 1000}, polygon(2), whyPolygon},
	{"space_polygon", 4, 10000, []int{10, 30, 100, 300}, polygon(3), whyPolygon},
	{"taut_chain", 2, 10000, []int{6, 20, 60, 200}, tautChain, "equality in the triangle inequality"},
	{"dyads", 3, 10000, []int{8, 12, 24, 50, 100}, dyads(false), whyDyads},
	{"posed_dyads", 3, 2000, []int{20, 50, 150, 500}, dyads(true), whyDyads},
	{"orthogonal", 1, 50, []int{4, 6, 10, 14}, orthogonal, "the orthogonal group"},
	{"projectors", 2, 50, []int{4, 6, 8, 10}, projectors, "the Grassmannian of subspaces of half the dimension"},
	{"rank_two", 3, 12, []int{4, 5, 7, 8}, rankTwo, "square matrices of rank at most 2"},
	{"commuting", 2, 50, []int{3, 4, 5, 6}, commuting, "commuting symmetric matrices share an orthonormal eigenbasis"},
	{"nilpotent", 1, 20, []int{2, 3, 4, 5}, nilpotent, "a real symmetric matrix with cube zero is zero"},
	{"tight_frames", 5, 1000, []int{5, 7, 12, 20}, tightFrames, "unit norm tight frames in R^3 (Dykema and Strawn)"},
	{"kuramoto", 4, 300, []int{5, 8, 16, 32}, kuramoto, "the phases are 0 or pi, or close an equilateral polygon"},
	{"zero_loss", 1, 20, []int{2, 3, 5, 7}, zeroLoss, "UW = A is regular, as A is invertible"},
	{"sphere", 1, 10000, []int{30, 100, 300, 1000, 3000}, sphere, "a sphere"},
}

const (
	whyPolygon = "a closed chain with one bar fixed; the perimeter is odd, so no pose is flat and all are regular"
	whyDyads   = "one for each joint on a single bar; circles of different radii meet in at most two points, and the drawn pose is regular"
)

func ladderIndex(family string) int {
	return slices.IndexFunc(ladders, func(l ladder) bool { return l.name == family })
}

// A draft is a system that is being written, as a person would type it: nothing is expanded.
type draft struct {
	*rand.Rand
	variables, equations []string
	// pose is a value for each variable, or nil.
	pose []float64
}

func (s *draft) variable(format string, args ...any) string {
	s.variables = append(s.variables, fmt.Sprintf(format, args...))
	return s.variables[len(s.variables)-1]
}

func (s *draft) equation(format string, args ...any) {
	s.equations = append(s.equations, fmt.Sprintf(format, args...))
}

// shuffle gives the variables names that say nothing, and puts them and the equations in a random order.
func (s *draft) shuffle() {
	s.Shuffle(len(s.equations), func(i, j int) { s.equations[i], s.equations[j] = s.equations[j], s.equations[i] })
	s.Shuffle(len(s.variables), func(i, j int) {
		if s.variables[i], s.variables[j] = s.variables[j], s.variables[i]; s.pose != nil {
			s.pose[i], s.pose[j] = s.pose[j], s.pose[i]
		}
	})
	names := map[string]string{}
	for i, old := range s.variables {
		s.variables[i] = fmt.Sprintf("v%d", i+1)
		names[old] = s.variables[i]
	}
	for k, f := range s.equations {
		s.equations[k] = identifier.ReplaceAllStringFunc(f, func(old string) string { return names[old] })
	}
}

func (s *draft) text() string {
	return strings.Join(s.variables, ",") + "\n0\n" + strings.Join(s.equations, ",\n") + "\n"
}

// args asks for the dimension near the pose, if there is one.
func (s *draft) args() []string {
	if s.pose == nil {
		return nil
	}
	values := make([]string, len(s.pose))
	for i, x := range s.pose {
		values[i] = fmt.Sprintf("%s=%.6f", s.variables[i], x)
	}
	return []string{"--near", strings.Join(values, ",")}
}

// sum writes term(0) + … + term(n − 1), in parentheses.
func sum(n int, term func(k int) string) string {
	terms := make([]string, n)
	for k := range terms {
		terms[k] = term(k)
	}
	return "(" + strings.Join(terms, "+") + ")"
}
