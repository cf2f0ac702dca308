package main

import "golang.org/x/sys/unix"

// QEPCAD leaves part of its work to a Singular that it may not wait for. Adopting orphans lets their time be counted.
func init() { _ = unix.Prctl(unix.PR_SET_CHILD_SUBREAPER, 1, 0, 0, 0) }
