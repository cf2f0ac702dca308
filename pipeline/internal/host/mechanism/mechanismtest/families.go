package mechanismtest

import (
	"fmt"
	"math"
	"math/rand/v2"

	"realdim/pipeline/internal/host/mechanism/screw"
)

// A Family has one mobility at the pose of each of its designs.
type Family struct {
	Name     string
	Mobility int
	// Tool is the freedom of the body of that name, or −1 if there is none.
	Tool int
	New  func(r *rand.Rand) *Design
}

// about returns x, give or take a fifth.
func about(r *rand.Rand, x screw.Real) screw.Real { return x * screw.Real(0.8+0.4*r.Float64()) }

func anyHinge(r *rand.Rand) Joint { return hinge(anyPoint(r), anyPoint(r)) }

func polar(radius screw.Real, angle float64) point {
	return screw.Turned(screw.Rotation(screw.Z, angle), point{radius})
}

func pinAt(p point) Joint { return pin(p[0], p[1]) }

func several(n int, joint func(k int) Joint) (joints []Joint) {
	for k := range n {
		joints = append(joints, joint(k))
	}
	return joints
}

// Families are the classical linkages, and poses at which counting or the rank is wrong.
var Families = []Family{
	{"four-bar", 1, -1, func(r *rand.Rand) *Design {
		return loop(pin(0, 0), pin(0.1, about(r, 0.4)), pin(1, about(r, 0.8)), pin(1.2, 0))
	}},
	{"stretched four-bar", 0, -1, stretched(4)},
	{"stretched chain", 0, -1, stretched(9)},
	{"folded four-bar", 1, -1, func(r *rand.Rand) *Design {
		return loop(pin(0, 0), pin(about(r, -0.3), 0), pin(about(r, 0.5), 0), pin(1, 0))
	}},
	{"folded five-bar", 2, -1, func(r *rand.Rand) *Design {
		return loop(pin(0, 0), pin(about(r, -0.3), 0), pin(about(r, 0.3), 0), pin(about(r, 0.6), 0), pin(1, 0))
	}},
	{"flat parallelogram", 1, -1, func(r *rand.Rand) *Design {
		a := about(r, 0.4)
		return loop(pin(0, 0), pin(a, 0), pin(1+a, 0), pin(1, 0))
	}},
	{"folded kite", 1, -1, func(r *rand.Rand) *Design { return loop(pin(0, 0), pin(about(r, 1), 0), pin(0, 0), pin(-0.5, 0)) }},
	{"double parallelogram", 1, 1, cranks(1.2, 1)},
	{"flat double parallelogram", 1, 1, cranks(0, 1)},
	{"unequal cranks", 0, 0, cranks(1.2, 1.02)},
	{"nearly equal cranks", 0, 0, cranks(1.2, 1.002)},
	{"cranks through a point", 0, 0, func(r *rand.Rand) *Design {
		d := new(Design)
		for k := range 3 {
			d.Chain("world", "tool", pinAt(polar(about(r, 1), float64(k))), pinAt(polar(about(r, 0.4), float64(k))))
		}
		return d
	}},
	{"slider-crank", 1, -1, func(r *rand.Rand) *Design {
		return loop(pin(0, 0), pin(0.2, about(r, 0.3)), pin(1, 0.1), slide(point{1, 0.1}, screw.X))
	}},
	{"slider at its reach", 0, -1, func(r *rand.Rand) *Design {
		return loop(pin(0, 0), pin(0, about(r, 0.4)), pin(0, 1), slide(screw.Y, screw.X))
	}},
	{"wedge", 1, -1, func(r *rand.Rand) *Design {
		return loop(several(3, func(k int) Joint { return slide(anyPoint(r), polar(1, float64(about(r, screw.Real(k))))) })...)
	}},
	{"trammel with a crank", 1, 1, func(r *rand.Rand) *Design {
		p := polar(0.5, float64(about(r, 0.6)))
		d := new(Design).Chain("world", "tool", slide(point{}, screw.X), pin(2*p[0], 0)).Chain("world", "tool", slide(point{}, screw.Y), pin(0, 2*p[1]))
		return d.Chain("world", "tool", pin(0, 0), pinAt(p))
	}},
	{"scissor lift", 1, -1, func(*rand.Rand) *Design { return ScissorLift(6, false) }},
	{"scissor lift on balls", 1, -1, func(*rand.Rand) *Design { return ScissorLift(6, true) }},
	{"tall scissor lift on balls", 1, -1, func(*rand.Rand) *Design { return ScissorLift(50, true) }},
	{"spherical four-bar", 1, -1, func(r *rand.Rand) *Design { return loop(concurrent(r, point{}, 4)...) }},
	{"stretched spherical four-bar", 0, -1, creases(4, 0.7)},
	{"flat vertex of four creases", 1, -1, creases(4, math.Pi/2)},
	{"flat vertex of six creases", 3, -1, creases(6, math.Pi/3)},
	{"Sarrus", 1, -1, func(r *rand.Rand) *Design {
		return loop(append(planar(r, anyPoint(r), 3), planar(r, anyPoint(r), 3)...)...)
	}},
	{"double Hooke", 1, -1, func(r *rand.Rand) *Design {
		return loop(append(concurrent(r, point{}, 3), concurrent(r, screw.X, 3)...)...)
	}},
	{"plano-spherical", 1, -1, func(r *rand.Rand) *Design {
		return loop(append(concurrent(r, point{}, 3), planar(r, anyPoint(r), 3)...)...)
	}},
	{"Bennett", 1, -1, func(r *rand.Rand) *Design {
		u, v := neighbours(r)
		w, x := bennett(r, u, v)
		return loop(u, v, w, x)
	}},
	{"Goldberg 5R", 1, -1, func(r *rand.Rand) *Design {
		u, v := neighbours(r)
		w, x := bennett(r, u, v)
		y, z := bennett(r, u, v)
		return loop(v, w, x, z, y)
	}},
	{"Goldberg 6R", 1, -1, func(r *rand.Rand) *Design {
		u, v := neighbours(r)
		w, x := bennett(r, u, v)
		a, b := bennett(r, u, v)
		c, d := bennett(r, x, w)
		return loop(b, a, v, w, c, d)
	}},
	{"Waldron", 1, -1, func(r *rand.Rand) *Design {
		u, v := neighbours(r)
		w, x := bennett(r, u, v)
		a := next(r, hinge(u.Point.Add(u.Axis.Times(0.3)), u.Axis), about(r, 0.7), 1)
		b, c := bennett(r, hinge(u.Point.Add(u.Axis.Times(0.3)), u.Axis), a)
		return loop(v, w, x, c, b, a)
	}},
	{"line-symmetric Bricard", 1, -1, func(r *rand.Rand) *Design {
		half := several(3, func(int) Joint { return anyHinge(r) })
		return loop(append(half, several(3, func(k int) Joint { return mirrored(half[k], point{-1, -1, 1}) })...)...)
	}},
	{"plane-symmetric Bricard", 1, -1, func(r *rand.Rand) *Design {
		a, b, mirror := anyHinge(r), anyHinge(r), point{1, 1, -1}
		return loop(mirrored(anyHinge(r), point{1, 1, 0}), a, b, mirrored(anyHinge(r), point{1, 1, 0}), mirrored(b, mirror), mirrored(a, mirror))
	}},
	{"trihedral Bricard", 1, -1, trihedral},
	{"RPRP", 1, -1, func(r *rand.Rand) *Design {
		d := anyPoint(r)
		return loop(pin(0, 0), slide(anyPoint(r), d), pin(1, 0), slide(anyPoint(r), point{d[0], -d[1], d[2]}))
	}},
	{"Bricard's octahedron", 1, -1, func(r *rand.Rand) *Design {
		corners := []point{anyPoint(r), anyPoint(r), anyPoint(r)}
		for _, p := range corners {
			corners = append(corners, point{-p[0], -p[1], p[2]})
		}
		return loop(several(6, func(k int) Joint { return hinge(corners[k], corners[(k+1)%6].Sub(corners[k])) })...)
	}},
	{"general 4R", 0, -1, general(4)},
	{"general 6R", 0, -1, general(6)},
	{"general 8R", 2, -1, general(8)},
	{"6R whose axes meet a line", 0, -1, func(r *rand.Rand) *Design {
		return loop(several(6, func(k int) Joint { return hinge(point{about(r, 0.2) + screw.Real(k)/3}, anyPoint(r)) })...)
	}},
	{"RSSR", 2, 1, func(r *rand.Rand) *Design {
		return new(Design).Chain("world", "tool", anyHinge(r), ball(anyPoint(r)), ball(anyPoint(r))).Chain("tool", "world", anyHinge(r))
	}},
	{"two balls for a hinge", 1, 1, func(r *rand.Rand) *Design {
		d := new(Design).Chain("world", "tool", pin(0, 0), pin(0.1, about(r, 0.4))).Chain("world", "rocker", pin(1.2, 0))
		return d.Chain("tool", "rocker", ball(point{1, 0.8, 0.3})).Chain("tool", "rocker", ball(point{1, 0.8, -0.3}))
	}},
	{"six rods that meet a line", 6, 0, legs(6, func(r *rand.Rand, k int) []Joint {
		p, d := point{about(r, 0.1) + screw.Real(k)/4}, screw.Unit(anyPoint(r))
		return []Joint{ball(p.Add(d)), ball(p.Add(d.Times(about(r, 0.3))))}
	})},
	{"Stewart platform", 12, 6, legs(6, func(r *rand.Rand, _ int) []Joint {
		p, q := anyPoint(r), anyPoint(r)
		return []Joint{ball(p), slide(p, q.Sub(p)), ball(q)}
	})},
	{"3-PRRR", 3, 3, legs(3, func(r *rand.Rand, _ int) []Joint {
		d := anyPoint(r)
		return append([]Joint{slide(anyPoint(r), d)}, planar(r, d, 3)...)
	})},
	{"3-UPU", 3, 3, legs(3, func(r *rand.Rand, _ int) []Joint {
		p, q, d := anyPoint(r), anyPoint(r), anyPoint(r)
		return []Joint{hinge(p, d), hinge(p, d.Cross(q.Sub(p))), slide(p, q.Sub(p)), hinge(q, d.Cross(q.Sub(p))), hinge(q, d)}
	})},
	{"spherical wrist", 3, 3, legs(3, func(r *rand.Rand, _ int) []Joint { return concurrent(r, point{}, 3) })},
	{"delta on balls", 9, 3, delta(true)},
	{"delta on hinges", 3, 3, delta(false)},
	{"stretched arm", 7, 6, func(*rand.Rand) *Design {
		return new(Design).Chain("world", "tool", several(7, func(k int) Joint { return hinge(point{0, 0, screw.Real(k) / 5}, []point{screw.Z, screw.Y}[k%2]) })...)
	}},
	{"stretched planar arm", 5, 3, func(*rand.Rand) *Design {
		return new(Design).Chain("world", "tool", several(5, func(k int) Joint { return pin(screw.Real(k)/3, 0) })...)
	}},
	{"Miura fold", 1, -1, miura},
}

func stretched(n int) func(*rand.Rand) *Design {
	return func(r *rand.Rand) *Design {
		return loop(several(n, func(k int) Joint { return pin((screw.Real(k)+about(r, 1))/screw.Real(n), 0) })...)
	}
}

// cranks has three parallel ones at an angle to the ground, the last of another length.
func cranks(angle float64, last screw.Real) func(*rand.Rand) *Design {
	return func(r *rand.Rand) *Design {
		d, length := new(Design), about(r, 0.35)
		for k, p := range []point{{}, {about(r, 0.5)}, {1, screw.Real(angle) / 5}} {
			d.Chain("world", "tool", pinAt(p), pinAt(p.Add(polar(length*[]screw.Real{1, 1, last}[k], angle))))
		}
		return d
	}
}

func creases(n int, apart float64) func(*rand.Rand) *Design {
	return func(r *rand.Rand) *Design {
		return loop(several(n, func(k int) Joint {
			d := polar(1, apart*(float64(k)+float64(about(r, 1))))
			return hinge(d, d)
		})...)
	}
}

func general(n int) func(*rand.Rand) *Design {
	return func(r *rand.Rand) *Design { return loop(several(n, func(int) Joint { return anyHinge(r) })...) }
}

func concurrent(r *rand.Rand, centre point, n int) []Joint {
	return several(n, func(int) Joint { d := anyPoint(r); return hinge(centre.Add(d), d) })
}

func planar(r *rand.Rand, axis point, n int) []Joint {
	return several(n, func(int) Joint { return hinge(anyPoint(r), axis) })
}

func mirrored(j Joint, signs point) Joint {
	for k, sign := range signs {
		j.Point[k], j.Axis[k] = sign*j.Point[k], sign*j.Axis[k]
	}
	return hinge(j.Point, j.Axis)
}

func legs(n int, leg func(r *rand.Rand, k int) []Joint) func(*rand.Rand) *Design {
	return func(r *rand.Rand) *Design {
		d := new(Design)
		for k := range n {
			d.Chain("world", "tool", leg(r, k)...)
		}
		return d
	}
}

// next returns a hinge whose common normal with j starts at j's point, and has this length and twist.
func next(r *rand.Rand, j Joint, length screw.Real, twist float64) Joint {
	normal := screw.Unit(j.Axis.Cross(anyPoint(r)))
	return hinge(j.Point.Add(normal.Times(length)), screw.Turned(screw.Rotation(normal, twist), j.Axis))
}

func neighbours(r *rand.Rand) (u, v Joint) {
	u = anyHinge(r)
	return u, next(r, u, about(r, 0.7), float64(about(r, 1)))
}

// bennett completes a loop u, v, w, x, whose lengths are in proportion to the sines of its twists. A half turn swaps the
// opposite hinges.
func bennett(r *rand.Rand, u, v Joint) (w, x Joint) {
	twist := 0.4 + 2*r.Float64()
	w = next(r, v, screw.Real(screw.Norm(v.Point.Sub(u.Point))*math.Sin(twist)/screw.Norm(u.Axis.Cross(v.Axis))), twist)
	axis := u.Axis.Add(w.Axis)
	if axis.Dot(u.Point.Sub(w.Point)).Weight() > 1e-9 {
		axis = u.Axis.Sub(w.Axis)
	}
	half := screw.Exp(screw.Turn(u.Point.Add(w.Point).Times(0.5), screw.Unit(axis)), math.Pi)
	return w, hinge(screw.Moved(half, v.Point), screw.Turned(half, v.Axis))
}

// trihedral is a hexagon whose sides are the common normals of perpendicular axes.
func trihedral(r *rand.Rand) *Design {
	axes, sides := make([]point, 6), make([]point, 6)
	for k := 0; k < 6; k += 2 {
		axes[k] = screw.Unit([]point{screw.X, screw.Y, screw.Z}[k/2].Add(anyPoint(r).Times(0.6)))
	}
	for k := 1; k < 6; k += 2 {
		axes[k] = screw.Unit(axes[k-1].Cross(axes[(k+1)%6]))
	}
	var gap point
	for k := range sides {
		if sides[k] = axes[k].Cross(axes[(k+1)%6]); k%2 == 0 {
			sides[k] = sides[k].Times(about(r, 0.5))
			gap = gap.Sub(sides[k])
		}
	}
	lengths := point{gap.Dot(sides[3].Cross(sides[5])), gap.Dot(sides[5].Cross(sides[1])), gap.Dot(sides[1].Cross(sides[3]))}
	lengths = lengths.Times(1 / sides[1].Dot(sides[3].Cross(sides[5])))
	var corner point
	return loop(several(6, func(k int) Joint {
		j := hinge(corner, axes[k])
		if k%2 == 1 {
			sides[k] = sides[k].Times(lengths[k/2])
		}
		corner = corner.Add(sides[k])
		return j
	})...)
}

// delta is Clavel's robot. Each rod on two balls can also spin.
func delta(balls bool) func(*rand.Rand) *Design {
	return func(r *rand.Rand) *Design {
		d, centre := new(Design), point{0, 0, -1}.Add(anyPoint(r).Times(0.2))
		for k := range 3 {
			out := polar(1, 2*math.Pi*float64(k)/3)
			axis, top, bottom := screw.Z.Cross(out), fmt.Sprint("top", k), fmt.Sprint("bottom", k)
			elbow, wrist := out.Times(about(r, 0.8)).Add(point{0, 0, about(r, -0.2)}), centre.Add(out.Times(0.15))
			end := func(p point) Joint { return hinge(p, axis.Cross(wrist.Sub(elbow))) }
			if balls {
				end, bottom = ball, "tool"
				d.Chain("world", top, hinge(out.Times(0.3), axis))
			} else {
				d.Chain("world", top, hinge(out.Times(0.3), axis), hinge(elbow, axis)).Chain(bottom, "tool", hinge(wrist, axis))
			}
			for _, side := range []screw.Real{-0.1, 0.1} {
				d.Chain(top, bottom, end(elbow.Add(axis.Times(side))), end(wrist.Add(axis.Times(side))))
			}
		}
		return d
	}
}

// miura is a sheet of three by three parallelograms, partly folded.
func miura(r *rand.Rand) *Design {
	d, zig, height := new(Design), about(r, 0.2), about(r, 0.25)
	corner := func(i, j int) point {
		return point{screw.Real(i)*0.4 + screw.Real(j%2)*zig, screw.Real(j) * 0.35, screw.Real(i%2) * height}
	}
	face := func(i, j int) string {
		return map[bool]string{true: "world", false: fmt.Sprint("face", i, j)}[i+j == 0]
	}
	for i := range 3 {
		for j := range 3 {
			if p := corner(i, j); i > 0 {
				d.Chain(face(i-1, j), face(i, j), hinge(p, corner(i, j+1).Sub(p)))
			}
			if p := corner(i, j); j > 0 {
				d.Chain(face(i, j-1), face(i, j), hinge(p, corner(i+1, j).Sub(p)))
			}
		}
	}
	return d
}

// ScissorLift has three joints for each stage, and a slide. With balls, the bars of each stage cross in one.
func ScissorLift(stages int, balls bool) *Design {
	const width, height = 0.8, 0.5
	d := new(Design).Chain("world", "up0", pin(0, 0)).Chain("world", "down0", slide(point{width}, screw.X), pin(width, 0))
	for k := range stages {
		up, down, y := fmt.Sprint("up", k), fmt.Sprint("down", k), screw.Real(k)*height
		if k > 0 {
			d.Chain(fmt.Sprint("down", k-1), up, pin(0, y)).Chain(fmt.Sprint("up", k-1), down, pin(width, y))
		}
		cross := pin(width/2, y+height/2)
		if balls {
			cross = ball(cross.Point)
		}
		d.Chain(up, down, cross)
	}
	return d
}
