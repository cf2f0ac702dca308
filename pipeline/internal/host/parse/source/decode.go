package source

import (
	"bytes"
	"encoding/binary"
	"strings"
	"unicode/utf16"
)

var lineEnds = strings.NewReplacer("\r\n", "\n", "\r", "\n", "\v", "\n", "\f", "\n", "\u0085", "\n", "\u2028", "\n", "\u2029", "\n")

// Decode returns data as UTF-8 with "\n" for every line end. What is not valid is kept for the lexer to refuse,
// since it does no harm in a comment.
func Decode(data []byte) string {
	var text string
	switch size, order := codeUnit(data); size {
	case 1:
		text = string(data)
	default:
		text = decodeWide(data, size, order)
	}
	for _, end := range []string{"\r", "\v", "\f", "\u0085", "\u2028", "\u2029"} {
		if strings.Contains(text, end) {
			text = lineEnds.Replace(text)
			break
		}
	}
	const byteOrderMark, dosEndOfFile = "\ufeff", "\x1a"
	return strings.TrimSuffix(strings.TrimPrefix(text, byteOrderMark), dosEndOfFile)
}

// codeUnit returns the size of a code unit and its byte order: from the byte-order mark,
// or else from the zero bytes, which UTF-8 text does not have.
func codeUnit(data []byte) (size int, order binary.ByteOrder) {
	switch {
	case bytes.HasPrefix(data, []byte("\xff\xfe\x00\x00")):
		return 4, binary.LittleEndian
	case bytes.HasPrefix(data, []byte("\x00\x00\xfe\xff")):
		return 4, binary.BigEndian
	case bytes.HasPrefix(data, []byte("\xff\xfe")):
		return 2, binary.LittleEndian
	case bytes.HasPrefix(data, []byte("\xfe\xff")):
		return 2, binary.BigEndian
	}
	start := data[:min(len(data), 1024)]
	var zeros [2]int
	for i, b := range start {
		if b == 0 {
			zeros[i%2]++
		}
	}
	switch {
	case zeros[0] > len(start)/4:
		return 2, binary.BigEndian
	case zeros[1] > len(start)/4:
		return 2, binary.LittleEndian
	}
	return 1, nil
}

// decodeWide decodes UTF-16 or UTF-32. A last unit that is cut short becomes an invalid byte.
func decodeWide(data []byte, size int, order binary.ByteOrder) string {
	var text strings.Builder
	text.Grow(len(data) / size)
	for ; len(data) >= size; data = data[size:] {
		r := rune(order.Uint16(data))
		if size == 4 {
			r = rune(order.Uint32(data))
		} else if utf16.IsSurrogate(r) && len(data) >= 4 {
			data = data[2:]
			r = utf16.DecodeRune(r, rune(order.Uint16(data)))
		}
		text.WriteRune(r)
	}
	if len(data) > 0 {
		text.WriteByte(0xff)
	}
	return text.String()
}
