package parse

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"realdim/pipeline/internal/host/parse/source"
)

const prelude = "(set-logic QF_NRA) (declare-const x Real) (declare-fun y () Real)\n"

// These follow the prelude.
var acceptedScripts = []reading{
	{"(check-sat)", "", "x,y: "},
	{"(assert (= (- x) (- y 1 2.50) (/ x 2 (- 4))))", "", "x,y: -2*x-2*y+7; x+8*y-28"},
	{"(assert (< 0 x y))", "", "x,y: x>0; -x+y>0"},
	{"(assert (distinct x y -1))", "", "x,y: x-y!=0; x+1!=0; y+1!=0"},
	{"(assert (not (distinct x y 1)))", "", "x,y: [x-y | x-1 | y-1]"},
	{"(assert (=> (> x 0) (> y 0) (= x y)))", "", "x,y: [-x>=0 | -y>=0 | x-y]"},
	{"(assert (= (> x 0) (> y 0) true))", "", "x,y: y>0; [x>0; y>0 | -x>=0; -y>=0]"},
	{"(assert (distinct (> x 0) (> y 0) false))", "", "x,y: x>0; y>0; [x>0; -y>=0 | -x>=0; y>0]"},
	{"(assert (ite (> x 0) (= y 1) (xor false (= y 2))))", "", "x,y: [x>0; y-1 | -x>=0; y-2]"},
	{"(assert (= y (ite (> x 0) x (^ x 2))))", "", "x,y: [x>0; -x+y | -x>=0; -x^2+y]"},
	{"(assert (let ((x y) (y x)) (let ((x (* x x))) (> x y))))", "", "x,y: -x+y^2>0"},
	{"(assert (and (let ((x 1)) (> y x)) (> x 0)))", "", "x,y: y-1>0; x>0"},
	{"(define-fun f ((a Real) (b Bool)) Bool (and b (> a y))) (assert (let ((y 5)) (f y (< x y))))", "", "x,y: -x+5>0; -y+5>0"},
	{"(define-fun half ((a Real) (b Real)) Real (/ a b)) (define-const c Real (half x 2)) (assert (= c y))", "", "x,y: x-2*y"},
	{"(define-fun abs ((a Real)) Real a) (assert (< (abs x) 0))", "", "x,y: -x>0"},
	{"(assert (or (! (> x 0) :named p) (> y 0))) (assert (not p))", "", "x,y: -x>=0; [x>0 | y>0]"},
	{"(declare-const b Bool) (assert (= b (> x 0)))", "", "x,y,b: [b-1; x>0 | b; -x>=0]; [b-1 | b]"},
	{"(define-sort R () Real) (declare-const |a b| R) (assert (> |x| (as |a b| R)))", "", "x,y,a b: x-a b>0"},
	{"(set-info :source |) ;|) (echo \"\"\")\") ; (assert false)\n(assert (> x 0)) (exit) (assert false", "", "x,y: x>0"},
	{"(assert (> x 0)) (check-sat) (declare-const z Real) (assert false)", "", "x,y: x>0"},
	{"(push 2) (assert false) (check-sat) (pop 1) (assert (> x 0)) (push) (assert (> y 0)) (check-sat) (pop 2) (assert false)", "", "x,y: x>0; y>0"},
	{"(assert false) (check-sat) (reset) (declare-const z Real) (assert (> z 0)) (check-sat)", "", "z: z>0"},
	{"(set-option :global-declarations true) (push) (declare-const z Real) (assert false) (pop) (assert (> z 0))", "", "x,y,z: z>0"},
	{"(check-sat-assuming (false)) (check-sat-assuming ((> x (to_real 1))))", "", "x,y: x-1>0"},
	{"(assert (> x 1)) (assert (distinct y 0)) (assert (= (/ 1 (* x y)) (/ x (+ 1 (* y y)))))", "", "x,y: x-1>0; y!=0; -x^2*y+y^2+1"},
	{"(assert (forall ((t Real)) (=> (> t 0) (> (/ (* t x) t) 0))))", "", "x,y: ∀t[[-t>=0 | x*t^2>0]]"},
	{"(assert false)", "", "x,y: 1"},
	{"(assert (> y 0))", "z,y", "z,y: y>0"},
}

var refusedScripts = []reading{
	{"(assert (forall ((t Real)) (> (/ t x) 0)))", "", "2:36 leaves x/0 open"},
	{"(push 1) (pop 2)", "", "2:10 pops more"},
	{"(push) (declare-const z Real) (pop) (assert (> z 0))", "", "2:48 not declared"},
	{"(declare-const n Int)", "", "2:18 integers"},
	{"(assert (is_int x))", "", "2:10 integers"},
	{"(assert (exists ((z Int)) (> z x)))", "", "2:21 integers"},
	{"(assert (> (exp x) 0))", "", "2:13 not a function"},
	{"(declare-fun f (Real) Real)", "", "2:16 unknown function"},
	{"(declare-const x Real)", "", "2:16 already"},
	{"(define-fun f ((a Real)) Real (f a)) (assert (= (f x) 0))", "", "2:32 not a function"},
	{"(define-fun f ((a Real)) Real z) (declare-const z Real) (assert (= (f x) 0))", "", "2:31 not declared"},
	{"(assert (+ x 1))", "", "2:9 Real, where Bool"},
	{"(assert (= x (> y 0)))", "", "2:14 Bool, where Real"},
	{"(assert (let ((a 1) (a 2)) (> x a)))", "", "2:22 twice"},
	{"(assert (not (> x 0) (> y 0)))", "", "2:9 2 arguments"},
	{"(assert (> x 1e3))", "", "2:14 not a term"},
	{"(assert (> x #x1F))", "", "2:14 not a term"},
	{"(assert (> x 0)", "", "2:1 never closed"},
	{"(assert (> x 0)))", "", "2:17 closes no"},
	{"(assert (> x 0))", "y", "2:12 not among"},
}

func withPrelude(readings []reading) (whole []reading) {
	for _, r := range readings {
		whole = append(whole, reading{prelude + r.input, r.vars, r.want})
	}
	return whole
}

// chain nests n lets, each of which binds a to a term in the a before.
func chain(n int, first, next, body string) string {
	return prelude + "(assert (let ((a " + first + ")) " + strings.Repeat("(let ((a "+next+")) ", n) + body + strings.Repeat(")", n+2)
}

func TestSharedPartsAreNotCopied(t *testing.T) {
	const n = 300
	for _, input := range []string{
		chain(n, "(> x 0)", "(or (and a (> y 0)) (and (not a) (< x y)))", "a"),
		chain(n, "x", "(ite (> a y) (- a 1) (* 2 a))", "(= a 0)"),
		prelude + "(assert (xor " + series(n, "(> x %d)", " ") + "))",
		chain(3*n, "(> x 0)", "(or (< y 0) (and (> x y) a))", "a"),
		prelude + "(define-fun f0 ((a Real)) Real (- a))" + definitions(n, "(define-fun f%d ((a Real)) Real (+ (f%d a) (f%[2]d a)))") + "(assert (= (f300 x) y))",
		series(n, "|x - %d|", " + ") + " = y",
		series(n, "1/(x - %d)", " + ") + " > y",
	} {
		s, _, err := readFile(input)
		require.NoError(t, err)
		assert.Less(t, checkShape(t, s), 200*n, source.Shorten(input[len(prelude):]))
	}
}

// definitions joins format(i, i − 1) for i = 1, …, n.
func definitions(n int, format string) (text string) {
	for i := range n {
		text += fmt.Sprintf(format, i+1, i)
	}
	return text
}

func TestScriptsAreRecognised(t *testing.T) {
	assertReads(t, "-x: -x>0", "(declare-const -x Real) (assert (> -x 0))", "(reset)\n(declare-fun -x () Real) (assert (> -x 0))")
	assertReads(t, "<a>: <a>>0", "(declare-fun <a> () Real) (assert (> <a> 0))")
	assertReads(t, "push,pop: push^2-pop^2", "(push - pop)*(push + pop)")
}

func TestANameWithAQuotationMarkIsKeptAndHasItsStoredForm(t *testing.T) {
	s, _, err := readFile(`(declare-const |<b>&"| Real) (declare-const |"| Bool) (assert |"|)`)
	require.NoError(t, err)
	assert.Equal(t, []string{`<b>&"`}, s.Names())
	assert.Equal(t, []string{`"<b>&\""`}, s.Stored().Names())
	assert.Equal(t, []string{`"<b>&\""`, `"\""`}, s.Stored().Variables)
}
