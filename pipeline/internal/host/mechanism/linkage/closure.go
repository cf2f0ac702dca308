package linkage

import (
	"context"
	"slices"

	"realdim/pipeline/internal/host/mechanism"
	"realdim/pipeline/internal/host/mechanism/screw"
	"realdim/pipeline/internal/newton"
)

// A factor of a loop is the motion of one freedom along its screw, or else a gap.
type factor struct {
	freedom int
	screw   screw.Twist
	gap     *screw.Pose
}

// A closure has the equations of a linkage in floats: for each loop the turn and the shift by which it fails to close,
// then the couplings. The shift is that of the loop's centre, as a fraction of the size.
type closure struct {
	*Linkage
	factors  [][]factor
	supports [][]int
}

// centre returns the mean of a loop's points.
func (l *Linkage) centre(loop Loop) (c screw.Point) {
	for _, s := range loop {
		c = c.Add(l.Joints[s.Joint].Point)
	}
	return c.Times(screw.Real(1 / float64(len(loop))))
}

func (l *Linkage) closure() *closure {
	c := &closure{Linkage: l}
	for _, loop := range l.Loops {
		centre := l.centre(loop)
		var factors []factor
		var support []int
		for _, s := range loop {
			j, start := l.Joints[s.Joint], len(factors)
			for k, S := range Screws(j.Kind, j.Line, 1) {
				S.V = S.At(centre).Times(screw.Real(1 / l.Size))
				factors = append(factors, factor{freedom: l.First[s.Joint] + k, screw: S})
			}
			if j.gap != nil {
				factors = append(factors, factor{gap: new(screw.Rescaled(*j.gap, centre, l.Size))})
			}
			if s.Back {
				invert(factors[start:])
			}
		}
		for _, f := range factors {
			if f.gap == nil {
				support = append(support, f.freedom)
			}
		}
		c.factors, c.supports = append(c.factors, factors), append(c.supports, slices.Repeat([][]int{support}, 6)...)
	}
	for _, coupling := range l.Couplings {
		var support []int
		for _, t := range coupling {
			support = append(support, l.First[t.Joint])
		}
		c.supports = append(c.supports, support)
	}
	return c
}

func invert(factors []factor) {
	slices.Reverse(factors)
	for k, f := range factors {
		if factors[k].screw = f.screw.Neg(); f.gap != nil {
			*f.gap = f.gap.Inverse()
		}
	}
}

// at sets the residuals and their slopes.
func (c *closure) at(q, r []float64, slopes [][]float64) {
	var twists []screw.Twist
	for i, factors := range c.factors {
		product := screw.Identity
		twists = twists[:0]
		for _, f := range factors {
			if f.gap != nil {
				product = screw.Product(product, *f.gap)
			} else {
				twists = append(twists, screw.Carried(product, f.screw))
				product = screw.Product(product, screw.Exp(f.screw, q[f.freedom]))
			}
		}
		if product.Scalar < 0 {
			product = screw.Product(product, screw.Pose{Scalar: -1})
		}
		for row, value := range product.Coordinates() {
			r[6*i+row] = 2 * float64(value)
		}
		for k, twist := range twists {
			for row, slope := range screw.Product(screw.Pose{Screw: twist}, product).Coordinates() {
				slopes[6*i+row][k] = float64(slope)
			}
		}
	}
	for k, coupling := range c.Couplings {
		i := 6*len(c.factors) + k
		r[i] = 0
		for k, t := range coupling {
			a := append(mechanism.Shifted(t.Coefficients, q[c.First[t.Joint]]), 0)
			r[i], slopes[i][k] = r[i]+a[0], a[1]
		}
	}
}

// rows returns the residuals and the sparse Jacobian at q.
func (c *closure) rows(q []float64) (r []float64, slopes [][]float64) {
	for _, support := range c.supports {
		slopes = append(slopes, make([]float64, len(support)))
	}
	r = make([]float64, len(slopes))
	c.at(q, r, slopes)
	return r, slopes
}

// closed is a residual that needs no more work.
const closed = 1e-14

// A condition is one more equation in all the freedoms. It sets its gradient.
type condition func(q, gradient []float64) float64

// solve moves q until the loops close and the conditions hold, or as far as it can, and returns the residual's length.
func (c *closure) solve(ctx context.Context, q []float64, conditions ...condition) (float64, error) {
	const mostDense = 40
	all := mechanism.NewClasses(len(q))
	pattern := newton.NewPattern(slices.Concat(c.supports, slices.Repeat([][]int{all}, len(conditions))), all)
	f := func(q, r []float64, slopes [][]float64) bool {
		c.at(q, r, slopes)
		for k, condition := range conditions {
			r[len(c.supports)+k] = condition(q, slopes[len(c.supports)+k])
		}
		return !slices.ContainsFunc(r, func(x float64) bool { return !(-closed < x && x < closed) })
	}
	options := newton.Options{Scale: 1, Spend: func(int) error { return context.Cause(ctx) }}
	result, err := pattern.Solve(f, q, options)
	if options.Orthogonal = true; err == nil && !result.Solved && result.Norm < 1e-9 && len(q) <= mostDense {
		result, err = pattern.Solve(f, q, options)
	}
	return result.Norm, err
}

// Motion returns that of joint j at q.
func (l *Linkage) Motion(j int, q []float64) screw.Pose {
	motion := screw.Identity
	for k, S := range Screws(l.Joints[j].Kind, l.Joints[j].Line, 1) {
		motion = motion.Then(screw.Exp(S, q[l.First[j]+k]))
	}
	return motion
}

// crossing returns the motion of a joint's body To against its body From.
func (l *Linkage) crossing(j int, q []float64) screw.Pose {
	if gap := l.Joints[j].gap; gap != nil {
		return l.Motion(j, q).Then(*gap)
	}
	return l.Motion(j, q)
}

// Displacements returns how each body has moved at q, along a spanning forest whose roots stay.
func (l *Linkage) Displacements(q []float64) map[int]screw.Pose {
	g, moved := NewGraph(l.Joints), map[int]screw.Pose{}
	for body := range g.Steps {
		moved[body] = screw.Identity
	}
	for _, s := range g.forest() {
		motion := l.crossing(s.Joint, q)
		if s.Back {
			motion = motion.Inverse()
		}
		from, to := g.Ends(s)
		moved[to] = moved[from].Then(motion)
	}
	return moved
}

// At returns the linkage with q for its pose, and the widest gap that this closes by force: an angle, or a fraction of
// the size. A joint is put halfway between its places on its two bodies. The lines are no longer exact.
func (l *Linkage) At(q []float64) (other *Linkage, gap float64) {
	moved := l.Displacements(q)
	other = l.With(slices.Clone(l.Joints))
	for k, j := range l.Joints {
		from := moved[j.From]
		j.Line, j.gap = Line[screw.Real]{screw.Moved(from, j.Point), screw.Turned(from, j.Axis)}, nil
		miss := from.Then(l.crossing(k, q)).Then(moved[j.To].Inverse())
		width := l.reach(miss, j.Point)
		if back := miss.Inverse(); closed < width && width < 0.1 && j.Kind != mechanism.Fixed {
			if j.Point = j.Point.Add(screw.Moved(back, j.Point)).Times(0.5); j.Kind.Freedoms() == 1 {
				j.Axis = screw.Unit(j.Axis.Add(screw.Turned(back, j.Axis)))
			}
		}
		other.Joints[k], gap = j, max(gap, width)
	}
	other.Couplings = nil
	for _, c := range l.Couplings {
		c, sum := slices.Clone(c), 0.0
		for k, t := range c {
			a := mechanism.Shifted(t.Coefficients, q[l.First[t.Joint]])
			c[k], sum, a[0] = Term{Joint: t.Joint, Coefficients: a}, sum+a[0], 0
		}
		other.Couplings, gap = append(other.Couplings, c), max(gap, sum, -sum)
	}
	return other, gap
}

// closes reports whether a gap is small enough: its two sides can meet halfway.
func closes(gap, tolerance float64) bool { return gap <= 2*tolerance }

// reach returns how far a motion is from the identity around the point p.
func (l *Linkage) reach(motion screw.Pose, p screw.Point) float64 {
	return max(screw.Angle(motion), screw.Norm(screw.Moved(motion, p).Sub(p))/l.Size)
}
