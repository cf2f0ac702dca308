package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"
)

// The verdicts on a measurement.
const (
	right  = "right"
	wrong  = "wrong"
	failed = "failed"
	late   = "late"
	unread = "unread" // the peer cannot be given this input
)

// A measurement is one contender's result on one row. Seconds is elapsed time for realdim and processor time for a peer.
type measurement struct {
	Verdict   string `json:"verdict"`
	Dimension *int   `json:"dimension"`
	// Empty is all that z3 answers.
	Empty        *bool   `json:"empty,omitzero"`
	Seconds      float64 `json:"seconds"`
	LimitSeconds float64 `json:"limit_seconds"`
	PeakBytes    int64   `json:"peak_bytes"`
	Jobs         int     `json:"jobs,omitzero"`
	Memory       string  `json:"memory,omitzero"`
	Commit       string  `json:"commit,omitzero"`
	// Sittings counts the runs from one checkpoint, whose times are added up.
	Sittings int    `json:"sittings,omitzero"`
	Stats    *stats `json:"stats,omitzero"`
	Message  string `json:"message,omitzero"`
	Machine  string `json:"machine"`
}

type stats struct {
	FibersByDepth []int `json:"fibers_by_depth"`
	MaxDegree     int   `json:"max_degree"`
	Primes        int   `json:"primes"`
}

// measure returns the run of median time, or the first one that is not right.
func measure(ctx context.Context, o options, c contender, in instance) (measurement, error) {
	if o.checkpoint != "" && c.peer == "" {
		return resume(ctx, o, c, in)
	}
	runs := make([]measurement, o.runs)
	for i := range runs {
		if runs[i] = measureOnce(ctx, o, c, in); runs[i].Verdict != right {
			return runs[i], nil
		}
	}
	slices.SortFunc(runs, func(a, b measurement) int { return cmp.Compare(a.Seconds, b.Seconds) })
	return runs[len(runs)/2], nil
}

func measureOnce(ctx context.Context, o options, c contender, in instance) measurement {
	m := measurement{LimitSeconds: o.limit.Seconds(), Machine: machine()}
	if c.peer != "" {
		m.LimitSeconds = o.peerLimit.Seconds()
	}
	e := c.run(ctx, o, in, &m)
	m.Seconds, m.PeakBytes = e.time.Round(time.Microsecond).Seconds(), e.peakBytes
	switch {
	case errors.Is(e.err, errUnread):
		m.Verdict, m.Message = unread, e.err.Error()
	case m.Dimension != nil && !in.has(*m.Dimension):
		m.Verdict, m.Message = wrong, fmt.Sprintf("answered %d, not %s", *m.Dimension, in.expected())
	case m.Empty != nil && *m.Empty != (in.dimension < 0):
		m.Verdict, m.Message = wrong, fmt.Sprintf("answered empty: %v, but the dimension is %s", *m.Empty, in.expected())
	case m.Dimension != nil || m.Empty != nil:
		m.Verdict = right
	case e.late:
		m.Verdict = late
	default:
		m.Verdict, m.Message = failed, cmp.Or(m.Message, strings.TrimSpace(e.stderr), fmt.Sprintf("no answer (%v)", e.err))
	}
	return m
}
