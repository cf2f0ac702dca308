package main

import (
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"os"
	"slices"
	"strings"
)

// results is the JSON file. The table and the chart are drawn from it alone.
type results struct {
	Seed uint64 `json:"seed"`
	Rows []row  `json:"rows"`
}

type row struct {
	Name         string                 `json:"name"`
	Variables    int                    `json:"n"`
	Degree       int                    `json:"degree"`
	Dimension    int                    `json:"dimension"`
	PaperSeconds float64                `json:"paper_seconds,omitzero"`
	Measurements map[string]measurement `json:"measurements"` // by contender
}

func rowOf(in instance, measurements map[string]measurement) row {
	return row{in.name, in.f.N(), in.f.Degree(), in.dimension, inPaper(in.name).seconds, measurements}
}

// add merges a row into the results, in the paper's order. A new measurement replaces an old one.
func (r *results) add(next row) {
	i, found := slices.BinarySearchFunc(r.Rows, next, func(a, b row) int {
		familyA, indicesA := splitName(a.Name)
		familyB, indicesB := splitName(b.Name)
		const families = "p b d s vor"
		return cmp.Or(cmp.Compare(strings.Index(families, familyA), strings.Index(families, familyB)), slices.Compare(indicesA, indicesB))
	})
	if found {
		maps.Copy(r.Rows[i].Measurements, next.Measurements)
	} else if len(next.Measurements) > 0 {
		r.Rows = slices.Insert(r.Rows, i, next)
	}
}

// load merges an earlier run into the results.
func (r *results) load(path string) error {
	data, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	var earlier results
	if err := json.Unmarshal(data, &earlier); err != nil {
		return fmt.Errorf("%s does not hold results: %w", path, err)
	}
	if len(earlier.Rows) == 0 {
		return fmt.Errorf("%s does not hold results", path)
	}
	if earlier.Seed != r.Seed {
		return fmt.Errorf("%s has the instances of --seed %d, not %d", path, earlier.Seed, r.Seed)
	}
	for _, row := range earlier.Rows {
		r.add(row)
	}
	return nil
}

// contenders returns those that have a measurement.
func (r *results) contenders() []contender {
	return slices.DeleteFunc(slices.Clone(contenders), func(c contender) bool {
		return !slices.ContainsFunc(r.Rows, func(row row) bool { return row.Measurements[c.name].Verdict != "" })
	})
}

func (r *results) save(folder string) error {
	data, err := json.MarshalIndent(r, "", " ")
	if err != nil {
		return err
	}
	return writeFiles(folder, map[string]string{"results.json": string(data) + "\n", "table.md": r.table(), "chart.svg": r.chart()})
}
