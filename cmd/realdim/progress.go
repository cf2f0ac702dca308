package main

import (
	"fmt"
	"os"
	"strings"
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
// which every terminal understands.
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

func (l *progressLine) update(p pipeline.Progress) { l.latest.Store(&p) }

// stop erases the line, unless the terminal has stopped taking output.
func (l *progressLine) stop() {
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

func describe(p pipeline.Progress, elapsed time.Duration) string {
	parts := []string{
		elapsed.Truncate(time.Second).String(),
		fmt.Sprintf("%d <= dimension <= %d", p.Lower, p.Upper),
		fmt.Sprintf("depth %d", p.Depth),
		fmt.Sprintf("fiber %d/%d", p.Fiber, p.Fibers),
		fmt.Sprintf("primes %d", p.Stats.Primes),
		plain(p.Phase),
	}
	return strings.TrimSpace(strings.Join(parts, "  "))
}
