package main

import (
	"fmt"
	"html"
	"math"
	"slices"
	"strings"
)

// family is the name of a row without its last index, which is its size.
func (r row) family() string {
	if r.size() == 0 {
		return r.Name
	}
	return r.Name[:strings.LastIndex(r.Name, "_")]
}

// size is 0 if the name has no index.
func (r row) size() int {
	if _, indices := splitName(r.Name); indices != nil {
		return indices[len(indices)-1]
	}
	return 0
}

// families returns the rows of each family that has several sizes.
func (r *results) families() [][]row {
	all := runsOf(r.Rows, func(row row) string { return row.Folder + "/" + row.family() })
	return slices.DeleteFunc(all, func(rows []row) bool { return len(rows) < 2 || rows[0].size() == 0 })
}

// growthTable has a line of times for each family.
func (r *results) growthTable() string {
	lines := [][]string{{"family"}}
	for _, c := range r.contenders() {
		lines[0] = append(lines[0], "size: seconds with "+c.title)
	}
	for _, rows := range r.families() {
		line := []string{rows[0].family()}
		for _, c := range r.contenders() {
			var times []string
			for _, row := range rows {
				if m, tried := row.Measurements[c.name]; tried {
					times = append(times, fmt.Sprintf("%d: %s", row.size(), m.time()))
				}
			}
			line = append(line, strings.Join(times, "; "))
		}
		lines = append(lines, line)
	}
	return markdown(lines, len(lines[0]))
}

// The layout of the panels, in pixels.
const (
	panelsInARow            = 4
	panelWidth, panelHeight = (width - left) / panelsInARow, 168.0
	plotWidth, plotHeight   = panelWidth - 20, panelHeight - 58
)

// growthChart returns an SVG image with a panel of time against size for each family. All share one scale of time.
func (r *results) growthChart() string {
	families, all := r.families(), r.measuredSeries()
	low, high := decades(all, slices.Concat(families...))
	height := top + panelHeight*math.Ceil(float64(len(families))/panelsInARow) + 16
	c := r.newCanvas("Time against size", height, all)
	for k, rows := range families {
		x0, y0 := left+panelWidth*float64(k%panelsInARow), top+22+panelHeight*float64(k/panelsInARow)
		y := func(power float64) float64 { return y0 + plotHeight*(high-power)/(high-low) }
		c.printf(`<text x="%g" y="%g" font-weight="bold">%s</text>`, x0, y0-9, html.EscapeString(rows[0].family()))
		c.printf(`<rect x="%g" y="%g" width="%g" height="%g" fill="#f3f4f6"/>`, x0, y0, plotWidth, plotHeight)
		for power := low; power <= high; power++ {
			c.printf(`<path d="M%g %.1fh%g" stroke="#cfd3d8"/>`, x0, y(power), plotWidth)
			if k%panelsInARow == 0 {
				c.text(x0-6, y(power)+4.5, "end", powerOfTen(power)+" s")
			}
		}
		c.panel(rows, all, x0, y0+plotHeight, y)
	}
	c.text(width/2, height-12, "middle", "size; both scales are logarithmic")
	return c.end()
}

// panel draws a family's sizes below the line at bottom, and a curve for each series.
func (c *canvas) panel(rows []row, all []series, x0, bottom float64, y func(power float64) float64) {
	const inset, labelWidth = 16.0, 30.0
	first, last := float64(rows[0].size()), float64(rows[len(rows)-1].size())
	x := func(row row) float64 {
		return x0 + inset + (plotWidth-2*inset)*math.Log(float64(row.size())/first)/math.Log(last/first)
	}
	labelled := math.Inf(1)
	for _, row := range slices.Backward(rows) {
		if labelled-x(row) >= labelWidth || row.size() < 100 && labelled-x(row) >= labelWidth*2/3 {
			labelled = x(row)
			c.text(labelled, bottom+17, "middle", number(float64(row.size())))
		}
	}
	for _, s := range all {
		var points []string
		for _, row := range rows {
			if t, stopped := s.seconds(row); t > 0 {
				if c.mark(mark{s, x(row), y(math.Log10(t)), stopped}); !stopped {
					points = append(points, fmt.Sprintf("%.1f,%.1f", x(row), y(math.Log10(t))))
				}
			}
		}
		c.printf(`<polyline points="%s" fill="none" stroke="%s" stroke-width="1.5"/>`, strings.Join(points, " "), s.colour)
	}
}
