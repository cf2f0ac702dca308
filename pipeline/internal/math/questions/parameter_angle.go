package questions

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/math/algebra/solve"
	"realdim/pipeline/internal/math/cells"
	"realdim/pipeline/internal/math/questions/sweep"
	"realdim/pipeline/internal/math/run/progress"
	"realdim/pipeline/internal/math/sets/semialgebraic"
	"realdim/pipeline/internal/wire/job"
	"realdim/pipeline/internal/wire/system"
)

// An angle θ = Unit·a is swept along u = tan(θ/2), which runs through all of its circle but the seam θ = π. The table of the
// circle is then unrolled between the limits.

// A turn has the fibers above the circle: along u, and at the seam.
type turn struct {
	cells.Partition
	seam cells.Fiber
}

// around sweeps S along an angle, once for each of its spans.
func (a *axis) around(ctx context.Context, S semialgebraic.Set, angle system.Angle) (_ job.Sweep, proof progress.Proof, err error) {
	if err := checkTurns(a.lift, angle); err != nil {
		return job.Sweep{}, nil, err
	}
	turns := slices.Repeat([]turn{{cells.Partition{Fibers: []cells.Fiber{cells.Unsettled}}, cells.Unsettled}}, len(angle.Spans))
	for k := range turns {
		q, part := a.Question, S.And(inCell(angle, k, S.N()))
		if a.settled != nil {
			q.Settled = func(ctx context.Context, P cells.Partition) {
				turns[k].Partition = P
				a.report(a.unrolled(ctx, angle, turns))
			}
		}
		T := a.withTangent(part, angle)
		found, err := a.along(ctx, q, T, S.N())
		if err != nil {
			return job.Sweep{}, nil, err
		}
		θ := circleOf(angle, S.N(), reading{Lift: a.lift}.circles())
		atSeam := part.Adjoin(θ[0].Add(flint.Int(S.N(), 1)), θ[1])
		seam, why, err := q.Fiber(ctx, atSeam)
		if err != nil {
			return job.Sweep{}, nil, err
		}
		turns[k], a.strips = turn{found.Partition, seam}, append(a.strips, strip{T, atSeam, S.N(), found.Cuts})
		proof = proof.Then(found.Proof).Then(why.Under("the fiber where %s is infinite has %s", T.Names[S.N()], sweep.Describe(seam)))
	}
	table, err := a.unrolled(ctx, angle, turns)
	return table, proof, err
}

// tangentName writes tan(θ/2).
func (a *axis) tangentName(angle system.Angle) string {
	name, half := a.lift.Names[angle.Name], new(big.Rat).Quo(angle.Unit, ratio(2, 1))
	if half.Num().Cmp(big.NewInt(1)) != 0 {
		name = fmt.Sprintf("%v*%s", half.Num(), name)
	}
	if !half.IsInt() {
		name = fmt.Sprintf("%s/%v", name, half.Denom())
	}
	return "tan(" + name + ")"
}

// withTangent returns S off the seam, with u as its last variable. The two equations for u imply that of one circle, so
// they take its place.
func (a *axis) withTangent(S semialgebraic.Set, angle system.Angle) semialgebraic.Set {
	T, circles := S.Extended(1), reading{Lift: a.lift}.circles()
	x, one := flint.Vars(T.N()), flint.Int(T.N(), 1)
	T.Names[S.N()] = a.tangentName(angle)
	c, s, u := x[circles+2*angle.Multiples[0].Circle], x[circles+2*angle.Multiples[0].Circle+1], x[S.N()]
	circle, θ, norm := c.Mul(c).Add(s.Mul(s)).Sub(one), circleOf(angle, T.N(), circles), one.Add(u.Mul(u))
	T = T.WithEquations(slices.DeleteFunc(T.Equations, func(f *flint.Poly) bool { return !f.IsZero() && f.Normal().Equal(circle) }))
	return T.Adjoin(θ[0].Mul(norm).Sub(one).Add(u.Mul(u)), θ[1].Mul(norm).Sub(u).Sub(u))
}

// A position of θ is π·pi, or else 2·atan(u) + 2π·turns.
type position struct {
	pi    *big.Rat
	u     solve.Root
	turns int64
}

// positionOf returns the position of a cut within half a turn of 0. If that is πr, then the degree of u bounds the
// denominator of r far below what these bits show.
func positionOf(u solve.Root) position {
	const bits = 256
	p := position{u: u}
	low, high, _ := p.ball(bits).Div(flint.TimesPi(ratio(1, 1), bits), bits).Bounds()
	r, degree := flint.Simplest(low, high), int64(u.W.Degree())
	if r.Denom().Cmp(big.NewInt(8*degree*degree)) > 0 || r.IsInt() && r.Sign() != 0 {
		return p
	}
	half := new(big.Rat).Quo(r, ratio(2, 1))
	if flint.CosPi(minus(ratio(1, 2), half)).Div(flint.CosPi(half)).Equal(u.Exact()) {
		return position{pi: r}
	}
	return p
}

// ball encloses θ.
func (p position) ball(bits int) *flint.Ball {
	if p.pi != nil {
		return flint.TimesPi(p.pi, bits+64)
	}
	for ; ; bits *= 2 {
		u, prec := p.u, 2*bits+64
		if u.Low.Cmp(u.High) != 0 {
			u = u.Refined(bits)
		}
		x, at := flint.MustParse("u", "1-u^2", "2*u"), []*flint.Ball{flint.NewBall(u.Low, u.High, prec)}
		norm := flint.MustParse("u", "1+u^2")[0].Ball(at, prec)
		circle := []*flint.Ball{x[0].Ball(at, prec).Div(norm, prec), x[1].Ball(at, prec).Div(norm, prec)}
		if θ, tie := flint.AngleNear(circle, []int{1}, ratio(2*p.turns, 1), prec); !tie {
			return θ
		}
	}
}

// compare returns the sign of θ − πr.
func (p position) compare(r *big.Rat) int {
	if p.pi != nil {
		return p.pi.Cmp(r)
	}
	for bits := 64; ; bits *= 2 {
		if sign := p.ball(bits).Sub(flint.TimesPi(r, bits), bits).Sign(); sign != 0 {
			return sign
		}
	}
}

// A mark is a position, with the fibers at it and just after it.
type mark struct {
	position
	at, after cells.Fiber
}

// marks lists those of a circle, turn after turn, from before a span until after it.
func (t turn) marks(span system.Span) (marks []mark) {
	var once []mark
	for k, cut := range t.Cuts {
		once = append(once, mark{positionOf(cut), t.Fibers[2*k+1], t.Fibers[2*k+2]})
	}
	first := new(big.Int).Div(span.Low.Num(), new(big.Int).Lsh(span.Low.Denom(), 1)).Int64()
	for j := first; ratio(2*j-1, 1).Cmp(span.High) <= 0; j++ {
		marks = append(marks, mark{position{pi: ratio(2*j-1, 1)}, t.seam, t.Fibers[0]})
		for _, m := range once {
			if m.turns = j; m.pi != nil {
				m.pi = plus(m.pi, ratio(2*j, 1))
			}
			marks = append(marks, m)
		}
	}
	return marks
}

// unrolled returns the table along the angle's line. Beyond its limits the fibers are empty.
func (a *axis) unrolled(ctx context.Context, angle system.Angle, turns []turn) (job.Sweep, error) {
	outside := a.Empty()
	if hasNoLimits(angle) {
		outside = cells.Fiber{Dimension: job.Repeated}
	}
	var cuts []position
	fibers := []cells.Fiber{outside}
	// end puts a cut at an end of a span, which the span before may have too.
	end := func(r *big.Rat, open bool, at, after cells.Fiber) {
		if len(cuts) == 0 || cuts[len(cuts)-1].compare(r) != 0 {
			cuts, fibers = append(cuts, position{pi: r}), append(fibers, outside, outside)
		}
		if fibers[len(fibers)-1] = after; !open {
			fibers[len(fibers)-2] = at
		}
	}
	for k, span := range spansOf(angle) {
		marks := turns[k].marks(span)
		// upTo returns the number of marks up to πr, and the fibers at it and just after it.
		upTo := func(r *big.Rat) (i int, at, after cells.Fiber) {
			i, on := slices.BinarySearchFunc(marks, r, mark.compare)
			if on {
				return i + 1, marks[i].at, marks[i].after
			}
			return i, marks[i-1].after, marks[i-1].after
		}
		from, at, after := upTo(span.Low)
		end(span.Low, span.LowOpen, at, after)
		to, at, _ := upTo(span.High)
		for _, m := range marks[from:to] {
			if m.compare(span.High) < 0 {
				cuts, fibers = append(cuts, m.position), append(fibers, m.at, m.after)
			}
		}
		end(span.High, span.HighOpen, at, outside)
	}
	cuts, fibers = cells.Merge(cuts, fibers)
	table := a.rows(fibers)
	for _, p := range cuts {
		cut, err := a.cut(ctx, p, &angle)
		if err != nil {
			return table, err
		}
		table.Cuts = append(table.Cuts, cut)
	}
	return table, nil
}

// angleCut writes a position as a value of the author's angle.
func (a *axis) angleCut(ctx context.Context, angle system.Angle, p position) (cut job.Cut, err error) {
	radians := func(p position, bits int) (side job.Interval) {
		bits += 32 + angle.Unit.Denom().BitLen()
		side.Low, side.High, _ = p.ball(bits).Div(flint.NewBall(angle.Unit, angle.Unit, 2*bits), 2*bits).Bounds()
		return side
	}
	// The interval is to hold no other root, also in the turns before and after.
	var fences []position
	if p.pi == nil {
		separators, err := a.separatorsOf(ctx, p.u)
		if err != nil {
			return cut, err
		}
		fences = []position{{pi: ratio(2*p.turns-1, 1)}, {pi: ratio(2*p.turns+1, 1)}}
		for _, u := range separators {
			fences = append(fences, position{u: solve.Root{Low: u, High: u}, turns: p.turns})
		}
		cut.Polynomial, cut.Of = p.u.W.Coefficients(), a.tangentName(angle)
	} else if cut.Pi = new(big.Rat).Quo(p.pi, angle.Unit); p.pi.Sign() == 0 {
		cut.Interval = job.Interval{Low: cut.Pi, High: cut.Pi}
		return cut, nil
	}
	cut.Interval = inDecimals(a.req.Digits, func(bits int) job.Interval { return radians(p, bits) }, func(side job.Interval) bool {
		return !slices.ContainsFunc(fences, func(fence position) bool {
			around := radians(fence, side.Low.Denom().BitLen()+side.High.Denom().BitLen())
			return side.Low.Cmp(around.High) <= 0 && around.Low.Cmp(side.High) <= 0
		})
	})
	return cut, nil
}
