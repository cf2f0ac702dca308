// Package serve is the main function of the program realdim-worker. Unlike package pipeline, it links the engines.
package serve

import (
	"context"
	"errors"
	"fmt"
	"os"

	"realdim/pipeline/internal/job"
	"realdim/pipeline/internal/task"
	"realdim/pipeline/internal/worker"
)

// Main serves the process that started this one, and does not return.
func Main() {
	if !worker.IsChild() {
		fmt.Fprintln(os.Stderr, "realdim-worker is started by realdim and its library; run realdim instead")
		os.Exit(2)
	}
	worker.Serve(func(context.Context, task.Runner, job.Request, func(job.Progress)) (job.Answer, error) {
		return job.Answer{}, errors.New("no method is linked into the worker program")
	}, worker.Versions{})
}
