package main

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
)

// A block of a page stands between two comments. The first names the results and the way to show them.
type block struct {
	// before ends with the first comment, and after starts with the second.
	before, after string
	view          string
}

func findBlock(page, name string) (block, error) {
	text, err := os.ReadFile(page)
	if err != nil {
		return block{}, err
	}
	pattern := `(?s)^(.*?<!-- realdim-bench ` + regexp.QuoteMeta(name) + ` (table|summary|growth) -->).*?(<!-- end -->.*)$`
	m := regexp.MustCompile(pattern).FindStringSubmatch(string(text))
	if m == nil {
		return block{}, fmt.Errorf(`%s has no place for these results: write "<!-- realdim-bench %s table -->" `+
			`(or summary, or growth) and "<!-- end -->" there`, page, name)
	}
	return block{m[1], m[3], m[2]}, nil
}

// publish puts the results in their block of a page, and their chart beside the page.
func (r *results) publish(page, name string) error {
	b, err := findBlock(page, name)
	if err != nil {
		return err
	}
	files, text := map[string]string{}, r.summary()+"\n"+r.caption(false)
	switch image := name + ".svg"; b.view {
	case "table":
		files[image], text = r.chart(), r.table()+"\n![Seconds for each row, on a logarithmic scale]("+image+")\n"
	case "growth":
		files[image], text = r.growthChart(), r.growthTable()+"\n"+r.caption(false)+"\n![Seconds against size, for each family]("+image+")\n"
	}
	files[filepath.Base(page)] = b.before + "\n\n" + text + "\n" + b.after
	return writeFiles(filepath.Dir(page), files)
}
