package pipeline

import (
	"cmp"
	"slices"

	"realdim/pipeline/internal/host/plot"
	"realdim/pipeline/internal/wire/job"
)

const mostAxes = 3

// plot asks req for the points of a picture, unless the picture is that of the dimension along a parameter.
func (o Options) plot(req *job.Request) (err error) {
	names, parameters := req.System.Names(), len(o.parameters())
	branches := parameters == 1 && req.Count
	switch {
	case !o.Plot:
		return nil
	case req.Local:
		return badInput("a plot shows no single point; to draw the set around one, ask for the part near it")
	case parameters > 2:
		return badInput("a plot has one or two parameters, not %d", parameters)
	case parameters > 0 && !branches && len(o.Axes) > 0:
		return badInput("axes are for a plot of the set, or of its solutions against one parameter")
	case len(o.Axes) > mostAxes:
		return badInput("a plot has at most %d axes, not %d", mostAxes, len(o.Axes))
	case parameters > 0 && !branches:
		req.Plot = parameters == 2
		return nil
	}
	req.Plot = true
	if req.Axes, err = indices("the axis", o.Axes, names); err != nil {
		return err
	}
	candidates := slices.Clone(req.Onto)
	for i := 0; len(req.Onto) == 0 && i < len(names); i++ {
		candidates = append(candidates, i)
	}
	if branches {
		return against(req, slices.Index(names, req.Parameter), candidates)
	}
	if len(req.Axes) == 0 {
		if req.Axes = candidates[:min(len(candidates), mostAxes)]; len(req.Onto) == 0 {
			slices.SortFunc(req.Axes, func(i, j int) int { return cmp.Compare(names[i], names[j]) })
		}
	}
	return nil
}

// against makes the axes the parameter t and one other variable: the one that was named, or the first candidate.
func against(req *job.Request, t int, candidates []int) error {
	isParameter := func(i int) bool { return i == t }
	others := slices.DeleteFunc(req.Axes, isParameter)
	if len(others) > 1 {
		return badInput("the solutions are drawn on one axis besides the parameter, not %d", len(others))
	}
	if others = append(others, slices.DeleteFunc(candidates, isParameter)...); len(others) == 0 {
		return badInput("there is no variable to draw against the parameter")
	}
	req.Axes = []int{t, others[0]}
	return nil
}

func draw(req job.Request, a job.Answer) string {
	names := req.System.Names()
	switch {
	case len(req.Parameters) > 0:
		return plot.Regions(a.Counted, named(names, req.Parameters), req.Count)
	case req.Parameter != "" && req.Count:
		return plot.Branches(a.Sweep, req.Parameter, names[req.Axes[1]])
	case req.Parameter != "":
		return plot.Steps(a.Sweep, req.Parameter)
	}
	ambient := len(names)
	if len(req.Onto) > 0 {
		ambient = len(req.Onto)
	}
	return plot.Set(a.Picture, named(names, req.Axes), a.Dimension, ambient, len(req.Onto) > 0)
}
