package mjcf

import (
	"os"
	"path/filepath"
	"slices"

	"realdim/pipeline/internal/host/mechanism"
	"realdim/pipeline/internal/host/mechanism/attribute"
	"realdim/pipeline/internal/host/model/xmltree"
)

type includer struct {
	attribute.Folder
	main string
	open []os.FileInfo // the files that include this one, and itself
}

// include replaces each include by the contents of its file.
func include(root *element, path string, m *mechanism.Model) {
	in := &includer{Folder: attribute.Folder{Model: m}, main: path}
	if info, err := os.Stat(path); err == nil {
		in.open = append(in.open, info)
	}
	in.expand(root, path, 0)
}

func (in *includer) expand(e *element, path string, depth int) {
	if depth > xmltree.MaxDepth {
		e.Fail("the nesting of elements is past the limit of %d", xmltree.MaxDepth)
	}
	var children []*element
	for _, child := range e.Children {
		if child.Name == "include" {
			children = append(children, in.file(child, path, depth)...)
		} else {
			in.expand(child, path, depth+1)
			children = append(children, child)
		}
	}
	e.Children = children
}

// file looks beside the main file, and then beside the one that includes it.
func (in *includer) file(e *element, from string, depth int) []*element {
	path := attribute.Required(e, "file")
	if in.main == "" {
		e.Fail("a model with includes must be given as a file")
	}
	if name := path; !filepath.IsAbs(name) {
		path = filepath.Join(filepath.Dir(in.main), name)
		if _, err := os.Stat(path); err != nil {
			path = filepath.Join(filepath.Dir(from), name)
		}
	}
	info, err := os.Stat(path)
	if err == nil && slices.ContainsFunc(in.open, func(open os.FileInfo) bool { return os.SameFile(open, info) }) {
		e.Fail("the includes form a cycle: %q includes itself", path)
	}
	root, err := xmltree.Parse(path, in.Read(e, path))
	if err != nil {
		panic(err)
	}
	in.open = append(in.open, info)
	in.expand(root, path, depth)
	in.open = in.open[:len(in.open)-1]
	return root.Children
}
