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
	plot, certificate, equations         []string
	onto, parameters, axes               []string // as they were typed, since a name may hold a comma
	freeTotals                           bool
	completion                           string
	// overridden has a note for each flag that takes one value, and was given another.
	overridden []string
}

var (
	methods = []string{string(pipeline.Auto), string(pipeline.Fibers), string(pipeline.LasVegas)}
	shells  = []string{"bash", "zsh", "fish"}
)

func (f *flags) define(cmd *cobra.Command) {
	o, set := &f.options, cmd.Flags()
	o.Method, o.Digits = pipeline.Auto, 15
	set.SortFlags = false
	// value defines a flag that takes a value. The shells offer its choices or folders, and no files.
	value := func(name, short, help string, choices []string, read func(string) error) {
		set.FuncP(name, short, help, func(s string) error {
			if choices != nil && !slices.Contains(choices, s) {
				return fmt.Errorf("use one of %s", strings.Join(choices, ", "))
			}
			return read(s)
		})
		if strings.Contains(help, "`DIR`") {
			_ = cmd.MarkFlagDirname(name)
		} else {
			_ = cmd.RegisterFlagCompletionFunc(name, cobra.FixedCompletions(choices, cobra.ShellCompDirectiveNoFileComp))
		}
	}
	appendTo := func(list *[]string) func(string) error {
		return func(s string) error {
			*list = append(*list, s)
			return nil
		}
	}
	// single defines a flag that has one value. The last stands, as scripts expect, and a note says so.
	single := func(name, help string, choices []string, read func(string) error) {
		var earlier *string
		value(name, "", help, choices, func(s string) error {
			if earlier != nil && *earlier != s {
				f.overridden = append(f.overridden, fmt.Sprintf("--%s takes one value, so %s is used and %s is not", name, s, *earlier))
			}
			earlier = &s
			return read(s)
		})
	}
	names := func(list *[]string) func(string) error {
		return func(s string) error {
			if *list = append(*list, s); strings.TrimSpace(s) == "" {
				return errors.New("name a variable")
			}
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
	single("radius", "the half-width `R` of that box (default 0.001 times the larger of 1 and |coordinate|)", nil, func(s string) (err error) {
		o.Radius, err = parseRadius(s)
		return err
	})
	value("onto", "", "the dimension of the projection on the variables `x,y`, or the freedom of a body, a site or joints", nil, names(&f.onto))
	set.BoolVar(&o.Ranges, "ranges", false, "print the values that each variable takes")
	set.BoolVar(&o.Count, "count", false, "print the number of real solutions, or infinite")
	set.BoolVar(&o.Solutions, "solutions", false, "list the real solutions, as CSV")
	value("parameter", "", "print the dimension, or the count, as a function of the variables `t[,u...]`", nil, names(&f.parameters))
	single("tolerance", "let the input's numbers be off by `T` (default: 1e-5 of a mechanism's size, else exact)", nil, func(s string) (err error) {
		o.Tolerance, err = parseTolerance(s)
		return err
	})
	set.BoolVar(&f.freeTotals, "free-totals", false, "leave the conserved totals of a reaction network free")
	set.BoolVar(&o.Point, "point", false, "also print a real point of the set")
	single("digits", "give points, solutions and the ends of intervals to `N` significant digits (default 15)", nil, count(&o.Digits))
	set.BoolVar(&f.explain, "explain", false, "also print the argument that led to the dimension")
	output := func(name, help string, paths *[]string, wanted *bool) {
		set.Func(name, help, func(s string) error {
			if *paths, *wanted = append(*paths, s), true; s == "" {
				return errors.New("name a file")
			}
			return nil
		})
	}
	output("plot", "draw the set, or the function of --parameter, in the SVG `FILE`", &f.plot, &o.Plot)
	value("axes", "", "the variables `x,y[,z]` of the plot (default: the first three)", nil, names(&f.axes))
	output("certificate", "write a proof of the dimension, for realdim-check, in `FILE`", &f.certificate, &o.Certificate)
	output("equations", "write the exact equations of a model, or those that --tolerance chose, in `FILE`", &f.equations, &o.Equations)
	set.BoolVar(&f.stats, "stats", false, "print fiber counts, degrees and time by phase on standard error")
	set.BoolVar(&f.json, "json", false, "print one JSON object, also after a limit or an error")
	set.BoolVar(&f.quiet, "quiet", false, "print no progress, notes or seed")
	single("method", "the `METHOD`: auto, fibers or las-vegas (default auto)", methods, func(s string) error {
		o.Method = pipeline.Method(s)
		return nil
	})
	single("seed", "fix every random choice by `N` (default: drawn, and reported)", nil, func(s string) error {
		seed, err := strconv.ParseUint(s, 10, 53)
		if err != nil {
			return errors.New("give a whole number from 0 to 2^53 - 1")
		}
		o.Seed = &seed
		return nil
	})
	single("jobs", "use `N` worker processes (default: the CPUs that this process may use)", nil, count(&o.Jobs))
	single("timeout", "stop after `TIME`, such as 90s, 1h30m or 2d", nil, func(s string) (err error) {
		f.timeout, err = parseTime(s)
		return err
	})
	single("memory", "keep all processes together within `SIZE`, such as 8GiB", nil, func(s string) (err error) {
		o.Memory, err = parseSize(s)
		return err
	})
	single("checkpoint", "save finished work in the folder `DIR`, and resume from it", nil, func(s string) error {
		if o.Checkpoint = s; s == "" {
			return errors.New("name a folder")
		}
		return nil
	})
	set.BoolVar(&o.Slurm, "slurm", false, "run the workers on the current Slurm allocation")
	single("completion", "print the completion script for `SHELL`: bash, zsh or fish", shells, func(s string) error {
		f.completion = s
		return nil
	})
	set.BoolVar(&f.version, "version", false, "print the versions of realdim, msolve and FLINT")
	set.BoolP("help", "h", false, "print this help")
}

// splitNames cuts lists at the commas that are not inside a name, as in m[1,2] or |a,b|. A variable's name is no list.
func splitNames(lists, variables []string) (names []string) {
	for _, list := range lists {
		if slices.Contains(variables, list) {
			names = append(names, list)
			continue
		}
		start, depth, barred := 0, 0, false
		for i, r := range list + "," {
			switch {
			case i == len(list), r == ',' && depth == 0 && !barred:
				name := strings.TrimSpace(list[start:i])
				if joined := strings.Join(strings.Fields(name), ""); slices.Contains(variables, joined) && !slices.Contains(variables, name) {
					name = joined
				}
				names, start = append(names, name), i+1
			case r == '|':
				barred = !barred
			case !barred && strings.ContainsRune("([{", r):
				depth++
			case !barred && strings.ContainsRune(")]}", r):
				depth--
			}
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
