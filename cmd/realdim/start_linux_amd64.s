#include "textflag.h"

// Linked with -E realdim_start, the command begins here: it asks whether standard output is open, and starts Go.
TEXT realdim_start(SB), NOSPLIT|NOFRAME, $0
	MOVQ	$72, AX // fcntl
	MOVQ	$1, DI  // standard output
	MOVQ	$1, SI  // F_GETFD
	SYSCALL
	TESTQ	AX, AX
	SETMI	·closedAtStart(SB)
	JMP	_rt0_amd64_linux(SB)
