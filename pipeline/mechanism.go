package pipeline

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"realdim/pipeline/internal/host/mechanism"
	"realdim/pipeline/internal/host/mechanism/linkage"
	"realdim/pipeline/internal/host/mechanism/mjcf"
	"realdim/pipeline/internal/host/mechanism/mobility"
	"realdim/pipeline/internal/host/mechanism/sdf"
	"realdim/pipeline/internal/host/mechanism/urdf"
	"realdim/pipeline/internal/host/model/xmltree"
	"realdim/pipeline/internal/host/worker"
	"realdim/pipeline/internal/wire/job"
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
	search := &germSearch{opts: opts}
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
	return result, undecidedMechanism(r, q.Tolerance, search.exhausted > 0)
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
		why = "the search used up its work, and a time limit lets it go on"
	}
	return undecided("%s; the numerical estimate, which is not proved, is %d", why, r.Estimate)
}

// germWork is the work, in microseconds, that the search gets for a germ if the call has no time limit. Each germ that
// uses it up halves it for the next.
const germWork int64 = 10_000_000

// A germSearch finds the local dimensions that a mechanism's own bounds leave open.
type germSearch struct {
	opts      Options
	stats     Stats
	exhausted int // how many germs used up their work
}

func (g *germSearch) run(ctx context.Context, germ mobility.Germ) (mobility.Finding, error) {
	found := mobility.Finding{Bounds: germ.Known}
	s, err := ParseContext(ctx, Input{Name: "the exact equations", Text: []byte(germ.Equations)})
	if err != nil {
		found.Explanation = []string{err.Error()} // they are past a limit
		return found, context.Cause(ctx)
	}
	question := Options{Method: g.opts.Method, Seed: g.opts.Seed, Onto: germ.Onto, At: map[string]*big.Rat{}}.completed()
	for _, name := range germ.Variables {
		question.At[name] = new(big.Rat)
	}
	req, err := question.request(ctx, s)
	if err != nil {
		return found, err
	}
	if _, limited := ctx.Deadline(); !limited {
		req.Work = max(germWork>>g.exhausted, 1)
	}
	cfg, err := g.opts.config()
	if err != nil {
		return found, err
	}
	enough, stop := context.WithCancel(ctx)
	defer stop()
	out, err := worker.Run(enough, cfg, req, func(p job.Progress) {
		found.Lower, found.Upper, found.RestsOn = max(found.Lower, p.Lower), min(found.Upper, p.Upper), p.RestsOn
		if g.stats = publicStats(p.Stats); found.Met() && p.Lower < p.Upper {
			stop()
		}
	})
	switch a := out.Answer; {
	case err != nil && ctx.Err() == nil && enough.Err() != nil:
		err = nil
	case a.Exhausted:
		g.exhausted++
	case err == nil && a.Refusal+a.Undecided != "":
		found.Explanation = []string{a.Refusal + a.Undecided}
	case err == nil:
		found, g.stats = mobility.Finding{Bounds: mobility.Bounds{Lower: a.Dimension, Upper: a.Dimension}, RestsOn: a.RestsOn, Explanation: a.Explanation}, publicStats(a.Stats)
	}
	return found, err
}
