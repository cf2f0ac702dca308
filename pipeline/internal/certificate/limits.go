package certificate

import (
	"fmt"
	"math/big"
)

// The limits. A file past one of them is refused, which says nothing of its truth.
const (
	MostBytes     = 64 << 20
	mostTokens    = 1 << 21 // of JSON
	mostNesting   = 1000    // of JSON's brackets
	mostVariables = 1<<16 - 1
	mostDegree    = 1 << 20 // of any monomial, also on the way
	mostDigits    = 100_000 // of a number in the file
	mostWeight    = 1 << 30
	mostLevels    = 32        // of a cylinder
	mostSize      = 256 << 20 // bytes of the polynomials or numbers that one operation builds
	// MostWork bounds all the arithmetic. Its unit is about one product of two short terms. Numbers and terms that
	// may be kept cost a unit for each 32 bytes, so it bounds the memory too.
	MostWork = 50_000_000
)

// An Error says why a certificate is not accepted.
type Error struct {
	// False means that a step is false or that the conclusion does not follow. Otherwise the file is not a certificate
	// of this format, or is past a limit.
	False   bool
	Message string
}

func (e *Error) Error() string { return e.Message }

// refuse and need end the check by a panic, which catch turns into an error.
func refuse(format string, args ...any) { panic(&Error{false, fmt.Sprintf(format, args...)}) }

func need(holds bool, format string, args ...any) {
	if !holds {
		panic(&Error{true, fmt.Sprintf(format, args...)})
	}
}

// catch is deferred. place, if it is not nil, names the step in hand.
func catch(err *error, place func() string) {
	switch e := recover().(type) {
	case nil:
	case *Error:
		if place != nil {
			e.Message = place() + ": " + e.Message
		}
		*err = e
	default:
		panic(e)
	}
}

// A meter holds the work that is left. All arithmetic goes through one, and is paid for before it is done.
type meter struct{ left int64 }

func (m *meter) spend(work int) {
	if m.left -= int64(work); m.left < 0 {
		refuse("the check takes more work than the limit")
	}
}

func fits(bytes int) {
	if bytes > mostSize {
		refuse("an intermediate result takes more than %d bytes", mostSize)
	}
}

func words(a *big.Int) int { return len(a.Bits()) }

// times returns a·b.
func (m *meter) times(a, b *big.Int) *big.Int {
	m.spend(cost(a, b) + (words(a)+words(b))/4)
	return new(big.Int).Mul(a, b)
}

func cost(a, b *big.Int) int { return 1 + (words(a)+2)*(words(b)+2)/128 }

// raise returns x^e, for e ≥ 0, by repeated squaring.
func raise[T any](x T, e int, one T, times func(T, T) T) T {
	switch {
	case e == 0:
		return one
	case e == 1:
		return x
	case e%2 == 1:
		return times(raise(x, e-1, one, times), x)
	}
	half := raise(x, e/2, one, times)
	return times(half, half)
}
