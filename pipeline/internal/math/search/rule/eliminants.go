package rule

import (
	"realdim/flint"
	"realdim/pipeline/internal/math/algebra/solve"
	"realdim/pipeline/internal/math/positivity/sign"
	"realdim/pipeline/internal/math/proof/draft"
)

// Eliminants is the evidence of a step that has worked on a projection of the complex zeros, of this dimension e, or on
// their components. Its random coordinates would make the cofactors huge. So the certificate projects onto e + 1 of the
// variables, and adds the equation of the image if that factors or keeps its sign, or if it leaves finitely many values.
type Eliminants struct{ Dimension int }

// Write implements Evidence.
func (e Eliminants) Write(D *draft.Draft, g Goal) bool {
	S, n, B := g.S, g.S.N(), D.BasisOf(g.S.Equations)
	for first := n - 1; first >= 0 && e.Dimension+1 < n; first-- {
		var coordinates []*flint.Poly
		for k := range e.Dimension + 1 {
			coordinates = append(coordinates, flint.Var(n, (first+k)%n))
		}
		image, _ := D.Image(D.Ctx, solve.Of(n, g.S.Equations...), coordinates...)
		if len(image) == 0 {
			continue
		}
		h := image[0].Compose(n, coordinates)
		verdict, err := sign.Test(D.Ctx, D.Solver, image[0].Squarefree(), sign.Certificates)
		telling := err == nil && (!verdict.Changes() || len(D.Factors(h)) > 1)
		if !telling && e.Dimension > 0 || D.Knows(h, draft.Zero) || len(B.Show([]*flint.Poly{h})) > 0 {
			continue
		}
		if S = S.WithEquations(append([]*flint.Poly{h}, S.Equations...)); telling {
			break
		}
	}
	return D.Empty || len(S.Equations) > len(g.S.Equations) && g.Search(D, S)
}
