// Package msolveglue calls msolve for Gröbner bases modulo a prime and for real root isolation, and checks every
// precondition that msolve does not. It is not a stable API.
//
// msolve keeps global state, so calls take turns. It cannot be interrupted and may end the process: call it in a worker.
package msolveglue

/*
#cgo CFLAGS: -O2 -Wall -Wextra -Werror -Wno-unused-parameter -isystem ${SRCDIR}/../build/engines/include
#cgo LDFLAGS: -L${SRCDIR}/../build/engines/lib -lmsolve -lneogb -lflint -lmpfr -lgmp -lm
#include <realdim_engines.h>
*/
import "C"

import (
	"errors"
	"fmt"
	"sync"
)

// Version is the version of the msolve that the build found.
const Version = C.REALDIM_MSOLVE_VERSION

// ErrPrecondition marks input that msolve would crash on or silently get wrong.
var ErrPrecondition = errors.New("input that msolve cannot take")

// ErrDegree is the ErrPrecondition of a degree past MaxDegree.
var ErrDegree = fmt.Errorf("%w: a Gröbner basis needs a degree over %d", ErrPrecondition, MaxDegree)

var engine sync.Mutex
