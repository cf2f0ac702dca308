package semidefinite

import (
	"context"
	"slices"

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
	Pencil  *pencil
	Mu      float64
	Y       []float64
	X, S, Z []matrix // Z = S⁻¹
	// The path is being followed to μ = Target. It has taken so many Steps, of which some Arrived.
	Target         float64
	Steps, Arrived int
	State          state

	schur  matrix
	unpaid int // operations
}

// A state says how far a path has led.
type state int

const (
	underway state = iota
	centred        // on the path, at the μ that was asked for
	definite       // Σ y_j·A_j ≻ 0
	onlyZero       // X − μ·I ≻ 0, so no matrix of the pencil is semidefinite, but 0
	lost           // to rounding errors
)

// spend counts floating-point operations.
func (p *path) spend(ctx context.Context, operations int) error {
	const perUnit, near = 2000, 1e-2
	if p.Mu < near {
		operations /= budget.Promise
	}
	p.unpaid += operations
	work := p.unpaid / perUnit
	p.unpaid %= perUnit
	return budget.Spend(ctx, work)
}

func newPath(P *pencil) path {
	p := path{Pencil: P, Mu: 1, Y: make([]float64, len(P.Shift))}
	for _, b := range P.Blocks {
		I := scalar(len(b.Rows), 1)
		p.X, p.S, p.Z = append(p.X, I), append(p.S, I), append(p.Z, I)
	}
	return p
}

// follow goes to the point of the path at the target, unless the question is settled on the way.
func (p *path) follow(ctx context.Context, target float64) (_ state, err error) {
	P := p.Pencil
	for p.Target, p.Steps, p.Arrived, p.State = target, 0, 0, underway; p.State == underway && err == nil; p.Pencil = P {
		*p, err = pathTask.Do(ctx, *p)
	}
	return p.State, err
}

// pathTask goes on for a piece of work, and returns the path without its pencil.
var pathTask = budget.Define("semidefinite/path", func(ctx context.Context, p path) (_ path, err error) {
	p.schur, p.unpaid = scalar(len(p.Y), 0), 0
	p.Y, p.X, p.S, p.Z = slices.Clone(p.Y), slices.Clone(p.X), slices.Clone(p.S), slices.Clone(p.Z)
	for end := budget.Spent(ctx) + budget.Piecework; p.State == underway && err == nil && budget.Spent(ctx) < end; {
		if err = p.factorSchur(ctx); err == nil {
			p.State = p.step()
		}
	}
	p.Pencil = nil
	return p, err
})

func (p *path) step() state {
	const mostSteps, centrings, margin = 25, 2, 2
	var d step
	if p.Mu > p.Target {
		predictor := p.direction(0, nil)
		left := 1 - p.length(predictor)
		d = p.direction(max(p.Target, p.Mu*max(left*left, 0.02)), &predictor)
	} else {
		d = p.direction(p.Target, nil)
	}
	switch α := p.length(d); {
	case !p.advance(α, d):
		return lost
	case exceeds(p.S, margin*p.Mu):
		return definite
	case exceeds(p.X, margin*p.Mu):
		return onlyZero
	case α == 1 && p.Mu == p.Target:
		if p.Arrived++; p.Arrived > centrings {
			return centred
		}
	}
	if p.Steps++; p.Steps == mostSteps {
		return lost
	}
	return underway
}

// exceeds reports whether M ≻ t·I.
func exceeds(M []matrix, t float64) bool {
	for _, A := range M {
		if !A.plus(-t, scalar(len(A), 1)).definite() {
			return false
		}
	}
	return true
}

// factorSchur factors the matrix of the traces of A_i·X·A_j·Z.
func (p *path) factorSchur(ctx context.Context) error {
	M := p.schur
	for i := range M {
		clear(M[i])
	}
	for k, b := range p.Pencil.Blocks {
		n := len(b.Rows)
		if err := p.spend(ctx, b.addSchur(M, p.X[k], p.Z[k])+n*n*(16*n+400)+20_000); err != nil {
			return err
		}
	}
	m := len(M)
	err := p.spend(ctx, m*m*(m+30)/3)
	if err == nil {
		M.factor()
	}
	return err
}

// addSchur adds the block's share to the lower triangle of M, and returns the number of operations.
func (b *block) addSchur(M, X, Z matrix) (operations int) {
	n := len(b.Rows)
	W, used, T := scalar(n, 0), make([]bool, n), make([]float64, len(b.Cells)) // W = A_j·Z, and T is X·W + (X·W)ᵀ
	for j, a := range b.Parts {
		for k, c := range a.Cells {
			p, q := b.Cells[c][0], b.Cells[c][1]
			floats.AddScaled(W[p], a.Values[k], Z[q])
			floats.AddScaled(W[q], a.Values[k], Z[p])
			used[p], used[q] = true, true
		}
		clear(T)
		for r := range used {
			if used[r] {
				x, w := X[r], W[r]
				for c, cell := range b.Cells {
					T[c] += x[cell[0]]*w[cell[1]] + x[cell[1]]*w[cell[0]]
				}
				clear(w)
				used[r], operations = false, operations+4*len(T)
			}
		}
		for _, other := range b.Parts[:j+1] {
			sum := 0.0
			for k, c := range other.Cells {
				sum += other.Values[k] * T[c]
			}
			M[a.J][other.J] += sum
			operations += 6 + 2*len(other.Cells)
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
	d := step{μ: μ, y: make([]float64, len(p.Y))}
	aim := make([]matrix, len(p.Pencil.Blocks)) // X + dX + X·dS·Z, transposed
	for k, b := range p.Pencil.Blocks {
		n := len(b.Rows)
		if aim[k] = scalar(n, 0).plus(μ, p.Z[k]); predictor != nil {
			aim[k] = aim[k].plus(-1, p.Z[k].times(predictor.S[k].times(predictor.X[k])))
		}
		R := aim[k].plus(-μ, scalar(n, 1))
		if μ != p.Mu {
			R = R.plus(p.Mu-μ, p.Z[k].times(p.X[k]))
		}
		b.pair(d.y, R)
	}
	p.schur.solve(d.y)
	for k, b := range p.Pencil.Blocks {
		dS := b.at(d.y, μ-p.Mu)
		d.S, d.X = append(d.S, dS), append(d.X, aim[k].plus(-1, p.X[k]).plus(-1, p.Z[k].times(dS.times(p.X[k]))).symmetrize())
	}
	return d
}

// length returns a fraction of a step that keeps X and S well inside the cone, or 0.
func (p *path) length(d step) float64 {
	const shortest, room = 1e-4, 1.01
	α := 1.0
	for k := range p.Pencil.Blocks {
		for α > shortest && !(p.S[k].plus(room*α, d.S[k]).definite() && p.X[k].plus(room*α, d.X[k]).definite()) {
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
	floats.AddScaled(p.Y, α, d.y)
	p.Mu = d.μ + (1-α)*(p.Mu-d.μ)
	for k, b := range p.Pencil.Blocks {
		p.X[k], p.S[k] = p.X[k].plus(α, d.X[k]), b.at(p.Y, p.Mu)
		L := p.S[k].plus(0, p.S[k])
		if !L.definite() {
			return false
		}
		p.Z[k] = L.inverse()
	}
	return α > 0
}
