package main

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"
)

// A column has a cell for each row, and perhaps a total.
type column struct {
	heading string
	cell    func(row) string
	total   string
}

// table returns the results in Markdown, aligned so that it also reads in a terminal.
func (r *results) table() string {
	var columns [][]string
	for _, c := range r.columns() {
		cells := []string{c.heading, "--:"}
		for _, row := range r.Rows {
			cells = append(cells, c.cell(row))
		}
		columns = append(columns, append(cells, c.total))
	}
	columns[0][1] = "---"
	var b strings.Builder
	for i := range columns[0] {
		for _, cells := range columns {
			width := 0
			for _, cell := range cells {
				width = max(width, utf8.RuneCountInString(cell))
			}
			fmt.Fprintf(&b, "| %*s ", width, cells[i])
		}
		b.WriteString("|\n")
	}
	return b.String() + "\n" + r.caption()
}

func (r *results) columns() []column {
	columns := []column{
		{"row", func(row row) string { return row.Name }, "total"},
		{"n", func(row row) string { return strconv.Itoa(row.Variables) }, ""},
		{"D", func(row row) string { return strconv.Itoa(row.Degree) }, ""},
		{"dim", func(row row) string { return strconv.Itoa(row.Dimension) }, ""},
		{"fibers by depth", statistic(func(s stats) string { return strings.Trim(fmt.Sprint(s.FibersByDepth), "[]") }), ""},
		{"largest degree", statistic(func(s stats) string { return strconv.Itoa(s.MaxDegree) }), ""},
		r.timeColumn("paper", func(row row) (string, float64) { return number(row.PaperSeconds), row.PaperSeconds }),
		r.timeColumn("paper's best", func(row row) (string, float64) { return number(inPaper(row.Name).best), inPaper(row.Name).best }),
	}
	for _, c := range r.contenders() {
		columns = append(columns, r.timeColumn(c.title, func(row row) (string, float64) {
			m := row.Measurements[c.name]
			return m.String(), m.answeredIn()
		}))
		if c.peer == "" {
			columns = append(columns,
				column{"MiB", func(row row) string {
					return number(math.Ceil(float64(row.Measurements[c.name].PeakBytes) / (1 << 20)))
				}, ""},
				column{"ratio", func(row row) string { return number(row.PaperSeconds / row.Measurements[c.name].answeredIn()) }, ""})
		}
	}
	return columns
}

// statistic shows a figure of the method fibers, and the paper's after it.
func statistic(show func(stats) string) func(row) string {
	return func(row row) string {
		cell := "–"
		if m := row.Measurements["fibers"]; m.Verdict == right && m.Stats != nil {
			cell = cmp.Or(show(*m.Stats), "none")
		}
		if p := inPaper(row.Name); p.name != "" {
			cell += " (" + show(stats{FibersByDepth: p.fibersByDepth, MaxDegree: p.maxDegree}) + ")"
		}
		return cell
	}
}

// timeColumn adds up the rows that have a time, and says how many they are unless all do.
func (r *results) timeColumn(heading string, timeOf func(row) (cell string, seconds float64)) column {
	sum, count := 0.0, 0
	for _, row := range r.Rows {
		if _, seconds := timeOf(row); seconds > 0 {
			sum, count = sum+seconds, count+1
		}
	}
	total := number(sum)
	if count < len(r.Rows) {
		total += fmt.Sprintf(" (%d)", count)
	}
	return column{heading, func(row row) string { cell, _ := timeOf(row); return cell }, total}
}

func (r *results) caption() string {
	machines := map[string]bool{}
	for _, row := range r.Rows {
		for _, m := range row.Measurements {
			if m.Jobs > 0 {
				machines[fmt.Sprintf("realdim with --jobs %d on %s", m.Jobs, m.Machine)] = true
			} else {
				machines["peers on "+m.Machine] = true
			}
		}
	}
	return fmt.Sprintf(`Seed %d; %s.
Times are in seconds: elapsed time for realdim, processor time for the peers. "> t" was stopped at the limit t.
The paper's times are from one core of another machine, a 2 GHz Xeon; "paper's best" is its fastest method on the row.
Fibers and degrees are those of the method fibers, with the paper's in brackets. MiB is the peak memory of all processes,
and the ratio is the paper's time over ours. A total covers the rows answered, with their number in brackets.
`, r.Seed, strings.Join(slices.Sorted(maps.Keys(machines)), "; "))
}

// answeredIn is the time of a right answer, and otherwise zero.
func (m measurement) answeredIn() float64 {
	if m.Verdict != right {
		return 0
	}
	return m.Seconds
}

func (m measurement) String() string {
	switch m.Verdict {
	case late:
		return "> " + number(m.LimitSeconds)
	case wrong, failed:
		return m.Verdict
	}
	return number(m.Seconds)
}

// number shows a positive x with at least two significant digits and with commas, and anything else as a dash.
func number(x float64) string {
	if !(x > 0) || math.IsInf(x, 0) {
		return "–"
	}
	if x < 10 && x != math.Trunc(x) {
		return strconv.FormatFloat(x, 'f', 1-int(math.Floor(math.Log10(x))), 64)
	}
	digits := strconv.FormatFloat(x, 'f', 0, 64)
	for i := len(digits) - 3; i > 0; i -= 3 {
		digits = digits[:i] + "," + digits[i:]
	}
	return digits
}
