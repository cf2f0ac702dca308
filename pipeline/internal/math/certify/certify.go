// Package certify writes certificates. It runs after the search, and reads its tree as a plan: it keeps the changes of
// coordinates, the products and the unions, and derives the evidence that a checker needs. docs/certificates.md
// describes the result.
package certify

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"slices"

	"realdim/flint"
	"realdim/pipeline/internal/certificate"
	"realdim/pipeline/internal/math/bounds"
	"realdim/pipeline/internal/math/budget"
	"realdim/pipeline/internal/math/semialgebraic"
	"realdim/pipeline/internal/math/solve"
	"realdim/pipeline/internal/wire/system"
)

// Write returns a certificate for the result of a search on S, which the checker has accepted. What it cannot justify
// in time is marked as asserted. If S is not the whole set of sys, the certificate says so, and asserts both bounds.
func Write(ctx context.Context, solver solve.Solver, sys system.System, S semialgebraic.Set, result bounds.Result) ([]byte, error) {
	w, whole, d := &writer{Solver: solver, refs: map[string]certificate.Ref{}}, semialgebraic.Of(sys), result.Dimension
	c := certificate.Certificate{
		Format: certificate.Format, Dimension: d,
		System: certificate.System{Variables: sys.Variables, Clause: w.clause(whole.Clause)},
	}
	lower := []certificate.Witness{{Assert: &certificate.Assertion{Dimension: d, Reason: "the search"}}}
	upper := certificate.Proof{{Assert: lower[0].Assert}}
	c.Steps = certificate.Steps{Lower: lower, Upper: upper}
	switch {
	case S.Germ:
		c.Part = "the set near a point"
	case S.N() != whole.N() || !same(S.Clause, whole.Clause):
		c.Part = "the set under further conditions"
	default:
		tree := result.Tree
		if tree == nil {
			tree = &bounds.Tree{Set: S, Lower: -1, Upper: S.N()}
		}
		c.Steps = certificate.Steps{Lower: w.lower(ctx, tree, d), Upper: w.upper(ctx, tree, d)}
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}

	// A bound whose evidence is past the checker's limits is asserted.
	var err error
	for _, steps := range []certificate.Steps{c.Steps, {Lower: c.Steps.Lower, Upper: upper}, {Lower: lower, Upper: upper}} {
		c.Steps = steps
		var data []byte
		if data, err = w.encode(c); err == nil {
			return data, nil
		}
		if e, checked := errors.AsType[*certificate.Error](err); !checked || e.False {
			break
		}
	}
	return nil, fmt.Errorf("the certificate does not pass its check: %w", err)
}

// encode returns the text of a certificate, if the checker accepts it.
func (w *writer) encode(c certificate.Certificate) ([]byte, error) {
	data, err := json.Marshal(w.compact(c))
	if err != nil {
		return nil, err
	}
	read, err := certificate.Read(data)
	if err == nil {
		_, err = read.Check(certificate.MostWork)
	}
	return append(data, '\n'), err
}

func (w *writer) upper(ctx context.Context, tree *bounds.Tree, d int) certificate.Proof {
	ctx, cancel := context.WithTimeout(ctx, budget.CertifyUpper)
	defer cancel()
	s := w.space(ctx)
	s.lenient = true
	s.assume(tree.Set.Clause)
	s.alternatives(tree, tree.Set.Choices, 0, d)
	return s.steps
}

func same(C, D semialgebraic.Clause) bool {
	return slices.EqualFunc(C.Equations, D.Equations, (*flint.Poly).Equal) &&
		slices.EqualFunc(C.Inequalities, D.Inequalities, func(a, b semialgebraic.Inequality) bool { return a.Relation == b.Relation && a.G.Equal(b.G) }) &&
		slices.EqualFunc(C.Choices, D.Choices, func(a, b semialgebraic.Choice) bool { return slices.EqualFunc(a, b, same) })
}
