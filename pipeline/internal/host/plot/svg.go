// Package plot draws results as SVG, with names as text.
//
// It writes the few elements that it needs itself: gonum/plot has no view of space, and its fonts would be loaded at
// every start of the command.
package plot

import (
	"encoding/xml"
	"fmt"
	"math"
	"strings"
)

const (
	width, height = 720, 560
	// The frame is the rectangle that holds the data.
	left, right, top, bottom = 80.0, 540.0, 60.0, 490.0
	ink, faint               = "#222222", "#cccccc"
)

// colour tells dimensions apart, also in grey and for the colour-blind (Okabe and Ito's palette).
func colour(dimension int) string {
	palette := []string{"#d55e00", "#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9"}
	return palette[dimension%len(palette)]
}

// A canvas is a picture in the making.
type canvas struct{ strings.Builder }

func newCanvas(title, caption string) *canvas {
	c := new(canvas)
	c.add(`<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" viewBox="0 0 %[1]d %[2]d" font-family="sans-serif" font-size="13">`, width, height)
	c.add(`<title>%s</title><rect width="100%%" height="100%%" fill="white"/>`, escaped(title))
	c.add(`<text x="%d" y="30" text-anchor="middle" font-size="16" fill="%s">%s</text>`, width/2, ink, escaped(title))
	c.add(`<text x="%d" y="%d" text-anchor="middle" font-size="12" fill="#666666">%s</text>`, width/2, height-10, escaped(caption))
	return c
}

func (c *canvas) add(format string, args ...any) { fmt.Fprintf(&c.Builder, format+"\n", args...) }

func (c *canvas) finish() string { return c.String() + "</svg>\n" }

func escaped(text string) string {
	var b strings.Builder
	_ = xml.EscapeText(&b, []byte(text)) // a Builder does not fail
	return b.String()
}

// A spot is a place on the canvas.
type spot struct{ x, y float64 }

func (s spot) moved(dx, dy float64) spot { return spot{s.x + dx, s.y + dy} }

func (c *canvas) line(from, to spot, stroke string, thickness float64) {
	c.add(`<line x1="%.1f" y1="%.1f" x2="%.1f" y2="%.1f" stroke="%s" stroke-width="%g"/>`, from.x, from.y, to.x, to.y, stroke, thickness)
}

// text is centred vertically. anchor is start, middle or end.
func (c *canvas) text(at spot, anchor, text string) {
	c.add(`<text x="%.1f" y="%.1f" text-anchor="%s" fill="%s">%s</text>`, at.x, at.y+4.5, anchor, ink, escaped(text))
}

func (c *canvas) disc(at spot, radius float64, fill, stroke string) {
	c.add(`<circle cx="%.1f" cy="%.1f" r="%g" fill="%s" stroke="%s" stroke-width="2"/>`, at.x, at.y, radius, fill, stroke)
}

// dots draws many discs in few bytes: each is a stroke of length 0 with round ends, and a pixel gets one at most.
func (c *canvas) dots(spots []spot, radius float64, fill string) {
	var path strings.Builder
	taken := map[spot]bool{}
	for _, at := range spots {
		if pixel := (spot{math.Round(at.x), math.Round(at.y)}); !taken[pixel] {
			taken[pixel] = true
			fmt.Fprintf(&path, "M%.1f %.1fh0", at.x, at.y)
		}
	}
	c.add(`<path d="%s" stroke="%s" stroke-width="%g" stroke-linecap="round"/>`, path.String(), fill, 2*radius)
}

func (c *canvas) curve(spots []spot, stroke string, thickness float64) {
	c.add(`<path d="%s" fill="none" stroke="%s" stroke-width="%g" stroke-linejoin="round" stroke-linecap="round"/>`, route(spots), stroke, thickness)
}

// area fills what is inside an odd number of the polygons, and a rim around it.
func (c *canvas) area(polygons [][]spot, fill string, rim float64) {
	if len(polygons) > 0 {
		c.add(`<path d="%sz" fill="%s" fill-rule="evenodd" stroke="%[2]s" stroke-width="%g" stroke-linejoin="round"/>`,
			strings.Join(images(polygons, route), "z"), fill, rim)
	}
}

func route(spots []spot) string {
	return "M" + strings.Join(images(spots, func(at spot) string { return fmt.Sprintf("%.1f %.1f", at.x, at.y) }), " ")
}

// clipped cuts off what draw puts outside the frame.
func (c *canvas) clipped(draw func()) {
	c.add(`<svg x="%g" y="%g" width="%g" height="%g" viewBox="%[1]g %[2]g %[3]g %[4]g">`, left, top, right-left, bottom-top)
	draw()
	c.add(`</svg>`)
}

// legend writes the k-th entry beside the frame, and returns the place for its symbol.
func (c *canvas) legend(k int, text string) spot {
	at := spot{right + 35, top + 10 + 24*float64(k)}
	c.text(at.moved(14, 0), "start", text)
	return at
}
