package main

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
)

// program is the command, built with its worker beside it.
var program string

const seesItsStart = runtime.GOOS == "linux" && runtime.GOARCH == "amd64"

func TestMain(m *testing.M) {
	dir, err := os.MkdirTemp("", "realdim-test")
	if err != nil {
		panic(err)
	}
	program = filepath.Join(dir, "realdim")
	_ = os.Unsetenv("REALDIM_WORKER")
	code := 1
	build := []string{"build", "-o", dir, ".", "../realdim-worker"}
	if seesItsStart {
		build = slices.Insert(build, 1, "-ldflags=realdim/cmd/realdim=-E=realdim_start")
	}
	if out, err := exec.Command("go", build...).CombinedOutput(); err != nil {
		fmt.Fprintf(os.Stderr, "building the command: %v\n%s", err, out)
	} else {
		code = m.Run()
	}
	_ = os.RemoveAll(dir)
	os.Exit(code)
}

// A process is the command in a folder of its own, with its output caught unless a test redirects it.
type process struct {
	*exec.Cmd
	t              *testing.T
	stdout, stderr bytes.Buffer
}

type outcome struct {
	code           int
	stdout, stderr string
}

func prepare(t *testing.T, args ...string) *process {
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	t.Cleanup(cancel)
	p := &process{Cmd: exec.CommandContext(ctx, program, args...), t: t}
	p.Dir, p.Stdout, p.Stderr = t.TempDir(), &p.stdout, &p.stderr
	return p
}

func (p *process) withFile(name, content string) *process {
	require.NoError(p.t, os.WriteFile(filepath.Join(p.Dir, name), []byte(content), 0o600))
	return p
}

func (p *process) start() *process {
	require.NoError(p.t, p.Start())
	return p
}

func (p *process) wait() outcome {
	if err := p.Wait(); err != nil {
		require.ErrorAs(p.t, err, new(*exec.ExitError))
	}
	require.NotContains(p.t, p.stderr.String(), "goroutine ")
	return outcome{p.ProcessState.ExitCode(), p.stdout.String(), p.stderr.String()}
}

func (p *process) run() outcome { return p.start().wait() }

func realdim(t *testing.T, args ...string) outcome { return prepare(t, args...).run() }

// object returns the standard output, which must be one line of JSON.
func (o outcome) object(t *testing.T) (fields map[string]any) {
	require.Equal(t, 1, strings.Count(o.stdout, "\n"), o.stdout)
	require.NoError(t, json.Unmarshal([]byte(o.stdout), &fields), o.stdout)
	return fields
}

// errorKind returns the kind of error in the JSON output, which must then have no dimension.
func (o outcome) errorKind(t *testing.T) any {
	fields := o.object(t)
	require.Contains(t, fields, "dimension")
	require.Nil(t, fields["dimension"])
	failure := fields["error"].(map[string]any)
	require.NotEmpty(t, failure["message"])
	return failure["kind"]
}

// endless returns arguments for a run that takes far longer than any test: a sum of squares of dense cubics in 12 variables.
func endless(more ...string) []string {
	random := rand.New(rand.NewPCG(1, 2))
	var squares []string
	for range 5 {
		cubic := "1"
		for range 40 {
			cubic += fmt.Sprintf("%+d*x%d*x%d*x%d", random.IntN(199)-99, random.IntN(12), random.IntN(12), random.IntN(12))
		}
		squares = append(squares, "("+cubic+")^2")
	}
	return append(more, "--method", "fibers", "--jobs", "1", "-e", strings.Join(squares, "+"))
}
