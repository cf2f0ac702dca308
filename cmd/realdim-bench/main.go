// Command realdim-bench times realdim, QEPCAD and Singular's realrad on the families of Table 1 of
// Lairez and Safey El Din, and checks their answers.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"runtime"
	"slices"
	"syscall"
	"time"

	"github.com/spf13/cobra"
)

type options struct {
	rows, methods, load  []string
	seed                 uint64
	limit, peerLimit     time.Duration
	jobs, runs           int
	realdim, out, export string
}

const help = `Times realdim and its installed peers on the rows of the paper's Table 1, and checks every answer.
It prints a table, and keeps results.json, table.md and chart.svg up to date in the folder --out.
The exit status is 1 if realdim was wrong or failed, and 2 for any other error.

A row is p_N, b_N, s_C_N or d_K_N at any size, or vor_1. "table1" stands for the paper's 20 rows,
"short" for the 12 that took it under 2,500 s, and "long" for the other 8.`

const examples = `  realdim-bench --methods auto --seed 7
  realdim-bench --methods auto --rows p_10,s_4_12 --limit 5m
  realdim-bench --methods fibers --rows long --limit 15m --load build/bench/results.json
  realdim-bench --methods none --load auto.json,peers.json
  realdim-bench --rows d_3_9 --export instances`

var errNotRight = errors.New("realdim was wrong or failed")

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM, syscall.SIGHUP)
	err := newCommand().ExecuteContext(ctx)
	stop()
	if err == nil {
		return
	}
	fmt.Fprintln(os.Stderr, "realdim-bench:", err)
	if errors.Is(err, errNotRight) {
		os.Exit(1)
	}
	os.Exit(2)
}

func newCommand() *cobra.Command {
	var o options
	cmd := &cobra.Command{
		Use: "realdim-bench", Long: help, Example: examples,
		Args: cobra.NoArgs, SilenceUsage: true, SilenceErrors: true,
		RunE: func(cmd *cobra.Command, _ []string) error {
			return o.run(cmd.Context(), cmd.OutOrStdout(), cmd.ErrOrStderr())
		},
	}
	f := cmd.Flags()
	f.SortFlags = false
	f.StringSliceVar(&o.rows, "rows", []string{"table1"}, "the `rows` to run")
	f.StringSliceVar(&o.methods, "methods", []string{"auto", "fibers", "qepcad", "realrad"}, "the `methods` to time: these, las-vegas, or none")
	f.Uint64Var(&o.seed, "seed", 1, "seed `N` of the random families, and of realdim")
	f.DurationVar(&o.limit, "limit", 40*time.Second, "time limit for realdim on a row")
	f.DurationVar(&o.peerLimit, "peer-limit", 5*time.Second, "limit on a peer's processor time on a row")
	f.IntVar(&o.jobs, "jobs", runtime.GOMAXPROCS(0), "realdim's worker processes")
	f.IntVar(&o.runs, "runs", 1, "take the median of `N` runs")
	f.StringSliceVar(&o.load, "load", nil, "start from the results in these JSON `files`; later ones take precedence")
	f.StringVar(&o.out, "out", "build/bench", "the `folder` for the results")
	f.StringVar(&o.export, "export", "", "only write the instances and their index.tsv to this `folder`")
	f.StringVar(&o.realdim, "realdim", "", "the `program` to time (default: the realdim beside this one)")
	return cmd
}

func (o options) run(ctx context.Context, stdout, stderr io.Writer) error {
	if o.limit <= 0 || o.peerLimit <= 0 || o.jobs <= 0 || o.runs <= 0 {
		return errors.New("--limit, --peer-limit, --jobs and --runs must be positive")
	}
	instances, err := o.instances(ctx)
	if err != nil {
		return err
	}
	if o.export != "" {
		return export(o.export, instances)
	}
	chosen, err := o.contenders(stderr)
	if err != nil {
		return err
	}
	r := results{Seed: o.seed}
	for _, path := range o.load {
		if err := r.load(path); err != nil {
			return err
		}
	}
	if len(r.Rows) == 0 && len(chosen)*len(instances) == 0 {
		return errors.New("there is nothing to time, and no --load")
	}
	// Saving first reports a bad folder before any time is spent. It must not replace earlier results by none.
	if err = writeFiles(o.out, nil); len(r.Rows) > 0 {
		err = r.save(o.out)
	}
	if err != nil {
		return err
	}
	err = o.measureAll(ctx, &r, chosen, instances, stderr)
	_, printErr := io.WriteString(stdout, r.table())
	return errors.Join(err, printErr)
}

// measureAll saves the results after each measurement, so that an interruption loses only one.
func (o options) measureAll(ctx context.Context, r *results, chosen []contender, instances []instance, progress io.Writer) (verdict error) {
	step := 0
	for _, c := range chosen {
		for _, in := range instances {
			step++
			_, _ = fmt.Fprintf(progress, "[%2d/%d] %-9s %-7s ", step, len(chosen)*len(instances), c.name, in.name)
			m := measure(ctx, o, c, in)
			if ctx.Err() != nil {
				_, _ = fmt.Fprintln(progress)
				return context.Cause(ctx)
			}
			_, _ = fmt.Fprintf(progress, "%-6s %8.3f s %5d MiB  %s\n", m.Verdict, m.Seconds, m.PeakBytes>>20, m.Message)
			if c.peer == "" && (m.Verdict == wrong || m.Verdict == failed) {
				verdict = errNotRight
			}
			r.add(rowOf(in, map[string]measurement{c.name: m}))
			if err := r.save(o.out); err != nil {
				return err
			}
		}
	}
	return verdict
}

// instances generates the rows. FLINT cannot be interrupted, so that runs aside.
func (o options) instances(ctx context.Context) ([]instance, error) {
	var list []instance
	done := make(chan error, 1)
	go func() {
		for _, group := range o.rows {
			for _, name := range expand(group) {
				if slices.ContainsFunc(list, func(in instance) bool { return in.name == name }) {
					continue
				}
				in, err := generate(name, o.seed)
				if err != nil {
					done <- err
					return
				}
				list = append(list, in)
			}
		}
		done <- nil
	}()
	select {
	case err := <-done:
		return list, err
	case <-ctx.Done():
		return nil, context.Cause(ctx)
	}
}

// contenders returns the chosen ones that are installed, and finds realdim if it is needed.
func (o *options) contenders(notes io.Writer) ([]contender, error) {
	var chosen []contender
	for _, name := range o.methods {
		i := slices.IndexFunc(contenders, func(c contender) bool { return c.name == name })
		switch {
		case name == "none":
			continue
		case i < 0:
			return nil, fmt.Errorf("unknown method %q: use auto, fibers, las-vegas, qepcad, realrad or none", name)
		case contenders[i].peer == "":
			if err := o.findRealdim(); err != nil {
				return nil, err
			}
		default:
			if _, err := exec.LookPath(contenders[i].peer); err != nil {
				_, _ = fmt.Fprintf(notes, "%s is not installed, so it is left out\n", contenders[i].peer)
				continue
			}
		}
		chosen = append(chosen, contenders[i])
	}
	return chosen, nil
}

func (o *options) findRealdim() error {
	if o.realdim == "" {
		self, err := os.Executable()
		if err != nil {
			return err
		}
		o.realdim = filepath.Join(filepath.Dir(self), "realdim")
	}
	if _, err := exec.LookPath(o.realdim); err != nil {
		return fmt.Errorf("cannot run realdim; name it with --realdim: %w", err)
	}
	return nil
}
