package main

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestAtAndNear(t *testing.T) {
	const circle = "x^2+y^2=1"
	for want, args := range map[outcome][]string{
		{0, "1\n", ""}:  {"--at", "x=sqrt(2)/2", "--at", "y=sin(pi/4)"},
		{0, "-1\n", ""}: {"--near", "x=0.7071,y=0.7071", "--radius", "1e-6"},
		{0, "-1\n", "realdim: note: the point is not in the set: it fails equation 1\n"}:                                             {"--at", "x=0.6,y=0.6"},
		{0, "-1\n", "realdim: note: the point is not in the set: it fails equation 1; if its coordinates are rounded, use --near\n"}: {"--at", "x=0.7071,y=0.7071"},
		{2, "", "realdim: --radius needs --near\n"}:                                                                                  {"--radius", "1"},
		{2, "", "realdim: give --at or --near, not both\n"}:                                                                          {"--at", "x=1,y=0", "--near", "x=1,y=0"},
		{2, "", "realdim: --near: no value is given for \"x\", \"y\"\n"}:                                                             {"--near", ""},
		{2, "", "realdim: --at:1:3: sqrt(-sqrt(2) + 1) is not a real number, or its argument is too close to 0 to tell\n"}:           {"--at", "x=sqrt(1-sqrt(2)),y=0"},
	} {
		assert.Equal(t, want, realdim(t, append(args, "-e", circle, "--seed", "1")...), args)
	}
	for _, flag := range []string{"--at", "--near"} {
		from := func(pose string) outcome {
			return prepare(t, "-e", circle, "--quiet", flag, "@pose").withFile("pose", pose).run()
		}
		assert.Equal(t, outcome{0, "1\n", ""}, from("# drawn\r\nx = -0.6\r\ny = 0.8\r\n"))
		assert.Contains(t, from("x = 1\nz = 0").stderr, `pose:2:1: "z" is not a variable`)
	}
}

func TestAddedVariablesDoNotShow(t *testing.T) {
	fields := realdim(t, "-e", "y = sqrt(x) + cos(a)", "--json", "--point").object(t)
	assert.Equal(t, []any{"y", "x", "a"}, fields["variables"])
	assert.EqualValues(t, 2, fields["dimension"])
	assert.Len(t, fields["point"], 3)
}
