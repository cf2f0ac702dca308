package main

import (
	"bytes"
	"cmp"
	"fmt"
	"math/big"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"realdim/pipeline"
)

// A legend names the irrational ends of intervals r1, r2, ..., and defines them below the table.
type legend struct {
	prefix string
	ends   []*pipeline.End
}

// newLegend chooses names that are not like those of the table's variables.
func newLegend(variables ...string) *legend {
	prefix := "r"
	for _, next := range []string{"a", "root", "root_"} {
		if slices.ContainsFunc(variables, func(v string) bool { return strings.HasPrefix(v, prefix) }) {
			prefix = next
		}
	}
	return &legend{prefix: prefix}
}

func (l *legend) name(end *pipeline.End) string {
	switch {
	case end.Pi != nil:
		return timesPi(end.Pi)
	case end.Polynomial == "":
		return end.Low.RatString()
	}
	if !slices.Contains(l.ends, end) {
		l.ends = append(l.ends, end)
	}
	return l.prefix + strconv.Itoa(1+slices.Index(l.ends, end))
}

// timesPi writes a multiple of π, as in -5*pi/6.
func timesPi(x *big.Rat) string {
	text := cmp.Or(map[string]string{"0": "0", "1": "pi", "-1": "-pi"}[x.Num().String()], x.Num().String()+"*pi")
	if !x.IsInt() {
		text += "/" + x.Denom().String()
	}
	return text
}

func (l *legend) print(out *bytes.Buffer) {
	for _, end := range l.ends {
		fmt.Fprintf(out, "%s is the root of %s in [%s, %s]\n", l.name(end), plain(end.Polynomial), finite(end.Low), finite(end.High))
	}
}

// printPieces prints a line for each piece of one parameter's axis.
func (r *run) printPieces(out *bytes.Buffer) {
	if len(r.result.Pieces) == 0 {
		return
	}
	t := plain(r.options.Parameters[0])
	ends := newLegend(t)
	less, greater := map[bool]string{false: " < ", true: " <= "}, map[bool]string{false: " > ", true: " >= "}
	var rows [][2]string
	for _, p := range r.result.Pieces {
		var condition string
		switch {
		case p.Low == nil && p.High == nil:
			condition = "-oo < " + t + " < oo"
		case p.Low == p.High:
			condition = t + " = " + ends.name(p.Low)
		case p.Low == nil:
			condition = t + less[p.HighClosed] + ends.name(p.High)
		case p.High == nil:
			condition = t + greater[p.LowClosed] + ends.name(p.Low)
		default:
			condition = ends.name(p.Low) + less[p.LowClosed] + t + less[p.HighClosed] + ends.name(p.High)
		}
		rows = append(rows, row(condition, p.Dimension, p.Count))
	}
	printRows(out, rows)
	ends.print(out)
}

func (r *run) printRegions(out *bytes.Buffer) {
	var rows [][2]string
	for _, region := range r.result.Regions {
		rows = append(rows, row(plain(region.Condition), region.Dimension, region.Count))
	}
	printRows(out, rows)
}

// row has the count if there is one, and else the dimension.
func row(condition string, dimension int, count *pipeline.Count) [2]string {
	if count != nil {
		return [2]string{condition, count.String()}
	}
	return [2]string{condition, strconv.Itoa(dimension)}
}

// printRows aligns the values, except after a condition that would not fit on a screen.
func printRows(out *bytes.Buffer, rows [][2]string) {
	const widest = 100
	width := 0
	for _, row := range rows {
		if n := utf8.RuneCountInString(row[0]); n <= widest {
			width = max(width, n)
		}
	}
	for _, row := range rows {
		fmt.Fprintf(out, "%-*s   %2s\n", width, row[0], row[1])
	}
}

// printRanges prints a line for each variable.
func (r *run) printRanges(out *bytes.Buffer) {
	ends := newLegend(r.result.Variables...)
	for _, values := range r.result.Ranges {
		var parts []string
		for _, p := range values.Pieces {
			parts = append(parts, ends.set(p))
		}
		switch name := plain(values.Variable); {
		case values.Fixed():
			fmt.Fprintf(out, "%s = %s (fixed)\n", name, ends.name(values.Pieces[0].Low))
		case len(parts) == 0:
			fmt.Fprintf(out, "%s takes no value\n", name)
		default:
			fmt.Fprintf(out, "%s in %s\n", name, strings.ReplaceAll(strings.Join(parts, " or "), "} or {", ", "))
		}
	}
	ends.print(out)
}

// set writes a piece as {1} or (-oo, 1].
func (l *legend) set(p pipeline.Piece) string {
	if p.Low != nil && p.Low == p.High {
		return "{" + l.name(p.Low) + "}"
	}
	low, high := "(-oo", "oo)"
	if p.Low != nil {
		low = map[bool]string{false: "(", true: "["}[p.LowClosed] + l.name(p.Low)
	}
	if p.High != nil {
		high = l.name(p.High) + map[bool]string{false: ")", true: "]"}[p.HighClosed]
	}
	return low + ", " + high
}

type pieceReport struct {
	Low        *endReport `json:"low"`
	High       *endReport `json:"high"`
	LowClosed  bool       `json:"low_closed"`
	HighClosed bool       `json:"high_closed"`
	Dimension  int        `json:"dimension"`
	Count      any        `json:"count,omitempty"`
}

type rangeReport struct {
	Variable string        `json:"variable"`
	Fixed    bool          `json:"fixed"`
	Pieces   []pieceReport `json:"pieces"`
}

type regionReport struct {
	Condition string `json:"condition"`
	Dimension int    `json:"dimension"`
	Count     any    `json:"count,omitempty"`
}

// reportCount returns a number, "infinite", or nil if there is no count.
func reportCount(c *pipeline.Count) any {
	switch {
	case c == nil:
		return nil
	case c.Number == nil:
		return c.String()
	}
	return c.Number
}

type endReport struct {
	intervalReport
	Polynomial string   `json:"polynomial,omitempty"`
	Pi         *big.Rat `json:"pi,omitempty"`
}

func reportPieces(pieces []pipeline.Piece, digits int) (reports []pieceReport) {
	end := func(e *pipeline.End) *endReport {
		if e == nil {
			return nil
		}
		return &endReport{intervalReport{e.Low.RatString(), e.High.RatString(), approximate(e.Interval, digits)}, e.Polynomial, e.Pi}
	}
	for _, p := range pieces {
		reports = append(reports, pieceReport{end(p.Low), end(p.High), p.LowClosed, p.HighClosed, p.Dimension, reportCount(p.Count)})
	}
	return reports
}

// finite writes a decimal fraction in full.
func finite(x *big.Rat) string {
	digits, _ := x.FloatPrec()
	return x.FloatString(digits)
}
