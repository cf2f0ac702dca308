package parse

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

func TestEveryWayOfSavingAFileReadsAlike(t *testing.T) {
	encodings := []encoding.Encoding{
		unicode.UTF8, unicode.UTF8BOM,
		unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
		unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
		utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), utf32.UTF32(utf32.BigEndian, utf32.UseBOM),
	}
	typings := [][]string{
		{}, {"\n", "\r\n"}, {"\n", "\r"}, {"\n", "\u2028"}, {"\n", "\n\n \t\n"}, {"\n", " \n  "}, {" ", "\t"}, {" ", "\u00a0"},
		{"-", "−"}, {"*", "×"}, {"*", "·"}, {"^2", "²"}, {"x", "𝑥"}, {"3\n", "3,\n"}, {"3\n", "3"}, {"3\n", "3\n\x1a"},
	}
	for _, sample := range []string{
		"x,θ,z\n0\nx^2 + θ^2 - 1,\n2*x*θ - 3\n",
		"# a circle\nx^2 + θ^2 = 1\n2*x*θ - 3\n",
	} {
		want, _, err := readFile(sample)
		require.NoError(t, err)
		for _, e := range encodings {
			for _, typing := range typings {
				saved, err := e.NewEncoder().String(strings.NewReplacer(typing...).Replace(sample))
				require.NoError(t, err)
				if got, _, err := readFile(saved); assert.NoError(t, err, "%v %q", e, typing) {
					assert.Equal(t, show(want), show(got), "%v %q", e, typing)
				}
			}
		}
	}
}

func TestBrokenUTF16IsRefused(t *testing.T) {
	for _, data := range []string{"\xff\xfex\x00+", "\xff\xfex\x00\x00\xd8+\x001\x00", "\xff\xfex\x00\x00\xdc"} {
		_, _, err := readFile(data)
		assert.ErrorContains(t, err, "f:1:2: this is not UTF-8 or UTF-16", "%q", data)
	}
}
