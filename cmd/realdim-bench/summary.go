package main

import (
	"cmp"
	"fmt"
	"slices"
)

// A score sums up what one contender did on some rows. It leaves out those that the contender was not given.
type score struct {
	verdicts map[string]int
	tried    int
	// seconds holds the times of the right answers, in increasing order.
	seconds []float64
}

func scoreOf(rows []row, c contender) score {
	s := score{verdicts: map[string]int{}}
	for _, row := range rows {
		m := row.Measurements[c.name]
		if m.Verdict == "" || m.Verdict == unread {
			continue
		}
		s.tried++
		if s.verdicts[m.Verdict]++; m.Verdict == right {
			s.seconds = append(s.seconds, m.Seconds)
		}
	}
	slices.Sort(s.seconds)
	return s
}

func (s score) total() (total float64) {
	for _, t := range s.seconds {
		total += t
	}
	return total
}

func (s score) median() float64 {
	if n := len(s.seconds); n > 0 {
		return (s.seconds[(n-1)/2] + s.seconds[n/2]) / 2
	}
	return 0
}

// summary returns a table with a line for each folder and contender.
func (r *results) summary() string {
	lines := [][]string{{"set", "program", "answered", "wrong", "failed", "total time", "median"}}
	for _, rows := range runsOf(r.Rows, func(row row) string { return row.Folder }) {
		for _, c := range r.contenders() {
			if s := scoreOf(rows, c); s.tried > 0 {
				lines = append(lines, []string{
					cmp.Or(rows[0].Folder, "generated"), c.title, fmt.Sprintf("%d of %d", s.verdicts[right], s.tried),
					fmt.Sprint(s.verdicts[wrong]), fmt.Sprint(s.verdicts[failed]), number(s.total()), number(s.median()),
				})
			}
		}
	}
	return markdown(lines, 2)
}

// runsOf cuts rows wherever a key changes.
func runsOf(rows []row, key func(row) string) (runs [][]row) {
	for i, next := range rows {
		if i == 0 || key(next) != key(rows[i-1]) {
			runs = append(runs, nil)
		}
		runs[len(runs)-1] = append(runs[len(runs)-1], next)
	}
	return runs
}
