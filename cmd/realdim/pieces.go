package main

import (
	"bytes"
	"fmt"
	"math/big"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"realdim/pipeline"
)

// printPieces prints a line for each piece of a sweep, and then one for each irrational end, which has a name.
func (r *run) printPieces(out *bytes.Buffer) {
	t, prefix := plain(r.options.Parameter), "r"
	if strings.HasPrefix(t, prefix) {
		prefix = "a"
	}
	var roots []*pipeline.End
	name := func(end *pipeline.End) string {
		if end.Polynomial == "" {
			return end.Low.RatString()
		}
		if !slices.Contains(roots, end) {
			roots = append(roots, end)
		}
		return prefix + strconv.Itoa(len(roots))
	}
	less, greater := map[bool]string{false: " < ", true: " <= "}, map[bool]string{false: " > ", true: " >= "}
	var ranges []string
	width := 0
	for k, p := range r.result.Pieces {
		switch {
		case p.Low == nil && p.High == nil:
			ranges = append(ranges, "-oo < "+t+" < oo")
		case p.Low == p.High:
			ranges = append(ranges, t+" = "+name(p.Low))
		case p.Low == nil:
			ranges = append(ranges, t+less[p.HighClosed]+name(p.High))
		case p.High == nil:
			ranges = append(ranges, t+greater[p.LowClosed]+name(p.Low))
		default:
			ranges = append(ranges, name(p.Low)+less[p.LowClosed]+t+less[p.HighClosed]+name(p.High))
		}
		width = max(width, utf8.RuneCountInString(ranges[k]))
	}
	for k, p := range r.result.Pieces {
		fmt.Fprintf(out, "%-*s   %2d\n", width, ranges[k], p.Dimension)
	}
	for k, end := range roots {
		low, high := finite(end.Low), finite(end.High)
		fmt.Fprintf(out, "%s%d is the root of %s in [%s, %s]\n", prefix, k+1, plain(end.Polynomial), low, high)
	}
}

type pieceReport struct {
	Low        *endReport `json:"low"`
	High       *endReport `json:"high"`
	LowClosed  bool       `json:"low_closed"`
	HighClosed bool       `json:"high_closed"`
	Dimension  int        `json:"dimension"`
}

type endReport struct {
	intervalReport
	Polynomial string `json:"polynomial,omitempty"`
}

func reportPieces(pieces []pipeline.Piece, digits int) (reports []pieceReport) {
	end := func(e *pipeline.End) *endReport {
		if e == nil {
			return nil
		}
		return &endReport{intervalReport{e.Low.RatString(), e.High.RatString(), approximate(e.Interval, digits)}, e.Polynomial}
	}
	for _, p := range pieces {
		reports = append(reports, pieceReport{end(p.Low), end(p.High), p.LowClosed, p.HighClosed, p.Dimension})
	}
	return reports
}

// finite writes a decimal fraction in full.
func finite(x *big.Rat) string {
	digits, _ := x.FloatPrec()
	return x.FloatString(digits)
}
