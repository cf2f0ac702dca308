package main

import (
	"bytes"
	"encoding/csv"
	"math/big"
	"slices"
	"strings"

	"realdim/pipeline"
)

// coordinates returns the variables on which the solutions are listed.
func coordinates(r *pipeline.Result) []string {
	if len(r.Onto) > 0 {
		return r.Onto
	}
	return r.Variables
}

// printSolutions prints CSV: a heading, and for each solution the two ends of each coordinate, rounded outwards.
func (r *run) printSolutions(out *bytes.Buffer) {
	if count := r.result.Count; !r.options.Solutions || count == nil || count.Number == nil || !r.result.Answered && len(r.result.Solutions) == 0 {
		return
	}
	var heading []string
	for _, name := range coordinates(r.result) {
		if name = plain(name); strings.IndexAny(strings.TrimSpace(name), "=+-@") == 0 {
			name = "'" + name // or a spreadsheet would take it for a formula
		}
		heading = append(heading, name+"_low", name+"_high")
	}
	table, boxes := [][]string{heading}, r.result.Solutions
	for k, box := range boxes {
		digits := r.options.Digits
		for _, neighbour := range boxes[max(k-1, 0):min(k+2, len(boxes))] {
			digits = max(digits, digitsToPart(box, neighbour, r.options.Digits))
		}
		var cells []string
		for _, x := range box {
			cells = append(cells, cell(x, x.Low, digits, down), cell(x, x.High, digits, up))
		}
		table = append(table, cells)
	}
	_ = csv.NewWriter(out).WriteAll(table) // a Buffer does not fail
}

// cell writes an end of x. A spreadsheet would take a fraction for a date, so only a decimal is written exactly.
func cell(x pipeline.Interval, end *big.Rat, digits int, direction rounding) string {
	if places, exact := end.FloatPrec(); exact && places <= digits && x.Low.Cmp(x.High) == 0 {
		return finite(end)
	}
	return decimal(end, digits, direction)
}

// digitsToPart returns enough digits, and at least some, for two disjoint boxes to be disjoint once rounded outwards.
func digitsToPart(a, b []pipeline.Interval, digits int) int {
	var gaps []pipeline.Interval
	for i := range a {
		for _, gap := range []pipeline.Interval{{Low: a[i].High, High: b[i].Low}, {Low: b[i].High, High: a[i].Low}} {
			if gap.Low.Cmp(gap.High) < 0 {
				gaps = append(gaps, gap)
			}
		}
	}
	survives := func(gap pipeline.Interval) bool {
		low, _ := new(big.Rat).SetString(decimal(gap.Low, digits, up))
		high, _ := new(big.Rat).SetString(decimal(gap.High, digits, down))
		return low == nil || high == nil || low.Cmp(high) < 0 // nil past the exponents that package big reads
	}
	for len(gaps) > 0 && !slices.ContainsFunc(gaps, survives) {
		digits += 1 + digits/16
	}
	return digits
}
