package linkage

import (
	"math"

	"gonum.org/v1/gonum/mat"

	"realdim/pipeline/internal/host/mechanism"
	"realdim/pipeline/internal/host/mechanism/field"
	"realdim/pipeline/internal/host/mechanism/screw"
)

// Small reports whether dense matrices will do for l.
func (l *Linkage) Small() bool { return l.Freedoms() <= 200 && l.Constraints() <= 600 }

// A spectrum is the singular value decomposition of the Jacobian at the pose.
type spectrum struct {
	*Linkage
	values []float64
	u, v   mat.Dense
}

func (l *Linkage) spectrum() *spectrum {
	c, s, n := l.closure(), &spectrum{Linkage: l}, l.Freedoms()
	if n == 0 {
		return s
	}
	_, slopes := c.rows(make([]float64, n))
	J := mat.NewDense(max(len(slopes), n), n, nil)
	for i, row := range slopes {
		for k, slope := range row {
			J.Set(i, c.supports[i][k], slope)
		}
	}
	var svd mat.SVD
	if svd.Factorize(J, mat.SVDThin) {
		s.values = svd.Values(nil)
		svd.UTo(&s.u)
		svd.VTo(&s.v)
	}
	return s
}

// stress returns the k-th left singular vector as a wrench on each loop: a force W, and its moment V about the origin.
// Its work on a screw S is W·S.V + V·S.W.
func (s *spectrum) stress(k int) (wrenches []screw.Twist) {
	u := mat.Col(nil, k, &s.u)
	for i, loop := range s.Loops {
		force := screw.PointOf(u[6*i+3:]).Times(screw.Real(1 / s.Size))
		wrenches = append(wrenches, screw.Twist{W: force, V: screw.PointOf(u[6*i:]).Add(s.centre(loop).Cross(force))})
	}
	return wrenches
}

// Loads returns the wrench that each joint bears, given one on each loop.
func Loads[T field.Ring[T]](l *Linkage, wrenches []screw.Screw[T]) []screw.Screw[T] {
	loads := make([]screw.Screw[T], len(l.Joints))
	for i, loop := range l.Loops {
		for _, step := range loop {
			if step.Back {
				loads[step.Joint] = loads[step.Joint].Add(wrenches[i].Neg())
			} else {
				loads[step.Joint] = loads[step.Joint].Add(wrenches[i])
			}
		}
	}
	return loads
}

// distance returns, to first order, how far the axes must all move to make the k-th singular value 0.
func (s *spectrum) distance(k int) float64 {
	const noise = 1e-13
	if s.values[k] < noise {
		return 0
	}
	slope := 0.0
	for j, load := range Loads(s.Linkage, s.stress(k)) {
		for f := s.First[j]; f < s.First[j+1]; f++ {
			slope += math.Abs(s.v.At(f, k)) * (s.Size*screw.Norm(load.W) + screw.Norm(load.At(s.Joints[j].Point)))
		}
	}
	for i, c := range s.Couplings {
		for _, t := range c {
			slope += math.Abs(s.u.At(6*len(s.Loops)+i, k) * s.v.At(s.First[t.Joint], k))
		}
	}
	return s.values[k] / slope
}

// rank leaves out the last singular values, as long as each is within the tolerance of 0.
func (s *spectrum) rank(tolerance float64) int {
	rank := len(s.values)
	for rank > 0 && s.distance(rank-1) <= tolerance {
		rank--
	}
	return rank
}

// kernel returns an orthonormal basis.
func (s *spectrum) kernel(tolerance float64) (basis [][]float64) {
	for k := s.rank(tolerance); k < len(s.values); k++ {
		basis = append(basis, mat.Col(nil, k, &s.v))
	}
	return basis
}

// Rank estimates the least rank that the Jacobian has in a model within the tolerance.
func (l *Linkage) Rank(tolerance float64) int {
	if l.Small() {
		return l.spectrum().rank(tolerance)
	}
	c, e := l.closure(), field.Echelon[field.Real]{Noise: 3 * tolerance}
	_, slopes := c.rows(make([]float64, l.Freedoms()))
	// Of a loop's rows the largest goes first, since a small one would magnify the errors of the others.
	for start := 0; start < len(slopes); start += 6 {
		var rows []field.Row[field.Real]
		for i := start; i < min(start+6, len(slopes)); i++ {
			rows = append(rows, field.Row[field.Real]{})
			for k, slope := range slopes[i] {
				rows[i-start].Add(c.supports[i][k], field.Real(slope))
			}
		}
		for range rows {
			best, heaviest := 0, 0.0
			for i, row := range rows {
				e.Reduce(row)
				for _, a := range row {
					if a.Weight() > heaviest {
						best, heaviest = i, a.Weight()
					}
				}
			}
			if e.Insert(rows[best]) {
				rows[best] = field.Row[field.Real]{}
			}
		}
	}
	return e.Rank()
}

// Stresses returns, for a small linkage whose exact rank is given, the wrenches on its loops that no joint resists
// within the tolerance, but for those that none resists at all.
func (l *Linkage) Stresses(tolerance float64, exactRank int) (stresses [][]screw.Twist) {
	s := l.spectrum()
	for k := s.rank(tolerance); k < min(exactRank, len(s.values)); k++ {
		stresses = append(stresses, s.stress(k))
	}
	return stresses
}

// Ring returns the one loop that these steps would be if their ends were joined.
func (l *Linkage) Ring(steps []Step) *Linkage {
	var joints []Joint
	for k, s := range steps {
		j := l.Joints[s.Joint]
		j.From, j.To = mechanism.World+k, mechanism.World+(k+1)%len(steps)
		if s.Back {
			j.From, j.To = j.To, j.From
		}
		joints = append(joints, j)
	}
	return build(l.Size, joints, nil)
}
