package worker

import (
	"fmt"
	"io/fs"
	"os"
	"path"
	"runtime"
	"slices"
	"strings"
	"sync"
)

// cpus counts the CPUs that this process may use, under its affinity and its cgroups' quotas.
var cpus = sync.OnceValue(func() int { return withinQuota(os.DirFS("/"), runtime.NumCPU()) })

// withinQuota lowers n to the CPU quota, rounded up, of each cgroup that holds this process.
func withinQuota(root fs.FS, n int) int {
	read := func(name ...string) string {
		data, _ := fs.ReadFile(root, path.Join(name...))
		return strings.TrimSpace(string(data))
	}
	for line := range strings.SplitSeq(read("proc/self/cgroup"), "\n") {
		fields := strings.SplitN(line, ":", 3)
		if len(fields) != 3 {
			continue
		}
		for group := path.Clean("/" + fields[2]); ; group = path.Dir(group) {
			var limit string
			if fields[1] == "" {
				limit = read("sys/fs/cgroup", group, "cpu.max")
			} else if slices.Contains(strings.Split(fields[1], ","), "cpu") {
				dir := path.Join("sys/fs/cgroup/cpu", group)
				limit = read(dir, "cpu.cfs_quota_us") + " " + read(dir, "cpu.cfs_period_us")
			}
			var quota, period int
			if _, err := fmt.Sscan(limit, &quota, &period); err == nil && quota > 0 && period > 0 {
				n = min(n, (quota+period-1)/period)
			}
			if group == "/" {
				break
			}
		}
	}
	return n
}
