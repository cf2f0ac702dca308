package main

import (
	"bufio"
	"fmt"
	"os"
	"path/filepath"
	"runtime/debug"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const bounds = `bounds so far: -?\d+ <= dimension <= \d+\n`

func TestTimeLimit(t *testing.T) {
	o := realdim(t, endless("--timeout", "300ms")...)
	assert.Equal(t, exitLimit, o.code)
	assert.Empty(t, o.stdout)
	assert.Regexp(t, `time limit of 300ms.*\n.*`+bounds, o.stderr)

	o = realdim(t, endless("--timeout", "1.3", "--json")...)
	assert.Equal(t, exitLimit, o.code)
	assert.Equal(t, "timeout", o.errorKind(t))
	assert.LessOrEqual(t, o.object(t)["lower"], o.object(t)["upper"])
	assert.NotContains(t, o.stderr, "\r", "progress is for terminals")
}

func TestMemoryLimit(t *testing.T) {
	o := realdim(t, endless("--memory", "4MiB", "--json")...)
	assert.Equal(t, exitLimit, o.code)
	assert.Equal(t, "memory", o.errorKind(t))
	assert.Regexp(t, bounds, o.stderr)
}

var signalCodes = map[syscall.Signal]int{syscall.SIGINT: 130, syscall.SIGTERM: 143}

func TestSignalsDuringTheComputation(t *testing.T) {
	for signal, code := range signalCodes {
		// The checkpoint's folder appears once the computation has started.
		p := prepare(t, endless("--json", "--checkpoint", "saved")...).start()
		require.Eventually(t, func() bool {
			_, err := os.Stat(filepath.Join(p.Dir, "saved"))
			return err == nil
		}, time.Minute, 10*time.Millisecond)
		require.NoError(t, p.Process.Signal(signal))
		o := p.wait()
		assert.Equal(t, code, o.code)
		assert.Equal(t, "interrupted", o.errorKind(t))
		assert.Regexp(t, bounds, o.stderr)
	}
}

// startReading starts the command on a named pipe, and returns once it waits there for input that never comes.
func startReading(t *testing.T, args ...string) *process {
	p := prepare(t, append(args, "pipe")...)
	path := filepath.Join(p.Dir, "pipe")
	require.NoError(t, syscall.Mkfifo(path, 0o600))
	p.start()
	writer, err := os.OpenFile(path, os.O_WRONLY, 0)
	require.NoError(t, err)
	t.Cleanup(func() { _ = writer.Close() })
	return p
}

func TestSignalsWhileReading(t *testing.T) {
	for signal, code := range signalCodes {
		p := startReading(t, "--json")
		require.NoError(t, p.Process.Signal(signal))
		o := p.wait()
		assert.Equal(t, code, o.code)
		assert.Equal(t, "interrupted", o.errorKind(t))
	}
}

func pipe(t *testing.T) (reader, writer *os.File) {
	reader, writer, err := os.Pipe()
	require.NoError(t, err)
	t.Cleanup(func() { _, _ = reader.Close(), writer.Close() })
	return reader, writer
}

func TestTimeLimitCoversReading(t *testing.T) {
	p := prepare(t, "--timeout", "50ms", "-")
	p.Stdin, _ = pipe(t)
	o := p.run()
	assert.Equal(t, exitLimit, o.code)
	assert.Contains(t, o.stderr, "time limit")
}

func TestSignalEndsAWriteThatNobodyReads(t *testing.T) {
	p := prepare(t, "--point", "-e", "x = 1e99999+1")
	reader, writer := pipe(t)
	p.Stdout = writer
	p.start()
	require.NoError(t, writer.Close())
	_, err := reader.Read(make([]byte, 1))
	require.NoError(t, err)
	require.NoError(t, p.Process.Signal(syscall.SIGTERM))
	assert.Equal(t, 143, p.wait().code)
}

func TestOutputThatCannotBeWritten(t *testing.T) {
	reader, closed := pipe(t)
	require.NoError(t, reader.Close())
	outputs := map[string]*os.File{"broken pipe": closed}
	if full, err := os.OpenFile("/dev/full", os.O_WRONLY, 0); err == nil {
		outputs["no space left"] = full
		defer func() { _ = full.Close() }()
	}
	for cause, output := range outputs {
		for _, args := range [][]string{{"-e", "x"}, {"-e", "x", "--json"}, {"--help"}} {
			p := prepare(t, args...)
			p.Stdout = output
			o := p.run()
			assert.Equal(t, exitFailure, o.code)
			assert.Contains(t, o.stderr, "cannot write to standard output: "+cause)
		}
		p := prepare(t, "-e", "x")
		p.Stderr = output
		assert.Equal(t, outcome{0, "0\n", ""}, p.run(), "the answer needs no standard error")
	}
}

func TestClosedOutputIsAFailureAndDiscardedOutputIsNot(t *testing.T) {
	if !seesItsStart {
		t.Skip("only the entry point for Linux on amd64 can tell")
	}
	output, code := shell(t, t.TempDir(), "realdim -e x --quiet >&-", 0)
	assert.Equal(t, exitFailure, code)
	assert.Contains(t, output, "cannot write to standard output: bad file descriptor")
	for _, redirection := range []string{">/dev/null", "1<>/dev/null"} {
		_, code = shell(t, t.TempDir(), "realdim -e x --quiet "+redirection, 0)
		assert.Zero(t, code, redirection)
	}
}

func TestLimitsAndSignalsEndTheWaitForANamedPipe(t *testing.T) {
	withPipe := func(args ...string) *process {
		p := prepare(t, append(args, "-e", "x^2 + y^2 = 1")...)
		require.NoError(t, syscall.Mkfifo(filepath.Join(p.Dir, "pipe"), 0o600))
		return p
	}
	o := withPipe("--near", "@pipe", "--timeout", "100ms").run()
	assert.Equal(t, exitLimit, o.code)
	assert.Empty(t, o.stdout)

	// The answer comes before the file, which nobody reads.
	for _, flag := range []string{"--certificate", "--plot"} {
		p := withPipe(flag, "pipe")
		reader, writer := pipe(t)
		p.Stdout = writer
		p.start()
		answer, err := bufio.NewReader(reader).ReadString('\n')
		require.NoError(t, err)
		assert.Equal(t, "1\n", answer)
		require.NoError(t, p.Process.Signal(syscall.SIGTERM))
		o = p.wait()
		assert.Equal(t, 143, o.code)
		assert.Contains(t, o.stderr, "the dimension is 1, but pipe could not be written: terminated")
	}
}

func TestMemoryLimitCoversReading(t *testing.T) {
	var text strings.Builder
	for i := range 400_000 {
		fmt.Fprintf(&text, "%d*x*y + y^2 - 3*x >= 0\n", i)
	}
	p := prepare(t, "--memory", "40MiB", "--json", "large").withFile("large", text.String())
	o := p.run()
	assert.Equal(t, "memory", o.errorKind(t))
	assert.Contains(t, o.stderr, "still being read")
	if info, _ := debug.ReadBuildInfo(); slices.Contains(info.Settings, debug.BuildSetting{Key: "-race", Value: "true"}) {
		return // The race detector has memory of its own.
	}
	// A child's peak starts at that of the process which forked it.
	var own syscall.Rusage
	require.NoError(t, syscall.Getrusage(syscall.RUSAGE_SELF, &own))
	assert.LessOrEqual(t, p.ProcessState.SysUsage().(*syscall.Rusage).Maxrss, max(120<<10, own.Maxrss), "KiB")
}

func TestNoOutputMayBeAnInput(t *testing.T) {
	folder := t.TempDir()
	_, code := shell(t, folder, "echo x=1 > pt; ln pt hard; ln -s pt soft; ln -s new dangling; ln -s . here", 0)
	require.Zero(t, code)
	for _, flags := range []string{
		"-e x=1 --near @pt --plot pt", "-e x=1 --near @soft --plot hard", "-e x=1 --near @- --plot pt < pt", "--certificate soft < pt",
		"pt --plot new --certificate here/dangling", "pt --checkpoint . --plot checkpoint.db",
	} {
		output, code := shell(t, folder, "realdim "+flags+"; code=$?; cat pt; exit $code", 0)
		assert.Equal(t, exitUsage, code, flags)
		assert.Regexp(t, "would overwrite .*\nx=1\n$", output, flags)
	}
}
