package crosscheck

import (
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"realdim/flint"
	"realdim/pipeline"
)

// theorem checks a property of dim, for auto and for fibers, each with a new seed for every call.
func theorem(t *testing.T, property func(t *rapid.T, dim func(set) int)) {
	for _, method := range []pipeline.Method{pipeline.Auto, pipeline.Fibers} {
		t.Run(string(method), rapid.MakeCheck(func(t *rapid.T) {
			property(t, func(S set) int { return dimension(t, S, method, seeds.Draw(t, "seed")) })
		}))
	}
}

func TestAUnionHasTheLargerDimension(t *testing.T) {
	hypersurfaces := rapid.Custom(func(t *rapid.T) set { return set{n: 2, equations: []*flint.Poly{singular(t, 2)}} })
	theorem(t, func(t *rapid.T, dim func(set) int) {
		S, T := hypersurfaces.Draw(t, "S"), hypersurfaces.Draw(t, "T")
		require.Equal(t, max(dim(S), dim(T)), dim(union(S, T)))
	})
}

func TestAnAffineChangeKeepsTheDimension(t *testing.T) {
	theorem(t, func(t *rapid.T, dim func(set) int) {
		S := randomSets(fibersWeight).Draw(t, "S")
		T := rapid.Custom(func(t *rapid.T) set { return S.preimage(affine(t, S.n)) }).
			Filter(func(T set) bool { return T.weight() <= 2*fibersWeight }).Draw(t, "T")
		require.Equal(t, dim(S), dim(T))
	})
}

func TestAnUnusedVariableAddsOne(t *testing.T) {
	theorem(t, func(t *rapid.T, dim func(set) int) {
		S, before := randomSets(fibersWeight/2).Draw(t, "S"), rapid.IntRange(0, 1).Draw(t, "before")
		require.Equal(t, productDimension(dim(S), 1), dim(S.cylinder(before, 1-before)))
	})
}

func TestAProductAddsDimensions(t *testing.T) {
	theorem(t, func(t *rapid.T, dim func(set) int) {
		S, T := randomSets(18).Draw(t, "S"), randomSets(32).Draw(t, "T")
		require.Equal(t, productDimension(dim(S), dim(T)), dim(product(S, T)))
	})
}

func TestTheSeedDoesNotMatter(t *testing.T) {
	theorem(t, func(t *rapid.T, dim func(set) int) {
		S := randomSets(fibersWeight).Draw(t, "S")
		first := dim(S)
		require.Equal(t, []int{first, first}, []int{dim(S), dim(S)})
	})
}

func TestAllMethodsAgree(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		S, seed := randomSets(lasVegasWeight).Draw(t, "S"), seeds.Draw(t, "seed")
		want := dimension(t, S, pipeline.Fibers, seed)
		require.Equal(t, want, dimension(t, S, pipeline.Auto, seed), "auto")
		require.Equal(t, want, dimension(t, S, pipeline.LasVegas, seed), "las-vegas")
	})
}
