package crosscheck

import (
	"fmt"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"realdim/flint"
	"realdim/pipeline/internal/host/worker/workertest"
	"realdim/pipeline/internal/math/algebra/solve"
	"realdim/pipeline/internal/math/run/progress"
)

// A problem is an ideal, and two more polynomials to ask about it.
type problem struct {
	set
	g, h *flint.Poly
}

func (p problem) String() string {
	return fmt.Sprintf("%s# g = %s\n# h = %s\n", p.set, p.g.Format(p.names()), p.h.Format(p.names()))
}

func (p problem) ideal() solve.Ideal { return solve.Of(p.n, p.equations...) }

// ideals are of any dimension.
var ideals = rapid.Custom(func(t *rapid.T) problem {
	S, common := set{n: between(t, 2, 3)}, (*flint.Poly)(nil)
	for range between(t, 1, 3) {
		common = sparse(t, S.n, 0, 1)
		S = S.where(oneOf(t, singular(t, S.n), sparse(t, S.n, 1, 2).Mul(common)))
	}
	return problem{S, oneOf(t, common, sparse(t, S.n, 0, 2)), sparse(t, S.n, 1, 2)}
})

// finiteIdeals have finitely many zeros, since each generator has a power of its own variable as its leading form.
// The zeros are often multiple, and often lie on a grid, where no variable separates them.
var finiteIdeals = rapid.Custom(func(t *rapid.T) problem {
	S := set{n: oneOf(t, 1, 2, 2, 2, 3, 3)}
	var factors []*flint.Poly
	grid := between(t, 0, 2) == 0
	for i, x := range flint.Vars(S.n) {
		constant := func() *flint.Poly { return flint.Int(S.n, int64(between(t, -3, 2))) }
		l, q := x.Add(constant()), x.Mul(x).Add(constant())
		if !grid {
			q = q.Add(sparse(t, S.n, 0, 1))
		}
		choices := []*flint.Poly{q, q, l.Mul(l), l.Mul(x), l.Mul(q), l.Mul(l).Mul(x), q.Mul(q)}
		if S.n == 3 {
			choices = choices[:6-i/2*2]
		}
		S, factors = S.where(oneOf(t, choices...)), append(factors, l, q)
	}
	if between(t, 0, 3) == 0 {
		S = S.where(oneOf(t, factors...).Mul(sparse(t, S.n, 0, 1)))
	}
	p := problem{S, oneOf(t, factors...).Mul(sparse(t, S.n, 0, 1)), sparse(t, S.n, 0, 2)}
	if between(t, 0, 2) == 0 {
		φ := affine(t, S.n)
		p = problem{S.preimage(φ), φ.Pull(p.g), φ.Pull(p.h)}
	}
	return p
})

// compare puts many problems to the solver, and then to one run of Singular. ask returns a script and the words that it
// must print. The script starts in the ring R, with the ideal I and the polynomials g and h.
func compare(t *testing.T, problems *rapid.Generator[problem], ask func(s solve.Solver, p problem) (script string, words []string)) {
	needPeer(t, "Singular")
	scripts := `LIB "primdec.lib"; LIB "rootsmr.lib"; option(redSB); option(noredefine);`
	var inputs []string
	var ours [][]string
	for seed, p := range firstExamples(problems, size(30, 500)) {
		script, words := ask(solve.Solver{Runner: workertest.Runner(t), Seed: seed, Meter: progress.NewMeter(p.n, nil)}, p)
		scripts += fmt.Sprintf("\nring R = 0, (%s), dp; short = 0;\nideal I = %s; poly g = %s; poly h = %s;\n%s\nprint(\"end\");",
			strings.Join(p.names(), ","), listOf(p.equations, p.names()), p.g.Format(p.names()), p.h.Format(p.names()), script)
		inputs, ours = append(inputs, fmt.Sprintf("seed %d\n%s", seed, p)), append(ours, words)
	}
	out, err := askSingular(time.Duration(size(1, 6))*patience, scripts)
	require.NoError(t, err, out)
	theirs := strings.Split(out, "end\n")
	require.Len(t, theirs, len(ours)+1, out)
	for i := range ours {
		require.Equal(t, strings.Fields(theirs[i]), ours[i], inputs[i])
	}
}

func listOf(fs []*flint.Poly, names []string) string {
	texts := []string{"0"}
	for _, f := range fs {
		texts = append(texts, f.Format(names))
	}
	return strings.Join(texts, ", ")
}

// printBasis prints the reduced basis of J, in primitive polynomials, by increasing leading monomial.
const printBasis = `J = simplify(std(J), 2); for (int i = 1; i <= size(J); i++) { print(cleardenom(J[i])); }`

// asPrinted returns polynomials as printBasis prints them.
func asPrinted(basis []*flint.Poly, names []string) []string {
	texts := []string{}
	for _, f := range basis {
		texts = append(texts, strings.ReplaceAll(f.Normal().Format(names), " ", ""))
	}
	return texts
}

func TestSingularAgreesOnBases(t *testing.T) {
	compare(t, rapid.OneOf(ideals, finiteIdeals), func(s solve.Solver, p problem) (string, []string) {
		basis, err := s.Basis(t.Context(), p.ideal(), solve.AnyDegree)
		require.NoError(t, err, p)
		return "ideal J = I; " + printBasis, asPrinted(basis, p.names())
	})
}

func TestSingularAgreesOnSaturations(t *testing.T) {
	compare(t, rapid.OneOf(ideals, finiteIdeals), func(s solve.Solver, p problem) (string, []string) {
		basis, err := s.Basis(t.Context(), p.ideal().Saturate(p.g), solve.AnyDegree)
		require.NoError(t, err, p)
		// Quotients are another route than the solver's elimination.
		return `ideal J = std(I); ideal Q = quotient(J, g);
			while (size(reduce(Q, J)) > 0) { J = std(Q); Q = quotient(J, g); }` + printBasis, asPrinted(basis, p.names())
	})
}

func TestSingularAgreesOnImages(t *testing.T) {
	// Singular's elimination over Q is slow beyond these.
	light := rapid.OneOf(ideals, finiteIdeals).Filter(func(p problem) bool { return p.weight() <= 216 })
	compare(t, light, func(s solve.Solver, p problem) (string, []string) {
		basis, err := s.Image(t.Context(), p.ideal(), flint.Var(p.n, 0), p.h)
		require.NoError(t, err, p)
		return `ideal hs = x1, h; ring Y = 0, (y1, y2), dp; short = 0; ideal J = preimage(R, hs, I);` + printBasis,
			asPrinted(basis, flint.Names("y", 2))
	})
}

func TestSingularAgreesOnDimensionsAndLengths(t *testing.T) {
	compare(t, rapid.OneOf(ideals, finiteIdeals), func(s solve.Solver, p problem) (string, []string) {
		d, length, err := s.Measure(t.Context(), p.ideal())
		require.NoError(t, err, p)
		bySlices, err := s.Dimension(t.Context(), p.ideal(), -1, p.n)
		require.NoError(t, err, p)
		want := numbers(d, bySlices)
		if d == 0 {
			want = numbers(d, bySlices, length)
		} else if d > 0 {
			_, err = s.Points(t.Context(), p.ideal())
			require.ErrorIs(t, err, solve.ErrInfinite, p)
		}
		return `I = std(I); dim(I); dim(I); if (dim(I) == 0) { vdim(I); }`, want
	})
}

// The ideal of a parametrization's points, the kernel of x ↦ V/D modulo W, must be the radical.
func TestSingularAgreesOnParametrizations(t *testing.T) {
	compare(t, finiteIdeals, func(s solve.Solver, p problem) (string, []string) {
		P, err := s.Points(t.Context(), p.ideal())
		require.NoError(t, err, p)
		count, err := s.Count(t.Context(), p.ideal())
		require.NoError(t, err, p)
		script := `ideal J = std(radical(I)); vdim(J); vdim(J);`
		if P.W.Degree() == 0 {
			return script, numbers(0, count)
		}
		var V []string
		for _, v := range P.V {
			V = append(V, inT(v))
		}
		// W has as many roots as there are zeros, the map is into the zeros, and its image is no smaller.
		return script + fmt.Sprintf(`ring U = 0, T, dp; poly W = %s; list e = extgcd(poly(%s), W); deg(e[1]);
			ideal V = %s; V = reduce(V * (e[2] / e[1]), std(W)); ideal w = W;
			setring R; ideal K = std(preimage(U, V, w)); size(reduce(J, K)); size(reduce(K, J));`,
			inT(P.W), inT(P.D), strings.Join(V, ", ")), numbers(P.W.Degree(), count, 0, 0, 0)
	})
}

// The signature of Hermite's form for q is the sum of the signs of q at the real zeros.
func TestSingularAgreesOnRealPointsAndSigns(t *testing.T) {
	compare(t, finiteIdeals, func(s solve.Solver, p problem) (string, []string) {
		points, err := s.RealPoints(t.Context(), p.ideal())
		require.NoError(t, err, p)
		sums := make([]int, 5)
		for _, x := range points {
			g, h := x.Sign(p.g), x.Sign(p.h)
			for i, sign := range []int{1, g, g * g, h, g * h} {
				sums[i] += sign
			}
		}
		return `I = std(radical(I)); ideal qs = 1, g, g^2, h, g*h;
			for (int i = 1; i <= 5; i++) { if (dim(I) < 0) { 0; } else { sturmquery(reduce(qs[i], I), qbase(I), I); } }`, numbers(sums...)
	})
}

func inT(u *flint.UPoly) string {
	text := "0"
	for k, c := range u.Coefficients() {
		text += fmt.Sprintf(" + (%v)*T^%d", c, k)
	}
	return text
}

func numbers(values ...int) []string {
	var texts []string
	for _, v := range values {
		texts = append(texts, strconv.Itoa(v))
	}
	return texts
}
