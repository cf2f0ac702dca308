package parse

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// printed holds, by the first part of a file's name, the system that Singular 4.3, Macaulay2 1.21 or SymPy 1.11
// was given before it printed that file.
var printed = map[string]string{
	"small":     "x^2+y^2-1/4, 3/2*x*y^2*z-z^3, -2*x+y-1, 5*y",
	"wrapped":   "(x+2/3*y+30*z+1)^4, x^2*" + strings.Repeat("1234567890", 9)[:89],
	"principal": "x^2",
	"basis":     "x-2*y, y^2-1/5",
	"relations": "y = 1, x > 0, z != x, x^2 <= y/4",
	"indexed":   "x^2+y^12-1/4, z*a-2*b*t, 4/115*x^2*y-123/7",
}

func TestOutputOfOtherPrograms(t *testing.T) {
	files, err := filepath.Glob("testdata/printed/*.txt")
	require.NoError(t, err)
	require.NotEmpty(t, files)
	for _, file := range files {
		t.Run(filepath.Base(file), func(t *testing.T) {
			data, err := os.ReadFile(file)
			require.NoError(t, err)
			stem, program, _ := strings.Cut(filepath.Base(file), ".")
			undeclared, _, err := readFile(string(data))
			switch {
			case stem == "refused":
				require.ErrorAs(t, err, new(*Error), show(undeclared))
				return
			case strings.HasPrefix(program, "singular-short"):
				require.ErrorContains(t, err, "short=0")
			default:
				require.NoError(t, err)
			}

			vars, plainVars := "x,y,z", "x,y,z"
			if stem == "indexed" {
				vars, plainVars = "x_1,x_2,x_3,a_(1,2),b',t_(-1)", "x,y,z,a,b,t"
				if program == "singular.txt" {
					vars = "x(1),x(2),x(3),a(1)(2),b,t(-1)"
				}
			}
			got, _, err := readFile(string(data), vars)
			require.NoError(t, err)
			want, _, err := readFile(printed[stem], plainVars)
			require.NoError(t, err)
			want.Variables = got.Variables
			assert.Equal(t, show(want), show(got))
			assert.Subset(t, got.Variables, undeclared.Variables)
		})
	}
}

func TestDisplayWithoutItsExponentsIsRefused(t *testing.T) {
	for _, input := range []string{
		"o2 = ideal (x  + y  - 1, x*y)",
		"ideal (x*y , z)",
		"o2 = {x y - 1}\n\no2 : List",
		"2    2\no2 = ideal (x  + y  - 1)", // the indentation is lost
		"        2\nideal(x + y)",
	} {
		s, _, err := readFile(input)
		assert.Error(t, err, "%q read as %s", input, show(s))
	}
}
