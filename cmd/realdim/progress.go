package main

import (
	"cmp"
	"fmt"
	"os"
	"sync/atomic"
	"time"
	"unicode/utf8"

	"golang.org/x/term"

	"realdim/pipeline"
)

const (
	progressDelay  = time.Second
	progressPeriod = 200 * time.Millisecond
)

// A progressLine is the last line of the terminal on standard error. It is redrawn with carriage returns alone,
// which every terminal understands. A nil one shows nothing.
type progressLine struct {
	start      time.Time
	latest     atomic.Pointer[pipeline.Progress]
	drawn      int // characters
	quit, done chan struct{}
}

func startProgress(start time.Time, variables int) *progressLine {
	l := &progressLine{start: start, quit: make(chan struct{}), done: make(chan struct{})}
	l.update(pipeline.Progress{Lower: -1, Upper: variables})
	go func() {
		defer close(l.done)
		for wait := time.Until(start.Add(progressDelay)); ; wait = progressPeriod {
			select {
			case <-time.After(wait):
				l.draw(describe(*l.latest.Load(), time.Since(l.start)))
			case <-l.quit:
				if l.drawn > 0 {
					l.drawn += len("^C")
					l.draw("")
				}
				return
			}
		}
	}()
	return l
}

func (l *progressLine) update(p pipeline.Progress) {
	if l != nil {
		l.latest.Store(&p)
	}
}

// stop erases the line, unless the terminal has stopped taking output.
func (l *progressLine) stop() {
	if l == nil {
		return
	}
	close(l.quit)
	select {
	case <-l.done:
	case <-time.After(progressPeriod):
	}
}

func (l *progressLine) draw(text string) {
	width, _, err := term.GetSize(int(os.Stderr.Fd()))
	if err != nil || width == 0 {
		width = 80
	}
	_, _ = fmt.Fprintf(os.Stderr, "\r%.*s", width-1, fmt.Sprintf("%-*s", l.drawn, text))
	if l.drawn = utf8.RuneCountInString(text); text == "" {
		_, _ = os.Stderr.WriteString("\r")
	}
}

// activities say what the phases of --stats are for. Any other phase is exact algebra.
var activities = map[string]string{
	"":                  "searching",
	"Gram matrix":       "looking for a sum of squares",
	"path tracking":     "following solutions in floats",
	"complex dimension": "measuring the complex solutions",
	"root isolation":    "finding real roots",
	"a real point":      "finding a point",
	"the conflict":      "finding the lines that conflict",
	"the picture":       "drawing the picture",
	"the certificate":   "writing the certificate",
}

func describe(p pipeline.Progress, elapsed time.Duration) string {
	text := fmt.Sprintf("%v  %d <= dimension <= %d  %s", elapsed.Truncate(time.Second), p.Lower, p.Upper, cmp.Or(activities[p.Phase], "solving equations"))
	if p.Fibers > 0 {
		text += fmt.Sprintf(", in slice %d of %d", p.Fiber, p.Fibers)
	}
	return text
}
