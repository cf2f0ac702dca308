package pipeline_test

import (
	"os"
	"testing"

	"github.com/stretchr/testify/require"

	"realdim/pipeline"
	"realdim/pipeline/internal/host/worker"
	"realdim/pipeline/internal/host/worker/workertest"
	"realdim/pipeline/serve"
)

// The test binary is its own worker program.
func TestMain(m *testing.M) {
	if worker.IsChild() {
		serve.Main()
	}
	workertest.Main(m)
}

func system(tb testing.TB, expressions ...string) *pipeline.System {
	s, err := pipeline.Parse(pipeline.Input{Expressions: expressions})
	require.NoError(tb, err)
	return s
}

func load(tb testing.TB, path string) *pipeline.System {
	text, err := os.ReadFile(path)
	require.NoError(tb, err)
	s, err := pipeline.Parse(pipeline.Input{Name: path, Text: text})
	require.NoError(tb, err)
	return s
}
