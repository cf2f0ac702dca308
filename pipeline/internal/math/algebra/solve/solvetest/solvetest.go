// Package solvetest gives tests a solver with real workers. Their TestMain must call workertest.Main.
package solvetest

import (
	"testing"

	"realdim/pipeline/internal/host/worker/workertest"
	"realdim/pipeline/internal/math/algebra/solve"
	"realdim/pipeline/internal/math/run/progress"
)

// Solver returns a solver with a fixed seed.
func Solver(tb testing.TB) solve.Solver {
	return solve.Solver{Runner: workertest.Runner(tb), Seed: 1, Meter: progress.NewMeter(0, nil)}
}
