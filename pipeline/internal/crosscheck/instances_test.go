package crosscheck

import (
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"realdim/pipeline"
)

// An instance is a row of a folder's index.tsv.
type instance struct {
	name, text, why string
	dimension       int
}

func instances(t *testing.T, folder string) []instance {
	index, err := os.ReadFile(filepath.Join(folder, "index.tsv"))
	require.NoError(t, err)
	var list []instance
	for _, line := range strings.Split(strings.TrimSpace(string(index)), "\n")[1:] {
		fields := strings.Split(line, "\t")
		dimension, err := strconv.Atoi(fields[1])
		require.NoError(t, err)
		text, err := os.ReadFile(filepath.Join(folder, fields[0]+".ms"))
		require.NoError(t, err)
		list = append(list, instance{fields[0], string(text), fields[2], dimension})
	}
	require.NotEmpty(t, list)
	return list
}

func TestInstances(t *testing.T) {
	for _, c := range []struct {
		folder string
		method pipeline.Method
		seeds  int
	}{
		{"traps", pipeline.Auto, size(2, 10)},
		{"traps", pipeline.Fibers, size(1, 3)},
		{"traps", pipeline.LasVegas, size(1, 3)},
		{"mixed", pipeline.Auto, size(1, 10)},
		{"field", pipeline.Auto, size(1, 10)},
	} {
		for _, in := range instances(t, "testdata/"+c.folder) {
			t.Run(c.folder+"/"+string(c.method)+"/"+in.name, func(t *testing.T) {
				for seed := uint64(1); seed <= uint64(c.seeds); seed++ {
					result, err := run(t, in.text, pipeline.Options{Method: c.method, Seed: &seed, Timeout: patience})
					require.NoError(t, err, "seed %d", seed)
					require.Equal(t, in.dimension, result.Dimension, "seed %d: %s", seed, in.why)
				}
			})
		}
	}
}
