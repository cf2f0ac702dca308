package main

import (
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"os"
	"slices"
)

// results is the JSON file. The table and the chart are drawn from it alone.
type results struct {
	Seed     uint64 `json:"seed"`
	Shuffled bool   `json:"shuffled,omitzero"`
	Rows     []row  `json:"rows"`
}

type row struct {
	Folder       string                 `json:"folder,omitzero"`
	Name         string                 `json:"name"`
	Variables    int                    `json:"n"`
	Degree       int                    `json:"degree"`
	Dimension    int                    `json:"dimension"`
	AtLeast      bool                   `json:"at_least,omitzero"`
	Digest       string                 `json:"digest"`
	PaperSeconds float64                `json:"paper_seconds,omitzero"`
	Measurements map[string]measurement `json:"measurements"` // by contender
}

func rowOf(in instance, measurements map[string]measurement) row {
	r := row{Folder: in.folder, Name: in.name, Dimension: in.dimension, AtLeast: in.atLeast, Digest: in.digest(), Measurements: measurements}
	r.Variables, r.Degree = in.shape()
	r.PaperSeconds = inPaper(in.name).seconds
	return r
}

// compareRows puts the paper's families first, in its order, then the ladders, and then the folders.
func compareRows(a, b row) int {
	rank := func(family string) int {
		paper := []string{"p", "b", "d", "s", "vor"}
		if i := slices.Index(paper, family); i >= 0 {
			return i - len(paper)
		}
		return ladderIndex(family)
	}
	familyA, indicesA := splitName(a.Name)
	familyB, indicesB := splitName(b.Name)
	if a.Folder != "" || b.Folder != "" {
		return cmp.Or(cmp.Compare(a.Folder, b.Folder), cmp.Compare(familyA, familyB), slices.Compare(indicesA, indicesB))
	}
	return cmp.Or(cmp.Compare(rank(familyA), rank(familyB)), slices.Compare(indicesA, indicesB))
}

// add merges a row into the results. A new measurement replaces an old one.
func (r *results) add(next row) error {
	for _, m := range next.Measurements {
		if m.Jobs > 0 {
			if err := r.admit(m.Commit); err != nil {
				return err
			}
		}
	}
	switch i := slices.IndexFunc(r.Rows, func(row row) bool { return row.Folder == next.Folder && row.Name == next.Name }); {
	case i >= 0 && r.Rows[i].Digest != next.Digest && r.Rows[i].Digest != "" && next.Digest != "": // older files have none
		return fmt.Errorf("the row %s stands for two different systems", next.Name)
	case i >= 0:
		maps.Copy(r.Rows[i].Measurements, next.Measurements)
	case len(next.Measurements) > 0:
		r.Rows = append(r.Rows, next)
		slices.SortStableFunc(r.Rows, compareRows)
	}
	return nil
}

// commit is that of all the measurements of realdim, if there is one. Those of the peers do not depend on it.
func (r *results) commit() (commit string, measured bool) {
	for _, row := range r.Rows {
		for _, m := range row.Measurements {
			if m.Jobs > 0 {
				return m.Commit, true
			}
		}
	}
	return "", false
}

func (r *results) admit(commit string) error {
	if own, measured := r.commit(); measured && own != commit {
		return fmt.Errorf("results of the commits %s and %s cannot be merged", cmp.Or(own, "unknown"), cmp.Or(commit, "unknown"))
	}
	return nil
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
	if earlier.Shuffled != r.Shuffled {
		return fmt.Errorf("%s has the instances of --shuffle=%v", path, earlier.Shuffled)
	}
	for _, row := range earlier.Rows {
		if err := r.add(row); err != nil {
			return fmt.Errorf("%s: %w", path, err)
		}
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
	files := map[string]string{
		"results.json": string(data) + "\n", "table.md": r.table(), "chart.svg": r.chart(), "summary.md": r.summary() + "\n" + r.caption(false),
	}
	if len(r.families()) > 0 {
		files["growth.md"], files["growth.svg"] = r.growthTable()+"\n"+r.caption(false), r.growthChart()
	}
	return writeFiles(folder, files)
}
