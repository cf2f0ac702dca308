// Package workertest gives a package's tests real worker processes, which are copies of the test binary.
package workertest

import (
	"os"
	"sync"
	"testing"

	"realdim/pipeline/internal/host/worker"
	"realdim/pipeline/internal/wire/task"
)

var (
	inMain bool
	once   sync.Once
	crew   *worker.Crew
)

// Main is the body of TestMain for tests that use Runner.
func Main(m *testing.M) { MainWithDriver(m, nil, worker.Versions{}) }

// MainWithDriver is Main for tests that also run whole requests. It points REALDIM_WORKER at the test binary.
func MainWithDriver(m *testing.M, answer worker.AnswerFunc, engines worker.Versions) {
	if worker.IsChild() {
		worker.Serve(answer, engines)
	}
	self, err := os.Executable()
	if err == nil {
		err = os.Setenv("REALDIM_WORKER", self)
	}
	if err != nil {
		panic(err)
	}
	inMain = true
	code := m.Run()
	if crew != nil {
		crew.Close()
	}
	os.Exit(code)
}

// Runner returns the workers that the tests share. They know every kind of task that the test binary defines.
func Runner(tb testing.TB) task.Runner {
	tb.Helper()
	if !inMain {
		tb.Fatal("TestMain must call workertest.Main")
	}
	once.Do(func() { crew = worker.NewCrew(worker.Config{Program: os.Getenv("REALDIM_WORKER")}) })
	return crew
}
