package main

import (
	"crypto/sha256"
	_ "embed"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"realdim/flint"
)

// An instance is one polynomial whose real zeros have a known dimension.
type instance struct {
	name      string
	variables []string
	f         *flint.Poly
	dimension int
	why       string
}

// vor1 is rebuilt from Everett, Lazard, Lazard and Safey El Din, "The Voronoi diagram of three lines".
//
//go:embed vor_1.ms
var vor1 string

// maxSize bounds each index of a family.
const maxSize = 1000

// generate returns the instance that a name such as p_5 or s_3_7 stands for. It depends on the name and the seed alone.
func generate(name string, seed uint64) (instance, error) {
	r := rand.New(rand.NewChaCha8(sha256.Sum256(fmt.Appendf(nil, "%s %d", name, seed))))
	var in instance
	switch family, k := splitName(name); {
	case name == "vor_1":
		lines := strings.Split(vor1, "\n")
		return instance{name, strings.Split(lines[0], ","), flint.MustParse(lines[0], lines[2])[0], 4, "the paper's value"}, nil
	case family == "p" && len(k) == 1 && k[0] >= 3:
		in = familyP(k[0])
	case family == "b" && len(k) == 1 && k[0] >= 3:
		in = familyB(k[0])
	case family == "s" && len(k) == 2 && k[0] <= k[1]:
		in = familyS(r, k[0], k[1])
	case family == "d" && len(k) == 2 && k[0] >= 2 && k[1] >= 2:
		in = familyD(r, k[0], k[1])
	default:
		return in, fmt.Errorf("unknown row %q: use p_N or b_N (N ≥ 3), s_C_N (C ≤ N), d_K_N (K, N ≥ 2), vor_1, table1, short or long", name)
	}
	in.name, in.variables = name, flint.Names("x", in.f.N())
	return in, nil
}

// splitName returns the family and the indices of a row, or no indices if one of them is not a size.
func splitName(name string) (family string, indices []int) {
	parts := strings.Split(name, "_")
	for _, part := range parts[1:] {
		k, _ := strconv.Atoi(part)
		if k < 1 || k > maxSize || strconv.Itoa(k) != part {
			return parts[0], nil
		}
		indices = append(indices, k)
	}
	return parts[0], indices
}

func (in instance) polynomial() string { return strings.ReplaceAll(in.f.Format(in.variables), " ", "") }

// text returns the instance in msolve's format.
func (in instance) text() string {
	return strings.Join(in.variables, ",") + "\n0\n" + in.polynomial() + "\n"
}

// export writes each instance to NAME.ms in a folder, and their dimensions to index.tsv.
func export(folder string, instances []instance) error {
	files := map[string]string{"index.tsv": "name\tdimension\twhy\tpaper_seconds\n"}
	for _, in := range instances {
		seconds := ""
		if s := inPaper(in.name).seconds; s > 0 {
			seconds = fmt.Sprint(s)
		}
		files[in.name+".ms"] = in.text()
		files["index.tsv"] += fmt.Sprintf("%s\t%d\t%s\t%s\n", in.name, in.dimension, in.why, seconds)
	}
	return writeFiles(folder, files)
}

// writeFiles replaces each file in one step, so that an interruption leaves none half written.
func writeFiles(folder string, files map[string]string) error {
	if err := os.MkdirAll(folder, 0o755); err != nil {
		return err
	}
	for name, text := range files {
		path := filepath.Join(folder, name)
		if err := os.WriteFile(path+".new", []byte(text), 0o644); err != nil {
			return err
		}
		if err := os.Rename(path+".new", path); err != nil {
			return err
		}
	}
	return nil
}
