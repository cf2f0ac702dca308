package linkage

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"realdim/pipeline/internal/host/mechanism"
	"realdim/pipeline/internal/host/mechanism/field"
	"realdim/pipeline/internal/host/mechanism/screw"
)

// An Assembly is a model at the pose where its loops come closest to closing.
type Assembly struct {
	// Linkage has the joints that can move, in the coordinates (x − Origin)/Unit. The unit is a power of ten.
	*Linkage
	Origin screw.Point
	Unit   float64
	// Opening is the widest gap at the file's pose, and Gap the widest that is left, as angles or fractions of the size.
	Opening, Gap float64
	// Closed is set if that is within the tolerance on either side.
	Closed bool
	// Body has, for each of the model's bodies, the one of the linkage of which it is a part, and Poses where it is.
	Body  []int
	Poses []screw.Pose
	// Positions has the value of each of the model's joints: an angle, a length, or for a ball a quaternion. A free
	// joint has a shift and a quaternion.
	Positions [][]float64
	// Locked are the model's joints whose limits leave them no room.
	Locked []int
	// Rounded is the most by which a ratio of a coupling was changed.
	Rounded float64
}

// Assemble closes the loops of a model, unless they are closed within the tolerance.
func Assemble(ctx context.Context, m *mechanism.Model, tolerance float64, random *rand.Rand) (*Assembly, error) {
	a := &Assembly{}
	bodies := mechanism.NewClasses(len(m.Bodies))
	open := a.place(m, tolerance)
	if NewGraph(open.Joints).loops() > MaxLoops {
		return nil, Refusal(fmt.Sprintf("the number of loops is past the limit of %d", MaxLoops))
	}
	open = banded(open.holding(func(j Joint) bool { return j.Kind == mechanism.Fixed && j.gap == nil }, bodies))
	q, first := make([]float64, open.Freedoms()), map[int]int{}
	for j, joint := range open.Joints {
		first[joint.ID] = open.First[j]
	}
	for _, block := range open.Blocks() {
		part, opening, err := block.assemble(ctx, tolerance, random)
		if err != nil {
			return nil, err
		}
		for j, joint := range block.Joints {
			copy(q[first[joint.ID]:], part[block.First[j]:block.First[j+1]])
		}
		a.Opening = max(a.Opening, opening)
	}
	a.describe(m, open, q, bodies)
	closed, gap := open.At(q)
	if a.Gap = max(a.Gap, gap); !(a.Gap <= math.MaxFloat64) { // a limit can hold a joint at any distance
		a.Gap = math.MaxFloat64
	}
	a.Closed = closes(a.Gap, tolerance)
	a.roundCouplings(closed, tolerance)
	a.Linkage = banded(closed.holding(func(j Joint) bool { return j.Kind == mechanism.Fixed }, bodies))
	for body := range m.Bodies {
		a.Body = append(a.Body, bodies.First(body))
	}
	return a, nil
}

// MaxLoops limits the independent loops of a model.
const MaxLoops = 5_000

// A Refusal says why a model, or a question about it, is bad input.
type Refusal string

func (r Refusal) Error() string { return string(r) }

// measure sets the coordinates, and returns the size in the file's unit: twice the distance from the joints' mean to the
// farthest. If the joints are all in one place, the bodies' origins count too.
func (a *Assembly) measure(m *mechanism.Model, tolerance float64) float64 {
	var points []screw.Point
	for _, j := range m.Joints {
		if j.Kind != mechanism.Free && (j.Kind != mechanism.Fixed || j.Frame != j.Mate) {
			points = append(points, screw.Origin(j.Frame), screw.Origin(j.Mate))
		}
	}
	mean, size := spread(points)
	for _, body := range m.Bodies[1:] {
		points = append(points, screw.Origin(body.Pose))
	}
	if _, whole := spread(points); size <= min(10*tolerance, 1e-3)*whole {
		size = whole
	}
	if size <= 1e-12*(screw.Norm(mean)+1e-30) {
		size = max(1, screw.Norm(mean))
	}
	a.Unit = math.Pow(10, math.Round(math.Log10(size)))
	a.Origin = screw.Map(mean, func(x screw.Real) screw.Real { return screw.Real(a.Unit * math.Round(float64(x)/a.Unit)) })
	return size
}

func spread(points []screw.Point) (mean screw.Point, diameter float64) {
	for _, p := range points {
		mean = mean.Add(p.Times(screw.Real(1 / float64(len(points)))))
	}
	for _, p := range points {
		diameter = max(diameter, 2*screw.Norm(p.Sub(mean)))
	}
	return mean, diameter
}

// unit returns, in the file's terms, that of a joint's variable.
func (a *Assembly) unit(kind mechanism.Kind) float64 {
	if kind == mechanism.Slide {
		return a.Unit
	}
	return 1
}

// place returns the linkage at the file's pose, with its gaps and without its loops.
func (a *Assembly) place(m *mechanism.Model, tolerance float64) *Linkage {
	size := a.measure(m, tolerance)
	l := &Linkage{Size: size / a.Unit}
	for id, j := range m.Joints {
		a.Positions = append(a.Positions, []float64{j.Value})
		joint := Joint{ID: id, Name: j.Name, Kind: j.Kind, From: j.Parent, To: j.Child}
		joint.Line = Line[screw.Real]{screw.Origin(j.Frame).Sub(a.Origin).Times(screw.Real(1 / a.Unit)), screw.Turned(j.Frame, j.Axis)}
		if j.Frame != j.Mate {
			joint.gap = new(screw.Rescaled(j.Frame.Then(j.Mate.Inverse()), a.Origin, a.Unit))
		}
		if j.Kind == mechanism.Ball && joint.gap != nil { // the bodies need only bring the centres together
			joint.gap = new(screw.Shift(screw.Origin(j.Frame).Sub(screw.Origin(j.Mate)).Times(screw.Real(1 / a.Unit))))
		}
		if j.Limits != nil && math.Abs(j.Limits[1]-j.Limits[0]) <= tolerance*a.unit(j.Kind) {
			a.lock(&joint, j)
		}
		l.Joints = append(l.Joints, joint)
	}
	for _, c := range m.Couplings {
		a.couple(l, m, c)
	}
	return l
}

// lock fixes a joint in the middle of its limits.
func (a *Assembly) lock(joint *Joint, j mechanism.Joint) {
	if value := j.Limits[0]/2 + j.Limits[1]/2; j.Kind != mechanism.Ball && value != j.Value {
		motion := screw.Exp(Screws(j.Kind, joint.Line, 1)[0], (value-j.Value)/a.unit(j.Kind))
		if joint.gap != nil {
			motion = motion.Then(*joint.gap)
		}
		joint.gap, a.Positions[joint.ID][0] = &motion, value
	}
	joint.Kind, a.Locked = mechanism.Fixed, append(a.Locked, joint.ID)
}

// couple writes a coupling in the linkage's variables, with 1 for its largest coefficient but the constant.
func (a *Assembly) couple(l *Linkage, m *mechanism.Model, c mechanism.Coupling) {
	var terms Coupling
	constant, largest := 0.0, 0.0
	for _, t := range c {
		shifted := mechanism.Shifted(t.Coefficients, a.Positions[t.Joint][0])
		if constant += shifted[0]; l.Joints[t.Joint].Kind == mechanism.Fixed {
			continue
		}
		k := slices.IndexFunc(terms, func(other Term) bool { return other.Joint == t.Joint })
		if k < 0 {
			k, terms = len(terms), append(terms, Term{Joint: t.Joint, Coefficients: make([]float64, field.Order)})
		}
		for power := 1; power < len(shifted); power++ {
			terms[k].Coefficients[power] += shifted[power] * math.Pow(a.unit(m.Joints[t.Joint].Kind), float64(power))
			largest = max(largest, math.Abs(terms[k].Coefficients[power]))
		}
	}
	if largest == 0 {
		a.Gap = max(a.Gap, math.Abs(constant))
		return
	}
	terms[0].Coefficients[0] = constant
	for _, t := range terms {
		for power := range t.Coefficients {
			t.Coefficients[power] /= largest
		}
	}
	l.Couplings = append(l.Couplings, terms)
}

// roundCouplings takes each coefficient for a simple fraction if it is close to one, so that gears can agree.
func (a *Assembly) roundCouplings(l *Linkage, tolerance float64) {
	const largestDenominator, places = 100, 14
	for _, c := range l.Couplings {
		for k, t := range c {
			for _, x := range t.Coefficients {
				exact, simple := field.Simple(x, tolerance*max(math.Abs(x), 1e-3), largestDenominator)
				if !simple {
					exact = field.Round(x, places)
				}
				t.Coefficients[len(c[k].Exact)], a.Rounded = float64(exact.Real()), max(a.Rounded, math.Abs(x-float64(exact.Real())))
				c[k].Exact = append(c[k].Exact, exact)
			}
			for n := len(c[k].Exact); n > 2 && c[k].Exact[n-1].Weight() == 0; n-- {
				c[k].Exact = c[k].Exact[:n-1]
			}
		}
	}
}

// describe gives the pose q of the open linkage in the file's terms.
func (a *Assembly) describe(m *mechanism.Model, open *Linkage, q []float64, bodies mechanism.Classes) {
	inFile := func(motion screw.Pose) screw.Pose {
		return screw.Rescaled(motion, a.Origin.Times(screw.Real(-1/a.Unit)), 1/a.Unit)
	}
	moved := open.Displacements(q)
	for b, body := range m.Bodies {
		if motion, ok := moved[bodies.First(b)]; ok {
			body.Pose = inFile(motion).Then(body.Pose)
		}
		a.Poses = append(a.Poses, body.Pose)
	}
	for _, id := range a.Locked {
		if m.Joints[id].Kind == mechanism.Ball {
			a.Positions[id] = []float64{1, 0, 0, 0}
		}
	}
	for j, joint := range open.Joints {
		if joint.Kind.Freedoms() == 1 {
			a.Positions[joint.ID][0] += q[open.First[j]] * a.unit(joint.Kind)
		} else if joint.Kind != mechanism.Fixed {
			frame := m.Joints[joint.ID].Frame
			own := screw.Identity
			if motion := open.Motion(j, q); motion != own {
				own = frame.Inverse().Then(inFile(motion)).Then(frame)
			}
			shift := screw.Origin(own)
			a.Positions[joint.ID] = nil
			for _, x := range slices.Concat(shift[:joint.Kind.Freedoms()-3], []screw.Real{own.Scalar}, own.W[:]) {
				a.Positions[joint.ID] = append(a.Positions[joint.ID], float64(x))
			}
		}
	}
}
