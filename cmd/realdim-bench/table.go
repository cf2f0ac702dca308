package main

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"path"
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

// table returns a line for each row.
func (r *results) table() string {
	lines := make([][]string, len(r.Rows)+2)
	for _, c := range r.columns() {
		lines[0] = append(lines[0], c.heading)
		for i, row := range r.Rows {
			lines[i+1] = append(lines[i+1], c.cell(row))
		}
		lines[len(lines)-1] = append(lines[len(lines)-1], c.total)
	}
	return markdown(lines, 1) + "\n" + r.caption(r.hasPaperRow())
}

// markdown aligns a table so that it also reads in a terminal. The columns after the first few hold numbers.
func markdown(lines [][]string, textColumns int) string {
	widths, rule := make([]int, len(lines[0])), make([]string, len(lines[0]))
	for j := range widths {
		for _, line := range lines {
			widths[j] = max(widths[j], 3, utf8.RuneCountInString(line[j]))
		}
		if rule[j] = "--:"; j < textColumns {
			rule[j], widths[j] = "---", -widths[j]
		}
	}
	var b strings.Builder
	for _, line := range slices.Concat(lines[:1], [][]string{rule}, lines[1:]) {
		for j, cell := range line {
			fmt.Fprintf(&b, "| %*s ", widths[j], cell)
		}
		b.WriteString("|\n")
	}
	return b.String()
}

func (r *results) hasPaperRow() bool {
	return slices.ContainsFunc(r.Rows, func(row row) bool { return inPaper(row.Name).name != "" })
}

func (r *results) columns() []column {
	columns := []column{
		{"row", row.title, "total"},
		{"n", func(row row) string { return strconv.Itoa(row.Variables) }, ""},
		{"D", func(row row) string { return strconv.Itoa(row.Degree) }, ""},
		{"dim", func(row row) string { return instance{dimension: row.Dimension, atLeast: row.AtLeast}.expected() }, ""},
	}
	if r.hasPaperRow() {
		columns = append(columns,
			column{"fibers by depth", statistic(func(s stats) string { return strings.Trim(fmt.Sprint(s.FibersByDepth), "[]") }), ""},
			column{"largest degree", statistic(func(s stats) string { return strconv.Itoa(s.MaxDegree) }), ""},
			r.timeColumn("paper", func(row row) (string, float64) { return number(row.PaperSeconds), row.PaperSeconds }),
			r.timeColumn("paper's best", func(row row) (string, float64) { return number(inPaper(row.Name).best), inPaper(row.Name).best }))
	}
	for _, c := range r.contenders() {
		columns = append(columns, r.timeColumn(c.title, func(row row) (string, float64) {
			m := row.Measurements[c.name]
			return m.String(), m.answeredIn()
		}))
		if c.peer == "" {
			columns = append(columns, column{"MiB", func(row row) string {
				return number(math.Ceil(float64(row.Measurements[c.name].PeakBytes) / (1 << 20)))
			}, ""})
		}
		if c.peer == "" && r.hasPaperRow() {
			columns = append(columns, column{"ratio", func(row row) string { return number(row.PaperSeconds / row.Measurements[c.name].answeredIn()) }, ""})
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

// caption says what was measured and how, and explains the columns of the paper if they are shown.
func (r *results) caption(paper bool) string {
	text := fmt.Sprintf("Seed %d", r.Seed)
	if r.Shuffled {
		text += ", with variables and equations shuffled and renamed"
	}
	if commit, measured := r.commit(); measured {
		text += "; realdim at commit " + commit
	}
	text += ".\n" + r.setups() + ".\n" + `Times are in seconds: elapsed time for realdim, processor time for the peers. "> t" was stopped at the limit t.
Totals and medians cover the rows answered. MiB is the peak memory of all processes.
`
	if slices.ContainsFunc(r.contenders(), func(c contender) bool { return c.name == "z3" }) {
		text += "z3 says only whether a set is empty.\n"
	}
	if paper {
		text += `The paper's times are from one core of another machine, a 2 GHz Xeon; "paper's best" is its fastest method on the row.
Fibers and degrees are those of the method fibers, with the paper's in brackets. The ratio is the paper's time over ours.
`
	}
	return text
}

// setups lists the machines and the limits. The limit of a resumed row is in its cell.
func (r *results) setups() string {
	byMachine := map[string][]string{}
	for _, c := range r.contenders() {
		for _, row := range r.Rows {
			m, tried := row.Measurements[c.name]
			setup := c.title
			if m.Jobs > 0 {
				setup += fmt.Sprintf(" with --jobs %d", m.Jobs)
			}
			if m.Memory != "" {
				setup += " --memory " + m.Memory
			}
			if m.Sittings > 0 {
				setup += " --checkpoint"
			} else {
				setup += fmt.Sprintf(" for up to %s s", number(m.LimitSeconds))
			}
			if tried && !slices.Contains(byMachine[m.Machine], setup) {
				byMachine[m.Machine] = append(byMachine[m.Machine], setup)
			}
		}
	}
	var parts []string
	for _, machine := range slices.Sorted(maps.Keys(byMachine)) {
		parts = append(parts, "On "+machine+": "+strings.Join(byMachine[machine], "; "))
	}
	return strings.Join(parts, ".\n")
}

// title is the name, after that of the folder.
func (r row) title() string { return path.Join(r.Folder, r.Name) }

// answeredIn is the time of a right answer, and otherwise zero.
func (m measurement) answeredIn() float64 {
	if m.Verdict != right {
		return 0
	}
	return m.Seconds
}

// String is the time, with the primes done by a run that was stopped, and the sittings of one that was resumed.
func (m measurement) String() string {
	text := m.time()
	if m.Verdict == late && m.Stats != nil && m.Stats.Primes > 0 {
		text += ", " + number(float64(m.Stats.Primes)) + " primes done"
	}
	if m.Sittings > 1 {
		text += fmt.Sprintf(" in %d sittings", m.Sittings)
	}
	return text
}

func (m measurement) time() string {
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
