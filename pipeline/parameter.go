package pipeline

import (
	"fmt"
	"math/big"
	"slices"
	"strings"

	"realdim/pipeline/internal/wire/job"
	"realdim/pipeline/internal/wire/system"
)

// A Piece is an interval of values of a parameter, or a single one, for each of which the set of the other variables has
// one dimension.
type Piece struct {
	// Low and High are nil at infinity. For a single value they are the same.
	Low, High *End
	// LowClosed and HighClosed tell whether each end belongs to the piece.
	LowClosed, HighClosed bool
	Dimension             int
}

// An End is a real algebraic number: the only root of Polynomial in its Interval, whose ends are decimal
// fractions that fix Options.Digits digits. If it is rational, the interval is that number and Polynomial is empty.
type End struct {
	Interval
	// Polynomial is irreducible, and written in the parameter, as in "t^2 - 2".
	Polynomial string
}

// sweep asks req for the dimension as a function of the parameter, if there is one.
func (o Options) sweep(req *job.Request) error {
	if o.Parameter == "" {
		return nil
	}
	i := slices.Index(req.System.Names(), o.Parameter)
	switch {
	case i < 0:
		return badInput("the parameter %q is not a variable of the system", o.Parameter)
	case req.System.Lift != nil && slices.ContainsFunc(req.System.Lift.Angles, func(a system.Angle) bool { return a.Name == i }):
		return badInput("the parameter %q is an angle; write its cosine and sine as variables, and take one of those", o.Parameter)
	case o.Point || req.Local || o.Near != nil || o.NearText != "":
		return badInput("a parameter does not go with a point, to find or to be at or near; give it a value by an equation")
	}
	req.Parameter = o.Parameter
	return nil
}

// pieces joins each cut to a neighbouring interval of its dimension.
func pieces(sweep job.Sweep, parameter string) (all []Piece) {
	var end *End
	for k, d := range sweep.Dimensions {
		atCut := k%2 == 1
		if atCut {
			end = publicEnd(sweep.Cuts[k/2], parameter)
		}
		if k > 0 && all[len(all)-1].Dimension == d {
			continue
		}
		if k > 0 {
			all[len(all)-1].High, all[len(all)-1].HighClosed = end, !atCut
		}
		all = append(all, Piece{Low: end, LowClosed: atCut, Dimension: d})
	}
	return all
}

func publicEnd(cut job.Cut, parameter string) *End {
	end := &End{Interval: Interval(cut.Interval)}
	if len(cut.Polynomial) == 2 {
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
