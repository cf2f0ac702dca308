package task

import (
	"math"

	"github.com/fxamacker/cbor/v2"
)

var (
	encoder = must(cbor.EncOptions{
		Sort:          cbor.SortCoreDeterministic,
		NilContainers: cbor.NilContainerAsEmpty,
		TextMarshaler: cbor.TextMarshalerTextString,
	}.EncMode())
	decoder = must(cbor.DecOptions{
		MaxArrayElements: math.MaxInt32,
		MaxNestedLevels:  math.MaxUint16, // choices nest
		UTF8:             cbor.UTF8DecodeInvalid,
		TextUnmarshaler:  cbor.TextUnmarshalerTextString,
	}.DecMode())
)

// Marshal encodes v as CBOR. Equal values give equal bytes.
func Marshal(v any) ([]byte, error) { return encoder.Marshal(v) }

// Unmarshal is the inverse of Marshal.
func Unmarshal(data []byte, v any) error { return decoder.Unmarshal(data, v) }

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}
