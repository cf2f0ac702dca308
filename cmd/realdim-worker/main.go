// Command realdim-worker is the child process in which realdim and its library do their mathematics.
// It is not for use by hand.
package main

import "realdim/pipeline/serve"

func main() { serve.Main() }
