// Command realdim-bench times realdim and its peers on systems of known dimension, and checks their answers.
package main

import (
	"cmp"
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
	rows, folders, methods, load []string
	seed                         uint64
	shuffle                      bool
	limit, peerLimit             time.Duration
	jobs, runs                   int
	memory, checkpoint           string
	out, export, publish         string
	// commit is that of the program realdim.
	realdim, commit string
}

const help = `Times realdim and its installed peers on systems of known dimension, and checks every answer.
It prints a table and a summary, and keeps results.json, table.md, chart.svg and summary.md up to date in the folder
--out, with growth.md and growth.svg if a family has several sizes.
The exit status is 1 if realdim was wrong or failed, and 2 for any other error.

A row of the paper's families is p_N or b_N (N ≥ 3), s_C_N (C ≤ N), d_K_N (K, N ≥ 2), or vor_1. "table1" stands for the
paper's 20 rows, "short" for the 12 that took it under 2,500 s, and "long" for the other 8.

A row of a sparse family is FAMILY_N. FAMILY alone stands for its usual sizes, and "ladders" for those of all:
  polygon, space_polygon, taut_chain, dyads, posed_dyads, orthogonal, projectors,
  rank_two, commuting, nilpotent, tight_frames, kuramoto, zero_loss, sphere
Once a size runs out of time, the larger ones are left out.

A folder lists its systems in index.tsv, with the columns name and dimension, where ">=0" is any set that is not empty.
It may also have the columns file (NAME.ms by default) and args (flags for realdim).`

const examples = `  realdim-bench --methods auto --seed 7
  realdim-bench --methods auto --rows p_10,s_4_12 --limit 5m
  realdim-bench --methods auto --rows polygon_1000,posed_dyads_500 --shuffle
  realdim-bench --methods auto,qepcad,z3 --folders instances --limit 2s --peer-limit 2s
  realdim-bench --methods fibers --rows long --limit 15m --checkpoint build/long --load build/bench/results.json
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
			if len(o.folders) > 0 && !cmd.Flags().Changed("rows") {
				o.rows = nil
			}
			return o.run(cmd.Context(), cmd.OutOrStdout(), cmd.ErrOrStderr())
		},
	}
	f := cmd.Flags()
	f.SortFlags = false
	f.StringSliceVar(&o.rows, "rows", []string{"table1"}, "the `rows` to generate")
	f.StringSliceVar(&o.folders, "folders", nil, "run the systems in these `folders`, and no rows unless --rows is given")
	f.StringSliceVar(&o.methods, "methods", []string{"auto", "fibers", "qepcad", "realrad"}, "the `methods` to time: these, las-vegas, z3 (emptiness only), or none")
	f.Uint64Var(&o.seed, "seed", 1, "seed `N` of the random families, and of realdim")
	f.BoolVar(&o.shuffle, "shuffle", false, "shuffle and rename the variables and equations of the generated rows")
	f.DurationVar(&o.limit, "limit", 40*time.Second, "time limit for realdim on a row")
	f.DurationVar(&o.peerLimit, "peer-limit", 5*time.Second, "limit on a peer's processor time on a row")
	f.IntVar(&o.jobs, "jobs", runtime.GOMAXPROCS(0), "realdim's worker processes")
	f.StringVar(&o.memory, "memory", "", "limit realdim's memory to this `size`")
	f.StringVar(&o.checkpoint, "checkpoint", "", "keep realdim's work in this `folder`; the same command resumes it, and adds up the time")
	f.IntVar(&o.runs, "runs", 1, "take the median of `N` runs")
	f.StringSliceVar(&o.load, "load", nil, "start from the results in these JSON `files`; later ones take precedence")
	f.StringVar(&o.out, "out", "build/bench", "the `folder` for the results")
	f.StringVar(&o.publish, "publish", "", "put the results in this Markdown `page`, at the block that is named like --out")
	f.StringVar(&o.export, "export", "", "only write the generated rows and their index.tsv to this `folder`")
	f.StringVar(&o.realdim, "realdim", "", "the `program` to time (default: the realdim beside this one)")
	return cmd
}

func (o options) check() error {
	switch {
	case o.limit <= 0 || o.peerLimit <= 0 || o.jobs <= 0 || o.runs <= 0:
		return errors.New("--limit, --peer-limit, --jobs and --runs must be positive")
	case o.checkpoint != "" && o.runs > 1:
		return errors.New("a row with --checkpoint is run once, so leave out --runs")
	case o.export != "" && len(o.folders) > 0:
		return errors.New("--export writes generated rows, so leave out --folders")
	case o.publish != "":
		_, err := findBlock(o.publish, filepath.Base(o.out))
		return err
	}
	return nil
}

func (o options) run(ctx context.Context, stdout, stderr io.Writer) error {
	if err := o.check(); err != nil {
		return err
	}
	instances, err := o.instances(ctx)
	if err != nil {
		return err
	}
	if o.export != "" {
		return export(o.export, instances)
	}
	chosen, err := o.contenders(ctx, stderr)
	if err != nil {
		return err
	}
	r := results{Seed: o.seed, Shuffled: o.shuffle}
	for _, path := range o.load {
		if err := r.load(path); err != nil {
			return err
		}
	}
	if len(r.Rows) == 0 && len(chosen)*len(instances) == 0 {
		return errors.New("there is nothing to time, and no --load")
	}
	if o.commit != "" {
		if err := r.admit(o.commit); err != nil {
			return err
		}
	}
	// Saving first reports a bad folder before any time is spent. It must not replace earlier results by none.
	if err = writeFiles(o.out, nil); len(r.Rows) > 0 {
		err = r.save(o.out)
	}
	if err != nil {
		return err
	}
	err = o.measureAll(ctx, &r, chosen, instances, stderr)
	_, printErr := io.WriteString(stdout, r.table()+"\n"+r.summary())
	if o.publish != "" && (err == nil || errors.Is(err, errNotRight)) {
		err = errors.Join(err, r.publish(o.publish, filepath.Base(o.out)))
	}
	return errors.Join(err, printErr)
}

// measureAll saves the results as it goes, so that an interruption loses only one.
func (o options) measureAll(ctx context.Context, r *results, chosen []contender, instances []instance, progress io.Writer) (verdict error) {
	step := 0
	for _, c := range chosen {
		tooLarge := map[string]int{} // by ladder
		for _, in := range instances {
			step++
			family, indices := splitName(in.name)
			isLadder := in.folder == "" && ladderIndex(family) >= 0
			if size, known := tooLarge[family]; isLadder && known && indices[0] > size {
				continue
			}
			_, _ = fmt.Fprintf(progress, "[%2d/%d] %-9s %-18s ", step, len(chosen)*len(instances), c.name, in.name)
			m, err := measure(ctx, o, c, in)
			if err = cmp.Or(context.Cause(ctx), err); err != nil {
				_, _ = fmt.Fprintln(progress)
				return err
			}
			_, _ = fmt.Fprintf(progress, "%-6s %8.3f s %5d MiB  %s\n", m.Verdict, m.Seconds, m.PeakBytes>>20, m.Message)
			if c.peer == "" && (m.Verdict == wrong || m.Verdict == failed) {
				verdict = errNotRight
			}
			if isLadder && m.Verdict == late {
				tooLarge[family] = indices[0]
			}
			if err := r.add(rowOf(in, map[string]measurement{c.name: m})); err != nil {
				return err
			}
			if err := r.save(o.out); err != nil {
				return err
			}
		}
	}
	return verdict
}

// instances reads the folders and generates the rows. FLINT cannot be interrupted, so that runs aside.
func (o options) instances(ctx context.Context) ([]instance, error) {
	var list []instance
	for _, folder := range o.folders {
		more, err := readFolder(folder)
		if err != nil {
			return nil, err
		}
		list = append(list, more...)
	}
	done := make(chan error, 1)
	go func() {
		for _, group := range o.rows {
			for _, name := range expand(group) {
				if slices.ContainsFunc(list, func(in instance) bool { return in.folder == "" && in.name == name }) {
					continue
				}
				in, err := generate(name, o.seed, o.shuffle)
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
func (o *options) contenders(ctx context.Context, notes io.Writer) ([]contender, error) {
	var chosen []contender
	for _, name := range o.methods {
		i := slices.IndexFunc(contenders, func(c contender) bool { return c.name == name })
		switch {
		case name == "none":
			continue
		case i < 0:
			return nil, fmt.Errorf("unknown method %q: use auto, fibers, las-vegas, qepcad, realrad, z3 or none", name)
		case contenders[i].peer == "":
			if err := o.findRealdim(ctx); err != nil {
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

func (o *options) findRealdim(ctx context.Context) error {
	if o.realdim == "" {
		self, err := os.Executable()
		if err != nil {
			return err
		}
		o.realdim = filepath.Join(filepath.Dir(self), "realdim")
	}
	path, err := exec.LookPath(o.realdim)
	if err != nil {
		return fmt.Errorf("cannot run realdim; name it with --realdim: %w", err)
	}
	o.commit = commitOf(ctx, path)
	return nil
}
