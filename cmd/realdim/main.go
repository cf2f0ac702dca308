// Command realdim prints the dimension of the set of real solutions of a polynomial system over Q.
package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"realdim/pipeline"
)

const version = "0.1.0"

func main() {
	r := &run{start: time.Now()}
	ctx := watchSignals()
	r.err = r.execute(ctx, os.Args[1:])
	os.Exit(r.deliver(ctx))
}

// A run is one use of the command. Its output is gathered, and written at the end or before any file.
type run struct {
	flags
	start    time.Time
	result   *pipeline.Result // nil unless the computation started
	degree   int              // of the input
	warnings []string         // about the input
	err      error
	stdout   bytes.Buffer
	// informed is set when help, the version or completions take the place of an answer.
	informed bool
	// file names the input, if it is one of several. The run that holds those has only their exit code left to give.
	file    string
	several *int
	// announced is set once the answer has been printed, ahead of the files that go with it.
	announced bool
	// unheard is why the output could not be written.
	unheard error
}

const description = `realdim prints the dimension of the set of real solutions of a system of equations and
inequalities. The empty set has dimension -1. They may have rational numbers, quotients,
roots, abs, min, max, and sines and cosines of angles, and be joined by and, or and not.

FILE, or - for standard input, has one constraint a line, or is in the format of msolve,
SMT-LIB or PHCpack, or is a list as Maple, Mathematica, Sage, SymPy, Singular or Macaulay2
print it. It may also be a mechanism in MJCF, URDF or SDF, whose degrees of freedom are
printed, or a reaction network in SBML, whose steady states are the set.
Several files get a line each.

Exit codes: 0 answered, 1 internal failure, 2 bad input or usage, 3 time or memory
limit or undecided, 130 interrupted, 143 terminated.`

const examples = `  realdim -e 'x^2+y^2' --vars x,y,z          # 1: the z axis
  realdim -e 'x^2+y^2 = 1' -e 'x > y' --point
  realdim -e 'x^2 = y^2*z' --at x=0,y=0,z=-1
  realdim -e 'cos(a) + cos(a+b) = 1' -e '0 <= b <= pi/2' --near a=0,b=1.57
  realdim -e 'x^3 - x = t' --parameter t --count
  realdim robot.urdf --onto tool
  realdim --timeout 10m --json linkage.txt`

func (r *run) command() *cobra.Command {
	cmd := &cobra.Command{
		Use:               "realdim [flags] [FILE...]",
		Long:              description,
		Example:           examples,
		Args:              cobra.ArbitraryArgs,
		SilenceErrors:     true,
		SilenceUsage:      true,
		CompletionOptions: cobra.CompletionOptions{DisableDefaultCmd: true},
		RunE:              r.dispatch,
	}
	r.define(cmd)
	cmd.SetOut(&r.stdout)
	return cmd
}

func (r *run) execute(ctx context.Context, args []string) error {
	cmd := r.command()
	cmd.SetFlagErrorFunc(func(_ *cobra.Command, err error) error {
		r.json, r.informed = slices.Contains(args, "--json") || slices.Contains(args, "--json=true"), false
		return usage("%w; see realdim --help", err)
	})
	// Cobra keeps two hidden subcommands for the shells. A file of the same name comes first.
	args = append([]string{}, args...)
	for i, arg := range args {
		if arg == cobra.ShellCompRequestCmd || arg == cobra.ShellCompNoDescRequestCmd {
			if info, err := os.Stat(arg); err == nil && !info.IsDir() {
				args[i] = "./" + arg
			}
		}
	}
	cmd.SetArgs(args)
	r.informed = true // unless cobra comes as far as an error or a computation
	return cmd.ExecuteContext(ctx)
}

func (r *run) dispatch(cmd *cobra.Command, files []string) error {
	ctx, cancel := r.limited(cmd.Context())
	defer cancel()
	noInput := len(files) == 0 && len(r.expressions) == 0 && isTerminal(os.Stdin)
	switch {
	case r.version:
		return r.printVersion(ctx)
	case r.completion == "bash":
		return cmd.GenBashCompletionV2(&r.stdout, true)
	case r.completion == "zsh":
		return cmd.GenZshCompletion(&r.stdout)
	case r.completion == "fish":
		return cmd.GenFishCompletion(&r.stdout, true)
	case noInput && !r.json:
		return cmd.Help()
	}
	r.informed = false
	for _, path := range r.plot {
		if ext := filepath.Ext(path); slices.Contains([]string{".png", ".jpg", ".jpeg", ".gif", ".pdf", ".eps"}, strings.ToLower(ext)) {
			return usage("--plot writes SVG only, so name the file .svg, not %s", ext)
		}
	}
	switch {
	case noInput:
		return usage("there is no input: give a file, - or -e")
	case cmd.Flags().Changed("digits") && !r.options.Point && !r.options.Solutions && !r.options.Ranges && r.parameters == nil:
		return usage("--digits needs --point, --solutions, --ranges or --parameter")
	case r.axes != nil && r.plot == nil:
		return usage("--axes needs --plot")
	case r.at != nil && r.near != nil:
		return usage("give --at or --near, not both")
	case r.options.Radius != nil && r.near == nil:
		return usage("--radius needs --near")
	case len(files) > 1:
		return r.solveEach(cmd.Context(), files)
	}
	return r.solve(ctx, files)
}

func (r *run) printVersion(ctx context.Context) error {
	fmt.Fprintln(&r.stdout, "realdim", version)
	msolve, flint, err := pipeline.Engines(ctx, r.options)
	if err == nil {
		fmt.Fprintf(&r.stdout, "msolve %s\nFLINT %s\n", msolve, flint)
	}
	return err
}

func (r *run) solve(ctx context.Context, files []string) error {
	if len(files) == 0 && len(r.expressions) == 0 {
		files = []string{"-"}
	}
	system, err := r.load(ctx, files)
	if err != nil {
		return err
	}
	talkative := !r.quiet && isTerminal(os.Stderr)
	r.warnings = system.Warnings()
	notes := r.warnings
	if talkative {
		notes = system.Notes()
	}
	for i := 0; i < len(notes) && !r.quiet; i++ {
		_, _ = os.Stderr.WriteString(r.message("note: %s", notes[i]))
	}
	variables := system.Variables()
	r.options.Onto, r.options.Parameters, r.options.Axes = splitNames(r.onto, variables), splitNames(r.parameters, variables), splitNames(r.axes, variables)
	r.options.Explain = r.explain || r.json
	options := r.options
	pose, err := r.place(ctx, &options)
	if err != nil {
		return err
	}
	if err := r.checkOutputs(slices.Concat(files, pose, system.Files())); err != nil {
		return err
	}

	var line *progressLine
	if talkative {
		line = startProgress(r.start, len(variables))
		defer func() { line.stop() }()
	}
	options.Progress = func(p pipeline.Progress) {
		if p.Answer != nil && !r.json {
			line.stop()
			line = nil
			r.announce(ctx, p.Answer)
		}
		line.update(p)
	}
	r.degree = system.Degree()
	result, err := pipeline.Dimension(ctx, system, options)
	if !errors.Is(err, pipeline.ErrInput) {
		r.result = &result
		line.stop()
		line = nil
		err = r.saveOutputs(ctx, err)
	}
	return inFile(err, pose)
}

func isTerminal(f *os.File) bool { return term.IsTerminal(int(f.Fd())) }
