package crosscheck

import (
	"fmt"
	"iter"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
)

// z3 asks one process whether each formula has a solution. The answers are "sat", "unsat", or anything else.
func z3(t *testing.T, formulas []formula) (answers []string) {
	for len(answers) < len(formulas) {
		var script strings.Builder
		script.WriteString("(set-option :rlimit 100000)\n") // for each question, in z3's units of work
		for _, F := range formulas[len(answers):] {
			script.WriteString("(push)")
			for _, x := range namesOf(F.n) {
				fmt.Fprintf(&script, "(declare-const %s Real)", x)
			}
			fmt.Fprintf(&script, "(assert %s)(check-sat-using qfnra-nlsat)(pop)\n", F.smt())
		}
		// Not all of its work is counted, so it may be stopped. Another process then takes the questions after that one.
		out, finished := askOracle(t, 2*time.Second, script.String(), "z3", "-in")
		require.NotContains(t, out, "error")
		if answers = append(answers, strings.Fields(out)...); !finished {
			answers = append(answers, "stopped")
		}
	}
	return answers[:len(formulas)]
}

// byZ3 yields degenerate sets, and whether each is empty, has an interior point, or neither.
func byZ3(t *testing.T, count int) iter.Seq[solved] {
	const batch = 50
	return enough(t, "z3", count, func(yield func(solved, bool) bool) {
		var sets []solved
		var questions []formula
		for seed, F := range examples(degenerateSets(2, 2, 3, 3, 3, 4)) {
			sets, questions = append(sets, solved{F, seed, 0, F.n - 1}), append(questions, F, F.generic())
			if len(sets) < batch {
				continue
			}
			answers := z3(t, questions)
			for k, p := range sets {
				point, interior := answers[2*k], answers[2*k+1]
				if interior == "sat" {
					p.low, p.high = p.n, p.n
				} else if point == "unsat" {
					p.low, p.high = -1, -1
				}
				if !yield(p, p.low != 0 || point == "sat" && interior == "unsat") {
					return
				}
			}
			sets, questions = nil, nil
		}
	})
}

// This checks the writing of SMT-LIB, and the question for an interior point.
func TestZ3AgreesWithTheAtoms(t *testing.T) {
	needPeer(t, "z3")
	var questions []formula
	var want []string
	word := map[bool]string{true: "sat", false: "unsat"}
	for _, K := range append(semialgebraicAtoms, algebraicAtoms...) {
		questions, want = append(questions, K.formula(), K.formula().generic()), append(want, word[K.dimension >= 0], word[K.dimension == K.n])
	}
	require.Equal(t, want, z3(t, questions))
}

func TestZ3AgreesOnDegenerateSets(t *testing.T) {
	count, many := amount(t, "REALDIM_TEST_Z3", 200)
	c := newTally(t, many)
	c.peerMayErr = many
	for p := range byZ3(t, count) {
		c.checkAll(t, p, nil)
	}
}
