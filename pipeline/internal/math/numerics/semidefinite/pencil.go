package semidefinite

import (
	"math"

	"realdim/pipeline/internal/math/algebra/linear"
)

// A pencil is a space of block-diagonal symmetric matrices Σ y_j·A_j, in floats. To balance them, the exact matrix of
// the j-th vector is divided by 2^shift_j, and row and column i by 2^scale_i.
type pencil struct {
	blocks       []*block
	shift, scale []int
}

// A block is a connected set of rows.
type block struct {
	rows  []int
	cells [][2]int // the places on and above the diagonal that are ever used
	parts []part
}

// A part is what A_j has in a block: it is the sum of value·(E_pq + E_qp) over some cells (p, q).
type part struct {
	j      int
	cells  []int
	values []float64
}

func (s *search) pencil(F face, basis []linear.Vector) *pencil {
	P := &pencil{}
	P.shift, P.scale = s.balance(F, basis)
	parent := make([]int, s.rows)
	for i := range parent {
		parent[i] = i
	}
	root := func(i int) int {
		for ; parent[i] != i; i = parent[i] {
			parent[i] = parent[parent[i]]
		}
		return i
	}
	for _, v := range basis {
		for _, e := range v {
			if u := s.unknowns[e.Index]; F.shows(u) {
				parent[root(u.Row)] = root(u.Column)
			}
		}
	}
	blocks, place := make([]*block, s.rows), make([]int, s.rows)
	for i, hidden := range F.hidden {
		if r := root(i); !hidden {
			if blocks[r] == nil {
				blocks[r] = &block{}
				P.blocks = append(P.blocks, blocks[r])
			}
			place[i], blocks[r].rows = len(blocks[r].rows), append(blocks[r].rows, i)
		}
	}
	cell := make([]int, len(s.unknowns)) // counted from 1
	for j, v := range basis {
		for _, e := range v {
			u := s.unknowns[e.Index]
			if !F.shows(u) {
				continue
			}
			b := blocks[root(u.Row)]
			if cell[e.Index] == 0 {
				b.cells = append(b.cells, [2]int{place[u.Row], place[u.Column]})
				cell[e.Index] = len(b.cells)
			}
			if len(b.parts) == 0 || b.parts[len(b.parts)-1].j != j {
				b.parts = append(b.parts, part{j: j})
			}
			p := &b.parts[len(b.parts)-1]
			p.cells = append(p.cells, cell[e.Index]-1)
			p.values = append(p.values, linear.Float(e.Value, P.shift[j]+P.scale[u.Row]+P.scale[u.Column]))
		}
	}
	return P
}

// balance brings the largest entry of each matrix, and the largest on each place of the diagonal, near 1.
func (s *search) balance(F face, basis []linear.Vector) (shift, scale []int) {
	const rounds = 3
	shift, scale = make([]int, len(basis)), make([]int, s.rows)
	for round := 0; ; round++ {
		largest := make([]int, s.rows)
		for i := range largest {
			largest[i] = math.MinInt
		}
		for j, v := range basis {
			shift[j] = math.MinInt
			for _, e := range v {
				if u := s.unknowns[e.Index]; F.shows(u) {
					shift[j] = max(shift[j], e.Value.BitLen()-scale[u.Row]-scale[u.Column])
				}
			}
			for _, e := range v {
				if u := s.unknowns[e.Index]; F.shows(u) && u.diagonal() {
					largest[u.Row] = max(largest[u.Row], e.Value.BitLen()-shift[j])
				}
			}
		}
		if round == rounds {
			return shift, scale
		}
		for i, hidden := range F.hidden {
			if !hidden {
				scale[i] = largest[i] / 2
			}
		}
	}
}

// at returns the block of Σ y_j·A_j + t·I.
func (b *block) at(y []float64, t float64) matrix {
	M := scalar(len(b.rows), t)
	for _, a := range b.parts {
		for k, c := range a.cells {
			p, q := b.cells[c][0], b.cells[c][1]
			M[p][q] += y[a.j] * a.values[k]
			M[q][p] += y[a.j] * a.values[k]
		}
	}
	return M
}

// pair adds the traces of A_j·M to sums.
func (b *block) pair(sums []float64, M matrix) {
	for _, a := range b.parts {
		for k, c := range a.cells {
			p, q := b.cells[c][0], b.cells[c][1]
			sums[a.j] += a.values[k] * (M[p][q] + M[q][p])
		}
	}
}
