package mechanism_test

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"realdim/pipeline/internal/host/mechanism"
	"realdim/pipeline/internal/host/mechanism/mjcf"
	"realdim/pipeline/internal/host/mechanism/screw"
	"realdim/pipeline/internal/host/mechanism/sdf"
	"realdim/pipeline/internal/host/mechanism/urdf"
	"realdim/pipeline/internal/host/model/xmltree"
)

// read takes the text for the contents of the path, if that is absolute.
func read(path, text string) (*mechanism.Model, error) {
	root, err := xmltree.Parse(filepath.Base(path), []byte(text))
	if err != nil {
		return nil, err
	}
	if !filepath.IsAbs(path) {
		path = ""
	}
	switch root.Name {
	case "robot":
		return urdf.Read(root, path)
	case "sdf":
		return sdf.Read(root, path)
	}
	return mjcf.Read(root, path)
}

// readFiles writes pairs of names and texts to a folder, and reads the first.
func readFiles(t *testing.T, files ...string) (*mechanism.Model, error) {
	folder := t.TempDir()
	for k := 0; k < len(files); k += 2 {
		path := filepath.Join(folder, files[k])
		require.NoError(t, os.MkdirAll(filepath.Dir(path), 0o755))
		require.NoError(t, os.WriteFile(path, []byte(files[k+1]), 0o644))
	}
	return read(filepath.Join(folder, files[0]), files[1])
}

func inWorld(bodies, rest string) string {
	return "<mujoco><worldbody>\n" + bodies + "</worldbody>\n" + rest + "</mujoco>"
}

func robot(kind, inside string) string {
	return fmt.Sprintf("<robot><link name='a'/><link name='b'/>\n<joint name='j' type='%s'><parent link='a'/><child link='b'/>%s</joint></robot>", kind, inside)
}

func model(version, inside string) string {
	return fmt.Sprintf("<sdf version='%s'><model name='m'><link name='a'/>\n%s</model></sdf>", version, inside)
}

var faults = map[string]string{
	inWorld("<body><joint axis='0 0 0'/></body>", ""):                                             "f:2:7: the axis is zero",
	inWorld("<body pos='0 nan 0'/>", ""):                                                          `f:2:1: pos has "nan", which is not a number`,
	inWorld("<body pos='0 1e999 0'/>", ""):                                                        "past the limit",
	inWorld("<body pos='0,5 1 0'/>", ""):                                                          "write decimal points",
	inWorld("<body pos='0 1'/>", ""):                                                              "pos has 2 numbers, and needs 3",
	inWorld("<body quat='0 0 0 0'/>", ""):                                                         "the quaternion is zero",
	inWorld("<body quat='1 0 0 0' euler='0 0 0'/>", ""):                                           "the orientation is given twice",
	inWorld("<body><joint axes='1 0 0'/></body>", ""):                                             `joint has no attribute "axes"`,
	inWorld("<body><joint type='screw'/></body>", ""):                                             `type cannot be "screw"`,
	inWorld("<body><joint class='c'/></body>", ""):                                                `there is no class named "c"`,
	inWorld("<body><freejoint/><joint/></body>", ""):                                              "must be the only joint",
	inWorld("<body name='a'/><body name='a'/>", ""):                                               `there is already a body named "a"`,
	inWorld("<joint/>", ""):                                                                       "the world cannot have a joint",
	inWorld("<replicate count='2'/>", ""):                                                         "replicate makes bodies",
	inWorld("<Body/>", ""):                                                                        `"Body" cannot be in a body`,
	inWorld("", "<equalities/>"):                                                                  `f:3:1: "equalities" is not a section`,
	inWorld("", "<equality><weld body1='x'/></equality>"):                                         `f:3:11: there is no body named "x"`,
	inWorld("<body name='a'/>", "<equality><connect body1='a'/></equality>"):                      "needs the attribute anchor",
	inWorld("", "<equality><flex/></equality>"):                                                   `the equality "flex" is not supported`,
	inWorld("", "<tendon><spatial range='1 1'/></tendon>"):                                        "only a fixed tendon",
	inWorld("", "<include file='other.xml'/>"):                                                    "must be given as a file",
	robot("screw", ""):                                                                            `f:2:1: "j" is a screw joint`,
	robot("revolute", "<axis xyz='0 0 0'/>"):                                                      "the axis is zero",
	robot("revolute", "<origin xyz='${x} 0 0'/>"):                                                 "expand the file with xacro",
	robot("revolute", "<xacro:insert_block name='o'/>"):                                           "expand the file with xacro",
	robot("revolute", "<mimic joint='k'/>"):                                                       `there is no joint named "k"`,
	robot("revolute", "<origin/><origin/>"):                                                       `has a second "origin"`,
	robot("fixed", "</joint><gazebo><joint/></gazebo><joint>"):                                    "needs the element parent",
	"<robot><link name='a'/><gazebo><joint/></gazebo></robot>":                                    "a joint for Gazebo",
	"<robot><link name='a'/><loop_joint/></robot>":                                                "changes the kinematics",
	"<robot><link name='a'/><link name='b'/></robot>":                                             "has another root",
	strings.Replace(robot("fixed", ""), "parent link='a'", "parent link='b'", 1):                  "the joints form a cycle",
	strings.Replace(robot("fixed", ""), "parent link='a'", "parent link='c'", 1):                  `there is no link named "c"`,
	model("1.7", "<joint name='j' type='screw'><parent>world</parent><child>a</child></joint>"):   `f:2:1: "j" is a screw joint`,
	model("1.7", "<joint name='j' type='gearbox'><parent>world</parent><child>a</child></joint>"): `type "gearbox" is not supported`,
	model("1.7", "<joint name='j' type='fixed'><parent>x</parent><child>a</child></joint>"):       `f:2:30: there is no link or frame named "x"`,
	model("1.7", "<frame name='f' attached_to='f'/>"):                                             "depends on itself",
	model("1.7", "<include><uri>model://x</uri></include>"):                                       "include is not supported",
	model("1.7", "<drake:distance_constraint/>"):                                                  "changes the kinematics",
	inWorld(strings.Repeat("<body/>", mechanism.MaxBodies+1), ""):                                 "past the limit",
}

func TestBadModelsNameThePlaceAndTheCause(t *testing.T) {
	for text, want := range faults {
		_, err := read("f", text)
		assert.ErrorContains(t, err, want, "%.200s", text)
	}
}

func TestIncludes(t *testing.T) {
	m, err := readFiles(t, "main.xml", inWorld("<include file='parts/arm.xml'/>", ""),
		"parts/arm.xml", "<mujocoinclude><body name='arm'><include file='hand.xml'/></body></mujocoinclude>",
		"parts/hand.xml", "<mujoco><joint name='wrist'/></mujoco>")
	require.NoError(t, err)
	assert.Equal(t, "wrist", m.Joints[0].Name)
	assert.Len(t, m.Files, 2)

	_, err = readFiles(t, "main.xml", "<mujoco><include file='b.xml'/></mujoco>", "b.xml", "<mujoco>\n<include file='./main.xml'/></mujoco>")
	assert.ErrorContains(t, err, "b.xml:2:1: the includes form a cycle")
	_, err = readFiles(t, "main.xml", "<mujoco><include file='none.xml'/></mujoco>")
	assert.ErrorContains(t, err, "no such file")
	_, err = readFiles(t, "main.xml", "<mujoco><include file='.'/></mujoco>")
	assert.ErrorContains(t, err, "not an ordinary file")
	many := func(file string) string {
		return "<mujoco>" + strings.Repeat("<include file='"+file+"'/>", 40) + "</mujoco>"
	}
	_, err = readFiles(t, "a", many("b"), "b", many("c"), "c", "<mujoco/>")
	assert.ErrorContains(t, err, "included files is past the limit")
}

func TestLoopsFromYAML(t *testing.T) {
	m, err := readFiles(t, "r.urdf", robot("revolute", ""), "r.yaml", "closed_loop:\n  - [a, j]\ntype: ['3D']\nname_mot: [j]\n")
	require.NoError(t, err)
	last := m.Joints[len(m.Joints)-1]
	assert.Equal(t, []any{mechanism.Ball, "a", "b"}, []any{last.Kind, m.Bodies[last.Parent].Name, m.Bodies[last.Child].Name})
	for text, want := range map[string]string{
		"closed_loop: [[a, x]]\ntype: [6d]":       `r.yaml:1:19: there is no link or joint named "x"`,
		"closed_loop: [[a, b]]\ntype: [4d]":       "r.yaml:2:8: the type of a loop is 6d or 3d",
		"closed_loop: [[a, b]]":                   "has 1 pairs, but type has 0",
		"closed_loop: [&p [a, b], *p]\ntype: []":  "an alias is not expanded",
		"type: []\nclosed_loop: [[a, b]\nname: x": "broken YAML",
	} {
		_, err := readFiles(t, "r.urdf", robot("revolute", ""), "r.yaml", text)
		assert.ErrorContains(t, err, want)
	}
}

func TestFramesOfSDF(t *testing.T) {
	const joint = "<joint name='j' type='revolute'><parent>a</parent><child>%s</child>%s</joint>"
	turned := fmt.Sprintf("<link name='b'><pose>1 0 0 0 0 %v</pose></link>", math.Pi/2)
	for _, c := range []struct {
		version, inside string
		point, axis     screw.Point
	}{
		{"1.6", turned + fmt.Sprintf(joint, "b", "<pose>1 0 0 0 0 0</pose><axis><xyz>1 0 0</xyz></axis>"), screw.Point{1, 1, 0}, screw.Y},
		{"1.4", turned + fmt.Sprintf(joint, "b", "<axis><xyz>1 0 0</xyz></axis>"), screw.X, screw.X},
		{"1.5", turned + fmt.Sprintf(joint, "b", "<axis><xyz>1 0 0</xyz><use_parent_model_frame>true</use_parent_model_frame></axis>"), screw.X, screw.X},
		{"1.7", turned + fmt.Sprintf(joint, "b", "<pose relative_to='a'>0 0 2 0 0 0</pose><axis><xyz expressed_in='b'>1 0 0</xyz></axis>"), screw.Point{0, 0, 2}, screw.Y},
		{"1.9", "<link name='b'><pose degrees='true'>0 0 0 90 0 0</pose></link>" + fmt.Sprintf(joint, "b", ""), screw.Point{}, screw.Y.Neg()},
		{"1.9", "<link name='b'><pose rotation_format='quat_xyzw'>0 0 0 0 1 0 1</pose></link>" + fmt.Sprintf(joint, "b", ""), screw.Point{}, screw.X},
		{"1.8", "<model name='n'><pose>0 0 1 0 0 0</pose>" + turned + "</model>" + fmt.Sprintf(joint, "n::b", ""), screw.Point{1, 0, 1}, screw.Z},
		{"1.8", "<model name='n' placement_frame='b'><pose>0 0 1 0 0 0</pose>" + turned + "</model>" + fmt.Sprintf(joint, "n::b", ""), screw.Z, screw.Z},
		{"1.8", turned + "<frame name='f' attached_to='b'><pose>2 0 0 0 0 0</pose></frame>" + fmt.Sprintf(joint, "f", ""), screw.Point{1, 2, 0}, screw.Z},
	} {
		m, err := read("f", model(c.version, c.inside))
		require.NoError(t, err, c.inside)
		j := m.Joints[0]
		assert.Less(t, screw.Norm(screw.Origin(j.Frame).Sub(c.point))+screw.Norm(screw.Turned(j.Frame, j.Axis).Sub(c.axis)), 1e-12, c.inside)
		assert.Equal(t, j.Frame, j.Mate)
	}
}
