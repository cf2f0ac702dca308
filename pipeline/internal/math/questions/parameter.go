package questions

import (
	"context"
	"math/big"
	"slices"

	"realdim/pipeline/internal/math/algebra/solve"
	"realdim/pipeline/internal/math/cells"
	"realdim/pipeline/internal/math/questions/sweep"
	"realdim/pipeline/internal/math/run/progress"
	"realdim/pipeline/internal/math/search"
	"realdim/pipeline/internal/math/sets/semialgebraic"
	"realdim/pipeline/internal/wire/job"
	"realdim/pipeline/internal/wire/system"
)

// byParameters answers a request that has one or several parameters.
func byParameters(ctx context.Context, s solve.Solver, m solution, req job.Request) (answer job.Answer, err error) {
	var proof progress.Proof
	var draw func() error
	switch {
	case req.Inner != nil:
		err = refusal("a parameter does not go with limits that are known only approximately; write the limits of angles as multiples of pi")
	case len(req.Parameters) > 0:
		proof, draw, err = inRegions(ctx, s, req, &answer)
	default:
		a := newAxis(s, m, req, slices.Index(req.System.Names(), req.Parameter), func(part job.Sweep) { s.Meter.Partial(job.Answer{Sweep: part}) })
		answer.Sweep, proof, err = a.sweep(ctx)
		answer.Dimension = wholeDimension(answer.Sweep)
		draw = func() (err error) {
			answer.Sweep.Branches, err = a.branches(ctx, answer.Sweep, req.Axes[len(req.Axes)-1])
			return err
		}
	}
	if err != nil {
		return answer, refused(&answer, err)
	}
	s.Meter.Bounds(answer.Dimension, answer.Dimension, proof.Chance())
	answer.RestsOn, answer.Explanation, answer.Stats = proof.Chance().Kinds(), proof.Lines(), s.Meter.Stats()
	if req.Plot {
		settled := answer
		settled.Regions = slices.Clone(answer.Regions)
		handOver(s, settled)
		defer s.Meter.Phase("the picture")()
		err = draw()
	}
	return answer, refused(&answer, err)
}

// wholeDimension is that of the set, with the parameter as one of its variables.
func wholeDimension(table job.Sweep) int {
	largest := -1
	for k, d := range table.Dimensions {
		if d >= 0 {
			largest = max(largest, d+1-k%2)
		}
	}
	return largest
}

// An axis is one of the author's variables, along which a request's set is swept. A fiber of the system has the dimension
// of the author's, as the whole set has, and once the other angles are unwound it has as many points.
type axis struct {
	sweep.Question
	req      job.Request
	variable int
	settled  func(job.Sweep)
	// along sweeps a set for an angle. Another question may put its own way here.
	along   func(ctx context.Context, q sweep.Question, S semialgebraic.Set, t int) (sweep.Result, error)
	written map[position]job.Cut
	// separators has rationals between the real roots of each polynomial of a cut.
	separators map[string][]*big.Rat
	// The sweep leaves its strips for the picture, with the lift that reads them.
	strips []strip
	lift   *system.Lift
}

// newAxis prepares a sweep. settled, unless it is nil, is told what is known on the way.
func newAxis(s solve.Solver, m solution, req job.Request, variable int, settled func(job.Sweep)) *axis {
	measure := func(ctx context.Context, fiber semialgebraic.Set) (search.Result, error) {
		return m(ctx, s, fiber, func(int, int, progress.Chance) {})
	}
	return &axis{
		Question: sweep.Question{Solver: s, Measure: measure, Count: req.Count},
		req:      req, variable: variable, settled: settled, written: map[position]job.Cut{}, separators: map[string][]*big.Rat{},
		along: func(ctx context.Context, q sweep.Question, S semialgebraic.Set, t int) (sweep.Result, error) {
			return q.Along(ctx, S, t)
		},
	}
}

// angleOf returns the angle that one of the author's variables is, or else its place among the system's variables.
func angleOf(lift *system.Lift, variable int) (_ *system.Angle, place int) {
	if place = variable; lift != nil {
		for k, a := range lift.Angles {
			if a.Name == variable {
				return &lift.Angles[k], -1
			} else if a.Name < variable {
				place--
			}
		}
	}
	return nil, place
}

// sweep returns the table of the fibers.
func (a *axis) sweep(ctx context.Context) (table job.Sweep, _ progress.Proof, err error) {
	q := a.Question
	if a.settled != nil {
		q.Settled = func(ctx context.Context, P cells.Partition) { a.report(a.table(ctx, P)) }
	}
	var found sweep.Result
	if hides(a.req) {
		S, places, err := family(ctx, a.req, []int{a.variable})
		if err == nil {
			found, err = sweep.ByCells(ctx, q, S, places[0])
		}
		if err != nil {
			return job.Sweep{}, nil, err
		}
		table, err = a.table(ctx, found.Partition)
		return table, found.Proof, err
	}
	S := semialgebraic.Of(a.req.System)
	if a.lift = a.req.System.Lift; a.Count {
		if S, a.lift, err = unwound(S, a.lift, a.variable); err != nil {
			return job.Sweep{}, nil, err
		}
	}
	angle, t := angleOf(a.lift, a.variable)
	if angle != nil {
		return a.around(ctx, S, *angle)
	}
	if found, err = q.Along(ctx, S, t); err != nil {
		return job.Sweep{}, nil, err
	}
	a.strips = []strip{{S: S, t: t, cuts: found.Cuts}}
	table, err = a.table(ctx, found.Partition)
	return table, found.Proof, err
}

// report passes on a partial table that settles something.
func (a *axis) report(table job.Sweep, err error) {
	if err == nil && slices.Max(table.Dimensions) >= -1 {
		a.settled(table)
	}
}

// table writes a partition as plain data.
func (a *axis) table(ctx context.Context, P cells.Partition) (job.Sweep, error) {
	table := a.rows(P.Fibers)
	for _, root := range P.Cuts {
		cut, err := a.cut(ctx, position{u: root}, nil)
		if err != nil {
			return table, err
		}
		table.Cuts = append(table.Cuts, cut)
	}
	return table, nil
}

// cut writes a root, or a position of an angle. Each report would otherwise narrow it again.
func (a *axis) cut(ctx context.Context, p position, angle *system.Angle) (cut job.Cut, err error) {
	cut, known := a.written[p]
	if known {
		return cut, nil
	} else if angle != nil {
		cut, err = a.angleCut(ctx, *angle, p)
	} else {
		cut, err = a.plainCut(ctx, p.u)
	}
	if err == nil {
		a.written[p] = cut
	}
	return cut, err
}

// plainCut gives a rational root itself, and for another decimals with none of the separators of its conjugates between them.
func (a *axis) plainCut(ctx context.Context, root solve.Root) (job.Cut, error) {
	cut := job.Cut{Interval: job.Interval{Low: root.Low, High: root.High}, Polynomial: root.W.Coefficients()}
	if root.Low.Cmp(root.High) == 0 {
		return cut, nil
	}
	separators, err := a.separatorsOf(ctx, root)
	cut.Interval = inDecimals(a.req.Digits, func(bits int) job.Interval {
		root = root.Refined(bits)
		return job.Interval{Low: root.Low, High: root.High}
	}, func(side job.Interval) bool {
		return !slices.ContainsFunc(separators, func(x *big.Rat) bool { return side.Low.Cmp(x) < 0 && x.Cmp(side.High) < 0 })
	})
	return cut, err
}

// separatorsOf returns a rational between each two real conjugates of a cut.
func (a *axis) separatorsOf(ctx context.Context, cut solve.Root) ([]*big.Rat, error) {
	key, _ := cut.W.MarshalBinary()
	if _, known := a.separators[string(key)]; !known {
		conjugates, err := a.RealRoots(ctx, cut.W)
		if err != nil {
			return nil, err
		}
		a.separators[string(key)] = solve.Separators(conjugates)
	}
	return a.separators[string(key)], nil
}

// rows returns a table with its fibers, and without its cuts.
func (a *axis) rows(fibers []cells.Fiber) (table job.Sweep) {
	for _, fiber := range fibers {
		if table.Dimensions = append(table.Dimensions, fiber.Dimension); a.Count {
			table.Counts = append(table.Counts, fiber.Count)
		}
	}
	return table
}

// inDecimals returns consecutive decimal fractions around an irrational number, with at least some significant digits,
// and more until they are close enough. enclose returns sides of about 2^−bits around it.
func inDecimals(digits int, enclose func(bits int) job.Interval, close func(job.Interval) bool) job.Interval {
	ten, rough := big.NewInt(10), enclose(4)
	least := new(big.Int).Exp(ten, big.NewInt(int64(digits-1)), nil)
	// The loop adds one decimal place at a time, from a number that is too small.
	places := max(0, digits-3-(solve.Log2(plus(new(big.Rat).Abs(rough.Low), new(big.Rat).Abs(rough.High)))+2)*31/100)
	for scale := new(big.Int).Exp(ten, big.NewInt(int64(places)), nil); ; scale.Mul(scale, ten) {
		narrow := enclose(scale.BitLen() + 8)
		floor := new(big.Int).Mul(narrow.Low.Num(), scale)
		floor.Div(floor, narrow.Low.Denom())
		side := job.Interval{Low: new(big.Rat).SetFrac(floor, scale), High: new(big.Rat).SetFrac(new(big.Int).Add(floor, big.NewInt(1)), scale)}
		if floor.CmpAbs(least) >= 0 && narrow.High.Cmp(side.High) <= 0 && close(side) {
			return side
		}
	}
}
