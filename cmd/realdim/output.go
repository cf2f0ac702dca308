package main

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"os"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"time"
	"unicode/utf8"

	"realdim/pipeline"
)

// write prints the outcome, and returns the exit code.
func (r *run) write() int {
	switch {
	case r.several != nil:
		return *r.several
	case r.informed:
	case r.json:
		r.printJSON()
	case r.file != "":
		r.printLine()
	case !r.announced:
		r.printAnswer(&r.stdout)
	}
	_, code := classify(r.err)
	remarks := r.remarks()
	if r.unheard = cmp.Or(r.unheard, emit(&r.stdout)); r.unheard != nil {
		remarks += message("cannot write to standard output: %v", bare(r.unheard))
		code = cmp.Or(code, exitFailure)
	}
	_, _ = os.Stderr.WriteString(remarks)
	return code
}

// announce prints the answer at once, so that a slow picture or certificate cannot cost it.
func (r *run) announce(ctx context.Context, answer *pipeline.Result) {
	if r.announced {
		return
	}
	var text bytes.Buffer
	r.result, r.announced = answer, true
	r.printAnswer(&text)
	ctx, cancel := lingering(ctx)
	defer cancel()
	_, r.unheard = within(ctx, func() (any, error) { return nil, emit(&text) })
}

// closedAtStart is set if the command began with no standard output.
// Go's runtime hides that behind /dev/null, so only the entry point in start_linux_amd64.s can tell.
var closedAtStart bool

func emit(text *bytes.Buffer) error {
	if closedAtStart && text.Len() > 0 {
		return syscall.EBADF
	}
	_, err := text.WriteTo(os.Stdout)
	return err
}

// printAnswer prints the answer, or the rows that a stopped run has settled.
func (r *run) printAnswer(out *bytes.Buffer) {
	if r.result == nil {
		return
	}
	o, count := r.options, r.result.Count
	table := o.Ranges || len(o.Parameters) > 0 || o.Solutions && !o.Count && count != nil && count.Number != nil
	switch {
	case table && r.file == "":
	case count != nil:
		fmt.Fprintln(out, count)
	case r.result.Answered:
		fmt.Fprintln(out, r.result.Dimension)
	}
	r.printSolutions(out)
	r.printRanges(out)
	r.printPieces(out)
	r.printRegions(out)
	for i, x := range r.result.Point {
		name := plain(r.result.Variables[i])
		if x.Low.Cmp(x.High) == 0 {
			fmt.Fprintf(out, "%s = %s\n", name, x.Low.RatString())
		} else {
			fmt.Fprintf(out, "%s in [%s, %s]\n", name, decimal(x.Low, r.options.Digits, down), decimal(x.High, r.options.Digits, up))
		}
	}
	if r.explain {
		for _, line := range r.result.Explanation {
			fmt.Fprintln(out, plain(line))
		}
		if len(r.result.Conflict) > 0 {
			fmt.Fprintln(out, "these lines conflict:")
		}
		for _, line := range r.result.Conflict {
			fmt.Fprintln(out, " ", plain(line))
		}
	}
}

// remarks returns what goes to standard error at the end.
func (r *run) remarks() string {
	var text string
	if r.err != nil {
		text = r.message("%v", r.err)
	}
	if r.result == nil {
		if _, code := classify(r.err); code >= exitLimit && !r.informed {
			text += r.message("no bounds so far: the input was still being read")
		}
		return text
	}
	if !r.result.Answered {
		text += r.message("bounds so far: %d <= dimension <= %d", r.result.Lower, r.result.Upper)
	}
	if count := r.result.Count; !r.result.Answered && count != nil {
		text += r.message("solutions so far: %v", count)
	}
	for _, adjustment := range r.result.Adjustments {
		text += r.message("%s", adjustment)
	}
	if r.stats {
		text += r.statistics()
	}
	if r.quiet {
		return text
	}
	for _, note := range slices.Concat(r.overridden, r.result.Notes) {
		text += r.message("note: %s", note)
	}
	if r.options.Point && r.err == nil && r.result.Point == nil && !r.json {
		text += r.message("note: there is no point to show")
	}
	if r.options.Seed == nil && !r.json && !r.stats {
		text += r.message("seed %d", r.result.Seed)
	}
	return text
}

func (r *run) statistics() string {
	var text strings.Builder
	row := func(name string, value any) { fmt.Fprintf(&text, "%-24s %v\n", plain(name), value) }
	stats := r.result.Stats
	if r.file != "" {
		row("file", plain(r.file))
	}
	row("variables", len(r.result.Variables))
	row("degree", r.degree)
	if r.result.Answered {
		row("dimension", r.result.Dimension)
	}
	row("fibers by depth", cmp.Or(strings.Trim(fmt.Sprint(stats.FibersByDepth), "[]"), "none"))
	row("largest degree", stats.MaxDegree)
	row("primes", stats.Primes)
	row("method", r.result.Method)
	row("seed", r.result.Seed)
	row("rests on", cmp.Or(strings.Join(r.result.RestsOn, ", "), "no chance"))
	row("time", fmt.Sprintf("%.3f s", time.Since(r.start).Seconds()))
	for _, phase := range stats.Phases {
		row("  "+phase.Name, fmt.Sprintf("%.3f s", phase.Seconds))
	}
	return text.String()
}

// message formats one line for standard error.
func message(format string, args ...any) string {
	return "realdim: " + plain(fmt.Sprintf(format, args...)) + "\n"
}

// plain escapes what a terminal would obey instead of showing it.
func plain(s string) string {
	var text strings.Builder
	for s != "" {
		r, size := utf8.DecodeRuneInString(s)
		shown := s[:size]
		if !strconv.IsPrint(r) || r == utf8.RuneError {
			shown = strings.Trim(strconv.Quote(shown), `"`)
		}
		text.WriteString(shown)
		s = s[size:]
	}
	return text.String()
}
