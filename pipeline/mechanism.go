package pipeline

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"time"

	"realdim/pipeline/internal/host/mechanism"
	"realdim/pipeline/internal/host/mechanism/linkage"
	"realdim/pipeline/internal/host/mechanism/mjcf"
	"realdim/pipeline/internal/host/mechanism/mobility"
	"realdim/pipeline/internal/host/mechanism/sdf"
	"realdim/pipeline/internal/host/mechanism/urdf"
	"realdim/pipeline/internal/host/model/xmltree"
)

// mechanismFormats has the reader for each root element.
var mechanismFormats = map[string]func(root *xmltree.Element, path string) (*mechanism.Model, error){
	"mujoco": mjcf.Read, "robot": urdf.Read, "sdf": sdf.Read,
}

func readMechanism(_ context.Context, in Input) (*System, error) {
	kind, name := xmltree.Root(in.Text), cmp.Or(in.Name, "input")
	read := mechanismFormats[kind]
	switch {
	case kind == "mujocoinclude":
		return nil, &ParseError{File: name, Message: "this is a part of an MJCF model: give the file that includes it"}
	case read == nil:
		return nil, nil
	case len(in.Expressions) > 0 || len(in.Variables) > 0:
		return nil, badInput("a mechanism takes no other constraints or variables: write out its equations, and add to those")
	case in.FreeTotals:
		return nil, badInput("only a reaction network in SBML has totals to free")
	}
	root, err := xmltree.Parse(name, in.Text)
	if err != nil {
		return nil, publicParseError(err)
	}
	m, err := read(root, in.Path)
	if err != nil {
		return nil, publicParseError(err)
	}
	s := &System{model: mechanismModel{m}, files: m.Files}
	for _, j := range m.Joints {
		if j.Kind != mechanism.Fixed {
			s.names = append(s.names, j.Name)
		}
	}
	return s, nil
}

type mechanismModel struct{ *mechanism.Model }

// mechanismQuestion refuses the options that a mechanism does not serve.
func (o Options) mechanismQuestion() (q mobility.Question, err error) {
	const instead = "; write out its exact equations, and ask that of them"
	q = mobility.Question{Tolerance: mobility.DefaultTolerance, Onto: o.Onto, Seed: o.seed()}
	if o.Tolerance != nil {
		q.Tolerance, _ = o.Tolerance.Float64()
	}
	switch {
	case q.Tolerance < mobility.LeastTolerance || q.Tolerance > mobility.GreatestTolerance:
		err = badInput("the tolerance of a mechanism must be from %g to %g", mobility.LeastTolerance, mobility.GreatestTolerance)
	case o.isAt() || o.isNear() || o.Radius != nil:
		err = badInput("a mechanism is answered at the pose of its file, and not at or near another point" + instead)
	case o.Point:
		err = badInput("a mechanism has no point to find: its pose is in the explanation, and in JSON")
	case o.Ranges:
		err = badInput("the ranges are not found for a mechanism: the explanation says which joints are locked at its pose")
	case o.counts():
		err = badInput("the poses of a mechanism are not counted" + instead)
	case len(o.parameters()) > 0:
		err = badInput("a mechanism has no parameter" + instead)
	case o.Certificate:
		err = badInput("a certificate is for a whole set, and a mechanism is answered at one pose")
	case o.Checkpoint != "":
		err = badInput("a checkpoint is not kept for a mechanism" + instead)
	case len(o.Axes) > 0:
		err = badInput("the picture of a mechanism has no axes to choose")
	}
	return q, err
}

func (m mechanismModel) answer(ctx context.Context, s *System, opts Options) (Result, error) {
	result := Result{Dimension: -1, Lower: -1, Variables: s.Variables(), Onto: opts.Onto}
	for _, j := range m.Joints {
		result.Upper += j.Kind.Freedoms()
	}
	q, err := opts.mechanismQuestion()
	if err != nil {
		return result, err
	}
	search := &germSearch{opts: opts, start: time.Now()}
	q.Search = search.run
	r, err := mobility.Analyse(ctx, m.Model, q)
	result.Lower, result.Upper, result.RestsOn, result.Stats = r.Lower, r.Upper, r.RestsOn, search.stats
	result.Adjustments, result.Notes = r.Adjustments, slices.Concat(m.Notes, r.Notes)
	if r.Assembly != nil {
		result.Mechanism = describeMechanism(m.Model, r, q.Tolerance)
		result.Explanation = append(result.Mechanism.rows(), r.Explanation...)
	}
	if result.Answered = r.Exact != nil && r.Met(); result.Answered {
		result.Dimension = r.Lower
	}
	if err == nil && r.Closed && opts.Equations {
		if result.Equations, err = r.Equations(); err != nil {
			result.Equations, result.Answered = "", false
		}
	}
	if err == nil && r.Closed && opts.Plot {
		result.Plot, err = r.Picture(ctx, q.Tolerance)
	}
	if refusal, ok := errors.AsType[linkage.Refusal](err); ok {
		return result, badInput("%s", refusal)
	} else if err != nil || result.Answered {
		return result, err
	}
	return result, undecidedMechanism(r, q.Tolerance, search.stopped)
}

func undecidedMechanism(r mobility.Report, tolerance float64, stopped bool) error {
	why := "the bounds do not meet"
	switch {
	case !r.Closed:
		why = fmt.Sprintf("no closed pose was found: the smallest gap is %.2g, in radians or as a fraction of the size", r.Assembly.Gap)
		if r.Assembly.Gap < mobility.GreatestTolerance {
			why += fmt.Sprintf("; if that comes from rounding, give a larger tolerance than %g", tolerance)
		}
		return undecided("%s", why)
	case r.Doubt:
		why = "the mechanism seems to be within the tolerance of a more special one, which could not be made exact"
	case stopped:
		why = fmt.Sprintf("the search was stopped after %v, and a time limit lets it go on", searchTime)
	}
	return undecided("%s; the numerical estimate, which is not proved, is %d", why, r.Estimate)
}

// searchTime is what the search gets in all, if the call has no time limit.
const searchTime = 20 * time.Second

// A germSearch finds the local dimensions that a mechanism's own bounds leave open.
type germSearch struct {
	opts    Options
	start   time.Time
	stats   Stats
	stopped bool
}

func (g *germSearch) run(ctx context.Context, germ mobility.Germ) (mobility.Finding, error) {
	found := mobility.Finding{Bounds: germ.Known}
	s, err := ParseContext(ctx, Input{Name: "the exact equations", Text: []byte(germ.Equations)})
	if err != nil {
		found.Explanation = []string{err.Error()} // they are past a limit
		return found, context.Cause(ctx)
	}
	own, stop := context.WithCancel(ctx)
	defer stop()
	if _, limited := ctx.Deadline(); !limited {
		defer time.AfterFunc(time.Until(g.start.Add(searchTime)), stop).Stop()
	}
	o := g.opts
	opts := Options{Method: o.Method, Seed: o.Seed, Jobs: o.Jobs, Memory: o.Memory, Slurm: o.Slurm, Pool: o.Pool, WorkerDir: o.WorkerDir}
	opts.Onto, opts.At = germ.Onto, map[string]*big.Rat{}
	for _, name := range germ.Variables {
		opts.At[name] = new(big.Rat)
	}
	opts.Progress = func(p Progress) {
		if max(p.Lower, germ.Known.Lower) >= min(p.Upper, germ.Known.Upper) && p.Lower < p.Upper {
			stop()
		}
	}
	result, err := Dimension(own, s, opts)
	found = mobility.Finding{Bounds: mobility.Bounds{Lower: result.Lower, Upper: result.Upper}, RestsOn: result.RestsOn, Explanation: result.Explanation}
	g.stats, g.stopped = result.Stats, g.stopped || time.Since(g.start) >= searchTime
	switch {
	case ctx.Err() != nil && err != nil:
		return found, context.Cause(ctx)
	case own.Err() != nil || errors.Is(err, ErrUndecided):
		return found, nil
	}
	return found, err
}
