// Command realdim-check verifies a certificate that realdim wrote.
package main

import (
	"os"

	"realdim/pipeline/check"
)

func main() { os.Exit(check.Main(os.Args[1:], os.Stdin, os.Stdout, os.Stderr)) }
