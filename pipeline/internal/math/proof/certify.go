// Package proof writes certificates. It runs after the search, and walks its tree: each step writes its own part of the
// upper bound, and a point becomes the witness of the lower one. docs/internals/proofs.md says how.
package proof

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"time"

	"realdim/pipeline/internal/certificate"
	"realdim/pipeline/internal/math/algebra/solve"
	"realdim/pipeline/internal/math/proof/draft"
	"realdim/pipeline/internal/math/run/budget"
	"realdim/pipeline/internal/math/run/progress"
	"realdim/pipeline/internal/math/search"
	"realdim/pipeline/internal/math/sets/semialgebraic"
	"realdim/pipeline/internal/wire/job"
	"realdim/pipeline/internal/wire/task"
)

// Write returns a certificate for the result of a search on the whole set of a request. The checker has accepted it.
// What cannot be justified within the limits is asserted, and a note says so. It is an error if the evidence refutes the result.
func Write(ctx context.Context, solver solve.Solver, req job.Request, result search.Result) (data []byte, notes []string, err error) {
	if req.System.Quantified() || req.System.Enclosed() {
		return nil, nil, errors.New("no certificate is about a system with a quantifier, or with a constant that is not algebraic")
	}
	ctx = budget.WithRunner(ctx, solver.Runner)
	defer solver.Meter.Phase("the certificate")()
	T, d, table := result.Tree, result.Dimension, new(draft.Table)
	solver.Meter = progress.NewMeter(T.Set.N(), nil)
	start := func(ctx context.Context) *draft.Draft { return draft.New(ctx, solver, table, T.Set.N()) }

	found := asserting(d)
	faults := errors.Join(
		obtain(ctx, req.Deadline, budget.CertifyLower, &found.Lower, func(ctx context.Context) []certificate.Witness { return lower(start(ctx), T, d) }),
		obtain(ctx, req.Deadline, budget.CertifyUpper, &found.Upper, func(ctx context.Context) certificate.Proof {
			D := start(ctx)
			D.Assume(T.Set.Clause)
			D.Lenient = true
			upper(D, T, d)
			return D.Steps
		}),
	)
	if err := ctx.Err(); err != nil {
		return nil, nil, err
	}
	if faults != nil {
		notes = append(notes, fmt.Sprintf("some evidence was left out of the certificate: %v", faults))
	}
	system := certificate.System{Variables: req.System.Variables, Clause: start(ctx).Clause(semialgebraic.Of(req.System).Clause)}
	data, more, err := settle(table, certificate.Certificate{Format: certificate.Format, Dimension: d, System: system, Steps: found})
	return data, append(notes, more...), err
}

// asserting returns steps with no evidence.
func asserting(d int) certificate.Steps {
	a := &certificate.Assertion{Dimension: d, Reason: "the search"}
	return certificate.Steps{Lower: []certificate.Witness{{Assert: a}}, Upper: certificate.Proof{{Assert: a}}}
}

// obtain sets a result to that of f, which gets a limit of work, and half of the time until the deadline of the run, if
// there is one. It leaves the result alone if f panics, or outlasts that time inside an engine, which cannot be
// interrupted. So a fault of the writer costs evidence, and not the answer.
func obtain[T any](ctx context.Context, deadline int64, limit budget.Limit, result *T, f func(context.Context) T) error {
	var late <-chan time.Time
	if deadline != 0 {
		left := time.Until(time.Unix(0, deadline))
		timed, cancel := context.WithTimeout(ctx, left/2)
		defer cancel()
		ctx, late = timed, time.After(left*5/8)
	}
	values, faults := make(chan T, 1), make(chan error, 1)
	go func() {
		defer func() {
			if cause := recover(); cause != nil {
				faults <- task.Bug(cause)
			}
		}()
		value, _ := solve.Try(ctx, limit, func(ctx context.Context) (T, error) { return f(ctx), nil })
		values <- value
	}()
	select {
	case *result = <-values:
	case err := <-faults:
		return err
	case <-late:
	}
	return nil
}

// settle returns the text of c. It asserts each bound whose evidence the checker does not accept.
func settle(table *draft.Table, c certificate.Certificate) (data []byte, notes []string, err error) {
	d, found, bare := c.Dimension, c.Steps, asserting(c.Dimension)
	for _, c.Steps = range []certificate.Steps{found, {Lower: found.Lower, Upper: bare.Upper}, {Lower: bare.Lower, Upper: found.Upper}, bare} {
		if data, err = json.Marshal(table.Compact(c)); err != nil {
			break
		}
		v := certificate.Verdict{Lower: d, Upper: d}
		var read *certificate.Certificate
		if read, err = certificate.Read(data); err == nil {
			v, err = read.Check(certificate.MostWork)
		}
		switch {
		case v.Lower > d || v.Upper < d:
			return nil, nil, fmt.Errorf("a bug in realdim: the search gave the dimension %d, but it is proved to be from %d to %d", d, v.Lower, v.Upper)
		case err == nil && !v.Verified():
			notes = append(notes, fmt.Sprintf("the certificate proves only %d <= dimension <= %d, and asserts the rest", v.Lower, v.Upper))
			fallthrough
		case err == nil:
			return append(data, '\n'), notes, nil
		case notes == nil:
			notes = []string{fmt.Sprintf("some evidence was left out of the certificate, since its check failed: %v", err)}
		}
	}
	return nil, nil, fmt.Errorf("the dimension is %d, but no certificate can be written for it: %w", d, err)
}
