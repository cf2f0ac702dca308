package main

import (
	"bytes"
	"encoding/csv"
	"math/big"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"realdim/pipeline"
)

func interval(low, high string) (i pipeline.Interval) {
	i.Low, _ = new(big.Rat).SetString(low)
	i.High, _ = new(big.Rat).SetString(high)
	return i
}

// printed returns what the command prints for a result, as text and as JSON.
func printed(t *testing.T, o pipeline.Options, result pipeline.Result) (string, map[string]any) {
	o.Digits = 4
	r := &run{flags: flags{options: o}, result: &result}
	if !result.Answered {
		r.err = timeLimit(1)
	}
	var text bytes.Buffer
	r.printAnswer(&text)
	r.printJSON()
	return text.String(), outcome{stdout: r.stdout.String()}.object(t)
}

func TestSolutionsAreATableOfDecimalsThatDiffer(t *testing.T) {
	text, object := printed(t, pipeline.Options{Solutions: true}, pipeline.Result{
		Answered: true, Variables: []string{"m[1,2]", `=cmd"`}, Count: &pipeline.Count{Number: big.NewInt(3)},
		Solutions: [][]pipeline.Interval{
			{interval("-1/3", "-1/3"), interval("1/4", "1/4")},
			{interval("1.41421356", "1.41421357"), interval("100000", "100000")},
			{interval("1.41421556", "1.41421557"), interval("100000", "100000")},
		},
	})
	table, err := csv.NewReader(bytes.NewBufferString(text)).ReadAll()
	require.NoError(t, err)
	assert.Equal(t, [][]string{
		{"m[1,2]_low", "m[1,2]_high", `'=cmd"_low`, `'=cmd"_high`},
		{"-0.3334", "-0.3333", "0.25", "0.25"},
		{"1.414213", "1.414214", "100000", "100000"},
		{"1.414215", "1.414216", "100000", "100000"},
	}, table)
	assert.EqualValues(t, 3, object["count"])
	assert.Equal(t, map[string]any{"low": "1/4", "high": "1/4", "approx": 0.25}, object["solutions"].([]any)[0].(map[string]any)[`=cmd"`])
}

func TestAStoppedCountIsNoCount(t *testing.T) {
	text, object := printed(t, pipeline.Options{Count: true}, pipeline.Result{Count: &pipeline.Count{Number: big.NewInt(7), AtLeast: true}})
	assert.Equal(t, "at least 7\n", text)
	assert.EqualValues(t, 7, object["count_at_least"])
	assert.NotContains(t, object, "count")
	assert.Nil(t, object["dimension"])
}

func TestRangesOfEveryKind(t *testing.T) {
	root := &pipeline.End{Interval: interval("1.414", "1.415"), Polynomial: "r^2 - 2"}
	zero, one := &pipeline.End{Interval: interval("0", "0")}, &pipeline.End{Interval: interval("1", "1")}
	value := func(e *pipeline.End) pipeline.Piece {
		return pipeline.Piece{Low: e, High: e, LowClosed: true, HighClosed: true}
	}
	text, object := printed(t, pipeline.Options{Ranges: true}, pipeline.Result{Variables: []string{"r", "x", "y", "late"}, Ranges: []pipeline.Range{
		{Variable: "r", Pieces: []pipeline.Piece{value(root)}},
		{Variable: "x", Pieces: []pipeline.Piece{value(zero), value(one)}},
		{Variable: "y", Pieces: []pipeline.Piece{{High: zero, Dimension: 1}, {Low: one, LowClosed: true, Dimension: 1}}},
	}})
	assert.Equal(t, "r = a1 (fixed)\nx in {0, 1}\ny in (-oo, 0) or [1, oo)\na1 is the root of r^2 - 2 in [1.414, 1.415]\n", text)
	assert.Equal(t, true, object["ranges"].([]any)[0].(map[string]any)["fixed"])
}

func TestMultiplesOfPi(t *testing.T) {
	for x, want := range map[string]string{"0": "0", "1": "pi", "-1": "-pi", "2": "2*pi", "-1/6": "-pi/6", "5/6": "5*pi/6"} {
		assert.Equal(t, want, timesPi(interval(x, x).Low))
	}
}
