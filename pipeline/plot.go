package pipeline

import (
	"slices"

	"realdim/pipeline/internal/host/plot"
	"realdim/pipeline/internal/wire/job"
)

const mostAxes = 3

// plot asks req for the points of a picture, unless the picture is that of a parameter.
func (o Options) plot(req *job.Request) error {
	names := req.System.Names()
	switch {
	case len(o.Axes) > 0 && (!o.Plot || o.Parameter != ""):
		return badInput("axes are for a plot of the set, without a parameter")
	case !o.Plot || o.Parameter != "":
		return nil
	case req.Local:
		return badInput("a plot shows no single point; to draw the set around one, ask for the part near it")
	case len(o.Axes) > mostAxes:
		return badInput("a plot has at most %d axes, not %d", mostAxes, len(o.Axes))
	}
	req.Plot = true
	axes := o.Axes
	if len(axes) == 0 {
		axes = slices.Sorted(slices.Values(names[:min(len(names), mostAxes)]))
	}
	for _, name := range axes {
		i := slices.Index(names, name)
		if i < 0 {
			return badInput("the axis %q is not a variable of the system", name)
		} else if slices.Contains(req.Axes, i) {
			return badInput("the axis %q is named twice", name)
		}
		req.Axes = append(req.Axes, i)
	}
	return nil
}

func draw(req job.Request, a job.Answer) string {
	if req.Parameter != "" {
		return plot.Steps(a.Sweep, req.Parameter)
	}
	var axes []string
	for _, i := range req.Axes {
		axes = append(axes, req.System.Names()[i])
	}
	return plot.Set(a.Picture, axes, a.Dimension, len(req.System.Names()))
}
