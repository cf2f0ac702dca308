package mobility

import (
	"slices"

	"realdim/pipeline/internal/host/mechanism/field"
	"realdim/pipeline/internal/host/mechanism/linkage"
	"realdim/pipeline/internal/host/mechanism/screw"
)

type series = field.Series

// An arc is a random curve of closed poses from the pose, as power series of the freedoms.
type arc struct {
	chart
	joints [][]factor[series]
	x      []series
}

// arc finds the terms one after another. If the closed poses had the dimension that the rank allows, they would be the
// manifold that some of the equations define, and each term could be found. So if one cannot, the dimension is less.
func (p prover) arc(l *linkage.Linkage) (a arc, obstructed bool) {
	a = arc{chart: p.whole(l), x: make([]series, l.Freedoms())}
	constant := func(v screw.Vec[residue]) screw.Vec[series] {
		return screw.Map(v, func(r residue) series { return series{r} })
	}
	for j, factors := range a.factors {
		a.joints = append(a.joints, nil)
		for _, f := range factors {
			a.joints[j] = append(a.joints[j], factor[series]{f.parameter, f.sign, screw.Screw[series]{W: constant(f.screw.W), V: constant(f.screw.V)}})
		}
	}
	for order := 1; order < field.Order; order++ {
		rows := a.rows(l.Loops, nil)
		for i, residual := range a.residuals() {
			rows[i].Add(field.Constant, residual[order])
		}
		e := eliminate(rows)
		if e.Inconsistent {
			return a, true
		}
		for f, term := range e.Solution(len(a.x), p.any) {
			a.x[f][order] = term
		}
	}
	return a, false
}

func (a arc) whole(n int) series { return series{a.p.Whole(n)} }

// residuals returns the equations' values, scaled so that their linear parts are the rows at the pose.
func (a arc) residuals() (values []series) {
	for _, loop := range a.Loops {
		product := walk(around(loop, a.joints), a.x, a.whole(2), nil)
		coordinates := product.Times(a.whole(2).Mul(product.Scalar.Inv())).Coordinates()
		values = append(values, coordinates[:]...)
	}
	for _, coupling := range a.Couplings {
		var sum series
		for _, t := range coupling {
			value, _ := a.term(t)
			sum = sum.Add(value)
		}
		values = append(values, sum)
	}
	return values
}

// term returns a term of a coupling, and its slope. A factor 2 + x·S turns by |W|·θ, where θ = 2·atan(|W|·x/2)/|W|.
func (a arc) term(t linkage.Term) (value, slope series) {
	f := a.joints[t.Joint][0]
	x := a.x[f.parameter]
	var θ series
	for k, power := 1, x; k < field.Order; k += 2 {
		θ = θ.Add(power.Mul(a.whole(k).Inv()))
		power = power.Mul(x).Mul(x).Mul(f.screw.W.Dot(f.screw.W)).Mul(a.whole(-4).Inv())
	}
	for _, c := range slices.Backward(t.Exact) {
		value, slope = value.Mul(θ).Add(series{a.p.Of(c)}), slope.Mul(θ).Add(value)
	}
	return value, slope
}

// moves reports whether a joint does.
func (a arc) moves(j int) bool {
	return slices.ContainsFunc(a.x[a.First[j]:a.First[j+1]], func(x series) bool { return x.Valuation() < field.Order })
}

// heldRank returns a lower bound on the rank of the Jacobian along the arc, with the watched joints held still.
func (a arc) heldRank() int {
	rows := make([][]series, a.Constraints())
	for i := range rows {
		rows[i] = make([]series, len(a.x))
	}
	for i, loop := range a.Loops {
		walk(around(loop, a.joints), a.x, a.whole(2), func(f int, twist screw.Screw[series]) {
			for k, entry := range twist.Coordinates() {
				rows[6*i+k][f] = entry
			}
		})
	}
	for i, coupling := range a.Couplings {
		for _, t := range coupling {
			_, rows[6*len(a.Loops)+i][a.First[t.Joint]] = a.term(t)
		}
	}
	for j, joint := range a.Joints {
		for i := 0; joint.Watched && i < len(rows); i++ {
			clear(rows[i][a.First[j]:a.First[j+1]])
		}
	}
	return a.Watched() + field.SeriesRank(rows)
}
