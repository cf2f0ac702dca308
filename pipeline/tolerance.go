package pipeline

import (
	"context"
	"fmt"
	"regexp"
	"slices"

	"realdim/pipeline/internal/host/parse"
	"realdim/pipeline/internal/host/parse/source"
	"realdim/pipeline/internal/host/rounded"
	"realdim/pipeline/internal/host/worker"
	"realdim/pipeline/internal/wire/job"
)

// The work, in microseconds, of a question that serves the search for special numbers, and of the one behind a note.
const (
	searchWork = 1_500_000
	noteWork   = 30_000
)

// tolerant answers for the most special numbers that it finds within the tolerance of the decimals of s.
func (o Options) tolerant(ctx context.Context, s *System) (Result, error) {
	result := Result{Dimension: -1, Lower: -1, Upper: len(s.Variables()), Variables: s.Variables()}
	switch {
	case o.Certificate:
		return result, badInput("a certificate is for the input as it is written: write out the exact equations, and ask for a certificate of those")
	case s.sources == nil:
		return o.exactly(ctx, s)
	}
	plain := o
	plain.Equations = false
	asWritten, err := plain.request(ctx, s)
	if err != nil {
		return result, err
	}
	reading, err := rounded.Read(source.NewWatch(ctx, 0), s.sources, s.declared)
	if err == nil {
		err = reading.Guess(o.Tolerance)
	}
	if err != nil {
		return result, publicParseError(err)
	}
	complete, err := reading.Search(func(set rounded.System, parameter string) (job.Answer, error) {
		// The ends of the intervals must tell a break point from the bounds of the tolerance.
		side := Options{Method: Auto, Digits: 20 + o.Tolerance.Denom().BitLen()/3, Parameter: parameter, Onto: o.Onto}
		side.Count = o.counts() && parameter != "" && len(o.parameters()) == 0
		req, err := side.request(ctx, &System{tree: set.Tree, system: set.System})
		if err != nil {
			return job.Answer{}, rounded.ErrCostly
		}
		return o.aside(ctx, req, searchWork)
	})
	if err != nil {
		return result, err
	}
	set, err := reading.System()
	if err != nil {
		return result, publicParseError(err)
	}

	var report Result
	for _, change := range reading.Changes() {
		report.Roundings = append(report.Roundings, Rounding(change))
	}
	if len(report.Roundings) > 0 {
		req := job.Request{System: asWritten.System, Method: job.Auto, Digits: o.Digits, Local: asWritten.Local, At: asWritten.At, Exact: asWritten.Exact, Inner: asWritten.Inner}
		req.Onto = asWritten.Onto
		if answer, err := o.aside(ctx, req, searchWork); err == nil {
			report.AsWritten = &answer.Dimension
		}
	}
	report.Adjustments = report.adjustments(complete)
	if show := o.Progress; show != nil {
		o.Progress = func(p Progress) {
			if p.Answer != nil {
				p.Answer.adopt(report)
			}
			show(p)
		}
	}
	result, err = o.exactly(ctx, &System{tree: set.Tree, system: set.System})
	result.adopt(report)
	return result, err
}

func (r *Result) adopt(report Result) {
	r.Roundings, r.AsWritten, r.Adjustments = report.Roundings, report.AsWritten, report.Adjustments
}

// adjustments puts the roundings in words.
func (r *Result) adjustments(complete bool) (lines []string) {
	moved := 0.0
	for _, rounding := range r.Roundings {
		lines, moved = append(lines, rounding.Written+" was taken as "+rounding.Exact), max(moved, rounding.Moved)
	}
	if r.AsWritten != nil {
		lines[len(lines)-1] += fmt.Sprintf("; as written the dimension is %d", *r.AsWritten)
	}
	if len(lines) == 1 {
		lines = append(lines, fmt.Sprintf("that moved it by %.2g", moved))
	} else if len(lines) > 1 {
		lines = append(lines, fmt.Sprintf("that moved them by at most %.2g", moved))
	}
	if !complete {
		lines = append(lines, "the search for values at which the answer changes was cut short, so more special numbers may lie within the tolerance")
	}
	return lines
}

// aside answers a request of realdim's own within a limit on work. It leaves no trace in the progress or the checkpoint.
func (o Options) aside(ctx context.Context, req job.Request, work int64) (job.Answer, error) {
	cfg, err := o.config()
	if err != nil {
		return job.Answer{}, err
	}
	req.Seed, req.Work = 1, work
	out, err := worker.Run(ctx, cfg, req, func(job.Progress) {})
	if ctx.Err() == nil && (err != nil || out.Answer.Exhausted || out.Answer.Refusal != "") {
		err = rounded.ErrCostly
	}
	return out.Answer, err
}

var longDecimal = regexp.MustCompile(`\.\d{3}|\d[eE]-\d\d`)

// nearMiss returns a note for an empty set, if numbers that round to its decimals give it a point.
func (o Options) nearMiss(ctx context.Context, s *System) []string {
	const mostBytes = 32 << 10
	size := 0
	for _, text := range s.sources {
		size += len(text.Data)
	}
	if o.isAt() || o.isNear() || size > mostBytes || !slices.ContainsFunc(s.sources, func(s parse.Source) bool { return longDecimal.Match(s.Data) }) {
		return nil
	}
	reading, err := rounded.Read(source.NewWatch(ctx, 0), s.sources, s.declared)
	if err != nil {
		return nil
	}
	set, tolerance := reading.Loosened()
	if tolerance == nil {
		return nil
	}
	req, err := Options{Method: Auto}.request(ctx, &System{tree: set.Tree, system: set.System})
	if o.Slurm = false; err != nil {
		return nil
	}
	if answer, err := o.aside(ctx, req, noteWork); err != nil || answer.Dimension < 0 {
		return nil
	}
	return []string{fmt.Sprintf("numbers very close to these decimals give a solution: if they are rounded, use --tolerance 1e-%d", len(tolerance.Denom().String())-1)}
}
