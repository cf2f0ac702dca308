package plot

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"realdim/pipeline/internal/host/parse/source"
)

// A Linkage is a mechanism as it is seen from one side.
type Linkage struct {
	Title string
	Pins  []Pin
	// Poses follow a motion, and Own is the one that is drawn in full. Each has the two ends of each pin: the point of
	// its first body and that of its second, which differ only for a slide.
	Poses [][][2][2]float64
	Own   int
}

// A Pin is a joint between two bodies. The body 0 is the ground.
type Pin struct {
	Name, Kind string
	Bodies     [2]int
	Locked     bool
	// Axis is the projection of a unit vector.
	Axis [2]float64
}

// Mechanism draws the bars and joints of a linkage, with some other poses and the joints' paths behind them.
func Mechanism(l Linkage) string {
	const ghosts, mostNames = 6, 24
	caption := "The pose that the answer is for."
	if len(l.Poses) > 1 {
		caption = "The pose that the answer is for, with other poses and the joints' paths. The motion is drawn in floating point."
	}
	c, place := newCanvas(l.Title, caption), l.fit()
	for k := 0; k < ghosts && len(l.Poses) > 1; k++ {
		l.bars(c, k*(len(l.Poses)-1)/(ghosts-1), place, "#e4e4e4", 2)
	}
	for j := 0; j < len(l.Pins) && len(l.Poses) > 1; j++ {
		var path []spot
		for _, pose := range l.Poses {
			path = append(path, place(pose[j][1]))
		}
		c.curve(path, colour(2), 1)
	}
	l.bars(c, l.Own, place, colour(1), 4)
	var kinds []string
	for j, pin := range l.Pins {
		at := place(l.Poses[l.Own][j][1])
		if slices.Contains(pin.Bodies[:], 0) {
			c.ground(at)
		}
		c.line(at.moved(-22*pin.Axis[0], 22*pin.Axis[1]), at.moved(22*pin.Axis[0], -22*pin.Axis[1]), ink, 1)
		c.add(`<g><title>%s</title>`, escaped(pin.Name))
		c.pin(at, pin.Kind, pin.Locked)
		c.add(`</g>`)
		if len(l.Pins) <= mostNames {
			c.text(at.moved(9, -11), "start", source.Shorten(pin.Name))
		}
		if !slices.Contains(kinds, pin.Kind) {
			c.pin(c.legend(len(kinds), pin.Kind), pin.Kind, false)
			kinds = append(kinds, pin.Kind)
		}
	}
	c.ground(c.legend(len(kinds), "ground").moved(0, -7))
	if slices.ContainsFunc(l.Pins, func(p Pin) bool { return p.Locked }) {
		c.pin(c.legend(len(kinds)+1, "locked"), "hinge", true)
	}
	return c.finish()
}

// fit returns the map to the canvas, with one scale on both axes.
func (l Linkage) fit() func([2]float64) spot {
	low, high := [2]float64{math.Inf(1), math.Inf(1)}, [2]float64{math.Inf(-1), math.Inf(-1)}
	for _, pose := range l.Poses {
		for _, ends := range pose {
			for k := range 2 {
				low[k], high[k] = min(low[k], ends[0][k], ends[1][k]), max(high[k], ends[0][k], ends[1][k])
			}
		}
	}
	scale := min((right-left)/(high[0]-low[0]), (bottom-top)/(high[1]-low[1]), 1e5)
	return func(p [2]float64) spot {
		return spot{(left+right)/2 + scale*(p[0]-(low[0]+high[0])/2), (top+bottom)/2 - scale*(p[1]-(low[1]+high[1])/2)}
	}
}

// bars draws each body but the ground as the polygon of its pins, and the travel of each slide.
func (l Linkage) bars(c *canvas, pose int, place func([2]float64) spot, stroke string, thickness float64) {
	corners, order := map[int][]spot{}, []int(nil)
	for j, pin := range l.Pins {
		ends := l.Poses[pose][j]
		for side, body := range pin.Bodies {
			if corners[body] == nil && body != 0 {
				order = append(order, body)
			}
			corners[body] = append(corners[body], place(ends[side]))
		}
		if pin.Kind == "slide" {
			c.line(place(ends[0]), place(ends[1]), stroke, 1)
		}
	}
	for _, body := range order {
		var centre spot
		polygon := corners[body]
		for _, p := range polygon {
			centre = centre.moved(p.x/float64(len(polygon)), p.y/float64(len(polygon)))
		}
		angle := func(p spot) float64 { return math.Atan2(p.y-centre.y, p.x-centre.x) }
		slices.SortFunc(polygon, func(p, q spot) int { return cmp.Compare(angle(p), angle(q)) })
		c.add(`<path d="%sZ" fill="%s" fill-opacity="0.15" stroke="%[2]s" stroke-width="%g" stroke-linejoin="round"/>`, route(polygon), stroke, thickness)
	}
}

func (c *canvas) pin(at spot, kind string, locked bool) {
	fill := "white"
	if locked {
		fill = colour(0)
	}
	switch kind {
	case "slide":
		c.add(`<rect x="%.1f" y="%.1f" width="12" height="12" fill="%s" stroke="%s" stroke-width="2"/>`, at.x-6, at.y-6, fill, ink)
	case "hinge":
		c.disc(at, 5, fill, ink)
	case "ball":
		c.disc(at, 8, fill, ink)
		c.disc(at, 2, ink, ink)
	default:
		c.disc(at, 8, fill, faint)
	}
}

func (c *canvas) ground(at spot) {
	c.add(`<path d="%s" fill="%s"/>`, fmt.Sprintf("M%.1f %.1fl9 15h-18Z", at.x, at.y), "#999999")
}
