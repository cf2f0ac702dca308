package progress

import (
	"fmt"
	"strings"

	"realdim/pipeline/internal/wire/job"
)

// Chance is the set of kinds of luck that a statement depends on. It is zero for one that is proved outright.
type Chance uint8

// The kinds of chance.
const (
	RandomPrimes Chance = 1 << iota
	GenericChoices
)

// Kinds names the members of the set.
func (c Chance) Kinds() []string {
	kinds := []string{}
	if c&RandomPrimes != 0 {
		kinds = append(kinds, job.RandomPrimes)
	}
	if c&GenericChoices != 0 {
		kinds = append(kinds, job.GenericChoices)
	}
	return kinds
}

// A Step is one statement of an argument, with the argument for it.
type Step struct {
	Text    string
	Chance  Chance
	Because Proof
}

// A Proof is a sequence of steps.
type Proof []Step

// Say returns a proof of one step.
func Say(chance Chance, format string, args ...any) Proof {
	return Proof{{Text: fmt.Sprintf(format, args...), Chance: chance}}
}

// Under returns one step that rests on p.
func (p Proof) Under(format string, args ...any) Proof {
	return Proof{{Text: fmt.Sprintf(format, args...), Because: p}}
}

// Then returns p followed by q.
func (p Proof) Then(q Proof) Proof { return append(p[:len(p):len(p)], q...) }

// Chance is all the luck that p depends on.
func (p Proof) Chance() Chance {
	var c Chance
	for _, step := range p {
		c |= step.Chance | step.Because.Chance()
	}
	return c
}

// Lines writes p, with each step's argument indented below it.
func (p Proof) Lines() []string { return p.appendLines(nil, 0) }

func (p Proof) appendLines(lines []string, depth int) []string {
	for _, step := range p {
		lines = step.Because.appendLines(append(lines, strings.Repeat("  ", depth)+step.Text), depth+1)
	}
	return lines
}
