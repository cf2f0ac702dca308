package pipeline

import (
	"fmt"
	"math/big"
	"slices"
	"strings"

	"realdim/pipeline/internal/wire/job"
)

// A Piece is an interval of values of a parameter, or a single one, for each of which the set of the other variables has
// one dimension.
type Piece struct {
	// Low and High are nil at infinity. For a single value they are the same.
	Low, High *End
	// LowClosed and HighClosed tell whether each end belongs to the piece.
	LowClosed, HighClosed bool
	Dimension             int
	// Count is the number of solutions, if that was asked for. Where it is infinite, Dimension is the largest on the piece.
	Count *Count
}

// An End is an exact real number: the only root of Polynomial in its Interval, whose ends are decimal
// fractions that fix Options.Digits digits. If it is rational, the interval is that number and Polynomial is empty.
type End struct {
	Interval
	// Polynomial is irreducible, and written in the parameter, as in "t^2 - 2".
	// For an angle it is written in a function of that, as in "3*tan(a/2)^2 - 1", and the interval is in radians.
	Polynomial string
	// Pi, unless nil, says that the end is the angle Pi·π. It then has no Polynomial.
	Pi *big.Rat
}

// pieces joins the neighbouring parts of a sweep that agree, and leaves out those that have no answer.
func pieces(sweep job.Sweep, parameter string) (all []Piece) {
	var end *End
	open := false // the last piece reaches as far as this part
	for k, d := range sweep.Dimensions {
		atCut := k%2 == 1
		if atCut {
			end = publicEnd(sweep.Cuts[k/2], parameter)
		}
		p := Piece{Low: end, LowClosed: atCut, Dimension: d}
		if sweep.Counts != nil {
			p.Count = &Count{Number: sweep.Counts[k]}
		}
		measured := d != job.Unsettled && d != job.Repeated
		if open {
			last := &all[len(all)-1]
			if measured && last.agrees(p) {
				last.Dimension = max(last.Dimension, d)
				continue
			}
			last.High, last.HighClosed = end, !atCut
		}
		if open = measured; open {
			all = append(all, p)
		}
	}
	return all
}

func (p Piece) agrees(q Piece) bool {
	if p.Count != nil {
		return p.Count.String() == q.Count.String()
	}
	return p.Dimension == q.Dimension
}

func publicEnd(cut job.Cut, parameter string) *End {
	end := &End{Interval: Interval(cut.Interval), Pi: cut.Pi}
	if cut.Of != "" {
		parameter = cut.Of
	}
	if cut.Pi != nil || cut.Low.Cmp(cut.High) == 0 {
		return end
	}
	for k, c := range slices.Backward(cut.Polynomial) {
		factors := []string{new(big.Int).Abs(c).String(), fmt.Sprintf("%s^%d", parameter, k)}
		switch {
		case c.Sign() == 0:
			continue
		case k == 0:
			factors = factors[:1]
		case k == 1:
			factors[1] = parameter
		}
		if k > 0 && factors[0] == "1" {
			factors = factors[1:]
		}
		end.Polynomial += map[int]string{-1: " - ", 1: " + "}[c.Sign()] + strings.Join(factors, "*")
	}
	end.Polynomial = strings.TrimSpace(strings.TrimPrefix(end.Polynomial, " + "))
	return end
}
