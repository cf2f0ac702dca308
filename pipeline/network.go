package pipeline

import (
	"cmp"
	"context"
	"slices"
	"strings"
	"unicode"

	"realdim/pipeline/internal/host/parse"
	"realdim/pipeline/internal/host/parse/lower"
	"realdim/pipeline/internal/host/parse/source"
	"realdim/pipeline/internal/host/sbml"
)

// A network is a reaction network in SBML, with what the input says besides. Its system is that of its steady states.
type network struct {
	model       *sbml.Model
	question    sbml.Question
	expressions []parse.Source
	states      *sbml.SteadyStates
}

func readNetwork(ctx context.Context, in Input) (*System, error) {
	if !sbml.Is(in.Text) {
		return nil, nil
	}
	model, err := sbml.Read(cmp.Or(in.Name, "input"), in.Text)
	if err != nil {
		return nil, publicParseError(err)
	}
	n := network{model: model, question: sbml.Question{FreeTotals: in.FreeTotals}}
	in.Text = nil
	n.expressions = in.sources()
	if in.Memory > 0 {
		in.Memory = max(in.Memory, leastReadingMemory)
	}
	return n.freeing(source.NewWatch(ctx, in.Memory), strings.FieldsFunc(strings.Join(in.Variables, ","), func(r rune) bool { return r == ',' || unicode.IsSpace(r) }))
}

// freeing returns the system in which some more names are variables.
func (n network) freeing(watch *source.Watch, names []string) (_ *System, err error) {
	n.question.Free = slices.Concat(n.question.Free, names)
	if n.states, err = n.model.SteadyStates(watch, n.question); err != nil {
		return nil, publicParseError(err)
	}
	s := &System{tree: n.states.Tree, notes: n.states.Notes, model: n}
	if len(n.expressions) > 0 {
		if s.tree, _, err = (parse.Setting{Watch: watch, Base: s.tree, Meaning: n.states.Meaning}).Tree(n.expressions, nil); err != nil {
			return nil, publicParseError(err)
		}
	}
	if s.system, err = lower.Set(s.tree.Watched(watch)); err != nil {
		return nil, publicParseError(err)
	}
	return s, nil
}

func (n network) answer(ctx context.Context, s *System, opts Options) (result Result, err error) {
	result = Result{Dimension: -1, Lower: -1}
	if opts.Tolerance != nil {
		return result, badInput("a tolerance is not for a reaction network, whose numbers are read exactly; make one a parameter instead")
	}
	if opts.Certificate {
		return result, badInput("realdim-check does not read SBML: write out the equations, and ask for a certificate of those")
	}
	freed := slices.DeleteFunc(slices.Clone(opts.parameters()), func(name string) bool { return slices.Contains(s.tree.Variables, name) })
	for _, name := range freed {
		if !n.states.Knows(name) {
			return result, badInput("the parameter %q is no name in the model, whose totals are %s", name, source.QuoteAll(n.states.Totals))
		}
	}
	if len(freed) > 0 {
		if s, err = n.freeing(source.NewWatch(ctx, 0), freed); err != nil {
			return result, err
		}
	}
	result, err = opts.exactly(ctx, s)
	if len(result.Explanation) > 0 {
		result.Explanation = slices.Concat(s.notes, result.Explanation)
	}
	return result, err
}

// exactly answers for a system that was made from the input, and writes that out if asked to.
func (o Options) exactly(ctx context.Context, s *System) (result Result, err error) {
	result = Result{Dimension: -1, Lower: -1, Upper: len(s.tree.Variables), Variables: s.Variables()}
	if o.Equations {
		o.Equations = false
		if result.Equations, err = parse.Write(s.tree); err != nil {
			return result, badInput("the equations cannot be written out: %w", err)
		}
	}
	err = result.plain(ctx, s, o)
	return result, err
}
