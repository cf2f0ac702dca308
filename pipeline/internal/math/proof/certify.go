// Package proof writes certificates. It runs after the search, and reads its tree as a plan: it keeps the changes of
// coordinates, the products and the unions, and derives the evidence that a checker needs. docs/certificates.md
// describes the result.
package proof

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"time"

	"realdim/pipeline/internal/certificate"
	"realdim/pipeline/internal/math/algebra/solve"
	"realdim/pipeline/internal/math/run/budget"
	"realdim/pipeline/internal/math/run/progress"
	"realdim/pipeline/internal/math/search"
	"realdim/pipeline/internal/math/sets/semialgebraic"
	"realdim/pipeline/internal/wire/job"
	"realdim/pipeline/internal/wire/task"
)

// Write returns a certificate for the result of a search on the whole set of a request. The checker has accepted it.
// What cannot be justified in time is asserted, and a note says so. It is an error if the evidence refutes the result.
func Write(ctx context.Context, solver solve.Solver, req job.Request, result search.Result) (data []byte, notes []string, err error) {
	defer solver.Meter.Phase("the certificate")()
	T, d := result.Tree, result.Dimension
	solver.Meter = progress.NewMeter(T.Set.N(), nil)
	w, allowance := &writer{Solver: solver, refs: map[string]certificate.Ref{}}, budget.Certify
	if req.Deadline != 0 {
		// The other half is for the check, and for a call of an engine that runs late.
		allowance = min(allowance, time.Until(time.Unix(0, req.Deadline))/2)
	}
	end := time.Now().Add(allowance)
	limited, cancel := context.WithDeadline(ctx, end)
	defer cancel()

	found := asserting(d)
	faults := errors.Join(
		obtain(ctx, allowance/2, &found.Lower, func() []certificate.Witness { return w.lower(limited, T, d, allowance/3) }),
		obtain(ctx, time.Until(end)+allowance/8, &found.Upper, func() certificate.Proof { return w.upper(limited, T, d) }),
	)
	if err := ctx.Err(); err != nil {
		return nil, nil, err
	}
	if faults != nil {
		notes = append(notes, fmt.Sprintf("some evidence was left out of the certificate: %v", faults))
	}
	system := certificate.System{Variables: req.System.Variables, Clause: w.clause(semialgebraic.Of(req.System).Clause)}
	data, more, err := w.settle(certificate.Certificate{Format: certificate.Format, Dimension: d, System: system, Steps: found})
	return data, append(notes, more...), err
}

// asserting returns steps with no evidence.
func asserting(d int) certificate.Steps {
	a := &certificate.Assertion{Dimension: d, Reason: "the search"}
	return certificate.Steps{Lower: []certificate.Witness{{Assert: a}}, Upper: certificate.Proof{{Assert: a}}}
}

// obtain sets a result to that of f. It leaves the result alone if f panics, or outlasts a limit inside an engine, which
// cannot be interrupted. So a fault of the writer costs evidence, and not the answer.
func obtain[T any](ctx context.Context, limit time.Duration, result *T, f func() T) error {
	values, faults := make(chan T, 1), make(chan error, 1)
	go func() {
		defer func() {
			if cause := recover(); cause != nil {
				faults <- task.Bug(cause)
			}
		}()
		values <- f()
	}()
	select {
	case *result = <-values:
	case err := <-faults:
		return err
	case <-time.After(limit):
	case <-ctx.Done():
	}
	return nil
}

// settle returns the text of c. It asserts each bound whose evidence the checker does not accept.
func (w *writer) settle(c certificate.Certificate) (data []byte, notes []string, err error) {
	d, found, bare := c.Dimension, c.Steps, asserting(c.Dimension)
	for _, c.Steps = range []certificate.Steps{found, {Lower: found.Lower, Upper: bare.Upper}, {Lower: bare.Lower, Upper: found.Upper}, bare} {
		if data, err = json.Marshal(w.compact(c)); err != nil {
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

func (w *writer) upper(ctx context.Context, T *search.Tree, d int) certificate.Proof {
	s := w.space(ctx)
	s.lenient = true
	s.assume(T.Set.Clause)
	s.alternatives(T, T.Set.Choices, 0, d)
	return s.steps
}
