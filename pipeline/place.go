package pipeline

import (
	"context"
	"errors"
	"maps"
	"math/big"
	"slices"

	"realdim/pipeline/internal/host/parse"
	"realdim/pipeline/internal/host/parse/lower"
	"realdim/pipeline/internal/host/parse/source"
	"realdim/pipeline/internal/host/parse/syntax"
	"realdim/pipeline/internal/wire/job"
)

// place asks req about the whole of s, or about its part at or near a point.
func (o Options) place(ctx context.Context, req *job.Request, s *System) error {
	at, near := o.isAt(), o.isNear()
	switch {
	case o.At != nil && o.AtText != "", o.Near != nil && o.NearText != "", at && near:
		return badInput("give one point, to be at or to be near")
	case o.Radius != nil && !near:
		return badInput("a radius needs a point to be near")
	case o.Radius != nil && o.Radius.Sign() <= 0:
		return badInput("the radius must be positive")
	case !at && !near:
		req.System = s.system
		return nil
	}
	var placed job.Request
	p, err := o.point(s)
	tree := s.tree.Watched(source.NewWatch(ctx, 0))
	if err == nil && at {
		placed, err = lower.At(tree, p)
	} else if err == nil {
		placed, err = lower.Near(tree, p, o.Radius)
	}
	if _, ok := errors.AsType[*parse.Error](err); ok {
		return &failure{kind: ErrInput, cause: publicParseError(err)}
	}
	req.System, req.Local, req.At, req.Exact, req.Inner = placed.System, placed.Local, placed.At, placed.Exact, placed.Inner
	if near && o.Plot {
		req.Whole = &s.system
	}
	return err
}

// point returns the one point that the options give.
func (o Options) point(s *System) (syntax.Point, error) {
	switch {
	case o.AtText != "":
		return parse.Point("--at", []byte(o.AtText), s.tree.Variables)
	case o.NearText != "":
		return parse.Point("--near", []byte(o.NearText), s.tree.Variables)
	}
	point := o.At
	if point == nil {
		point = o.Near
	}
	values := make([]*big.Rat, len(s.tree.Variables))
	for _, name := range slices.Sorted(maps.Keys(point)) {
		i := slices.Index(s.tree.Variables, name)
		if i < 0 {
			return syntax.Point{}, badInput("the point gives a value to %q, which is not a variable of the system", name)
		}
		values[i] = point[name]
	}
	if i := slices.Index(values, nil); i >= 0 {
		return syntax.Point{}, badInput("the point gives no value to the variable %q", s.tree.Variables[i])
	}
	return syntax.RationalPoint(values)
}

// looksRounded reports whether the point that missed s has a fraction for a coordinate, and s may be near it.
func (o Options) looksRounded(s *System) bool {
	p, err := o.point(s)
	fraction := func(v syntax.Term) bool { return v.Degree() == 0 && !v.Rat().IsInt() }
	return err == nil && slices.ContainsFunc(p.Values, fraction) && lower.MayBeNear(s.tree, p)
}
