package pipeline

import (
	"fmt"
	"math/big"
	"testing"

	"github.com/stretchr/testify/assert"

	"realdim/pipeline/internal/wire/job"
)

func TestPiecesJoinWhatAgreesAndSkipWhatIsUnsettled(t *testing.T) {
	rows := func(dimensions []int, counts ...*big.Int) (all []string) {
		sweep := job.Sweep{Dimensions: dimensions, Counts: counts}
		for k := range len(dimensions) / 2 {
			x := big.NewRat(int64(k), 1)
			sweep.Cuts = append(sweep.Cuts, job.Cut{Interval: job.Interval{Low: x, High: x}})
		}
		end := func(e *End) string {
			if e == nil {
				return "oo"
			}
			return e.Low.RatString()
		}
		for _, p := range pieces(sweep, "t") {
			left, right := map[bool]string{false: "(", true: "["}[p.LowClosed], map[bool]string{false: ")", true: "]"}[p.HighClosed]
			all = append(all, fmt.Sprint(left, end(p.Low), ",", end(p.High), right, " ", p.Dimension, " ", p.Count))
		}
		return all
	}
	assert.Equal(t, []string{"(oo,0) 0 <nil>", "(0,1] 0 <nil>"}, rows([]int{0, job.Unsettled, 0, 0, job.Unsettled}))
	assert.Equal(t, []string{"(0,1) 1 <nil>", "[1,1] 0 <nil>"}, rows([]int{job.Repeated, job.Repeated, 1, 0, job.Repeated}))
	one, two := big.NewInt(1), big.NewInt(2)
	assert.Equal(t, []string{"(oo,0) 0 2", "[0,1) 0 1", "[1,oo) 2 infinite"}, rows([]int{0, 0, 0, 1, 2}, two, one, one, nil, nil))
}

func TestAStoppedCountIsALowerBound(t *testing.T) {
	for want, p := range map[string]job.Progress{
		"at least 0": {Lower: -1, Upper: 2},
		"at least 1": {Partial: &job.Answer{}},
		"at least 5": {Partial: &job.Answer{Counted: job.Counted{Count: big.NewInt(5)}}},
		"infinite":   {Lower: 1, Upper: 2, Partial: &job.Answer{Counted: job.Counted{Count: big.NewInt(5)}}},
		"5":          {Partial: &job.Answer{Settled: true, Counted: job.Counted{Count: big.NewInt(5)}}},
	} {
		var r Result
		r.setProgress(job.Request{Plot: true, Counting: job.Counting{Count: true}}, p)
		assert.Equal(t, want, r.Count.String())
		assert.Equal(t, want == "5", r.Answered)
	}
}
