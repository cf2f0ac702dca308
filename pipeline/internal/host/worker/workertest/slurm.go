package workertest

import (
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
)

// StartSlurm runs a cluster with the nodes n1 and n2, of one CPU each, on loopback until the test ends,
// and points SLURM_CONF at it. It skips the test unless REALDIM_TEST_SLURM is set.
func StartSlurm(t *testing.T) {
	if os.Getenv("REALDIM_TEST_SLURM") == "" {
		t.Skip("run by make test-slurm")
	}
	require.Zero(t, os.Geteuid(), "the Slurm daemons need root")
	host, err := os.Hostname()
	require.NoError(t, err)
	addresses, err := net.LookupIP(host)
	if err != nil || slices.ContainsFunc(addresses, func(ip net.IP) bool { return !ip.IsLoopback() }) {
		rerunAsLocalhost(t)
	}
	host, _, _ = strings.Cut(host, ".")

	// Sockets lie in this folder, so its path must be short.
	dir, err := os.MkdirTemp("", "slurm")
	require.NoError(t, err)
	t.Cleanup(func() { _ = os.RemoveAll(dir) })
	require.NoError(t, os.Chmod(dir, 0o755))
	for _, variable := range os.Environ() {
		if name, _, _ := strings.Cut(variable, "="); strings.HasPrefix(name, "SLURM_") {
			t.Setenv(name, "")
			require.NoError(t, os.Unsetenv(name))
		}
	}
	t.Setenv("SLURM_CONF", dir+"/slurm.conf")
	ports := freePorts(t, 3)
	conf := fmt.Sprintf(slurmConf, dir, host, ports[0], ports[1], ports[2])
	require.NoError(t, os.WriteFile(dir+"/slurm.conf", []byte(conf), 0o644))

	Command(t, "mungekey", "-c", "-k", dir+"/key")
	daemon(t, dir, "munged", "-F", "-f", "--key-file", dir+"/key", "-S", dir+"/munge", "--pid-file", dir+"/munged.pid", "--seed-file", dir+"/seed")
	require.Eventually(t, func() bool { _, err := os.Stat(dir + "/munge"); return err == nil }, time.Minute, 20*time.Millisecond)
	daemon(t, dir, "slurmctld", "-D")
	daemon(t, dir, "slurmd", "-D", "-N", "n1")
	daemon(t, dir, "slurmd", "-D", "-N", "n2")
	awaitOutput(t, "2 idle", "sinfo", "-h", "-o", "%D %T")
	t.Cleanup(func() {
		Command(t, "scancel", "--partition=all")
		awaitOutput(t, "", "squeue", "-h")
	})
}

const slurmConf = `ClusterName=test
SlurmctldHost=%[2]s(127.0.0.1)
SlurmctldPort=%[3]d
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=root
AuthInfo=socket=%[1]s/munge,cred_expire=10
StateSaveLocation=%[1]s/state
SlurmdSpoolDir=%[1]s/spool-%%n
SlurmdPidFile=%[1]s/%%n.pid
SlurmctldPidFile=%[1]s/slurmctld.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=sched_interval=1,batch_sched_delay=0
SlurmdParameters=config_overrides
NodeName=n1 NodeHostname=localhost NodeAddr=127.0.0.1 Port=%[4]d CPUs=1
NodeName=n2 NodeHostname=localhost NodeAddr=127.0.0.1 Port=%[5]d CPUs=1
PartitionName=all Nodes=n1,n2 Default=YES State=UP
`

// rerunAsLocalhost runs the test again under a private host name, and ends this run of it.
// Slurm listens on the address of the host's name, which must be on loopback.
func rerunAsLocalhost(t *testing.T) {
	self, err := os.Executable()
	require.NoError(t, err)
	t.Log(Command(t, "unshare", "--uts", "sh", "-c", `hostname localhost && exec "$@"`, "sh", self, "-test.v", "-test.run=^"+t.Name()+"$"))
	t.Skip("passed under the host name localhost")
}

func freePorts(t *testing.T, n int) (ports []int) {
	for range n {
		listener, err := net.Listen("tcp", "127.0.0.1:0")
		require.NoError(t, err)
		defer func() { _ = listener.Close() }()
		ports = append(ports, listener.Addr().(*net.TCPAddr).Port)
	}
	return ports
}

// daemon runs a program until the test ends, and shows its log if the test fails.
func daemon(t *testing.T, dir, name string, args ...string) {
	log, err := os.CreateTemp(dir, name+"-*.log")
	require.NoError(t, err)
	cmd := exec.Command(program(name), args...)
	cmd.Dir, cmd.Stdout, cmd.Stderr = dir, log, log
	require.NoError(t, cmd.Start())
	t.Cleanup(func() {
		_ = cmd.Process.Signal(syscall.SIGTERM)
		defer time.AfterFunc(10*time.Second, func() { _ = cmd.Process.Kill() }).Stop()
		_, _ = cmd.Wait(), log.Close()
		if text, _ := os.ReadFile(log.Name()); t.Failed() {
			t.Logf("%s:\n%s", name, text)
		}
	})
}

// program also looks where Debian keeps daemons.
func program(name string) string {
	if _, err := exec.LookPath(name); err != nil {
		return filepath.Join("/usr/sbin", name)
	}
	return name
}

// Command runs a program that must succeed, and returns what it printed.
func Command(t *testing.T, name string, args ...string) string {
	t.Helper()
	output, err := exec.Command(program(name), args...).CombinedOutput()
	require.NoError(t, err, "%s: %s", name, output)
	return strings.TrimSpace(string(output))
}

func awaitOutput(t *testing.T, want, name string, args ...string) {
	t.Helper()
	require.Eventually(t, func() bool {
		output, err := exec.Command(name, args...).Output()
		return err == nil && strings.TrimSpace(string(output)) == want
	}, time.Minute, 200*time.Millisecond, "%s never printed %q", name, want)
}

// Allocate makes this process part of a job on both nodes, as salloc would, until the test ends.
func Allocate(t *testing.T) {
	granted := Command(t, "salloc", "--nodes=2", "--no-shell")
	_, rest, _ := strings.Cut(granted, "Granted job allocation ")
	id, _, _ := strings.Cut(rest, "\n")
	t.Setenv("SLURM_JOB_ID", id)
	t.Setenv("SLURM_JOB_CPUS_PER_NODE", "1(x2)")
	t.Cleanup(func() { Command(t, "scancel", id) })
}
