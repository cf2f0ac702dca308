package parse

import (
	"crypto/sha256"
	"fmt"
	"math/big"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"realdim/pipeline/internal/host/parse/lower"
	"realdim/pipeline/internal/wire/job"
)

// digest covers all that checkpoints and certificates know of a text: as a whole, or at and near a point.
func digest(text, point string) string {
	tree, _, err := Tree([]Source{{Data: []byte(text)}}, nil)
	if err != nil {
		return "refused"
	}
	sum := sha256.New()
	write := func(req job.Request, err error) {
		s := req.System
		_, _ = fmt.Fprintln(sum, err != nil, show(s), s.Names(), req.At)
		if s.Lift != nil {
			for _, a := range s.Lift.Angles {
				_, _ = fmt.Fprintf(sum, "%v %v %v %v %v %v\n", a.Name, a.Unit, a.Multiples, a.Centres, a.Cell, a.Ties)
			}
		}
		if req.Exact != nil {
			_, _ = fmt.Fprintln(sum, req.Exact.Turns)
			for _, definition := range req.Exact.Definitions {
				_, _ = fmt.Fprintln(sum, showClause(definition, strings.Fields(series(len(req.Exact.Definitions), "y%d", " "))))
			}
		}
	}
	s, err := lower.Set(tree)
	if err != nil {
		return "refused"
	}
	write(job.Request{System: s}, nil)
	if p, err := Point("", []byte(point), tree.Variables); point != "" && err == nil {
		write(lower.At(tree, p))
		write(lower.Near(tree, p, nil))
		write(lower.Near(tree, p, big.NewRat(2, 1)))
	}
	return fmt.Sprintf("%x", sum.Sum(nil)[:8])
}

// Stored checkpoints and certificates name the lowered system, so an input that was once accepted must lower to the same
// one for good. Release e781fbb wrote the digests. Never write them again.
func TestReleasedInputsLowerAsTheyDid(t *testing.T) {
	data, err := os.ReadFile("testdata/released.tsv")
	require.NoError(t, err)
	for line := range strings.Lines(string(data)) {
		fields := strings.Split(strings.TrimSuffix(line, "\n"), "\t")
		assert.Equal(t, fields[0], digest(fields[1], fields[2]), fields[1])
	}
}
