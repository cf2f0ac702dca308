package urdf

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"

	"gopkg.in/yaml.v3"

	"realdim/pipeline/internal/host/mechanism"
	"realdim/pipeline/internal/host/mechanism/attribute"
	"realdim/pipeline/internal/host/parse/source"
)

const maxYAML = 1 << 20

// A node is a part of a YAML file.
type node struct {
	*yaml.Node
	path string
}

func (n node) Fail(format string, args ...any) {
	panic(&source.Error{File: n.path, Line: n.Line, Column: n.Column, Cause: fmt.Sprintf(format, args...)})
}

// field returns the value of a key, whose Node is nil if there is none.
func (n node) field(key string) node {
	value := node{nil, n.path}
	for k := 0; n.Kind == yaml.MappingNode && k+1 < len(n.Content); k += 2 {
		if n.Content[k].Value == key && value.Node != nil {
			node{n.Content[k], n.path}.Fail("%s is given twice", key)
		} else if n.Content[k].Value == key {
			value.Node = n.Content[k+1]
		}
	}
	return value
}

// list returns the items of a sequence.
func (n node) list(what string) (items []node) {
	if n.Node == nil || n.Tag == "!!null" {
		return nil
	} else if n.Kind != yaml.SequenceNode {
		n.Fail("%s must be a list, written out", what)
	}
	for _, item := range n.Content {
		if item.Kind == yaml.AliasNode {
			node{item, n.path}.Fail("an alias is not expanded: write it out")
		}
		items = append(items, node{item, n.path})
	}
	return items
}

// loops reads the YAML file beside the robot's, if there is one.
func (r *reader) loops(root *element, path string) {
	for _, ending := range []string{".yaml", ".yml"} {
		beside := strings.TrimSuffix(path, filepath.Ext(path)) + ending
		if _, err := os.Lstat(beside); err == nil && path != "" && beside != path {
			r.closeLoops(document(beside, (&attribute.Folder{Model: r.Model}).Read(root, beside)))
			return
		}
	}
	for _, body := range r.Bodies {
		if strings.HasPrefix(body.Name, "closedloop") {
			r.Notes = append(r.Notes, fmt.Sprintf("there is a link named %s, but no YAML file of the robot's name closes a loop", source.Quote(body.Name)))
			return
		}
	}
}

var yamlError = regexp.MustCompile(`^yaml: (?:line (\d+): )?([ -~]*)`)

func document(path string, data []byte) node {
	whole := node{&yaml.Node{Line: 1, Column: 1}, path}
	if len(data) > maxYAML {
		whole.Fail("the file of loops is larger than the limit of %d MiB", maxYAML>>20)
	}
	var parsed yaml.Node
	if err := yaml.Unmarshal([]byte(source.Decode(data)), &parsed); err != nil {
		parts := append(yamlError.FindStringSubmatch(err.Error()), "", "", "")
		line, _ := strconv.Atoi(parts[1]) // the first line has no number
		whole.Line = max(line, 1)
		whole.Fail("broken YAML: %s", parts[2])
	}
	if len(parsed.Content) > 0 {
		whole.Node = parsed.Content[0]
	}
	return whole
}

// closeLoops reads closed_loop, a list of pairs of frames, and type, which says of each pair whether the frames are
// equal (6d) or have only their origins in common (3d). joint_name and joint_type turn joints into balls.
func (r *reader) closeLoops(top node) {
	if top.field("closed_loop").Node == nil {
		r.Notes = append(r.Notes, fmt.Sprintf("%q has no closed_loop, so it closes no loop", top.path))
		return
	}
	pairs, types := top.field("closed_loop").list("closed_loop"), top.field("type").list("type")
	if len(pairs) != len(types) {
		top.field("closed_loop").Fail("closed_loop has %d pairs, but type has %d entries", len(pairs), len(types))
	}
	for k, pair := range pairs {
		ends := pair.list("a loop")
		if len(ends) != 2 {
			pair.Fail("a loop is closed by two frames, not %d", len(ends))
		}
		kind, ok := map[string]mechanism.Kind{"6d": mechanism.Fixed, "3d": mechanism.Ball}[strings.ToLower(types[k].Value)]
		if !ok {
			types[k].Fail("the type of a loop is 6d or 3d, not %s", source.Quote(types[k].Value))
		}
		a, b := r.frame(ends[0]), r.frame(ends[1])
		r.AddJoint(pair, mechanism.Joint{Name: ends[0].Value + " to " + ends[1].Value, Kind: kind, Parent: a, Child: b, Frame: r.Bodies[a].Pose, Mate: r.Bodies[b].Pose})
	}
	names, kinds := top.field("joint_name").list("joint_name"), top.field("joint_type").list("joint_type")
	if len(names) != len(kinds) {
		top.Fail("joint_name has %d entries, but joint_type has %d", len(names), len(kinds))
	}
	for k, name := range names {
		r.replace(r.joints.Find(name, name.Value), kinds[k])
	}
}

func (r *reader) replace(joint int, kind node) {
	if !strings.EqualFold(kind.Value, "spherical") {
		kind.Fail("a joint_type of %s is not supported", source.Quote(kind.Value))
	}
	for _, c := range r.Couplings {
		if c[0].Joint == joint || c[1].Joint == joint {
			kind.Fail("a joint with a mimic cannot be spherical")
		}
	}
	r.Joints[joint].Kind, r.Joints[joint].Limits = mechanism.Ball, nil
}

// frame returns the link of that name, or the child of the joint of that name.
func (r *reader) frame(name node) int {
	if link, ok := r.links.Lookup(name.Value); ok {
		return link
	}
	joint, ok := r.joints.Lookup(name.Value)
	if !ok {
		name.Fail("there is no link or joint named %s", source.Quote(name.Value))
	}
	return r.Joints[joint].Child
}
