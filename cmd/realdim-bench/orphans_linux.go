package main

import "golang.org/x/sys/unix"

// QEPCAD leaves part of its work to a Singular in another process group, and does not wait for it.
// Adopting orphans lets them be timed and ended.
func init() { _ = unix.Prctl(unix.PR_SET_CHILD_SUBREAPER, 1, 0, 0, 0) }
