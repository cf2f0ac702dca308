package main

import (
	"crypto/sha256"
	_ "embed"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"realdim/flint"
	"realdim/pipeline"
)

// An instance is an input of realdim whose answer is known.
type instance struct {
	// folder is the name of the folder that it was read from, unless it was generated.
	folder, name string
	text         string
	args         []string
	dimension    int
	// atLeast means that any larger dimension is right too.
	atLeast bool
	why     string
}

// vor1 is rebuilt from Everett, Lazard, Lazard and Safey El Din, "The Voronoi diagram of three lines".
//
//go:embed vor_1.ms
var vor1 string

// maxSize bounds each index of a family of the paper.
const maxSize = 1000

// generate returns the instance that a name such as p_5 or polygon_12 stands for. It depends on the arguments alone.
func generate(name string, seed uint64, shuffled bool) (instance, error) {
	s := &draft{Rand: rand.New(rand.NewChaCha8(sha256.Sum256(fmt.Appendf(nil, "%s %d", name, seed))))}
	in := instance{name: name}
	family, k := splitName(name)
	if i := ladderIndex(family); i >= 0 && len(k) == 1 {
		l := ladders[i]
		if k[0] < l.least || k[0] > l.most {
			return in, fmt.Errorf("unknown row %q: the sizes of %s go from %d to %d", name, family, l.least, l.most)
		}
		in.dimension, in.why = l.write(s, k[0]), l.why
	} else if h, ok := fromPaper(s.Rand, family, k); ok {
		s.variables = flint.Names("x", h.f.N())
		s.equation("%s", strings.ReplaceAll(h.f.Format(s.variables), " ", ""))
		in.dimension, in.why = h.dimension, h.why
	} else {
		return in, fmt.Errorf("unknown row %q: --help lists the families", name)
	}
	if shuffled {
		s.shuffle()
	}
	in.text, in.args = s.text(), s.args()
	return in, nil
}

func fromPaper(r *rand.Rand, family string, k []int) (h hypersurface, ok bool) {
	switch {
	case len(k) == 0 || slices.Max(k) > maxSize:
	case family == "vor" && slices.Equal(k, []int{1}):
		lines := strings.Split(vor1, "\n")
		return hypersurface{flint.MustParse(lines[0], lines[2])[0], 4, "the paper's value"}, true
	case family == "p" && len(k) == 1 && k[0] >= 3:
		return familyP(k[0]), true
	case family == "b" && len(k) == 1 && k[0] >= 3:
		return familyB(k[0]), true
	case family == "s" && len(k) == 2 && k[0] <= k[1]:
		return familyS(r, k[0], k[1]), true
	case family == "d" && len(k) == 2 && k[0] >= 2 && k[1] >= 2:
		return familyD(r, k[0], k[1]), true
	}
	return h, false
}

// splitName returns the sizes with which a name ends, and what comes before them.
func splitName(name string) (family string, indices []int) {
	for {
		i := strings.LastIndex(name, "_")
		k, _ := strconv.Atoi(name[i+1:])
		if i < 0 || k < 1 || strconv.Itoa(k) != name[i+1:] {
			return name, indices
		}
		name, indices = name[:i], slices.Insert(indices, 0, k)
	}
}

// shape returns the number of variables and the degree, or zeros if the text is no system.
func (in instance) shape() (variables, degree int) {
	s, err := pipeline.Parse(pipeline.Input{Text: []byte(in.text)})
	if err != nil {
		return 0, 0
	}
	return len(s.Variables()), s.Degree()
}

// digest identifies the question.
func (in instance) digest() string { return digest(fmt.Sprint(in.text, in.args)) }

func digest(text string) string { return fmt.Sprintf("%.6x", sha256.Sum256([]byte(text))) }

// expected is the dimension as an index gives it.
func (in instance) expected() string {
	if in.atLeast {
		return fmt.Sprintf(">=%d", in.dimension)
	}
	return strconv.Itoa(in.dimension)
}

func (in instance) has(dimension int) bool {
	return dimension == in.dimension || in.atLeast && dimension > in.dimension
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
