package worker_test

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"strconv"
	"strings"
	"sync/atomic"
	"syscall"
	"testing"
	"time"

	"golang.org/x/sync/errgroup"

	"realdim/pipeline/internal/host/worker"
	"realdim/pipeline/internal/host/worker/workertest"
	"realdim/pipeline/internal/wire/job"
	"realdim/pipeline/internal/wire/system"
	"realdim/pipeline/internal/wire/task"
)

func TestMain(m *testing.M) {
	if len(os.Args) > 1 && os.Args[1] == "host" {
		host(os.Args[2], os.Args[3:])
	}
	workertest.MainWithDriver(m, toyDriver, worker.Versions{Msolve: "1.2", FLINT: "3.4"})
}

// host is a process that a test may kill, or that treats signals as a foreign program might.
func host(mode string, script []string) {
	cfg := config(2)
	switch mode {
	case "ignore-sigchld":
		signal.Ignore(syscall.SIGCHLD)
	case "slurm":
		cfg.Allocation, _ = worker.CurrentAllocation()
	}
	signal.Notify(make(chan os.Signal, 1), os.Interrupt)
	pipes := make(chan os.Signal, 1)
	signal.Notify(pipes, syscall.SIGPIPE)
	out, err := worker.Run(context.Background(), cfg, request(script...), func(p job.Progress) { fmt.Println(p.Phase) })
	fmt.Println(out.Answer.Dimension, err, len(pipes))
	os.Exit(0)
}

func config(jobs int) worker.Config {
	return worker.Config{Program: os.Getenv("REALDIM_WORKER"), Jobs: jobs}
}

// request hides a script for toyDriver in the names of the variables.
func request(script ...string) job.Request {
	return job.Request{System: system.System{Variables: script}}
}

var echo = task.Define("echo", func(data []byte) ([]byte, error) { return data, nil })

// A step is a line of words: a verb of act, its argument, and anything that makes it distinct from other tasks.
var perform = task.Define("step", act)

var hoard []byte

func act(step string) (int, error) {
	words := append(strings.Fields(step), "")
	n, _ := strconv.Atoi(words[1])
	switch words[0] {
	case "pid":
		time.Sleep(time.Duration(n) * time.Millisecond)
		return os.Getpid(), nil
	case "clock":
		return int(time.Now().UnixMicro()), nil
	case "sleep":
		time.Sleep(time.Duration(n) * time.Millisecond)
		return 1, nil
	case "node":
		time.Sleep(time.Duration(n) * time.Millisecond)
		return strconv.Atoi(strings.TrimPrefix(os.Getenv("SLURMD_NODENAME"), "n"))
	case "threads":
		return strconv.Atoi(os.Getenv("OMP_NUM_THREADS"))
	case "print":
		fmt.Print(strings.Repeat("noise\x00\n", 100_000))
		fmt.Fprint(os.Stderr, strings.Repeat("noise", 100_000))
		return 1, nil
	case "hold": // n MiB, until the process ends
		if len(hoard) != n<<20 {
			var err error
			if hoard, err = syscall.Mmap(-1, 0, n<<20, syscall.PROT_READ|syscall.PROT_WRITE, syscall.MAP_ANON|syscall.MAP_PRIVATE); err != nil {
				return 0, err
			}
		}
		for i := 0; i < len(hoard); i += 4096 {
			hoard[i] = 1
		}
		time.Sleep(100 * time.Millisecond)
		return 1, nil
	case "once": // the rest of the step, unless the file exists
		file, err := os.OpenFile(words[1], os.O_CREATE|os.O_EXCL, 0o600)
		if err != nil {
			return 1, nil
		}
		_ = file.Close()
		return act(strings.Join(words[2:], " "))
	case "exit":
		fmt.Println(strings.Join(words[1:], " "))
		os.Exit(7)
	case "signal":
		_ = syscall.Kill(os.Getpid(), syscall.Signal(n))
		time.Sleep(time.Minute)
	case "panic":
		panic("broken invariant")
	case "stray-panic":
		go panic("broken invariant")
		time.Sleep(time.Minute)
	}
	return 0, errors.New("cannot " + step)
}

// toyDriver runs the lines of a script in turn and answers with the sum of the results. A line is a step for a worker,
// "N× step" for N of them at once, "here step" for the driver itself, or "bounds LOWER UPPER" for a report.
func toyDriver(ctx context.Context, r task.Runner, req job.Request, report func(job.Progress)) (job.Answer, error) {
	var sum atomic.Int64
	for _, line := range req.System.Variables {
		group, ctx := errgroup.WithContext(ctx)
		add := func(n int, err error) error { sum.Add(int64(n)); return err }
		first, rest, _ := strings.Cut(line, " ")
		switch count, err := strconv.Atoi(strings.TrimSuffix(first, "×")); {
		case first == "bounds":
			p := job.Progress{Phase: line}
			_, _ = fmt.Sscan(rest, &p.Lower, &p.Upper)
			report(p)
		case first == "here":
			group.Go(func() error { return add(act(rest)) })
		case first == "here-panic":
			panic("broken invariant")
		case err == nil:
			for i := range count {
				group.Go(func() error { return add(perform.Run(ctx, r, fmt.Sprint(rest, " #", i))) })
			}
		default:
			group.Go(func() error { return add(perform.Run(ctx, r, line)) })
		}
		if err := group.Wait(); err != nil {
			return job.Answer{}, err
		}
	}
	return job.Answer{Dimension: int(sum.Load())}, nil
}
