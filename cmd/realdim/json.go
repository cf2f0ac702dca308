package main

import (
	"bytes"
	"encoding/json"
	"math"
	"math/big"
	"strconv"
	"time"

	"realdim/pipeline"
)

// A report is the JSON output. Scripts depend on its fields: add to them, and never rename or drop one.
type report struct {
	File        string          `json:"file,omitempty"`
	Dimension   *int            `json:"dimension"`
	Lower       int             `json:"lower"`
	Upper       *int            `json:"upper"`
	Variables   []string        `json:"variables"`
	Method      pipeline.Method `json:"method"`
	Seed        *uint64         `json:"seed"`
	Seconds     float64         `json:"seconds"`
	RestsOn     []string        `json:"rests_on"`
	Stats       statsReport     `json:"stats"`
	Point       *pointReport    `json:"point,omitzero"`
	Parameter   string          `json:"parameter,omitempty"`
	Pieces      []pieceReport   `json:"pieces,omitempty"`
	Explanation []string        `json:"explanation,omitzero"`
	Notes       []string        `json:"notes,omitempty"`
	Error       *errorReport    `json:"error,omitzero"`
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
	pipeline.Result
	digits int
}

func (p pointReport) MarshalJSON() ([]byte, error) {
	if p.Dimension < 0 || len(p.Point) < len(p.Variables) {
		return []byte("null"), nil
	}
	var fields [][]byte
	for i, x := range p.Point {
		field, err := json.Marshal(map[string]intervalReport{p.Variables[i]: {x.Low.RatString(), x.High.RatString(), approximate(x, p.digits)}})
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
	if r.err == nil {
		out.Dimension = &result.Dimension
	} else {
		kind, _ := classify(r.err)
		out.Error = &errorReport{kind, plain(r.err.Error())}
	}
	out.Variables, out.RestsOn, out.Notes = list(result.Variables), list(result.RestsOn), result.Notes
	out.Stats = statsReport{FibersByDepth: list(result.Stats.FibersByDepth), MaxDegree: result.Stats.MaxDegree, Primes: result.Stats.Primes}
	if r.stats {
		out.Stats.SecondsByPhase = map[string]float64{}
		for _, phase := range result.Stats.Phases {
			out.Stats.SecondsByPhase[phase.Name] += phase.Seconds
		}
	}
	if r.options.Point {
		out.Point = &pointReport{result, r.options.Digits}
	}
	out.Parameter, out.Pieces = r.options.Parameter, reportPieces(result.Pieces, r.options.Digits)
	if r.explain {
		out.Explanation = list(result.Explanation)
	}
	encoder := json.NewEncoder(&r.stdout)
	encoder.SetEscapeHTML(false)
	if err := encoder.Encode(out); err != nil {
		r.err = err
	}
}

// list returns s such that it is written as [] when it is empty.
func list[T any](s []T) []T { return append([]T{}, s...) }
