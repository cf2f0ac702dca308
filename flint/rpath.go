//go:build !relocatable

package flint

// Test binaries find the engines in the build folder.

// #cgo LDFLAGS: -Wl,--disable-new-dtags -Wl,-rpath,${SRCDIR}/../build/engines/lib
import "C"
