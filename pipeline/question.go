package pipeline

import (
	"fmt"
	"math/big"
	"slices"
	"strings"

	"realdim/pipeline/internal/wire/job"
)

// A Count is a number of distinct real solutions.
type Count struct {
	// Number is nil if there are infinitely many.
	Number *big.Int
	// AtLeast is set if the call was stopped, and there may be more.
	AtLeast bool
}

// String returns a text such as "3", "at least 2" or "infinite".
func (c Count) String() string {
	switch {
	case c.Number == nil:
		return "infinite"
	case c.AtLeast:
		return fmt.Sprint("at least ", c.Number)
	}
	return c.Number.String()
}

// A Range is the set of values that one variable takes.
type Range struct {
	Variable string
	// Pieces are its maximal intervals, of Dimension 1, and its isolated values, of Dimension 0, in order.
	Pieces []Piece
}

// Fixed reports whether the variable takes exactly one value, which is then Pieces[0].Low.
func (r Range) Fixed() bool { return len(r.Pieces) == 1 && r.Pieces[0].Dimension == 0 }

// A Region is a set of values of several parameters, for each of which the answer is the same.
type Region struct {
	// Condition describes it in the notation that [Parse] reads.
	Condition string
	// Dimension and Count are as in a [Piece].
	Dimension int
	Count     *Count
}

// parameters returns the names of all the parameters.
func (o Options) parameters() []string {
	if o.Parameter == "" {
		return o.Parameters
	}
	return append([]string{o.Parameter}, o.Parameters...)
}

func (o Options) counts() bool { return o.Count || o.Solutions }
func (o Options) isAt() bool   { return o.At != nil || o.AtText != "" }
func (o Options) isNear() bool { return o.Near != nil || o.NearText != "" }

// compatible refuses the options that make no sense together, whatever the system.
func (o Options) compatible() error {
	swept := len(o.parameters()) > 0
	for _, rule := range []struct {
		broken bool
		why    string
	}{
		{swept && (o.Point || o.isAt() || o.isNear()), "a parameter does not go with a point, to find or to be at or near; give it a value by an equation"},
		{swept && o.Solutions, "the solutions are listed for one value of a parameter: give it by an equation, or ask for the count"},
		{swept && o.Ranges, "the ranges do not go with a parameter, which has a range of its own among them"},
		{o.Ranges && o.counts(), "ask for the ranges or for the solutions and their count, not both"},
		{o.Ranges && o.isAt(), "the ranges are not asked at a point; ask for the part near it"},
		{o.counts() && o.isAt(), "solutions are not counted at a point; ask for the part near it"},
		{o.Solutions && o.Point, "ask for all the solutions or for one point, not both"},
		{o.Certificate && swept, "a certificate is for one dimension, so it does not go with a parameter"},
		{o.Certificate && o.isAt(), "a certificate is for the whole set, and not for the dimension at a point"},
		{o.Certificate && o.isNear(), "a certificate is for the whole set; for the part near a point, add the box to the system as inequalities"},
		{o.Certificate && len(o.Onto) > 0, "a certificate is for the whole set, and not for a projection"},
		{o.Certificate && (o.counts() || o.Ranges), "a certificate proves a dimension, and not a count or ranges"},
		{o.Certificate && o.Method != Auto, "a certificate needs the method auto, not " + string(o.Method)},
	} {
		if rule.broken {
			return badInput("%s", rule.why)
		}
	}
	return nil
}

// ask puts in req the questions beyond the dimension of the whole set.
func (o Options) ask(req *job.Request) (err error) {
	names := req.System.Names()
	req.Ranges, req.Count, req.Solutions = o.Ranges, o.counts(), o.Solutions
	if req.Onto, err = indices("the coordinate", o.Onto, names); err != nil {
		return err
	}
	parameters, err := indices("the parameter", o.parameters(), names)
	if len(parameters) == 1 {
		req.Parameter = names[parameters[0]]
	} else {
		req.Parameters = parameters
	}
	return err
}

// indices finds distinct names among the variables. A symbol of SMT-LIB may be given with its bars or without.
func indices(role string, wanted, variables []string) (found []int, _ error) {
	index := make(map[string]int, len(variables))
	for i, name := range variables {
		index[strings.Trim(name, "|")] = i
	}
	for i, name := range variables {
		index[name] = i
	}
	for _, name := range wanted {
		i, known := index[name]
		if !known {
			i, known = index[strings.Trim(name, "|")]
		}
		switch {
		case !known:
			return nil, badInput("%s %q is not a variable of the system", role, name)
		case slices.Contains(found, i):
			return nil, badInput("%s %q is named twice", role, name)
		}
		found = append(found, i)
	}
	return found, nil
}

func named(variables []string, indices []int) (names []string) {
	for _, i := range indices {
		names = append(names, variables[i])
	}
	return names
}

func publicRange(r job.Range) Range {
	out := Range{Variable: r.Name}
	for _, p := range pieces(r.Sweep, r.Name) {
		if p.Dimension < 0 {
			continue
		}
		if p.Dimension = 1; p.Low != nil && p.Low == p.High {
			p.Dimension = 0
		}
		out.Pieces = append(out.Pieces, p)
	}
	return out
}
