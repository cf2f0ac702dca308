package questions

import (
	"context"
	"math"
	"math/big"

	"realdim/flint"
	"realdim/pipeline/internal/math/questions/constants"
	"realdim/pipeline/internal/math/run/progress"
	"realdim/pipeline/internal/math/sets/semialgebraic"
	"realdim/pipeline/internal/wire/system"
)

// initial returns the terms of f of the lowest degree in u, in u and the point's coordinates, and whether f has no others.
func (m mover) initial(f moved) (form *flint.Poly, homogeneous bool) {
	n, lowest := m.S.N(), math.MaxInt
	form, homogeneous = flint.Int(2*n, 0), true
	for key, c := range f {
		x := m.monomials[key]
		if m.x.sign(c) == 0 {
			continue
		} else if homogeneous = homogeneous && (lowest == math.MaxInt || x.Degree() == lowest); x.Degree() < lowest {
			form, lowest = flint.Int(2*n, 0), x.Degree()
		}
		if x.Degree() == lowest {
			form = form.Add(c.Embed(n, 0).Mul(flint.NewSparse(2*n, []flint.SparseTerm{{Coefficient: big.NewInt(1), Monomial: x}})))
		}
	}
	return form, homogeneous
}

// reaches tries to show that the germ has the dimension d ≥ 1 which S has in a box around the point. It does if it is a
// cone. It does too if d is what the equations leave, and their initial forms have a regular zero where those of the
// inequalities hold strictly: the ray through that zero is then tangent to a curve of regular points of S.
func (g algebraicGerm) reaches(ctx context.Context, d int) (progress.Proof, bool, error) {
	m, equations := newMover(g)
	n := g.S.N()
	cone, homogeneous := semialgebraic.Clause{}, len(m.circles) == 0
	for f, r := range (semialgebraic.Clause{Equations: equations, Inequalities: g.S.Inequalities}).Atoms() {
		h := m.move(f)
		if h == nil {
			return nil, false, nil
		}
		form, whole := m.initial(h)
		if homogeneous = homogeneous && whole; r == system.NonNegative {
			r = system.Positive
		}
		cone = cone.And(semialgebraic.Condition(form, r))
	}
	if homogeneous {
		return progress.Say(0, "it is a cone with its apex at the point, so it has that dimension there"), true, nil
	}
	for _, circle := range m.circles {
		cone.Equations = append(cone.Equations, circle.Part(1))
	}
	if d != len(m.kept)-len(cone.Equations) {
		return nil, false, nil
	}
	box, _ := g.x.box(ctx, prec/2)
	var F constants.Family
	variables := append([]int{}, m.kept...)
	for i, side := range box {
		variables, F.Constants = append(variables, n+i), append(F.Constants, system.Constant{Name: g.S.Names[i], Low: side.Low, High: side.High})
	}
	F.Set = g.S.Extended(n).Where(cone).Select(variables)
	regular, _, err := F.Lower(ctx, g.Solver, 24)
	if regular == nil || regular.Dimension != d || err != nil {
		return nil, false, err
	}
	return progress.Say(0, "the terms of lowest degree at the point have a regular solution, so it has that dimension there"), true, nil
}
