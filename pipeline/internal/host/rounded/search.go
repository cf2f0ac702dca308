package rounded

import (
	"cmp"
	"errors"
	"math"
	"math/big"
	"slices"

	"realdim/pipeline/internal/host/parse/enclose"
	"realdim/pipeline/internal/wire/job"
)

// An Oracle answers for a system, as a function of the variable that is named unless that is "".
// It returns ErrCostly if that is more work than it will do.
type Oracle func(s System, parameter string) (job.Answer, error)

// ErrCostly says that a question was given up.
var ErrCostly = errors.New("too much work")

// The search ends after so many questions, or so many that were given up.
const (
	mostRuns     = 200
	mostFailures = 2
)

type search struct {
	*Reading
	oracle         Oracle
	runs, failures int
}

// ask frees some decimals, and perhaps sweeps the first. It returns nil if the input cannot take that, or the work is too much.
func (s *search) ask(free []*decimal, sweep bool) (*job.Answer, error) {
	if s.runs++; s.runs > mostRuns {
		s.failures = mostFailures
	}
	if s.failures >= mostFailures {
		return nil, nil
	}
	set, err := s.freeing(free)
	if err != nil {
		return nil, nil
	}
	parameter := ""
	if sweep {
		parameter = set.Tree.Variables[0]
	}
	answer, err := s.oracle(set, parameter)
	if errors.Is(err, ErrCostly) {
		s.failures++
		return nil, nil
	}
	return &answer, err
}

// Search moves decimals to values at which the answer changes. It reports whether it looked at them all.
//
// A decimal that is at such a value stays there. So a later move keeps what an earlier one found, and those that seem
// most to have been rounded go first.
func (r *Reading) Search(oracle Oracle) (complete bool, err error) {
	s := &search{Reading: r, oracle: oracle}
	movable := slices.DeleteFunc(slices.Clone(r.decimals), func(d *decimal) bool { return d.linked || d.low.Cmp(d.high) == 0 })
	slices.SortStableFunc(movable, shortFirst)
	open := slices.DeleteFunc(slices.Clone(movable), func(d *decimal) bool { return d.closed })
	closed := slices.DeleteFunc(movable, func(d *decimal) bool { return !d.closed })

	all := slices.Concat(closed, open)
	empty, err := s.settleEach(all)
	if empty && len(open) > 1 && err == nil {
		if empty, err = s.assemble(open); !empty && err == nil {
			_, err = s.settleEach(all)
		}
	}
	return s.failures == 0, err
}

// settleEach sweeps the decimals from the last, round and round until a whole round moves none, since one coincidence
// can make way for another. None moves twice. It reports whether the set was empty throughout.
func (s *search) settleEach(decimals []*decimal) (empty bool, _ error) {
	empty, moved := true, map[*decimal]bool{}
	for k, left := 0, len(decimals); left > 0; k, left = k+1, left-1 {
		d := decimals[len(decimals)-1-k%len(decimals)]
		if moved[d] {
			continue
		}
		answer, err := s.ask([]*decimal{d}, true)
		if err != nil {
			return false, err
		} else if answer == nil {
			continue
		}
		if empty = empty && answer.Dimension < 0; s.settle(d, answer.Sweep) {
			moved[d], left = true, len(decimals)
		}
	}
	return empty, nil
}

// settle puts d at one of the cuts within its interval, unless it is at one already, and reports whether it moved.
// A value whose answer differs from both sides is more special than the end of an interval.
func (s *search) settle(d *decimal, sweep job.Sweep) bool {
	now := d.moved().Add(enclose.Number(d.value))
	var inner []int
	for k, cut := range sweep.Cuts {
		if cut.High.Cmp(d.low) <= 0 || cut.Low.Cmp(d.high) >= 0 {
			continue
		}
		if now.Sub(enclose.Number(cut.Low).Hull(enclose.Number(cut.High))).Has(0) {
			return false
		}
		inner = append(inner, k)
	}
	sides := func(k int) (equal int) {
		for _, side := range []int{2 * k, 2*k + 2} {
			if sweep.Dimensions[side] == sweep.Dimensions[2*k+1] {
				equal++
			}
		}
		return equal
	}
	slices.SortStableFunc(inner, func(k, l int) int {
		return cmp.Or(cmp.Compare(sides(k), sides(l)), cmp.Compare(d.distance(sweep.Cuts[k]), d.distance(sweep.Cuts[l])))
	})
	return slices.ContainsFunc(inner, func(k int) bool { return s.move(d, ofCut(sweep.Cuts[k])) })
}

func (d *decimal) distance(cut job.Cut) float64 {
	return math.Abs(rational(new(big.Rat).Sub(cut.Low, d.value)).x)
}

// move takes d for n, if that keeps it and those that follow it within the tolerance, and the input can take it.
func (s *search) move(d *decimal, n *number) bool {
	before := d.taken
	d.taken = n
	if _, err := s.System(); err != nil || slices.ContainsFunc(s.decimals, func(e *decimal) bool { return (e == d || e.linked) && !e.isAllowed() }) {
		d.taken = before
		return false
	}
	return true
}

// assemble is for a set that stays empty as long as one decimal moves alone. If they can give it a point together, it
// fixes them one by one, each as near its written value as leaves the later ones able to do that.
func (s *search) assemble(open []*decimal) (empty bool, _ error) {
	if answer, err := s.ask(open, false); answer == nil || err != nil || answer.Dimension < 0 {
		return true, err
	}
	for i, d := range open {
		answer, err := s.ask(open[i+1:], false)
		if answer != nil && err == nil && answer.Dimension >= 0 {
			continue
		} else if answer != nil && err == nil {
			answer, err = s.ask(open[i:], true)
		}
		if answer == nil || err != nil || !slices.ContainsFunc(d.inhabited(answer.Sweep), func(n *number) bool { return s.move(d, n) }) {
			for _, e := range open {
				e.taken = nil
			}
			return true, err
		}
	}
	return false, nil
}

// inhabited returns values whose fibers are not empty: first the cuts, from the nearest, and then some between cuts.
func (d *decimal) inhabited(sweep job.Sweep) (values []*number) {
	var cuts []job.Cut
	for k, cut := range sweep.Cuts {
		if sweep.Dimensions[2*k+1] >= 0 {
			cuts = append(cuts, cut)
		}
	}
	slices.SortStableFunc(cuts, func(a, b job.Cut) int { return cmp.Compare(d.distance(a), d.distance(b)) })
	for _, cut := range cuts {
		values = append(values, ofCut(cut))
	}
	for k := 1; k < len(sweep.Cuts); k++ {
		if middle := new(big.Rat).Add(sweep.Cuts[k-1].High, sweep.Cuts[k].Low); sweep.Dimensions[2*k] >= 0 {
			values = append(values, rational(middle.Quo(middle, big.NewRat(2, 1))))
		}
	}
	return values
}

// Loosened returns the system in which the decimals that look rounded are variables, with the tolerance that their
// digits suggest, or nil for that if there are none or many. Its set is not empty if some such numbers give a solution.
func (r *Reading) Loosened() (System, *big.Rat) {
	const fewestDigits, noise, most = 4, 1e-10, 40
	var free []*decimal
	places := 5
	for _, d := range r.decimals {
		if d.digits >= fewestDigits && d.unit < 1e-2*max(1, d.x) || 0 < d.x && d.x < noise {
			free, places = append(free, d), min(places, int(math.Round(-math.Log10(max(d.unit/max(1, d.x), noise)))))
		}
	}
	tolerance := big.NewRat(1, int64(math.Pow10(places)))
	for _, d := range free {
		d.allow(tolerance)
	}
	if len(free) == 0 || len(free) > most {
		return System{}, nil
	}
	s, err := r.freeing(free)
	if err != nil {
		return s, nil
	}
	return s, tolerance
}
