// Cbind is librealdim.so, the C API over package pipeline. realdim.h documents it.
//
// Each function of that header is written in C. Most call the Go function of a like name here, through the guard in
// host.c, and that function runs under [guarded]. The library links neither the engines nor GMP.
package main

// #cgo CFLAGS: -D_GNU_SOURCE -Wall -Wextra -Werror
// #cgo LDFLAGS: -ldl -pthread
import "C"

func main() {}
