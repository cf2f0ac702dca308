package main

import (
	"fmt"
	"html"
	"math"
	"strings"
)

// A series is one kind of mark. Both its colour and its shape tell it from the others.
type series struct {
	title, colour, shape string
	// seconds is 0 where the row has no mark. A run that was stopped is marked at its limit.
	seconds func(row) (seconds float64, stopped bool)
}

const (
	circle   = "m-5 0a5 5 0 1 0 10 0a5 5 0 1 0-10 0"
	box      = "m-4.2-4.2h8.4v8.4h-8.4"
	diamond  = "m0-5.8l5.8 5.8l-5.8 5.8l-5.8-5.8"
	upward   = "m0-5l5.2 9h-10.4"
	downward = "m0 5l5.2-9h-10.4"
	cross    = "m-1.7-5h3.4v3.3h3.3v3.4h-3.3v3.3h-3.4v-3.3h-3.3v-3.4h3.3"
)

// The colours are Okabe and Ito's, which colour-blind readers can tell apart.
var styles = map[string]struct{ colour, shape string }{
	"auto":      {"#0072b2", circle},
	"fibers":    {"#009e73", box},
	"las-vegas": {"#56b4e9", cross},
	"qepcad":    {"#d55e00", upward},
	"realrad":   {"#cc79a7", downward},
	"z3":        {"#e69f00", diamond},
}

func (r *results) measuredSeries() (all []series) {
	for _, c := range r.contenders() {
		title := c.title
		if c.peer == "" {
			title = "realdim " + title
		}
		all = append(all, series{title, styles[c.name].colour, styles[c.name].shape, func(row row) (float64, bool) {
			if m := row.Measurements[c.name]; m.Verdict == late {
				return m.LimitSeconds, true
			}
			return row.Measurements[c.name].answeredIn(), false
		}})
	}
	return all
}

// decades returns the powers of ten between which all times lie.
func decades(all []series, rows []row) (low, high float64) {
	low, high = -1, 1
	for _, s := range all {
		for _, row := range rows {
			if t, _ := s.seconds(row); t > 0 {
				low, high = min(low, math.Floor(math.Log10(t))), max(high, math.Ceil(math.Log10(t)))
			}
		}
	}
	return low, high
}

func powerOfTen(power float64) string {
	if power < 0 {
		return fmt.Sprint(math.Pow(10, power))
	}
	return number(math.Pow(10, power))
}

// The layout, in pixels.
const (
	width, left, margin    = 860.0, 64.0, 44.0
	top, rowHeight         = 76.0, 26.0
	markWidth, letterWidth = 11.0, 6.8
)

// chart returns an SVG image of the times, on a logarithmic axis.
func (r *results) chart() string {
	all := r.measuredSeries()
	if r.hasPaperRow() {
		all = append(all, series{"the paper, on its machine", "#444444", diamond, func(row row) (float64, bool) { return row.PaperSeconds, false }})
	}
	low, high := decades(all, r.Rows)
	start := left + 10
	for _, row := range r.Rows {
		start = max(start, min(40+letterWidth*float64(len(row.title())), width/2))
	}
	x := func(power float64) float64 { return start + (power-low)/(high-low)*(width-start-margin) }
	bottom := top + rowHeight*float64(len(r.Rows))

	c := r.newCanvas("Time to compute the real dimension", bottom+52, all)
	for i := 0; i < len(r.Rows); i += 2 {
		c.printf(`<rect x="8" y="%g" width="%g" height="%g" fill="#f3f4f6"/>`, top+rowHeight*float64(i), width-16, rowHeight)
	}
	for power := low; power <= high; power++ {
		c.printf(`<path d="M%.1f %gV%g" stroke="#cfd3d8"/>`, x(power), top, bottom+4)
		c.text(x(power), bottom+19, "middle", powerOfTen(power))
	}
	c.text(x((low+high)/2), bottom+40, "middle", "seconds, on a logarithmic scale")
	for i, row := range r.Rows {
		y := top + rowHeight*(float64(i)+0.5)
		c.text(16, y+4.5, "start", row.title())
		var marks []mark
		for _, s := range all {
			if t, stopped := s.seconds(row); t > 0 {
				marks = append(marks, mark{s, x(math.Log10(t)), y, stopped})
			}
		}
		for _, m := range dodge(marks) {
			c.mark(m)
		}
	}
	return c.end()
}

type mark struct {
	series
	x, y   float64
	hollow bool
}

// dodge moves marks that would hide one another up and down.
func dodge(marks []mark) []mark {
	for i := range marks {
		before, crowd := 0.0, 0.0
		for j := range marks {
			if math.Abs(marks[i].x-marks[j].x) < markWidth {
				if crowd++; j < i {
					before++
				}
			}
		}
		if crowd > 1 {
			marks[i].y += (before/(crowd-1) - 0.5) * min(markWidth*(crowd-1), rowHeight-markWidth)
		}
	}
	return marks
}

type canvas struct{ strings.Builder }

// newCanvas starts an image, with its title and legend. It has its own background, to suit any page.
func (r *results) newCanvas(title string, height float64, all []series) *canvas {
	c := new(canvas)
	c.printf(`<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 %g %g" width="%[1]g" height="%[2]g" role="img" `+
		`font-family="Helvetica, Arial, sans-serif" font-size="13" fill="#222222">`, width, height)
	c.printf(`<title>%s</title>`, title)
	c.printf(`<rect width="100%%" height="100%%" rx="6" fill="#ffffff"/>`)
	c.printf(`<text x="16" y="26" font-size="16" font-weight="bold">%s</text>`, title)
	note := "hollow: stopped without an answer"
	if commit, measured := r.commit(); measured {
		note = "commit " + commit + "; " + note
	}
	c.text(width-16, 26, "end", note)
	c.legend(all)
	return c
}

func (c *canvas) end() string { return c.String() + "</svg>\n" }

func (c *canvas) printf(format string, args ...any) {
	c.WriteString(fmt.Sprintf(format, args...) + "\n")
}

func (c *canvas) text(x, y float64, anchor, text string) {
	c.printf(`<text x="%.1f" y="%.1f" text-anchor="%s">%s</text>`, x, y, anchor, html.EscapeString(text))
}

func (c *canvas) mark(m mark) {
	fill := m.colour
	if m.hollow {
		fill = "none"
	}
	c.printf(`<path d="M%.1f %.1f%sz" fill="%s" stroke="%s"/>`, m.x, m.y, m.shape, fill, m.colour)
}

func (c *canvas) legend(all []series) {
	const y = 53.0
	x := 22.0
	for _, s := range all {
		c.mark(mark{s, x, y, false})
		c.text(x+11, y+4.5, "start", s.title)
		x += 42 + letterWidth*float64(len(s.title))
	}
}
