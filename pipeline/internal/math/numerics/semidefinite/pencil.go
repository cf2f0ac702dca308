package semidefinite

import (
	"math"

	"realdim/pipeline/internal/math/algebra/linear"
)

// A pencil is a space of block-diagonal symmetric matrices Σ y_j·A_j, in floats. To balance them, the exact matrix of
// the j-th vector is divided by 2^shift_j, and row and column i by 2^scale_i.
type pencil struct {
	Blocks       []*block
	Shift, Scale []int
}

// A block is a connected set of rows.
type block struct {
	Rows  []int
	Cells [][2]int // the places on and above the diagonal that are ever used
	Parts []part
}

// A part is what A_j has in a block: it is the sum of value·(E_pq + E_qp) over some cells (p, q).
type part struct {
	J      int
	Cells  []int
	Values []float64
}

func (s *search) pencil(F face, basis []linear.Vector) *pencil {
	P := &pencil{}
	P.Shift, P.Scale = s.balance(F, basis)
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
				P.Blocks = append(P.Blocks, blocks[r])
			}
			place[i], blocks[r].Rows = len(blocks[r].Rows), append(blocks[r].Rows, i)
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
				b.Cells = append(b.Cells, [2]int{place[u.Row], place[u.Column]})
				cell[e.Index] = len(b.Cells)
			}
			if len(b.Parts) == 0 || b.Parts[len(b.Parts)-1].J != j {
				b.Parts = append(b.Parts, part{J: j})
			}
			p := &b.Parts[len(b.Parts)-1]
			p.Cells = append(p.Cells, cell[e.Index]-1)
			p.Values = append(p.Values, linear.Float(e.Value, P.Shift[j]+P.Scale[u.Row]+P.Scale[u.Column]))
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
	M := scalar(len(b.Rows), t)
	for _, a := range b.Parts {
		for k, c := range a.Cells {
			p, q := b.Cells[c][0], b.Cells[c][1]
			M[p][q] += y[a.J] * a.Values[k]
			M[q][p] += y[a.J] * a.Values[k]
		}
	}
	return M
}

// pair adds the traces of A_j·M to sums.
func (b *block) pair(sums []float64, M matrix) {
	for _, a := range b.Parts {
		for k, c := range a.Cells {
			p, q := b.Cells[c][0], b.Cells[c][1]
			sums[a.J] += a.Values[k] * (M[p][q] + M[q][p])
		}
	}
}
