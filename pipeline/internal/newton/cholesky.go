package newton

import (
	"math"
	"math/bits"
	"slices"
)

// An entry of a line of a sparse matrix is its index along the line, and the place of its value.
type entry struct{ index, place int32 }

// A cholesky solves (AᵀA + λ)·y = b for the matrices A of one pattern.
type cholesky struct {
	rows, columns [][]entry
	order, rank   []int32 // the order of elimination, and its inverse
	// Column j of the factor has its values from starts[j] on, in the rows below[j]. left[i] lists row i.
	below      [][]int32
	left       [][]entry
	starts     []int32
	operations int // of one solution
}

// newCholesky eliminates an unknown of least degree each time.
func newCholesky(rows, columns [][]entry) *cholesky {
	n := len(columns)
	c := &cholesky{rows: rows, columns: columns, rank: make([]int32, n), below: make([][]int32, n), left: make([][]entry, n), starts: make([]int32, n+1)}
	words := n/64 + 1
	graph, degrees := slices.Collect(slices.Chunk(make([]uint64, n*words), words)), make([]int32, n)
	for _, row := range rows {
		c.operations += len(row) * len(row)
		for _, a := range row {
			for _, b := range row {
				graph[a.index][b.index/64] |= 1 << (b.index % 64)
			}
		}
	}
	// join gives i more neighbours, and takes one away.
	join := func(i int32, more []uint64, gone int) {
		graph[i][i/64] |= 1 << (i % 64)
		degrees[i] = 0
		for w, word := range more {
			if graph[i][w] |= word; w == gone/64 {
				graph[i][w] &^= 1 << (gone % 64)
			}
			degrees[i] += int32(bits.OnesCount64(graph[i][w]))
		}
	}
	for i := range graph {
		join(int32(i), graph[i], n)
	}
	for j := range n {
		v := slices.Index(degrees, slices.Min(degrees))
		c.order, c.rank[v], degrees[v] = append(c.order, int32(v)), int32(j), math.MaxInt32
		for w, word := range graph[v] {
			for ; word != 0; word &= word - 1 {
				if i := int32(64*w + bits.TrailingZeros64(word)); int(i) != v {
					c.below[j] = append(c.below[j], i)
					join(i, graph[v], v)
				}
			}
		}
	}
	for j, below := range c.below {
		for k, i := range below {
			below[k] = c.rank[i]
		}
		slices.Sort(below)
		for k, i := range below {
			c.left[i] = append(c.left[i], entry{int32(j), int32(k)})
		}
		c.starts[j+1], c.operations = c.starts[j]+int32(len(below)), c.operations+len(below)*len(below)/2
	}
	return c
}

// solver returns a function that overwrites b with y, given the values of A. It is not safe for concurrent use.
func (c *cholesky) solver() func(a []float64, λ float64, b []float64) {
	n := len(c.order)
	L, D, w := make([]float64, c.starts[n]), make([]float64, n), make([]float64, n)
	return func(a []float64, λ float64, b []float64) {
		const noise = 1e-15
		clear(w)
		for j, v := range c.order {
			for _, e := range c.columns[v] {
				if factor := a[e.place]; factor != 0 {
					for _, other := range c.rows[e.index] {
						if i := c.rank[other.index]; int(i) >= j {
							w[i] += factor * a[other.place]
						}
					}
				}
			}
			least := λ + noise*w[j]
			for _, e := range c.left[j] {
				column, below := L[c.starts[e.index]+e.place:c.starts[e.index+1]], c.below[e.index][e.place:]
				factor := column[0] * D[e.index]
				for k, l := range column {
					w[below[k]] -= factor * l
				}
			}
			D[j], w[j] = max(w[j], 0)+least, 0
			for k, i := range c.below[j] {
				L[int(c.starts[j])+k], w[i] = w[i]/D[j], 0
			}
		}
		for j, v := range c.order {
			w[j] += b[v]
			for k, i := range c.below[j] {
				w[i] -= L[int(c.starts[j])+k] * w[j]
			}
		}
		for j, v := range slices.Backward(c.order) {
			w[j] /= D[j]
			for k, i := range c.below[j] {
				w[j] -= L[int(c.starts[j])+k] * w[i]
			}
			b[v] = w[j]
		}
	}
}
