package worker

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"slices"
	"strconv"
	"strings"
)

// An Allocation is the number of CPUs that Slurm has granted on each node of a job.
type Allocation []int

// CurrentAllocation reads the allocation that this process runs in.
func CurrentAllocation() (Allocation, error) {
	if os.Getenv("SLURM_JOB_ID") == "" {
		return nil, errors.New("this is not inside a Slurm allocation (SLURM_JOB_ID is not set): start it with sbatch or salloc")
	}
	if _, err := exec.LookPath("srun"); err != nil {
		return nil, fmt.Errorf("cannot use the Slurm allocation: %w", err)
	}
	return parseAllocation(cmp.Or(os.Getenv("SLURM_JOB_CPUS_PER_NODE"), "1(x"+cmp.Or(os.Getenv("SLURM_JOB_NUM_NODES"), "1")+")"))
}

// parseAllocation reads Slurm's notation, in which "72(x2),36" is two nodes of 72 CPUs and one of 36.
func parseAllocation(text string) (Allocation, error) {
	const limit = 1 << 16
	var a Allocation
	for item := range strings.SplitSeq(text, ",") {
		size, repeat, _ := strings.Cut(strings.TrimSuffix(item, ")"), "(x")
		cpus, _ := strconv.Atoi(size)
		nodes, _ := strconv.Atoi(cmp.Or(repeat, "1"))
		if min(cpus, nodes) < 1 || max(cpus, nodes) > limit {
			return nil, fmt.Errorf("cannot read the Slurm allocation's CPUs from %q", text)
		}
		a = append(a, slices.Repeat([]int{cpus}, nodes)...)
	}
	return a, nil
}

// launchers returns what starts each worker, which is nil on this machine.
// In an allocation each worker is a job step of its own, so that it can die alone. The nodes take turns.
func (cfg Config) launchers() [][]string {
	if cfg.Allocation == nil {
		if cfg.Jobs > 0 {
			return make([][]string, cfg.Jobs)
		}
		return make([][]string, cpus())
	}
	var all [][]string
	for cpu := range slices.Max(cfg.Allocation) {
		for node, granted := range cfg.Allocation {
			if cpu < granted {
				all = append(all, srun(node))
			}
		}
	}
	launchers := make([][]string, cmp.Or(cfg.Jobs, len(all)))
	for i := range launchers {
		launchers[i] = all[i%len(all)]
	}
	return launchers
}

// srun starts one task on a node of the allocation. Steps overlap, or the first would take all the node's memory,
// and a replacement would wait for the step that it replaces.
func srun(node int) []string {
	return []string{
		"srun", "--nodes=1", "--ntasks=1", "--relative=" + strconv.Itoa(node),
		"--overlap", "--whole", "--cpu-bind=none", "--mpi=none", "--export=ALL", "--quiet",
	}
}

// misleadsSrun reports whether srun would take an entry of the environment for an option that contradicts ours, or that
// changes or redirects the streams over which tasks travel.
func misleadsSrun(entry string) bool {
	name, _, _ := strings.Cut(entry, "=")
	return slices.Contains([]string{
		"SLURM_EXACT", "SLURM_EXCLUSIVE", "SRUN_CPUS_PER_TASK", "SLURM_CPUS_PER_TASK", "SLURM_TRES_PER_TASK", // the last three imply --exact
		"SLURM_HINT", "SLURM_DEBUG", // against --cpu-bind and --quiet
		"SLURM_LABELIO", "SLURM_UNBUFFEREDIO", "SLURM_OPEN_MODE",
		"SLURM_STDINMODE", "SLURM_STDOUTMODE", "SLURM_STDERRMODE", "SRUN_INPUT", "SRUN_OUTPUT", "SRUN_ERROR",
	}, name)
}
