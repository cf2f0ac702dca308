package crosscheck

import (
	"fmt"
	"math/big"
	"os/exec"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"realdim/pipeline"
	"realdim/pipeline/internal/host/parse"
	"realdim/pipeline/internal/wire/system"
)

const digits = 30

// A proof names the way in which a box was shown to hold a point.
type proof string

const (
	empty        proof = "empty set"
	refuted      proof = "refuted"
	unproved     proof = "not refuted"
	substitution proof = "substitution"
	krawczyk     proof = "Krawczyk's test"
	singularRoot proof = "Singular"
	qepcadCell   proof = "QEPCAD"
)

// prove decides, as far as it can, whether a box holds a point of the system that text holds.
// The guess says where in the box to look, and nothing rests on it.
func prove(t *testing.T, text string, box, guess []interval, limit time.Duration) proof {
	s, _, err := parse.Read([]parse.Source{{Data: []byte(text)}}, nil)
	require.NoError(t, err)
	require.Len(t, box, len(s.Variables))
	var free, near []interval
	for i, side := range box {
		if side.isExact() {
			continue
		}
		if free, near = append(free, side), append(near, side); guess[i].inside(side) {
			near[len(near)-1] = guess[i]
		}
	}

	// An inequality that holds on all of the box is done with. Any other g ≥ 0 is met by a zero of g.
	var equations, gradients []polynomial
	for _, c := range s.Constraints {
		f := polynomialOf(len(s.Variables), c.Polynomial)
		switch value := f.restrict(box).on(free); {
		case !value.hasZero() || value.isExact():
			if !c.Relation.Holds(value.Low.Sign()) {
				return refuted
			}
		case c.Relation == system.Positive || c.Relation == system.NonZero:
			return unproved
		default:
			equations = append(equations, f.restrict(box))
			gradients = append(gradients, vanishingGradient(f, box)...)
		}
	}
	switch {
	case len(equations) == 0:
		return substitution
	case len(equations) <= len(free) && byKrawczyk(equations, free, near):
		return krawczyk
	// More equations do no harm to a proof of existence, and those of the singular locus often leave a finite set.
	case bySingular(t, slices.Concat(equations, gradients), free, near, "", limit),
		bySingular(t, slices.Concat(equations, gradients), free, near, nearestComponent, limit):
		return singularRoot
	case len(free) <= 3 && byDecomposition(t, equations, free, limit):
		return qepcadCell
	}
	return unproved
}

// vanishingGradient returns ∇f, restricted to the box, unless it has no zero there.
func vanishingGradient(f polynomial, box []interval) (gradient []polynomial) {
	for i := range box {
		if !f.derivative(i).on(box).hasZero() {
			return nil
		}
		gradient = append(gradient, f.derivative(i).restrict(box))
	}
	return gradient
}

// checkPoint asks for a point of a set of known dimension, and returns the proof that it is one.
func checkPoint(t *testing.T, text string, dimension int, method pipeline.Method, seed uint64) proof {
	about := fmt.Sprintf("method %s, seed %d, expected %d\n%.2000s", method, seed, dimension, text)
	result, err := run(t, text, pipeline.Options{Method: method, Seed: &seed, Point: true, Digits: digits, Timeout: patience})
	require.NoError(t, err, about)
	require.Equal(t, dimension, result.Dimension, about)
	if dimension < 0 {
		require.Nil(t, result.Point, about)
		return empty
	}
	var box []interval
	for i, side := range result.Point {
		x := interval(side)
		if box = append(box, x); x.isExact() {
			continue
		}
		// log2 is within 1 of the logarithm.
		log2 := func(x *big.Rat) int { return x.Num().BitLen() - x.Denom().BitLen() }
		require.Positive(t, x.width().Sign(), about)
		require.False(t, x.hasZero(), "side %d fixes no digit; %s", i+1, about)
		require.Less(t, log2(x.width())+2, log2(x.Low)-digits*10/3, "side %d is too wide; %s", i+1, about)
		// A side of width w holds a fraction of denominator q with a chance of about w·q².
		require.Greater(t, log2(x.width())+2*x.simplest().Denom().BitLen(), -40, "side %d should be exactly %v; %s", i+1, x.simplest(), about)
	}
	guess := box
	if slices.ContainsFunc(box, func(side interval) bool { return !side.isExact() }) {
		finer, err := run(t, text, pipeline.Options{Method: method, Seed: &seed, Point: true, Digits: digits + 15, Timeout: patience})
		require.NoError(t, err, about)
		guess = nil
		for _, side := range finer.Point {
			guess = append(guess, interval(side))
		}
	}
	how := prove(t, text, box, guess, time.Duration(size(2, 60))*time.Second)
	if how == unproved {
		t.Log("the box is neither proved nor refuted")
	}
	require.NotEqual(t, refuted, how, "%v; %s", box, about)
	return how
}

// proofs counts the kinds of proof in a test. The peers cannot settle every box in time, but they settle most.
type proofs map[proof]int

func newProofs(t *testing.T) proofs {
	p := proofs{}
	t.Cleanup(func() {
		t.Log(map[proof]int(p))
		require.LessOrEqual(t, 4*p[unproved], p[substitution]+p[krawczyk]+p[singularRoot]+p[qepcadCell], "too many boxes are unproved")
	})
	return p
}

func (p proofs) ofInstances(t *testing.T, folder string, method pipeline.Method) {
	for _, in := range instances(t, folder) {
		t.Run(string(method)+"/"+in.name, func(t *testing.T) {
			p[checkPoint(t, in.text, in.dimension, method, 1)]++
		})
	}
}

func TestPointsOfInstances(t *testing.T) {
	p := newProofs(t)
	for _, method := range methods {
		p.ofInstances(t, "testdata/traps", method)
	}
	p.ofInstances(t, "testdata/mixed", pipeline.Auto)
	p.ofInstances(t, "testdata/field", pipeline.Auto)
}

func TestPointsOfTable1(t *testing.T) {
	if !long {
		t.Skip("set REALDIM_TEST_LONG=1")
	}
	folder := t.TempDir()
	out, err := exec.Command("go", "run", "realdim/cmd/realdim-bench", "--export", folder).CombinedOutput()
	require.NoError(t, err, string(out))
	newProofs(t).ofInstances(t, folder, pipeline.Auto)
}

func TestPointsOfKnownSets(t *testing.T) {
	p := newProofs(t)
	check := func(seed uint64, K known) {
		for _, method := range methods {
			if method == pipeline.Auto || K.weight() <= lasVegasWeight {
				t.Run(string(method), func(t *testing.T) { p[checkPoint(t, K.String(), K.dimension, method, seed)]++ })
			}
		}
	}
	for _, K := range semialgebraicAtoms {
		check(1, K)
	}
	for seed, K := range firstExamples(knownSets(fibersWeight, true), size(20, 500)) {
		check(seed, K)
	}
}

func TestPointsOfDegenerateSets(t *testing.T) {
	p := newProofs(t)
	for c := range byQEPCAD(t, size(40, 1000)) {
		if c.isConjunction() {
			t.Run("auto", func(t *testing.T) { p[checkPoint(t, c.String(), c.low, pipeline.Auto, c.seed)]++ })
		}
	}
	for c := range withoutSparsity(t, size(10, 300)) {
		t.Run("sparse", func(t *testing.T) { p[checkPoint(t, c.String(), c.low, pipeline.Auto, c.seed)]++ })
	}
}

func TestProofsTellTrueBoxesFromFalse(t *testing.T) {
	side := func(low, high int64) interval { return interval{big.NewRat(low, 1000), big.NewRat(high, 1000)} }
	root2, one := side(1414, 1415), integer(1)
	for _, c := range []struct {
		text string
		box  []interval
		want proof
	}{
		{"x*y = 1, x >= y", []interval{one, one}, substitution},
		{"x*y = 1, x > y", []interval{one, one}, refuted},
		{"x^2 = 2*y", []interval{root2, one}, krawczyk},
		{"x^2 = 2*y", []interval{side(1415, 1416), one}, refuted},
		{"x^2 = 2, x*y = 2", []interval{root2, root2}, krawczyk},
		{"x = y, x + y = 2.8295, 10000*(x - y) + x^2 = 2", []interval{root2, root2}, unproved},
		{"x = y, 10000*(x - y) + x^2 = 2.01", []interval{root2, root2}, unproved},
		{"(x^2 - 2)^2 + (x - y)^2", []interval{root2, root2}, singularRoot},
		{"(x^2 - 2)^2 + (x - y)^2 + 1e-20", []interval{root2, root2}, unproved},
		{"(x - y)^2*(x^2 + 1), (x - y)^3", []interval{root2, side(1000, 2000)}, singularRoot},
		{"(x - y)^2*(x^2 + 1), (x - y)^3", []interval{side(1000, 2000), root2}, qepcadCell},
	} {
		t.Run(c.text, func(t *testing.T) { require.Equal(t, c.want, prove(t, c.text, c.box, c.box, patience)) })
	}
	require.Equal(t, "-22/7", side(-3143, -3142).simplest().String())
}
