// Package pipeline computes the dimension of the set of real solutions of a polynomial system over Q.
//
// Make a [System] with [Parse] or [NewSystem], and pass it to [Dimension].
//
// The package is pure Go. The mathematics runs in child processes of the program realdim-worker, which is installed
// with the realdim command, so a crash or an endless computation there cannot harm the caller.
package pipeline
