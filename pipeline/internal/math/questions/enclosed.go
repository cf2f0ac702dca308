package questions

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"
	"sync"

	"realdim/pipeline/internal/math/algebra/solve"
	"realdim/pipeline/internal/math/questions/constants"
	"realdim/pipeline/internal/math/run/budget"
	"realdim/pipeline/internal/math/run/progress"
	"realdim/pipeline/internal/math/search"
	"realdim/pipeline/internal/math/sets/witness"
	"realdim/pipeline/internal/wire/job"
	"realdim/pipeline/internal/wire/system"
)

// serve is respond for any system: also one that has constants known by enclosures, a proxy, or moved angles.
func serve(ctx context.Context, s solve.Solver, m solution, req job.Request) (job.Answer, error) {
	if refusal := refusalOfConstants(req); refusal != "" {
		return job.Answer{Refusal: refusal}, nil
	}
	near := req // the request with enclosed constants
	if proxy := req.System.Proxy; proxy != nil && req.Method == job.Auto {
		near.System, near.Inner = proxy.System, proxy.Inner
	}
	if !near.System.Enclosed() || refusalOfConstants(near) != "" {
		return respond(ctx, s, m, req)
	}
	e := &estimate{Solver: s, method: m, lower: job.Answer{Dimension: -1}, upper: job.Answer{Dimension: cmp.Or(len(req.Onto), len(req.System.Names()))}}
	plot := req.Plot
	req.Plot, near.Plot = false, false
	var answer *job.Answer
	var err error
	if req.System.Enclosed() {
		answer, err = e.enclosed(ctx, req)
	} else {
		answer, err = e.either(ctx, near, req)
	}
	switch {
	case err != nil:
		return job.Answer{}, err
	case answer == nil:
		return job.Answer{Undecided: e.doubt(req.System)}, nil
	case answer.Refusal == "":
		s.Meter.Bounds(answer.Dimension, answer.Dimension, chanceOf(answer.RestsOn))
		if plot && answer.Dimension >= 0 {
			handOver(s, *answer)
			err = e.draw(ctx, near, req, answer)
		}
	}
	return *answer, err
}

// draw adds the picture of a nearby set, since a picture is in floats anyway, unless that set has another dimension.
func (e *estimate) draw(ctx context.Context, near, exact job.Request, answer *job.Answer) error {
	requests := []job.Request{withRounding(near, constants.Nearest, 48), exact}
	if exact.System.Enclosed() {
		requests[1] = withRounding(near, constants.Inwards, 64)
	}
	for _, req := range requests {
		req.Plot, req.Point, req.Counting = true, false, job.Counting{}
		drawn, err := e.ask(ctx, req, nil)
		if err != nil || drawn.Dimension == answer.Dimension && drawn.Refusal == "" {
			answer.Picture = drawn.Picture
			return err
		}
	}
	answer.Notes = append(answer.Notes, "the picture is empty, since the set changes when its constants are rounded")
	return nil
}

func refusalOfConstants(req job.Request) string {
	sys, tabulates := req.System, req.Parameter != "" || len(req.Parameters) > 0 || req.Ranges
	if sys.Enclosed() {
		switch cause := fmt.Sprintf("the constant %s is known only by an enclosure: ", sys.Constants[0].Name); {
		case req.Certificate:
			return cause + "there is no certificate for such an input"
		case tabulates:
			return cause + "--parameter and --ranges need algebraic numbers, and limits such as pi/4 or 45°"
		}
	}
	if sys.Lift == nil {
		return ""
	}
	for _, a := range sys.Lift.Angles {
		name, projected := sys.Lift.Names[a.Name], slices.Contains(req.Onto, a.Name)
		switch {
		case a.Moved != nil && (name == req.Parameter || slices.Contains(req.Parameters, a.Name) || req.Ranges && (projected || len(req.Onto) == 0) || req.Count && projected):
			return fmt.Sprintf("the angle %s follows others or has an offset in radians, so its values cannot be listed: "+
				"write the combination or the offset into the other angles, or leave it out with --onto", name)
		case a.Rough && req.Count && slices.ContainsFunc(a.Spans, isATurnOrMore):
			return fmt.Sprintf("to count solutions, the limits of %s must be less than a turn apart, or multiples of pi", name)
		}
	}
	return ""
}

func isATurnOrMore(span system.Span) bool {
	return span.Low != nil && span.High != nil && new(big.Rat).Sub(span.High, span.Low).Cmp(big.NewRat(2, 1)) >= 0
}

// An estimate holds the best bounds so far, each as the answer that proves it. The lower one has the point.
type estimate struct {
	solve.Solver
	method       solution
	mu           sync.Mutex
	lower, upper job.Answer
	// lacking says what the request asks for that could not be found, although the bounds met.
	lacking string
}

func chanceOf(kinds []string) (c progress.Chance) {
	for _, kind := range kinds {
		c |= map[string]progress.Chance{job.RandomPrimes: progress.RandomPrimes, job.GenericChoices: progress.GenericChoices}[kind]
	}
	return c
}

func stated(dimension int, proof progress.Proof) job.Answer {
	return job.Answer{Dimension: dimension, Explanation: proof.Lines(), RestsOn: proof.Chance().Kinds()}
}

func (e *estimate) atLeast(a job.Answer) {
	e.mu.Lock()
	defer e.mu.Unlock()
	if a.Dimension > e.lower.Dimension || a.Dimension == e.lower.Dimension && e.lower.Point == nil {
		e.lower = a
	}
	e.Meter.Bounds(a.Dimension, e.upper.Dimension, chanceOf(a.RestsOn))
}

func (e *estimate) atMost(a job.Answer) {
	e.mu.Lock()
	defer e.mu.Unlock()
	if a.Dimension < e.upper.Dimension {
		e.upper = a
	}
	e.Meter.Bounds(-1, a.Dimension, chanceOf(a.RestsOn))
}

// answer is nil until the bounds meet.
func (e *estimate) answer() *job.Answer {
	e.mu.Lock()
	defer e.mu.Unlock()
	if e.lower.Dimension < e.upper.Dimension {
		return nil
	}
	a := e.lower
	if a.Dimension < 0 {
		a = job.Answer{Dimension: -1, Notes: e.upper.Notes}
	}
	a.Explanation, a.RestsOn = slices.Concat(a.Explanation, e.upper.Explanation), chanceOf(slices.Concat(a.RestsOn, e.upper.RestsOn)).Kinds()
	if a.Stats.Phases == nil {
		a.Stats = e.Meter.Stats()
	}
	return &a
}

func (e *estimate) doubt(sys system.System) string {
	var names []string
	for _, c := range sys.Constants[:min(len(sys.Constants), 3)] {
		names = append(names, c.Name)
	}
	return fmt.Sprintf("%s is not settled by the enclosures of the constants (%s): it may rest on an exact relation between them; "+
		"write equal numbers alike, or use algebraic ones", cmp.Or(e.lacking, "the dimension"), strings.Join(names, ", "))
}

// ask answers a request about another set, and tells of its bounds on the way.
func (e *estimate) ask(ctx context.Context, req job.Request, tell func(job.Progress)) (job.Answer, error) {
	s := e.Solver
	s.Meter = progress.NewMeter(cmp.Or(len(req.Onto), len(req.System.Names())), tell)
	return respond(ctx, s, e.method, req)
}

// either lets a proxy and the exact system take turns. An upper bound of the second may meet a lower one of the first.
func (e *estimate) either(ctx context.Context, proxy, exact job.Request) (*job.Answer, error) {
	met := errors.New("the bounds have met")
	return budget.Race(ctx,
		budget.Entrant[job.Answer]{Cost: budget.Quick, Run: func(ctx context.Context) (*job.Answer, error) { return e.enclosed(ctx, proxy) }},
		budget.Entrant[job.Answer]{Cost: budget.Costly, Run: func(ctx context.Context) (*job.Answer, error) {
			ctx, stop := context.WithCancelCause(ctx)
			defer stop(nil)
			a, err := e.ask(ctx, exact, func(p job.Progress) {
				e.Meter.Bounds(p.Lower, p.Upper, chanceOf(p.RestsOn))
				if p.Partial != nil {
					e.Meter.Partial(*p.Partial)
				}
				e.atMost(stated(p.Upper, progress.Say(chanceOf(p.RestsOn), "with its constants written exactly, the set has dimension at most %d", p.Upper)))
				if a := e.answer(); a != nil && a.Dimension >= 0 && e.isWhole(exact, a) {
					stop(met)
				}
			})
			if err != nil && context.Cause(ctx) == met {
				return e.answer(), nil
			}
			return &a, err
		}})
}

// isWhole reports whether an answer has all that a request asks for, and otherwise notes what it lacks.
func (e *estimate) isWhole(req job.Request, a *job.Answer) bool {
	switch {
	case a.Dimension < 0 && req.Count:
		a.Count = new(big.Int)
		return true
	case a.Dimension == 0 && (req.Count && a.Count == nil || req.Solutions && a.Solutions == nil):
		e.lacking = "the list of solutions"
	case a.Dimension >= 0 && req.Point && a.Point == nil:
		e.lacking = "a point with so many digits"
	default:
		return true
	}
	return false
}

// enclosed returns nil if it cannot decide. Inequalities need only be rounded, and equations need the family.
func (e *estimate) enclosed(ctx context.Context, req job.Request) (*job.Answer, error) {
	sys := req.System
	steps := []func(context.Context, job.Request) (*job.Answer, error){e.rounded(16), e.rounded(64), e.family, e.rounded(256)}
	if slices.ContainsFunc(sys.Constraints, func(c system.Constraint) bool { return c.Relation == system.Zero && constants.HasConstant(sys, c) }) {
		steps = append(steps[2:3:3], e.rounded(64))
	}
	for _, step := range steps {
		if a, err := step(ctx, req); err != nil || a != nil && (a.Refusal != "" || e.isWhole(req, a)) {
			return a, err
		}
	}
	return nil, nil
}

// rounded holds the set between two whose coefficients are rational.
func (e *estimate) rounded(bits int) func(context.Context, job.Request) (*job.Answer, error) {
	return func(ctx context.Context, req job.Request) (*job.Answer, error) {
		sys := req.System
		if req.Local && sys.Lift != nil && slices.ContainsFunc(sys.Lift.Definitions, func(C system.Clause) bool {
			return slices.ContainsFunc(slices.Collect(C.All()), func(c system.Constraint) bool { return constants.HasConstant(sys, c) })
		}) {
			return nil, nil
		}
		round := func(d constants.Direction, word string, tell func(job.Progress)) (job.Answer, error) {
			a, err := e.ask(ctx, withRounding(req, d, bits), tell)
			for k, line := range a.Explanation {
				a.Explanation[k] = "  " + line
			}
			a.Explanation = slices.Insert(a.Explanation, 0, fmt.Sprintf("with its constants rounded %s, to %d bits, the set has dimension %d", word, bits, a.Dimension))
			return a, err
		}
		inner, err := round(constants.Inwards, "inwards", func(p job.Progress) { e.Meter.Bounds(p.Lower, len(sys.Names()), chanceOf(p.RestsOn)) })
		if err != nil || inner.Refusal != "" {
			return &inner, err
		}
		count, solutions := inner.Count, inner.Solutions
		inner.Counted = job.Counted{}
		if e.atLeast(inner); e.answer() != nil && !req.Count {
			return e.answer(), nil
		}
		req.Point, req.Solutions, req.Count = false, false, req.Count && inner.Dimension == 0
		outer, err := round(constants.Outwards, "outwards", func(p job.Progress) { e.Meter.Bounds(-1, p.Upper, chanceOf(p.RestsOn)) })
		if err != nil || outer.Refusal != "" {
			return &outer, err
		}
		e.atMost(outer)
		a := e.answer()
		if a != nil && count != nil && outer.Count != nil && count.Cmp(outer.Count) == 0 {
			a.Count, a.Solutions = count, solutions
		}
		return a, nil
	}
}

func withRounding(req job.Request, d constants.Direction, bits int) job.Request {
	if req.System = constants.Rounded(req.System, d, bits); req.Whole != nil {
		whole := constants.Rounded(*req.Whole, constants.Nearest, 64)
		req.Whole = &whole
	}
	return req
}

// eliminationWork is the work for an upper bound by elimination.
const eliminationWork = 2 * budget.Second

// family bounds the true fiber from below by a regular point, and from above by elimination. If those do not meet, then
// with one constant a sweep decides, and with more the union of the nearby fibers gives an upper bound.
func (e *estimate) family(ctx context.Context, req job.Request) (*job.Answer, error) {
	if projects(req) {
		return nil, nil
	}
	outer, inner := constants.FamilyOf(req.System, nil), constants.FamilyOf(req.System, req.Inner)
	if req.Local {
		return e.atPoint(outer, req), nil
	}
	for _, bits := range []int{24, 80} {
		regular, guess, err := inner.Lower(ctx, e.Solver, bits)
		if err == nil && regular != nil {
			e.withPoint(req, regular)
		}
		if err == nil && guess >= 0 && guess < e.upper.Dimension {
			var bounded bool
			bounded, _, err = budget.Within(ctx, eliminationWork, func(ctx context.Context) (bool, error) { return outer.AtMost(ctx, guess) })
			if bounded {
				e.atMost(stated(guess, progress.Say(0, "eliminating variables, with leading coefficients that the enclosures keep from 0, leaves at most %d", guess)))
			}
		}
		if a := e.answer(); err != nil || a != nil && e.isWhole(req, a) {
			return a, err
		} else if e.lower.Dimension >= guess {
			break
		}
	}
	if outer.Freedom() == 1 && req.Inner == nil {
		return e.swept(ctx, outer, req)
	}
	for _, bits := range []int{16, 64} {
		if e.answer() != nil {
			break
		}
		total, err := search.Dimension(ctx, e.Solver, outer.Total(bits), nil)
		if err != nil {
			return nil, err
		}
		e.atMost(stated(total.Dimension, total.Proof.Under("with the constants as variables in short intervals, the set has dimension %d", total.Dimension)))
	}
	return e.answer(), nil
}

// withPoint takes a regular point for the lower bound.
func (e *estimate) withPoint(req job.Request, regular *constants.Regular) {
	a, significant := stated(regular.Dimension, regular.Proof), 4*(req.Digits+6)
	if req.Point && !slices.ContainsFunc(regular.Box, func(side job.Interval) bool {
		return !isSignificant(side, significant) && (side.Low.Sign() == side.High.Sign() || !witness.IsNarrow([]job.Interval{side}, significant))
	}) {
		a.Point = reading{req.System.Lift, map[int]bool{}}.read(shortened(regular.Box, 4*significant), 4*significant, significant)
	}
	e.atLeast(a)
}

func (e *estimate) atPoint(F constants.Family, req job.Request) *job.Answer {
	if req.System.Lift != nil || req.Exact != nil {
		return nil
	}
	d, regular := F.AtPoint(req.At)
	if !regular {
		return nil
	}
	a := stated(d, progress.Say(0, "whatever the constants are, the point is a solution where the Jacobian has full rank, so the dimension there is %d", d))
	e.atMost(job.Answer{Dimension: d})
	if req.Point {
		for _, x := range req.At {
			a.Point = append(a.Point, job.Interval{Low: x, High: x})
		}
	}
	e.atLeast(a)
	return e.answer()
}

// swept takes the one constant for a parameter. The dimension changes at algebraic values only, so it is settled unless
// one of those is within the enclosure.
func (e *estimate) swept(ctx context.Context, F constants.Family, req job.Request) (*job.Answer, error) {
	const digits = 100
	lift, c := req.System.Lift, F.Constants[0]
	counts := req.Count && (lift == nil || len(lift.Booleans) == 0 && !slices.ContainsFunc(lift.Angles, func(a system.Angle) bool {
		return len(a.Spans) != 1 || a.Spans[0].Low == nil || a.Spans[0].High == nil || isATurnOrMore(a.Spans[0])
	}))
	total := constants.Plain(F.Total(24))
	total.Variables[F.Free()] = "the constant " + c.Name
	table, err := e.ask(ctx, job.Request{
		System: total, Method: req.Method, Seed: req.Seed, Digits: digits, Parameter: total.Variables[F.Free()], Counting: job.Counting{Count: counts},
	}, nil)
	if err != nil || table.Refusal != "" {
		return nil, err
	}
	part := 0
	for _, cut := range table.Sweep.Cuts {
		if cut.High.Cmp(c.Low) < 0 {
			part += 2
		} else if cut.Low.Cmp(c.High) <= 0 {
			return e.answer(), nil
		}
	}
	d := table.Sweep.Dimensions[part]
	a := stated(d, progress.Say(chanceOf(table.RestsOn), "with %s as a parameter, the dimension is %d on an interval that holds its enclosure", c.Name, d))
	if e.atMost(a); d > e.lower.Dimension {
		e.atLeast(job.Answer{Dimension: d})
	}
	answer := e.answer()
	if counts && d == 0 && len(table.Sweep.Counts) > part {
		answer.Count = table.Sweep.Counts[part]
	}
	return answer, nil
}
