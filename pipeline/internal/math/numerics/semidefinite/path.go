package semidefinite

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"realdim/pipeline/internal/math/run/budget"
)

// A path is the central path of the homogeneous problem, for μ from 1 down to 0:
//
//	S = Σ y_j·A_j + μ·I ≻ 0,   X ≻ 0 with X − μ·I orthogonal to every A_j,   X·S = μ·I.
//
// It starts at X = S = I, needs no definite matrix in the pencil, and ends at a semidefinite one of the largest rank
// (de Klerk, Roos and Terlaky, 1997). The steps are Mehrotra's, in the direction of Helmberg, Kojima and Monteiro.
type path struct {
	*pencil
	μ       float64
	y       []float64
	X, S, Z []matrix // Z = S⁻¹
	schur   matrix
	unpaid  int // operations
}

// A state says how far a path has led.
type state int

const (
	centred  state = iota // on the path, at the μ that was asked for
	definite              // Σ y_j·A_j ≻ 0
	onlyZero              // X − μ·I ≻ 0, so no matrix of the pencil is semidefinite, but 0
	lost                  // to rounding errors
)

// spend counts floating-point operations.
func (p *path) spend(ctx context.Context, operations int) error {
	const perUnit, near = 2000, 1e-2
	if p.μ < near {
		operations /= budget.Promise
	}
	p.unpaid += operations
	work := p.unpaid / perUnit
	p.unpaid %= perUnit
	return budget.Spend(ctx, work)
}

func newPath(P *pencil) *path {
	p := &path{pencil: P, μ: 1, y: make([]float64, len(P.shift)), schur: scalar(len(P.shift), 0)}
	for _, b := range P.blocks {
		I := scalar(len(b.rows), 1)
		p.X, p.S, p.Z = append(p.X, I), append(p.S, I), append(p.Z, I)
	}
	return p
}

// follow goes to the point of the path at the target, unless the question is settled on the way.
func (p *path) follow(ctx context.Context, target float64) (state, error) {
	const mostSteps, centrings, margin = 25, 2, 2
	for steps, arrived := 0, 0; steps < mostSteps; steps++ {
		if err := p.factorSchur(ctx); err != nil {
			return lost, err
		}
		var d step
		if p.μ > target {
			predictor := p.direction(0, nil)
			left := 1 - p.length(predictor)
			d = p.direction(max(target, p.μ*max(left*left, 0.02)), &predictor)
		} else {
			d = p.direction(target, nil)
		}
		α := p.length(d)
		if !p.advance(α, d) {
			return lost, nil
		}
		switch {
		case exceeds(p.S, margin*p.μ):
			return definite, nil
		case exceeds(p.X, margin*p.μ):
			return onlyZero, nil
		case α == 1 && p.μ == target:
			if arrived++; arrived > centrings {
				return centred, nil
			}
		}
	}
	return lost, nil
}

// exceeds reports whether M ≻ t·I.
func exceeds(M []matrix, t float64) bool {
	for _, A := range M {
		if !A.plus(-t, scalar(len(A), 1)).factor() {
			return false
		}
	}
	return true
}

// factorSchur factors the matrix of the traces of A_i·X·A_j·Z. A direction that rounding has swamped is left out.
func (p *path) factorSchur(ctx context.Context) error {
	M := p.schur
	for i := range M {
		clear(M[i])
	}
	for k, b := range p.blocks {
		n := len(b.rows)
		if err := p.spend(ctx, b.addSchur(M, p.X[k], p.Z[k])+n*n*(16*n+400)+20_000); err != nil {
			return err
		}
	}
	for i := range M {
		if pivot := M.factorRow(i); pivot > 1e-15*M[i][i] {
			M[i][i] = math.Sqrt(pivot)
		} else {
			M[i][i] = math.Inf(1)
		}
		if err := p.spend(ctx, i*(i+20)); err != nil {
			return err
		}
	}
	return nil
}

// addSchur adds the block's share to the lower triangle of M, and returns the number of operations.
func (b *block) addSchur(M, X, Z matrix) (operations int) {
	n := len(b.rows)
	W, used, T := scalar(n, 0), make([]bool, n), make([]float64, len(b.cells)) // W = A_j·Z, and T is X·W + (X·W)ᵀ
	for j, a := range b.parts {
		for k, c := range a.cells {
			p, q := b.cells[c][0], b.cells[c][1]
			floats.AddScaled(W[p], a.values[k], Z[q])
			floats.AddScaled(W[q], a.values[k], Z[p])
			used[p], used[q] = true, true
		}
		clear(T)
		for r := range used {
			if used[r] {
				x, w := X[r], W[r]
				for c, cell := range b.cells {
					T[c] += x[cell[0]]*w[cell[1]] + x[cell[1]]*w[cell[0]]
				}
				clear(w)
				used[r], operations = false, operations+4*len(T)
			}
		}
		for _, other := range b.parts[:j+1] {
			sum := 0.0
			for k, c := range other.cells {
				sum += other.values[k] * T[c]
			}
			M[a.j][other.j] += sum
			operations += 6 + 2*len(other.cells)
		}
	}
	return operations
}

// A step leads to the point of the path at μ, to first order.
type step struct {
	μ    float64
	y    []float64
	X, S []matrix
}

// direction solves Newton's equations for the point at μ. A predictor supplies the terms of second order.
func (p *path) direction(μ float64, predictor *step) step {
	d := step{μ: μ, y: make([]float64, len(p.y))}
	aim := make([]matrix, len(p.blocks)) // X + dX + X·dS·Z, transposed
	for k, b := range p.blocks {
		n := len(b.rows)
		if aim[k] = scalar(n, 0).plus(μ, p.Z[k]); predictor != nil {
			aim[k] = aim[k].plus(-1, p.Z[k].times(predictor.S[k].times(predictor.X[k])))
		}
		R := aim[k].plus(-μ, scalar(n, 1))
		if μ != p.μ {
			R = R.plus(p.μ-μ, p.Z[k].times(p.X[k]))
		}
		b.pair(d.y, R)
	}
	p.schur.solve(d.y)
	for k, b := range p.blocks {
		dS := b.at(d.y, μ-p.μ)
		d.S, d.X = append(d.S, dS), append(d.X, aim[k].plus(-1, p.X[k]).plus(-1, p.Z[k].times(dS.times(p.X[k]))).symmetrize())
	}
	return d
}

// length returns a fraction of a step that keeps X and S well inside the cone, or 0.
func (p *path) length(d step) float64 {
	const shortest, room = 1e-4, 1.01
	α := 1.0
	for k := range p.blocks {
		for α > shortest && !(p.S[k].plus(room*α, d.S[k]).factor() && p.X[k].plus(room*α, d.X[k]).factor()) {
			α *= min(0.9, 0.5+α/2)
		}
	}
	switch {
	case α <= shortest:
		return 0
	case α < 1:
		return 0.95 * α
	}
	return 1
}

// advance takes a fraction of a step, and reports whether it could.
func (p *path) advance(α float64, d step) bool {
	floats.AddScaled(p.y, α, d.y)
	p.μ = d.μ + (1-α)*(p.μ-d.μ)
	for k, b := range p.blocks {
		p.X[k], p.S[k] = p.X[k].plus(α, d.X[k]), b.at(p.y, p.μ)
		L := p.S[k].plus(0, p.S[k])
		if !L.factor() {
			return false
		}
		p.Z[k] = L.inverse()
	}
	return α > 0
}
