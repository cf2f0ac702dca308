package main

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// readFolder returns the instances that a folder's index.tsv lists. That has the columns name and dimension, which
// may be headed answer. It may have file, which is NAME.ms by default, and args.
func readFolder(folder string) (instances []instance, _ error) {
	path := filepath.Join(folder, "index.tsv")
	index, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	absolute, err := filepath.Abs(folder)
	if err != nil {
		return nil, err
	}
	lines := strings.Split(strings.ReplaceAll(string(index), "\r", ""), "\n")
	headings := strings.Split(lines[0], "\t")
	if k := slices.Index(headings, "answer"); k >= 0 && !slices.Contains(headings, "dimension") {
		headings[k] = "dimension"
	}
	if !slices.Contains(headings, "name") || !slices.Contains(headings, "dimension") {
		return nil, fmt.Errorf("%s:1: the columns name and dimension are needed, separated by a tab", path)
	}
	for i, line := range lines[1:] {
		if strings.TrimSpace(line) == "" {
			continue
		}
		cells := map[string]string{}
		for k, cell := range strings.Split(line, "\t") {
			if k < len(headings) {
				cells[headings[k]] = cell
			}
		}
		in, err := readInstance(absolute, cells)
		if err == nil && slices.ContainsFunc(instances, func(other instance) bool { return other.name == in.name }) {
			err = fmt.Errorf("%s is listed twice", in.name)
		}
		if err != nil {
			return nil, fmt.Errorf("%s:%d: %w", path, i+2, err)
		}
		instances = append(instances, in)
	}
	return instances, nil
}

func readInstance(folder string, cells map[string]string) (in instance, err error) {
	in.folder, in.name, in.why = filepath.Base(folder), cells["name"], cells["why"]
	number, atLeast := strings.CutPrefix(cells["dimension"], ">=")
	if in.dimension, err = strconv.Atoi(number); err != nil {
		return in, fmt.Errorf("the dimension %q is neither an integer nor like >=0", cells["dimension"])
	}
	if in.args, err = words(cells["args"]); err != nil {
		return in, err
	}
	text, err := os.ReadFile(filepath.Join(folder, cmp.Or(cells["file"], in.name+".ms")))
	in.text, in.atLeast = string(text), atLeast
	return in, err
}

var (
	quoted = regexp.MustCompile(`'[^']*'|"[^"]*"`)
	word   = regexp.MustCompile(`(?:` + quoted.String() + `|[^\s'"])+`)
)

// words splits a line at the spaces outside quotes.
func words(line string) (list []string, _ error) {
	if strings.TrimSpace(word.ReplaceAllString(line, "")) != "" {
		return nil, errors.New("a quote in args is not closed")
	}
	for _, w := range word.FindAllString(line, -1) {
		list = append(list, quoted.ReplaceAllStringFunc(w, func(q string) string { return q[1 : len(q)-1] }))
	}
	return list, nil
}

// export writes generated instances to a folder that readFolder reads.
func export(folder string, instances []instance) error {
	files := map[string]string{"index.tsv": "name\tdimension\twhy\tpaper_seconds"}
	withArgs := slices.ContainsFunc(instances, func(in instance) bool { return in.args != nil })
	if withArgs {
		files["index.tsv"] += "\targs"
	}
	for _, in := range instances {
		cells := []string{in.name, in.expected(), in.why, ""}
		if s := inPaper(in.name).seconds; s > 0 {
			cells[3] = fmt.Sprint(s)
		}
		if withArgs {
			cells = append(cells, strings.Join(in.args, " "))
		}
		files[in.name+".ms"] = in.text
		files["index.tsv"] += "\n" + strings.Join(cells, "\t")
	}
	files["index.tsv"] += "\n"
	return writeFiles(folder, files)
}
