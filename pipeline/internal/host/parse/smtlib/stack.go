package smtlib

import (
	"slices"
	"strconv"
	"strings"
)

// A statement is a command, by its offset in the script. They form stacks that share their lower parts.
type statement struct {
	offset int
	below  *statement
}

// A level is what a pop goes back to, for so many pushes.
type level struct {
	top    *statement
	pushes int
}

// inForce returns the offsets of the commands that make the set: those that the last check-sat sees, or with no
// check-sat those that are left at the end.
func (s *script) inForce() (offsets []int) {
	var top, lasting *statement // declarations last if the option :global-declarations is set
	var levels []level
	var checked []*statement
	global := false
	for r := s.reader(0); r.skip(); {
		e := r.read(0)
		if e.kind != list || len(e.members) == 0 || e.members[0].kind != symbol {
			s.place(&e).Fail("a command such as (assert …) should be here")
		}
		word, at := e.members[0].text, int(e.offset)
		switch {
		case e.members[0].is("exit"):
			r.at = len(r.Content)
		case word == "check-sat" || word == "check-sat-using":
			checked = []*statement{top, lasting}
		case word == "check-sat-assuming":
			checked = []*statement{{offset: at, below: top}, lasting}
		case word == "push":
			levels = append(levels, level{top, s.levels(&e)})
		case word == "pop":
			for n := s.levels(&e); n > 0; {
				if len(levels) == 0 {
					s.place(&e).Fail("this pops more levels than were pushed")
				}
				last := &levels[len(levels)-1]
				k := min(n, last.pushes)
				if top, n, last.pushes = last.top, n-k, last.pushes-k; last.pushes == 0 {
					levels = levels[:len(levels)-1]
				}
			}
		case word == "reset":
			top, lasting, levels, global = nil, nil, nil, false
		case word == "reset-assertions":
			top, levels = nil, nil
		case word == "set-option" && len(e.members) == 3 && e.members[1].text == ":global-declarations":
			global = e.members[2].is("true")
		case slices.Contains(ignored, word):
		case global && strings.HasPrefix(word, "de"):
			lasting = &statement{offset: at, below: lasting}
		default:
			top = &statement{offset: at, below: top}
		}
	}
	if checked == nil {
		checked = []*statement{top, lasting}
	}
	for _, c := range checked {
		for ; c != nil; c = c.below {
			offsets = append(offsets, c.offset)
		}
	}
	slices.Sort(offsets)
	return offsets
}

// levels reads the argument of push or pop.
func (s *script) levels(e *expression) int {
	if len(e.members) == 1 {
		return 1
	}
	m := s.shaped(e, "("+e.members[0].text+" number)", symbol, numeral)
	n, err := strconv.Atoi(m[1].text)
	if err != nil {
		s.place(&m[1]).Fail("this is not a number of levels")
	}
	return n
}
