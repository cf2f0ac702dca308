package proof

import (
	"testing"

	"realdim/pipeline/internal/host/worker/workertest"
)

func TestMain(m *testing.M) { workertest.Main(m) }
