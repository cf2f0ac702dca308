package questions

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"realdim/flint"
	"realdim/pipeline/internal/host/parse"
	"realdim/pipeline/internal/host/parse/lower"
	"realdim/pipeline/internal/math/sets/semialgebraic"
	"realdim/pipeline/internal/wire/job"
	"realdim/pipeline/internal/wire/system"
)

// A pose gives x and y rational values, and the angles a and b multiples of π/12.
type pose struct {
	x, y *big.Rat
	a, b int
}

func (p pose) String() string {
	return fmt.Sprintf("x=%v,y=%v,a=%d*pi/12,b=%d*pi/12", p.x, p.y, p.a, p.b)
}

// A typed is a text with its meaning, which shares no code with the parser. An undefined term is nil, and the truth of a
// formula is 1, −1, or 0 where it is undefined.
type typed[T any] struct {
	text string
	at   func(pose) T
}

type (
	number       = *flint.Algebraic
	typedTerm    = typed[number]
	typedFormula = typed[int]
)

type typist struct{ *rand.Rand }

func pick[T any](r typist, choices ...T) T { return choices[r.IntN(len(choices))] }

func arithmetic(formula string, u, v number) number {
	return flint.MustParse("u,v", formula)[0].AtAlgebraic([]number{u, v})
}

func quotient(u, v number) number {
	if v.Sign() == 0 {
		return nil
	}
	return u.Div(v)
}

func (r typist) term(depth int) typedTerm {
	if depth == 0 {
		return r.leaf()
	}
	f, g := r.term(depth-1), r.term(r.IntN(depth))
	if r.IntN(8) == 0 {
		c := r.term(r.IntN(depth))
		return typedTerm{fmt.Sprintf("ite((%s > 0), %s, %s)", c.text, f.text, g.text), func(p pose) number {
			if u := c.at(p); u == nil {
				return nil
			} else if u.Sign() > 0 {
				return f.at(p)
			}
			return g.at(p)
		}}
	}
	larger := func(sign int) func(u, v number) number {
		return func(u, v number) number {
			return map[bool]number{true: u, false: v}[arithmetic("u-v", u, v).Sign() == sign]
		}
	}
	root := func(k int) func(u, _ number) number {
		return func(u, _ number) number {
			if u.Sign() >= 0 {
				return u.Root(k)
			} else if k%2 == 1 {
				return u.Neg().Root(k).Neg()
			}
			return nil
		}
	}
	operations := map[string]func(u, v number) number{
		"(U + V)":           func(u, v number) number { return arithmetic("u+v", u, v) },
		"(U - V)":           func(u, v number) number { return arithmetic("u-v", u, v) },
		"(U * V)":           func(u, v number) number { return arithmetic("u*v", u, v) },
		"(U/(V + x - x*1))": quotient,
		"(U/(V)^2)":         func(u, v number) number { return quotient(u, arithmetic("v^2", u, v)) },
		"max(U, V)":         larger(1),
		"Min[U, V]":         larger(-1),
		"abs(U)":            func(u, _ number) number { return larger(1)(u, u.Neg()) },
		"sign(U)":           func(u, _ number) number { return flint.NewAlgebraic(big.NewRat(int64(u.Sign()), 1)) },
		"sqrt(U)":           root(2),
		"surd(U, 3)":        root(3),
	}
	form := pick(r, slices.Sorted(maps.Keys(operations))...)
	if !strings.Contains(form, "V") {
		g = f
	}
	return typedTerm{strings.NewReplacer("U", f.text, "V", g.text).Replace(form), func(p pose) number {
		u, v := f.at(p), g.at(p)
		if u == nil || v == nil {
			return nil
		}
		return operations[form](u, v)
	}}
}

func (r typist) leaf() typedTerm {
	rational := func(text string, value func(pose) *big.Rat) typedTerm {
		return typedTerm{text, func(p pose) number { return flint.NewAlgebraic(value(p)) }}
	}
	switch k := int64(r.IntN(3)); r.IntN(7) {
	case 0, 1:
		return rational("x", func(p pose) *big.Rat { return p.x })
	case 2, 3:
		return rational("y", func(p pose) *big.Rat { return p.y })
	case 4:
		return rational(fmt.Sprint(k), func(pose) *big.Rat { return big.NewRat(k, 1) })
	}
	// The angle is i·a/2 + j·b + k·π/6.
	i, j, k := pick(r, 0, 2, 2, 2, 1, -4), pick(r, 0, 0, 1, -1), pick(r, 0, 0, 0, 2, 3)
	function := pick(r, "cos", "sin", "tan")
	return typedTerm{fmt.Sprintf("%s(%d*a/2 + %d*b + %d*pi/6)", function, i, j, k), func(p pose) number {
		n := int64(i*p.a + 2*j*p.b + 4*k)
		cos, sin := flint.CosPi(big.NewRat(n, 24)), flint.CosPi(big.NewRat(12-n, 24))
		return map[string]number{"cos": cos, "sin": sin, "tan": quotient(sin, cos)}[function]
	}}
}

func (r typist) atom() typedFormula {
	relation := pick(r, "=", "!=", "<", "<=", "<=", ">", ">=", ">=")
	truth := func(sign int) int {
		if strings.Contains(strings.Replace(relation, "!=", "<>", 1), "<=>"[sign+1:sign+2]) {
			return 1
		}
		return -1
	}
	if r.IntN(3) == 0 {
		limit := pick(r, 0, 0, 12, -12, 24, 6, 2*r.IntN(30)-30, 3*r.IntN(20)-30)
		return pick(r,
			typedFormula{fmt.Sprintf("a %s %d*pi/12", relation, limit), func(p pose) int { return truth(cmp.Compare(p.a, limit)) }},
			typedFormula{fmt.Sprintf("%d*pi %s 12*b", limit, relation), func(p pose) int { return truth(cmp.Compare(limit, p.b)) }})
	}
	f, g := r.term(r.IntN(3)), r.term(r.IntN(2))
	return typedFormula{f.text + relation + g.text, func(p pose) int {
		u, v := f.at(p), g.at(p)
		if u == nil || v == nil {
			return 0
		}
		return truth(arithmetic("u-v", u, v).Sign())
	}}
}

func (r typist) formula(depth int) typedFormula {
	if depth == 0 {
		return r.atom()
	}
	f, g := r.formula(depth-1), r.formula(r.IntN(depth))
	return pick(r,
		typedFormula{"(" + f.text + " and " + g.text + ")", func(p pose) int { return min(f.at(p), g.at(p)) }},
		typedFormula{"(" + f.text + " or " + g.text + ")", func(p pose) int { return max(f.at(p), g.at(p)) }},
		typedFormula{"Xor(" + f.text + ", " + g.text + ")", func(p pose) int { return -f.at(p) * g.at(p) }},
		typedFormula{"not " + f.text, func(p pose) int { return -f.at(p) }})
}

// arc limits a to an interval.
func (r typist) arc() typedFormula {
	low := pick(r, 2, 3, 6) * (r.IntN(13) - 8)
	high := low + pick(r, 0, 12, 24, 24, 2*r.IntN(15), 3*r.IntN(10))
	i, j := r.IntN(2), r.IntN(2)
	relations := []string{"<=", "<"}
	return typedFormula{fmt.Sprintf("%d*pi/12 %s a %s %d*pi/12", low, relations[i], relations[j], high), func(p pose) int {
		return map[bool]int{true: 1, false: -1}[low+i <= p.a && p.a <= high-j]
	}}
}

func (r typist) pose() pose {
	value := func() *big.Rat { return big.NewRat(pick[int64](r, -4, -2, 0, 0, 1, 2, 2, 8), 2) }
	angle := func() int { return pick(r, 2, 3, 6, 12) * (r.IntN(9) - 4) }
	return pose{value(), value(), angle(), angle()}
}

// posesOver returns those that the points of a system over x stand for.
func posesOver(t *testing.T, sys system.System, more *system.Clause, x exactPoint, p pose) (poses []pose) {
	L := lift{semialgebraic.Of(sys), definitionsOf(len(sys.Variables), sys.Lift.Definitions)}
	if more != nil {
		L.Set = L.And(semialgebraic.ClauseOf(L.N(), *more))
	}
	for y := range L.over(append(slices.Clip(x[:6]), make(exactPoint, L.N()-6)...), false) {
		r := reading{sys.Lift, map[int]bool{}}
		for k, a := range r.Angles {
			r.onSeam[k] = a.Ties[0] >= system.Smaller && y.allows(semialgebraic.ClauseOf(L.N(), a.Seam), false)
		}
		box, _ := y.box(t.Context(), 256)
		box = r.read(box, 256, 64)
		require.NotNil(t, box)
		twelfths := func(side job.Interval) int {
			radians, _ := side.Low.Float64()
			require.InDelta(t, math.Round(radians*12/math.Pi), radians*12/math.Pi, 1e-9)
			return int(math.Round(radians * 12 / math.Pi))
		}
		poses = append(poses, pose{p.x, p.y, twelfths(box[2]), twelfths(box[3])})
	}
	return poses
}

// At random points, many of them on a pole, a branch point or a limit, a typed formula and its system agree: as lowered
// for that point, for the whole set, and for a box.
func TestLoweringKeepsTheSet(t *testing.T) {
	r := typist{rand.New(rand.NewPCG(1, 2))}
	counts := map[bool]int{}
	for range 250 {
		f, g := r.formula(r.IntN(3)), pick(r, r.arc(), r.arc(), r.atom(), typedFormula{"True", func(pose) int { return 1 }})
		holds := func(p pose) bool { return g.at(p) == 1 && f.at(p) == 1 }
		text := f.text + ", " + g.text + ", cos(a) < 2 or sin(b) < 2"
		tree, _, err := parse.Tree([]parse.Source{{Data: []byte(text)}}, []string{"x,y,a,b"})
		if err != nil && (strings.Contains(err.Error(), "division by zero") || strings.Contains(err.Error(), "not real")) {
			continue
		}
		require.NoError(t, err, text)
		whole, err := lower.Set(tree)
		require.NoError(t, err, text)
		for range 4 {
			p := r.pose()
			point, err := parse.Point("", []byte(p.String()), tree.Variables)
			require.NoError(t, err)
			at, err := lower.At(tree, point)
			require.NoError(t, err)
			x, want := pointOfRequest(at, 6), holds(p)
			counts[want]++
			require.Equal(t, want, len(posesOver(t, at.System, nil, x, p)) > 0, "%s at %v", text, p)
			found := posesOver(t, whole, nil, x, p)
			require.True(t, !want || len(found) > 0, "%s loses %v", text, p)
			for _, q := range found {
				require.True(t, holds(q), "%s gains %v", text, q)
			}
		}
	}
	assert.Greater(t, min(counts[true], counts[false]), 100)
}

func TestBoxesKeepTheirAngles(t *testing.T) {
	r := typist{rand.New(rand.NewPCG(3, 4))}
	counts := map[bool]int{}
	for range 150 {
		f, p := pick(r, r.arc(), typedFormula{"True", func(pose) int { return 1 }}), r.pose()
		centre, radius := float64(p.a)*math.Pi/12+r.NormFloat64(), pick(r, 0.3, 1, 2, 3.3, 8)
		holds := func(q pose) bool { return f.at(q) == 1 && math.Abs(float64(q.a)*math.Pi/12-centre) < radius }
		text := f.text + pick(r, ", cos(a/2) < 2", ", cos(a) < 2", ", cos(2*a) < 2") + ", sin(b) < 2"
		tree, _, err := parse.Tree([]parse.Source{{Data: []byte(text)}}, []string{"x,y,a,b"})
		require.NoError(t, err)
		point, _ := parse.Point("", []byte(p.String()), tree.Variables)
		at, err := lower.At(tree, point)
		require.NoError(t, err)
		point, _ = parse.Point("", fmt.Appendf(nil, "x=%v,y=%v,a=%.20f,b=%d*pi/12", p.x, p.y, centre, p.b), tree.Variables)
		near, err := lower.Near(tree, point, new(big.Rat).SetFloat64(radius))
		require.NoError(t, err)
		counts[holds(p)]++
		for _, inner := range []*system.Clause{nil, near.Inner} {
			found := posesOver(t, near.System, inner, pointOfRequest(at, 6), p)
			require.True(t, !holds(p) || len(found) > 0, "%s near %v ± %v loses %v", text, centre, radius, p)
			for _, q := range found {
				require.True(t, holds(q), "%s near %v ± %v gains %v", text, centre, radius, q)
			}
		}
	}
	assert.Greater(t, min(counts[true], counts[false]), 30)
}
