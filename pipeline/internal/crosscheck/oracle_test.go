package crosscheck

import (
	"crypto/sha256"
	"fmt"
	"iter"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
)

// A solved set is one whose dimension is known to lie from low to high.
type solved struct {
	formula
	seed      uint64
	low, high int
}

// admits reports whether bounds on the dimension can be true.
func (p solved) admits(lower, upper int) bool { return lower <= p.high && p.low <= upper }

func (p solved) expected() string {
	if p.low == p.high {
		return strconv.Itoa(p.low)
	}
	return fmt.Sprintf("%d to %d", p.low, p.high)
}

// amount returns the number that an environment variable asks for, or else the quick one.
func amount(t *testing.T, variable string, quick int) (count int, many bool) {
	text := os.Getenv(variable)
	if text == "" {
		return quick, false
	}
	count, err := strconv.Atoi(text)
	require.NoError(t, err, variable)
	return count, true
}

// enough yields the first sets that an oracle has answered, and logs their kinds.
func enough(t *testing.T, oracle string, count int, sets iter.Seq2[solved, bool]) iter.Seq[solved] {
	return func(yield func(solved) bool) {
		answered, unanswered, boolean, kinds := 0, 0, 0, map[string]int{}
		for p, ok := range sets {
			if !ok {
				unanswered++
				require.LessOrEqual(t, unanswered, 5+count/2, "%s answers too few sets, such as\n%s", oracle, p)
				continue
			}
			if kinds[p.expected()]++; !p.isConjunction() {
				boolean++
			}
			if answered++; !yield(p) || answered >= count {
				break
			}
		}
		t.Logf(`%d sets, %d with "or" or "not", by dimension %v; %s gave up on %d more`, answered, boolean, kinds, oracle, unanswered)
	}
}

var oracleAnswers = map[string]string{}

// askOracle is askPeer with a limit on processor time, which a busy machine does not shorten, and with a memory.
// That is kept in the folder REALDIM_TEST_ANSWERS, if it is set.
func askOracle(t *testing.T, limit time.Duration, script, program string, args ...string) (out string, finished bool) {
	const unfinished = "\x00"
	key, folder := fmt.Sprintf("%s-%x", program, sha256.Sum256([]byte(script))), os.Getenv("REALDIM_TEST_ANSWERS")
	out, known := oracleAnswers[key]
	if !known && folder != "" {
		saved, err := os.ReadFile(filepath.Join(folder, key))
		out, known = string(saved), err == nil
	}
	if !known {
		needPeer(t, program)
		var err error
		limited := fmt.Sprintf(`ulimit -t %.0f; exec "$0" "$@"`, limit.Seconds())
		if out, err = askPeer(patience, script, "sh", append([]string{"-c", limited, program}, args...)...); err != nil {
			out += unfinished
		}
		if folder != "" {
			require.NoError(t, os.WriteFile(filepath.Join(folder, key), []byte(out), 0o644))
		}
	}
	oracleAnswers[key] = out
	out, stopped := strings.CutSuffix(out, unfinished)
	return out, !stopped
}
