package main

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"

	"github.com/spf13/cobra"

	"realdim/pipeline"
)

type flags struct {
	options                              pipeline.Options
	expressions, variables, at, near     []string
	timeout                              time.Duration // unlike options.Timeout, it covers reading the input
	json, explain, stats, quiet, version bool
	plot, certificate                    string
	completion                           string
}

var (
	methods = []string{string(pipeline.Auto), string(pipeline.Fibers), string(pipeline.LasVegas)}
	shells  = []string{"bash", "zsh", "fish"}
)

func (f *flags) define(cmd *cobra.Command) {
	o, set := &f.options, cmd.Flags()
	o.Method, o.Digits = pipeline.Auto, 15
	set.SortFlags = false
	// value defines a flag that takes a value. The shells offer its choices, and no files.
	value := func(name, short, help string, choices []string, read func(string) error) {
		set.FuncP(name, short, help, func(s string) error {
			if choices != nil && !slices.Contains(choices, s) {
				return fmt.Errorf("use one of %s", strings.Join(choices, ", "))
			}
			return read(s)
		})
		_ = cmd.RegisterFlagCompletionFunc(name, cobra.FixedCompletions(choices, cobra.ShellCompDirectiveNoFileComp))
	}
	appendTo := func(list *[]string) func(string) error {
		return func(s string) error {
			*list = append(*list, s)
			return nil
		}
	}
	count := func(n *int) func(string) error {
		return func(s string) (err error) {
			if *n, err = strconv.Atoi(s); err != nil || *n < 1 {
				return errors.New("give a whole number, at least 1")
			}
			return nil
		}
	}

	value("expression", "e", "one equation or inequality `EXPR`; may be repeated", nil, appendTo(&f.expressions))
	value("vars", "", "the ambient variables `a,b,c` (default: those declared, else all that are written)", nil, appendTo(&f.variables))
	value("at", "", "the local dimension at the point `x=0,y=sqrt(2)/2`, or at that in @FILE", nil, appendTo(&f.at))
	value("near", "", "the dimension in a small box around the point `x=0.7,y=0.7`, or around that in @FILE", nil, appendTo(&f.near))
	value("radius", "", "the half-width `R` of that box (default 0.001 times the larger of 1 and |coordinate|)", nil, func(s string) (err error) {
		o.Radius, err = parseRadius(s)
		return err
	})
	value("parameter", "", "print the dimension as a function of the variable `t`", nil, func(s string) error {
		if o.Parameter = strings.TrimSpace(s); o.Parameter == "" {
			return errors.New("name a variable")
		}
		return nil
	})
	set.BoolVar(&o.Point, "point", false, "also print a real point of the set")
	value("digits", "", "give the point, or the ends of --parameter, to `N` significant digits (default 15)", nil, count(&o.Digits))
	set.BoolVar(&f.explain, "explain", false, "also print the argument that led to the dimension")
	output := func(name, help string, path *string, wanted *bool) {
		set.Func(name, help, func(s string) error {
			if *path, *wanted = s, true; s == "" {
				return errors.New("name a file")
			}
			return nil
		})
	}
	output("plot", "draw the set, or the function of --parameter, in the SVG `FILE`", &f.plot, &o.Plot)
	value("axes", "", "the variables `x,y[,z]` of the plot (default: the first three)", nil, func(s string) error {
		o.Axes = splitNames(s)
		return nil
	})
	output("certificate", "write a proof of the dimension, for realdim-check, in `FILE`", &f.certificate, &o.Certificate)
	set.BoolVar(&f.stats, "stats", false, "print fiber counts, degrees and time by phase on standard error")
	set.BoolVar(&f.json, "json", false, "print one JSON object, also after a limit or an error")
	set.BoolVar(&f.quiet, "quiet", false, "print no progress, notes or seed")
	value("method", "", "the `METHOD`: auto, fibers or las-vegas (default auto)", methods, func(s string) error {
		o.Method = pipeline.Method(s)
		return nil
	})
	value("seed", "", "fix every random choice by `N` (default: drawn, and reported)", nil, func(s string) error {
		seed, err := strconv.ParseUint(s, 10, 53)
		if err != nil {
			return errors.New("give a whole number from 0 to 2^53 - 1")
		}
		o.Seed = &seed
		return nil
	})
	value("jobs", "", "use `N` worker processes (default: the CPUs that this process may use)", nil, count(&o.Jobs))
	value("timeout", "", "stop after `TIME`, such as 90s, 1h30m or 2d", nil, func(s string) (err error) {
		f.timeout, err = parseTime(s)
		return err
	})
	value("memory", "", "keep all processes together within `SIZE`, such as 8GiB", nil, func(s string) (err error) {
		o.Memory, err = parseSize(s)
		return err
	})
	set.Func("checkpoint", "save finished work in the folder `DIR`, and resume from it", func(s string) error {
		if o.Checkpoint = s; s == "" {
			return errors.New("name a folder")
		}
		return nil
	})
	_ = cmd.MarkFlagDirname("checkpoint")
	set.BoolVar(&o.Slurm, "slurm", false, "run the workers on the current Slurm allocation")
	value("completion", "", "print the completion script for `SHELL`: bash, zsh or fish", shells, func(s string) error {
		f.completion = s
		return nil
	})
	set.BoolVar(&f.version, "version", false, "print the versions of realdim, msolve and FLINT")
	set.BoolP("help", "h", false, "print this help")
}

// splitNames cuts a list at the commas that are not inside a name, as in m[1,2].
func splitNames(list string) []string {
	names, depth := []string{""}, 0
	for _, r := range list {
		if depth += map[rune]int{'(': 1, '[': 1, '{': 1, ')': -1, ']': -1, '}': -1}[r]; r == ',' && depth == 0 {
			names = append(names, "")
		} else if !unicode.IsSpace(r) {
			names[len(names)-1] += string(r)
		}
	}
	return names
}

// parseTime reads a duration as package time does, or a number of seconds, or of days.
func parseTime(s string) (time.Duration, error) {
	if d, err := time.ParseDuration(s); err == nil && d > 0 {
		return d, nil
	}
	if d, ok := parseQuantity(s, map[string]float64{"": 1e9, "min": 60e9, "d": 24 * 3600e9}); ok {
		return time.Duration(d), nil
	}
	return 0, errors.New("give a positive time, such as 90s, 1h30m or 2d")
}

// parseSize reads a number of bytes. A letter alone is a power of 1024, as in Slurm.
func parseSize(s string) (int64, error) {
	units := map[string]float64{"": 1, "b": 1}
	for i, prefix := range []string{"k", "m", "g", "t"} {
		binary := math.Pow(1024, float64(i+1))
		units[prefix], units[prefix+"i"], units[prefix+"ib"], units[prefix+"b"] = binary, binary, binary, math.Pow10(3*(i+1))
	}
	if size, ok := parseQuantity(s, units); ok {
		return size, nil
	}
	return 0, errors.New("give a positive size, such as 8GiB or 500MB")
}

func parseQuantity(s string, units map[string]float64) (int64, bool) {
	number := strings.TrimRightFunc(s, unicode.IsLetter)
	value, err := strconv.ParseFloat(strings.TrimSpace(number), 64)
	value *= units[strings.ToLower(s[len(number):])]
	return int64(value), err == nil && 1 <= value && value < math.MaxInt64
}
