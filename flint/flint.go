// Package flint wraps the parts of FLINT and Arb that realdim needs. It is not a stable API.
//
// Poly, UPoly and Ball are immutable and safe to share. Each is the one owner of its C object, and frees it when it is
// collected. Every other C object lives within one call. Integers cross the boundary as limbs.
package flint

/*
#cgo CFLAGS: -O2 -Wall -Wextra -Werror -Wno-unused-parameter -isystem ${SRCDIR}/../build/engines/include
#cgo LDFLAGS: -L${SRCDIR}/../build/engines/lib -lflint -lmpfr -lgmp -lm
#include <realdim_engines.h>
*/
import "C"

import (
	"runtime"
	"sync/atomic"
)

// Version is the version of the FLINT that the build found. Release 3.1.3 calls itself 3.1.0, so it is not asked.
const Version = C.REALDIM_FLINT_VERSION

var uncollected atomic.Int64

// account makes up for the collector's blindness to C memory.
func account(bytes int) {
	if uncollected.Add(int64(bytes)) > 128<<20 {
		uncollected.Store(0)
		runtime.GC()
	}
}

// first points to the start of s, which may be empty.
func first[T any](s []T) *T {
	if len(s) == 0 {
		return nil
	}
	return &s[0]
}
