package xmltree

import (
	"bytes"
	"regexp"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"

	"realdim/pipeline/internal/host/parse/source"
)

var declaration = regexp.MustCompile(`^\s*<\?xml\s[^>]*?encoding\s*=\s*["']([^"']*)["']`)

// decode gives text its content, as UTF-8. A byte-order mark, or the zero bytes of UTF-16 and UTF-32, count for more
// than a declared encoding, which editors do not update.
func decode(text *source.Text, data []byte) {
	head := data[:min(len(data), 1024)]
	if m := declaration.FindSubmatch(head); m != nil && !bytes.ContainsRune(head, 0) && !utf8.Valid(data) {
		if table := eightBit(string(m[1])); table != nil {
			data, _ = table.NewDecoder().Bytes(data) // every byte has a character
		} else if !strings.EqualFold(string(m[1]), "utf-8") {
			text.At(0).Fail("the encoding %s is not supported: save the file as UTF-8", source.Quote(string(m[1])))
		}
	}
	text.Content = source.Decode(data)
}

// eightBit returns the encoding of that name with one byte to a character, or nil.
func eightBit(name string) *charmap.Charmap {
	squeeze := strings.NewReplacer(" ", "", "-", "", "_", "", "cp", "windows")
	name = squeeze.Replace(strings.ToLower(name))
	if name == "latin1" {
		return charmap.ISO8859_1
	}
	for _, e := range charmap.All {
		if table, ok := e.(*charmap.Charmap); ok && squeeze.Replace(strings.ToLower(table.String())) == name {
			return table
		}
	}
	return nil
}
