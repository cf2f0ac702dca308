package main

import (
	"context"
	"encoding/json"
	"fmt"
	"regexp"
	"strconv"
	"strings"
)

// A contender is a method of realdim, or a peer.
type contender struct {
	name, title string
	peer        string // the peer's program
	// run answers an instance. It sets the measurement's dimension, unless it fails.
	run func(ctx context.Context, o options, in instance, m *measurement) execution
}

var contenders = []contender{
	method("auto"),
	method("fibers"),
	method("las-vegas"),
	{"qepcad", "QEPCAD", "qepcad", runQEPCAD},
	{"realrad", "realrad", "Singular", runRealrad},
}

// method times the whole command, from its start and the parsing to its exit.
func method(name string) contender {
	return contender{name, name, "", func(ctx context.Context, o options, in instance, m *measurement) execution {
		m.Jobs = o.jobs
		e := execute(ctx, limit{time: o.limit}, in.text(), o.realdim,
			"--json", "--quiet", "--method", name, "--seed", fmt.Sprint(o.seed), "--jobs", fmt.Sprint(o.jobs), "-")
		var out struct {
			Dimension *int
			Stats     stats
			Error     struct{ Message string }
		}
		if json.Unmarshal([]byte(e.stdout), &out) == nil {
			m.Dimension, m.Stats, m.Message = out.Dimension, &out.Stats, out.Error.Message
		}
		return e
	}}
}

var (
	trueCell  = regexp.MustCompile(`Level +: (\d+)\n(?:Dimension +: (\d+))?`)
	complaint = regexp.MustCompile(`(?m)^Reason for the failure.*$`)
)

// runQEPCAD reads the dimension from a cylindrical decomposition. A large heap takes seconds to set up,
// so it starts with a small one, and only the first run that has enough is timed.
func runQEPCAD(ctx context.Context, o options, in instance, m *measurement) (e execution) {
	n := len(in.variables)
	script := fmt.Sprintf("[]\n(%s)\n%d\n[%s = 0].\ngo\ngo\ngo\nd-true-cells\nquit\n",
		strings.Join(in.variables, ","), n, strings.ReplaceAll(in.f.Format(in.variables), "*", " "))
	for _, sizes := range [][]string{{"+N2000000"}, {"+N20000000", "+L20000"}, {"+N200000000", "+L200000"}} {
		e = execute(ctx, limit{o.peerLimit, true}, script, "qepcad", append(sizes, "-noecho")...)
		m.Message = complaint.FindString(e.stdout)
		if !strings.Contains(m.Message, "Too few cells") && !strings.Contains(m.Message, "list exhausted") {
			break
		}
	}
	if m.Message == "" && !e.late && strings.Count(e.stdout, "Before Solution") == 2 {
		m.Dimension = new(-1)
		for _, cell := range trueCell.FindAllStringSubmatch(e.stdout, -1) {
			level, _ := strconv.Atoi(cell[1])
			d, _ := strconv.Atoi(cell[2])
			*m.Dimension = max(*m.Dimension, d+n-level) // the cylinder over the cell
		}
	}
	return e
}

// runRealrad takes the dimension of the real radical, from Singular's realrad.lib.
func runRealrad(ctx context.Context, o options, in instance, m *measurement) execution {
	script := fmt.Sprintf("LIB \"realrad.lib\";\nring r = 0, (%s), dp;\nideal i = %s;\nprint(dim(std(realrad(i))));\nquit;\n",
		strings.Join(in.variables, ","), in.polynomial())
	e := execute(ctx, limit{o.peerLimit, true}, script, "Singular", "-q", "--no-rc", "--no-warn", "--no-tty", "--cpus=1")
	output := strings.TrimSpace(e.stdout)
	if _, after, failed := strings.Cut(output, "? "); failed {
		m.Message, _, _ = strings.Cut(after, "\n")
	} else if d, err := strconv.Atoi(output[strings.LastIndex(output, "\n")+1:]); err == nil {
		m.Dimension = &d
	}
	return e
}
