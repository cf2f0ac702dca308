package main

import (
	"context"
	"encoding/json"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
)

// A contender is a method of realdim, or a peer.
type contender struct {
	name, title string
	peer        string // the peer's program
	// run answers an instance. It sets the measurement's answer, unless it fails.
	run func(ctx context.Context, o options, in instance, m *measurement) execution
}

var contenders = []contender{
	method("auto"),
	method("fibers"),
	method("las-vegas"),
	{"qepcad", "QEPCAD", "qepcad", runQEPCAD},
	{"realrad", "realrad", "Singular", runRealrad},
	{"z3", "z3 (emptiness)", "z3", runZ3},
}

// method times the whole command, from its start and the parsing to its exit.
func method(name string) contender {
	return contender{name, name, "", func(ctx context.Context, o options, in instance, m *measurement) execution {
		m.Jobs, m.Memory, m.Commit = o.jobs, o.memory, o.commit
		args := []string{"--json", "--quiet", "--method", name, "--seed", fmt.Sprint(o.seed), "--jobs", fmt.Sprint(o.jobs), "--timeout", o.limit.String()}
		for flag, value := range map[string]string{"--memory": o.memory, "--checkpoint": o.checkpoint} {
			if value != "" {
				args = append(args, flag, value)
			}
		}
		// realdim stops by itself, and says how far it came. It is killed only if it does not.
		e := execute(ctx, limit{time: o.limit + o.limit/10 + time.Second}, in.text, o.realdim, slices.Concat(args, in.args, []string{"-"})...)
		var out struct {
			Dimension *int
			Stats     stats
			Error     struct{ Kind, Message string }
		}
		if json.Unmarshal([]byte(e.stdout), &out) == nil {
			m.Dimension, m.Stats, m.Message = out.Dimension, &out.Stats, out.Error.Message
			e.late = e.late || out.Error.Kind == "timeout"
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
	P, err := readPrenex(in)
	if err != nil {
		return execution{err: err}
	}
	formula := strings.NewReplacer("*", " ", "!=", "/=").Replace(P.matrix)
	script := fmt.Sprintf("[]\n(%s)\n%d\n%s[%s].\ngo\ngo\ngo\nd-true-cells\nquit\n", strings.Join(P.variables, ","), P.free, P.prefix, formula)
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
			*m.Dimension = max(*m.Dimension, d+P.free-P.spare-level) // the cylinder over the cell
		}
	}
	return e
}

// runRealrad takes the dimension of the real radical, from Singular's realrad.lib.
func runRealrad(ctx context.Context, o options, in instance, m *measurement) execution {
	C, err := readConjunction(in)
	if err != nil {
		return execution{err: err}
	}
	var equations []string
	for _, c := range C.conditions {
		if c.relation != "=" {
			return execution{err: fmt.Errorf("%w; realrad only equations", errUnread)}
		}
		equations = append(equations, c.g.Format(C.variables))
	}
	script := fmt.Sprintf("LIB \"realrad.lib\";\nring r = 0, (%s), dp;\nideal i = %s;\nprint(dim(std(realrad(i))));\nquit;\n",
		strings.Join(C.variables, ","), strings.Join(equations, ","))
	e := execute(ctx, limit{o.peerLimit, true}, script, "Singular", "-q", "--no-rc", "--no-warn", "--no-tty", "--cpus=1")
	output := strings.TrimSpace(e.stdout)
	if _, after, failed := strings.Cut(output, "? "); failed {
		m.Message, _, _ = strings.Cut(after, "\n")
	} else if d, err := strconv.Atoi(output[strings.LastIndex(output, "\n")+1:]); err == nil {
		m.Dimension = &d
	}
	return e
}

// runZ3 answers less than the others: whether the set is empty. It reads SMT-LIB as it stands.
func runZ3(ctx context.Context, o options, in instance, m *measurement) execution {
	script := in.text
	if in.args != nil || !strings.Contains(script, "(check-sat") {
		C, err := readConjunction(in)
		if err != nil {
			return execution{err: err}
		}
		script = C.smt()
	}
	e := execute(ctx, limit{o.peerLimit, true}, script, "z3", "-in")
	if answer, _, _ := strings.Cut(e.stdout, "\n"); answer == "sat" || answer == "unsat" {
		m.Empty = new(answer == "unsat")
	} else {
		m.Message = answer
	}
	return e
}
