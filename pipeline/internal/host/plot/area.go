package plot

import (
	"math"
	"slices"
)

// An edge goes from one spot to another, by their indices. A triangle has its inside on the left of each.
type (
	edge     [2]int
	triangle [3]int
)

func (t triangle) edges() [3]edge { return [3]edge{{t[0], t[1]}, {t[1], t[2]}, {t[2], t[0]}} }

// outline returns the closed lines around the area that some spots are scattered over, and the spots outside it.
// The area is made of those triangles of Delaunay whose sides are not long for the spacing of the spots around them.
func outline(scattered []spot) (loops [][]spot, rest []spot) {
	const neighbours, stretch, longest = 16, 1.3, 60.0
	spots := thinned(scattered)
	if len(spots) <= 2*neighbours {
		return nil, spots
	}
	reach, distances := make([]float64, len(spots)), make([]float64, 0, len(spots))
	for i, p := range spots {
		distances = distances[:0]
		for _, q := range spots {
			if dx, dy := p.x-q.x, p.y-q.y; dx*dx+dy*dy < longest*longest {
				distances = append(distances, dx*dx+dy*dy)
			}
		}
		if slices.Sort(distances); len(distances) > neighbours {
			reach[i] = stretch * math.Sqrt(distances[neighbours])
		}
	}
	var kept []triangle
	covered := make([]bool, len(spots))
	for _, t := range delaunay(spots) {
		edges := t.edges()
		if !slices.ContainsFunc(edges[:], func(e edge) bool {
			return math.Hypot(spots[e[0]].x-spots[e[1]].x, spots[e[0]].y-spots[e[1]].y) > max(reach[e[0]], reach[e[1]])
		}) {
			kept = append(kept, t)
			covered[t[0]], covered[t[1]], covered[t[2]] = true, true, true
		}
	}

	// As many edges of the boundary leave a spot as enter it, so a walk can stop only where it began.
	next := make([][]int, len(spots))
	for _, e := range boundary(kept) {
		next[e[0]] = append(next[e[0]], e[1])
	}
	for start := range spots {
		var loop []spot
		for i := start; len(next[i]) > 0; {
			loop = append(loop, spots[i])
			next[i], i = next[i][1:], next[i][0]
		}
		if loop != nil {
			loops = append(loops, loop)
		}
		if !covered[start] {
			rest = append(rest, spots[start])
		}
	}
	return loops, rest
}

// thinned keeps the first spot in each square of a few pixels, which bounds the work.
func thinned(spots []spot) []spot {
	const side = 4
	taken := map[spot]bool{}
	return slices.DeleteFunc(slices.Clone(spots), func(at spot) bool {
		square := spot{math.Round(at.x / side), math.Round(at.y / side)}
		again := taken[square]
		taken[square] = true
		return again
	})
}

// boundary returns the edges that have one of the triangles on one side only.
func boundary(triangles []triangle) (edges []edge) {
	present := make(map[edge]bool, 3*len(triangles))
	for _, t := range triangles {
		for _, e := range t.edges() {
			present[e], edges = true, append(edges, e)
		}
	}
	return slices.DeleteFunc(edges, func(e edge) bool { return present[edge{e[1], e[0]}] })
}

// delaunay triangulates spots of the canvas by the method of Bowyer and Watson.
func delaunay(spots []spot) []triangle {
	const far = 100 * width
	n := len(spots)
	spots = append(slices.Clone(spots), spot{-far, -far}, spot{far, -far}, spot{0, far})
	for i := range n { // break the ties of spots on one line or circle
		spots[i] = spots[i].moved(1e-3*math.Sin(float64(i*i)), 1e-3*math.Cos(float64(3*i*i)))
	}
	type circled struct {
		triangle
		centre spot
		square float64 // of the radius
	}
	circumscribe := func(t triangle) circled {
		a := spots[t[0]]
		b, c := spots[t[1]].moved(-a.x, -a.y), spots[t[2]].moved(-a.x, -a.y)
		bb, cc, d := b.x*b.x+b.y*b.y, c.x*c.x+c.y*c.y, 2*(b.x*c.y-b.y*c.x)
		x, y := (c.y*bb-b.y*cc)/d, (b.x*cc-c.x*bb)/d
		return circled{t, a.moved(x, y), x*x + y*y}
	}
	all := []circled{circumscribe(triangle{n, n + 1, n + 2})}
	for i, p := range spots[:n] {
		var cavity []triangle
		for k := len(all) - 1; k >= 0; k-- {
			if dx, dy := p.x-all[k].centre.x, p.y-all[k].centre.y; dx*dx+dy*dy < all[k].square {
				cavity = append(cavity, all[k].triangle)
				all[k], all = all[len(all)-1], all[:len(all)-1]
			}
		}
		for _, e := range boundary(cavity) {
			all = append(all, circumscribe(triangle{e[0], e[1], i}))
		}
	}
	var inside []triangle
	for _, t := range all {
		if slices.Max(t.triangle[:]) < n {
			inside = append(inside, t.triangle)
		}
	}
	return inside
}
