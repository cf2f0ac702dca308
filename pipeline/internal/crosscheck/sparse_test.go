package crosscheck

import (
	"context"
	"iter"
	"math/big"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"realdim/flint"
	"realdim/pipeline"
	"realdim/pipeline/internal/math/algebra/solve/solvetest"
	"realdim/pipeline/internal/math/rules/points"
	sparserules "realdim/pipeline/internal/math/rules/sparse"
	"realdim/pipeline/internal/math/run/random"
	"realdim/pipeline/internal/math/search"
	"realdim/pipeline/internal/math/search/rule"
)

// linkage draws bars between joints on so small a grid that lengths are equal, joints coincide and poses are flat.
// Two more joints are fixed. Now and then a bar is too long for the pose.
func linkage(t *rapid.T) set {
	d := oneOf(t, 2, 2, 2, 3)
	joints, flat := between(t, 2, 8/d), between(t, 0, 2) == 0
	S := set{n: d * joints}
	var pose, place [][]*flint.Poly
	for j := range 2 + joints {
		pose, place = append(pose, make([]*flint.Poly, d)), append(place, make([]*flint.Poly, d))
		for i := range d {
			if pose[j][i] = flint.Int(S.n, 0); i == 0 || !flat {
				pose[j][i] = flint.Int(S.n, int64(between(t, 0, 2-min(i, 1))))
			}
			if place[j][i] = pose[j][i]; j >= 2 {
				place[j][i] = flint.Var(S.n, d*(j-2)+i)
			}
		}
	}
	bar := func(j, k int) {
		f := flint.Int(S.n, oneOf[int64](t, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, -1))
		for i := range d {
			f = f.Add(place[j][i].Sub(place[k][i]).ToThe(2)).Sub(pose[j][i].Sub(pose[k][i]).ToThe(2))
		}
		S = S.where(f)
	}
	for j := 2; j < len(pose); j++ {
		bar(j, j-1)
		for range oneOf(t, 0, 0, 1, 1, 1, d) {
			bar(j, between(t, 0, j-2))
		}
	}
	bar(len(pose)-1, 0)
	return S
}

// matrices draws some entries of A·B − C for 2 × 2 or 2 × 3 matrices, where B is often the transpose of A.
func matrices(t *rapid.T) set {
	columns, same := between(t, 2, 3), between(t, 0, 1) == 0
	S := set{n: 2 * columns}
	A, B := flint.Vars(S.n), flint.Vars(S.n)
	for i := range B {
		if !same {
			B[i] = oneOf(t, A[(i+1)%S.n], A[between(t, 0, S.n-1)].Neg(), A[i])
		}
	}
	for _, entry := range [][2]int{{0, 1}, {0, 0}, {1, 1}, {1, 0}}[:between(t, 2, 4)] {
		f := flint.Int(S.n, oneOf[int64](t, 0, -1, -1))
		for k := range columns {
			f = f.Add(A[entry[0]*columns+k].Mul(B[entry[1]*columns+k]))
		}
		S = S.where(f)
	}
	return S
}

// band draws equations in a few neighbouring variables each, with fibers that jump over the origin.
func band(t *rapid.T) set {
	S := set{n: between(t, 4, 6)}
	for i := range S.n - 2 {
		for range oneOf(t, 1, 1, 1, 2) {
			S = S.where(scene{T: t, n: 3}.poly(between(t, 0, 2), 2).Embed(i, S.n-3-i))
		}
	}
	return S
}

// shuffle puts the variables and the equations in any order.
func shuffle(t *rapid.T, S set) set {
	S.equations = rapid.Permutation(S.equations).Draw(t, "equations")
	x := rapid.Permutation(flint.Vars(S.n)).Draw(t, "variables")
	return S.preimage(flint.Map{M: S.n, Images: x, Denominator: big.NewInt(1)})
}

func sparseSystems() *rapid.Generator[formula] {
	return rapid.Custom(func(t *rapid.T) formula {
		return shuffle(t, oneOf(t, linkage, linkage, linkage, matrices, band)(t)).formula()
	})
}

var plainAnswers = map[string]int{}

// withoutSparsity yields sparse systems, answered without the rules that follow their structure. Of the rules that find
// points, only those that solve a whole system remain.
func withoutSparsity(t *testing.T, count int) iter.Seq[solved] {
	structural := []*rule.Rule{
		sparserules.LeadingMonomials, sparserules.Peel, sparserules.Rank, sparserules.Infinity,
		points.RegularPoint, points.RationalPoint, points.Hull,
	}
	rules := slices.DeleteFunc(slices.Clone(search.Strategy), func(t search.Tactic) bool {
		return t.Name == points.Slice.Name && t.Effort != rule.Usual || slices.ContainsFunc(structural, func(r *rule.Rule) bool { return r.Name == t.Name })
	})
	solver := solvetest.Solver(t)
	return enough(t, "the method without sparsity", count, func(yield func(solved, bool) bool) {
		for seed, F := range examples(sparseSystems()) {
			const unknown = -2
			d, known := plainAnswers[F.String()]
			if !known {
				ctx, cancel := context.WithTimeout(t.Context(), 2*time.Second)
				result, err := search.Search(ctx, solver, F.set(t, false), rules, nil)
				if d = result.Dimension; err != nil {
					require.Error(t, ctx.Err(), "%v\n%s", err, F)
					d = unknown
				}
				cancel()
				plainAnswers[F.String()] = d
			}
			if !yield(solved{F, seed, d, d}, d != unknown) {
				return
			}
		}
	})
}

// A renamed set has the same formula in other names, and declares none, so that their order changes too.
type renamed solved

func (p renamed) String() string {
	var pairs []string
	order := random.For(p.seed, "names").Perm(p.n)
	for i, name := range namesOf(p.n) {
		pairs = append(pairs, name, string(rune('p'+order[i]))+"_0")
	}
	text := p.infix("(%s)")
	for _, name := range namesOf(p.n) {
		text += ", 0*" + name
	}
	return strings.NewReplacer(pairs...).Replace(text)
}

func TestSparsityChangesNoAnswer(t *testing.T) {
	count, many := amount(t, "REALDIM_TEST_SPARSE", 40)
	c := newTally(t, many)
	for p := range withoutSparsity(t, count) {
		c.compare(t, renamed(p).String(), p, pipeline.Options{Method: pipeline.Auto})
	}
}
