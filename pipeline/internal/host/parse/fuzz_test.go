package parse

import (
	"fmt"
	"math/big"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"unicode"
	"unicode/utf8"

	"github.com/stretchr/testify/require"

	"realdim/pipeline/internal/host/parse/enclose"
	"realdim/pipeline/internal/host/parse/lower"
	"realdim/pipeline/internal/host/parse/smtlib"
	"realdim/pipeline/internal/host/parse/source"
	"realdim/pipeline/internal/host/parse/syntax"
	"realdim/pipeline/internal/wire/system"
)

// FuzzRead covers free form and the formats of msolve and PHCpack.
func FuzzRead(f *testing.F) {
	for _, r := range slices.Concat(accepted, refused) {
		f.Add(r.input, r.vars)
	}
	files, _ := filepath.Glob("testdata/printed/*.txt")
	for _, file := range files {
		data, err := os.ReadFile(file)
		require.NoError(f, err)
		f.Add(string(data), "")
	}
	f.Fuzz(func(t *testing.T, input, vars string) { checkReading(t, input, vars) })
}

// FuzzScript covers SMT-LIB.
func FuzzScript(f *testing.F) {
	for _, r := range slices.Concat(acceptedScripts, refusedScripts) {
		f.Add(r.input)
	}
	f.Fuzz(func(t *testing.T, input string) { checkReading(t, prelude+input, "") })
}

// FuzzPoint covers the points of --at and --near.
func FuzzPoint(f *testing.F) {
	for _, point := range []string{"x=1/2,a=0", "a=-pi/3;x=sqrt(2)/2", "[x=cos(pi/7)^-1\na=0.5]", "x=max(1,2^(1/3)),a=1e-3", "x=|1-√3|,a=7*pi"} {
		f.Add("x^2 + cos(a/2) < tan(a) or 0 <= a <= pi/3", point, uint8(0))
		f.Add("sqrt(x) = abs(sin(a))/x, a != pi", point, uint8(200))
	}
	f.Fuzz(func(t *testing.T, input, point string, sixteenths uint8) {
		tree, _, err := Tree([]Source{{Data: []byte(input)}}, []string{"x,a"})
		if err != nil {
			return
		}
		p, err := Point("--at", []byte(point), tree.Variables)
		if isRefused(t, err) {
			return
		}
		var radius *big.Rat
		if sixteenths > 0 {
			radius = big.NewRat(int64(sixteenths), 16)
		}
		if req, err := lower.At(tree, p); !isRefused(t, err) {
			checkShape(t, req.System)
		}
		if req, err := lower.Near(tree, p, radius); !isRefused(t, err) {
			checkShape(t, req.System)
		}
	})
}

// isRefused checks that an error is in plain text.
func isRefused(t *testing.T, err error) bool {
	if err != nil {
		require.ErrorAs(t, err, new(*Error))
		require.True(t, utf8.ValidString(err.Error()) && !strings.ContainsFunc(err.Error(), unicode.IsControl), "%q", err)
	}
	return err != nil
}

// checkShape checks the invariants of package system, and counts the terms.
func checkShape(t *testing.T, s system.System) (terms int) {
	last := func(c system.Clause) (variable int) {
		for constraint := range c.All() {
			monomials := map[string]bool{}
			for _, x := range constraint.Polynomial {
				sound := x.Coefficient.Sign() != 0 && !monomials[fmt.Sprint(x.Powers)]
				for k, p := range x.Powers {
					sound = sound && p.Exponent > 0 && (k == 0 || x.Powers[k-1].Variable < p.Variable)
					variable = max(variable, int(p.Variable)+1)
				}
				if monomials[fmt.Sprint(x.Powers)] = true; !sound {
					t.Fatal("a bad term in", constraint.Label)
				}
				terms++
			}
		}
		return variable
	}
	require.LessOrEqual(t, last(s.Clause()), s.Width())
	require.False(t, strings.ContainsFunc(strings.Join(s.Variables, ""), unicode.IsControl) || slices.Contains(s.Variables, ""))
	if s.Lift != nil {
		first := len(s.Lift.Names) + len(s.Lift.Angles)
		for _, a := range s.Lift.Angles {
			if a.Moved != nil && a.Moved.Follows {
				first -= 2
			}
		}
		require.Len(t, s.Variables, first+len(s.Lift.Definitions))
		for k, definition := range s.Lift.Definitions {
			require.True(t, definition.Quantified() || s.Enclosed() || last(definition) <= first+k+1)
		}
	}
	return terms
}

// holds evaluates a clause at the point whose i-th coordinate is x(i).
func holds(clause system.Clause, x func(int) int64) bool {
	fails := func(c system.Constraint) bool {
		sum := new(big.Int)
		for _, term := range c.Polynomial {
			value := new(big.Int).Set(term.Coefficient)
			for _, p := range term.Powers {
				value.Mul(value, new(big.Int).Exp(big.NewInt(x(int(p.Variable))), big.NewInt(int64(p.Exponent)), nil))
			}
			sum.Add(sum, value)
		}
		return !c.Relation.Holds(sum.Sign())
	}
	return !slices.ContainsFunc(clause.Constraints, fails) && !slices.ContainsFunc(clause.Choices, func(choice system.Choice) bool {
		return !slices.ContainsFunc(choice, func(c system.Clause) bool { return holds(c, x) })
	})
}

// checkReading checks that any input is refused in plain text, or gives a sound system. One with no added variable
// agrees with the tree at a few points, and its polynomials read back as themselves.
func checkReading(t *testing.T, input, vars string) {
	tree, _, err := Tree([]Source{{Name: "f", Data: []byte(input)}}, strings.Fields(vars))
	if isRefused(t, err) {
		return
	}
	s, err := lower.Set(tree)
	if isRefused(t, err) || checkShape(t, s) > 1000 || s.Lift != nil || s.Quantified() || s.Enclosed() {
		return
	}
	for shift := range 3 {
		x := func(i int) int64 { return int64((i+shift)%3*(shift+1) - 1) }
		var sides []enclose.Interval
		for i := range s.Variables {
			sides = append(sides, enclose.Number(big.NewRat(x(i), 1)))
		}
		box := enclose.NewBox(tree, sides)
		doubtful := func(f *syntax.Formula) bool { return !f.Total || box.Formula(f).False }
		if holds(s.Clause(), x) {
			require.Nil(t, box.Failed())
		} else {
			require.True(t, slices.ContainsFunc(tree.Assertions, doubtful))
		}
	}
	if len(s.Variables) == 0 || smtlib.IsScript(&source.Text{Content: source.Decode([]byte(input))}) {
		return
	}
	for c := range s.Clause().All() {
		written := showPolynomial(c.Polynomial, s.Variables)
		again, _, err := Read([]Source{{Data: []byte("0 <= " + written), Expression: true}}, s.Variables)
		require.NoError(t, err, written)
		require.Equal(t, s.Variables, again.Variables)
		require.Equal(t, written, showPolynomial(again.Constraints[0].Polynomial, s.Variables))
	}
}
