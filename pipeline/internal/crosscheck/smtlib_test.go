package crosscheck

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"realdim/pipeline"
)

// A scribe writes random terms of QF_NRA. Its lets and parameters reuse the declared names, so they shadow each other.
type scribe struct {
	*rand.Rand
	functions bool // f and g may be called
}

func (s scribe) pick(choices ...string) string { return choices[s.IntN(len(choices))] }

// write fills a form: R and B stand for a real and a Boolean term, and a + after either for one to three more.
func (s scribe) write(form string, depth int) string {
	var words []string
	for word := range strings.FieldsSeq(form) {
		count := 1
		if word == "R+" || word == "B+" {
			word, count = word[:1], 1+s.IntN(2)*s.IntN(3)
		}
		for range count {
			words = append(words, s.term(word, depth))
		}
	}
	return strings.Join(words, " ")
}

func (s scribe) term(sort string, depth int) string {
	var leaves, forms []string
	switch sort {
	case "R":
		leaves = []string{"x", "y", "x", "|y|", "0", "1", "2", "0.5", "(- 1)"}
		forms = []string{"(+ R R+ )", "(- R )", "(- R R+ )", "(* R R )", "(/ R 2 (- 0.25))", "(ite B R R )", "(let ((x R ) (y R )) R )", "(f R B )"}
	case "B":
		leaves = []string{"p", "(< x y)", "(= x 0)", "(>= y 1)", "(= x y)", "true", "false"}
		forms = []string{
			"(not B )", "(and B B+ )", "(or B B+ )", "(xor B B+ )", "(=> B B+ )", "(= B B+ )", "(distinct B B+ )", "(ite B B B )", "(= R R+ )",
			"(distinct R R+ )", "(< R R+ )", "(<= R R+ )", "(> R R+ )", "(>= R R+ )", "(let ((p B ) (x R )) B )", "(g R R )",
		}
	default:
		return sort
	}
	if !s.functions {
		forms = forms[:len(forms)-1]
	}
	if depth == 0 || s.IntN(6) == 0 {
		return s.pick(leaves...)
	}
	return s.write(s.pick(forms...), depth-1)
}

// A script is satisfiable for z3 exactly when its set is not empty: as it is, and with x and y fixed.
func TestScriptsAgainstZ3(t *testing.T) {
	needPeer(t, "z3")
	s := scribe{Rand: rand.New(rand.NewPCG(1, 2))}
	var scripts []string
	for range size(12, 500) {
		s.functions = false
		script := s.write("(set-logic QF_NRA) (declare-const x Real) (declare-fun y () Real) (declare-const p Bool)"+
			"(define-fun f ((y Real) (p Bool)) Real R ) (define-fun g ((y Real) (x Real)) Bool B )", 2)
		s.functions = true
		script += s.write("(assert B ) (assert B )", 3)
		scripts = append(scripts, script)
		for range 4 {
			scripts = append(scripts, script+fmt.Sprintf("(assert (= x %s)) (assert (= y %s))", s.pick("0", "1", "(- 1)", "0.5"), s.pick("0", "1", "2")))
		}
	}
	out, err := askPeer(patience, strings.Join(scripts, "(check-sat) (reset)\n")+"(check-sat)", "z3", "-in", "-t:10000")
	require.NoError(t, err, out)
	verdicts, counts := strings.Fields(out), map[string]int{}
	require.Len(t, verdicts, len(scripts), out)
	for i, script := range scripts {
		result, err := run(t, script, pipeline.Options{Seed: new(uint64(i)), Timeout: 20 * time.Second})
		if verdicts[i] == "unknown" || long && errors.Is(err, pipeline.ErrTimeout) {
			t.Log("undecided:", script)
			continue
		}
		require.NoError(t, err, script)
		assert.Equal(t, verdicts[i] == "sat", result.Dimension >= 0, script)
		counts[verdicts[i]]++
	}
	t.Log(counts)
	assert.Greater(t, min(counts["sat"], counts["unsat"]), len(scripts)/10)
}
