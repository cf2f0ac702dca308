// Package serve is the main function of the program realdim-worker. Unlike package pipeline, it links the engines.
package serve

import (
	"fmt"
	"os"
	"runtime/debug"

	"realdim/pipeline/internal/host/worker"
	"realdim/pipeline/internal/math/questions"
)

// Main serves the process that started this one, and does not return.
func Main() {
	if !worker.IsChild() {
		fmt.Fprintln(os.Stderr, "realdim-worker is started by realdim and its library; run realdim instead")
		os.Exit(2)
	}
	// Most memory is the engines', so the small Go heap would otherwise be collected at every prime.
	debug.SetGCPercent(400)
	msolve, flint := questions.Engines()
	worker.Serve(questions.Serve, worker.Versions{Msolve: msolve, FLINT: flint})
}
