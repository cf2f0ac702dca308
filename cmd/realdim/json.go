package main

import (
	"bytes"
	"encoding/json"
	"math"
	"math/big"
	"slices"
	"strconv"
	"time"

	"realdim/pipeline"
)

// A report is the JSON output. Scripts depend on its fields: add to them, and never rename or drop one.
type report struct {
	File         string              `json:"file,omitempty"`
	Dimension    *int                `json:"dimension"`
	Lower        int                 `json:"lower"`
	Upper        *int                `json:"upper"`
	Variables    []string            `json:"variables"`
	Method       pipeline.Method     `json:"method"`
	Seed         *uint64             `json:"seed"`
	Seconds      float64             `json:"seconds"`
	RestsOn      []string            `json:"rests_on"`
	Stats        statsReport         `json:"stats"`
	Point        *pointReport        `json:"point,omitzero"`
	Onto         []string            `json:"onto,omitempty"`
	Count        any                 `json:"count,omitempty"`
	CountAtLeast *big.Int            `json:"count_at_least,omitempty"`
	Solutions    []pointReport       `json:"solutions,omitzero"`
	Ranges       []rangeReport       `json:"ranges,omitzero"`
	Parameter    string              `json:"parameter,omitempty"`
	Pieces       []pieceReport       `json:"pieces,omitempty"`
	Parameters   []string            `json:"parameters,omitempty"`
	Regions      []regionReport      `json:"regions,omitzero"`
	Adjustments  []string            `json:"adjustments,omitempty"`
	Roundings    []pipeline.Rounding `json:"roundings,omitempty"`
	AsWritten    *int                `json:"as_written,omitempty"`
	Mechanism    *pipeline.Mechanism `json:"mechanism,omitempty"`
	Conflict     []string            `json:"conflict,omitempty"`
	Explanation  []string            `json:"explanation,omitzero"`
	Notes        []string            `json:"notes,omitempty"`
	Error        *errorReport        `json:"error,omitzero"`
}

type statsReport struct {
	FibersByDepth  []int              `json:"fibers_by_depth"`
	MaxDegree      int                `json:"max_degree"`
	Primes         int                `json:"primes"`
	SecondsByPhase map[string]float64 `json:"seconds_by_phase,omitzero"`
}

type errorReport struct {
	Kind    string `json:"kind"`
	Message string `json:"message"`
}

type intervalReport struct {
	Low    string      `json:"low"`
	High   string      `json:"high"`
	Approx json.Number `json:"approx"`
}

// A pointReport is an object with the variables in their order, or null.
type pointReport struct {
	names  []string
	box    []pipeline.Interval
	digits int
}

func (p pointReport) MarshalJSON() ([]byte, error) {
	if p.names == nil || len(p.box) < len(p.names) {
		return []byte("null"), nil
	}
	var fields [][]byte
	for i, x := range p.box {
		field, err := json.Marshal(map[string]intervalReport{p.names[i]: {x.Low.RatString(), x.High.RatString(), approximate(x, p.digits)}})
		if err != nil {
			return nil, err
		}
		fields = append(fields, field[1:len(field)-1])
	}
	return []byte("{" + string(bytes.Join(fields, []byte(","))) + "}"), nil
}

// approximate returns the middle of x: as a double, unless that has too few digits or too little range.
func approximate(x pipeline.Interval, digits int) json.Number {
	middle := new(big.Rat).Add(x.Low, x.High)
	middle.Mul(middle, big.NewRat(1, 2))
	const doubleDigits, leastNormal = 15, 0x1p-1022
	f, exact := middle.Float64()
	if exact && f == 0 || digits <= doubleDigits && !math.IsInf(f, 0) && math.Abs(f) >= leastNormal {
		return json.Number(strconv.FormatFloat(f, 'g', -1, 64))
	}
	return json.Number(decimal(middle, digits+2, down))
}

func (r *run) printJSON() {
	out := report{File: r.file, Lower: -1, Method: r.options.Method, Seed: r.options.Seed, Seconds: float64(time.Since(r.start).Microseconds()) / 1e6}
	result := pipeline.Result{Dimension: -1}
	if r.result != nil {
		result = *r.result
		out.Lower, out.Upper, out.Seed = result.Lower, &result.Upper, &result.Seed
	}
	if result.Answered {
		out.Dimension = &result.Dimension
	}
	if r.err != nil {
		kind, _ := classify(r.err)
		out.Error = &errorReport{kind, plain(r.err.Error())}
	}
	out.Variables, out.RestsOn, out.Notes = list(result.Variables), list(result.RestsOn), slices.Concat(r.overridden, r.warnings, result.Notes)
	out.Stats = statsReport{FibersByDepth: list(result.Stats.FibersByDepth), MaxDegree: result.Stats.MaxDegree, Primes: result.Stats.Primes}
	if r.stats {
		out.Stats.SecondsByPhase = map[string]float64{}
		for _, phase := range result.Stats.Phases {
			out.Stats.SecondsByPhase[phase.Name] += phase.Seconds
		}
	}
	out.addAnswers(result, r.options)
	if r.explain {
		out.Explanation = list(result.Explanation)
	}
	encoder := json.NewEncoder(&r.stdout)
	encoder.SetEscapeHTML(false)
	if err := encoder.Encode(out); err != nil {
		r.err = err
	}
}

// addAnswers adds what the options ask for beyond the dimension.
func (out *report) addAnswers(result pipeline.Result, o pipeline.Options) {
	out.Onto, out.Adjustments, out.Conflict = o.Onto, result.Adjustments, result.Conflict
	out.Roundings, out.AsWritten, out.Mechanism = result.Roundings, result.AsWritten, result.Mechanism
	if o.Point {
		if out.Point = new(pointReport); result.Dimension >= 0 {
			*out.Point = pointReport{list(result.Variables), result.Point, o.Digits}
		}
	}
	if result.Count != nil && result.Count.AtLeast {
		out.CountAtLeast = result.Count.Number
	} else {
		out.Count = reportCount(result.Count)
	}
	if o.Solutions && result.Count != nil && result.Count.Number != nil {
		out.Solutions = []pointReport{}
		for _, box := range result.Solutions {
			out.Solutions = append(out.Solutions, pointReport{list(coordinates(&result)), box, o.Digits})
		}
	}
	if o.Ranges {
		out.Ranges = []rangeReport{}
	}
	for _, values := range result.Ranges {
		out.Ranges = append(out.Ranges, rangeReport{values.Variable, values.Fixed(), list(reportPieces(values.Pieces, o.Digits))})
	}
	if len(o.Parameters) == 1 {
		out.Parameter, out.Pieces = o.Parameters[0], reportPieces(result.Pieces, o.Digits)
	} else if len(o.Parameters) > 1 {
		out.Parameters, out.Regions = o.Parameters, []regionReport{}
	}
	for _, region := range result.Regions {
		out.Regions = append(out.Regions, regionReport{region.Condition, region.Dimension, reportCount(region.Count)})
	}
}

// list returns s such that it is written as [] when it is empty.
func list[T any](s []T) []T { return append([]T{}, s...) }
