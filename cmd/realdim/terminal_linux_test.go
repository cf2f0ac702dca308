package main

import (
	"fmt"
	"io"
	"os"
	"strings"
	"syscall"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/sys/unix"
)

const columns = 70

// startOnTerminal gives the command a pseudo-terminal for its standard input and error, and returns its other side.
func (p *process) startOnTerminal() *os.File {
	t := p.t
	screen, err := os.OpenFile("/dev/ptmx", os.O_RDWR|syscall.O_NOCTTY, 0)
	require.NoError(t, err)
	t.Cleanup(func() { _ = screen.Close() })
	fd := int(screen.Fd())
	require.NoError(t, unix.IoctlSetPointerInt(fd, unix.TIOCSPTLCK, 0))
	require.NoError(t, unix.IoctlSetWinsize(fd, unix.TIOCSWINSZ, &unix.Winsize{Row: 24, Col: columns}))
	number, err := unix.IoctlGetUint32(fd, unix.TIOCGPTN)
	require.NoError(t, err)
	terminal, err := os.OpenFile(fmt.Sprint("/dev/pts/", number), os.O_RDWR|syscall.O_NOCTTY, 0)
	require.NoError(t, err)
	p.Stdin, p.Stderr = terminal, terminal
	p.SysProcAttr = &syscall.SysProcAttr{Setsid: true, Setctty: true}
	p.start()
	require.NoError(t, terminal.Close())
	return screen
}

func onTerminal(t *testing.T, args ...string) outcome {
	p := prepare(t, args...)
	shown, _ := io.ReadAll(p.startOnTerminal()) // ends in EIO
	o := p.wait()
	o.stderr = string(shown)
	return o
}

func TestHelpOnATerminalWithoutInput(t *testing.T) {
	assert.Equal(t, realdim(t, "--help"), onTerminal(t))
	assert.Equal(t, "input", onTerminal(t, "--json").errorKind(t))
}

func TestNotesOnATerminal(t *testing.T) {
	o := onTerminal(t, "-e", "xy - 0.5*x")
	assert.Equal(t, "1\n", o.stdout)
	assert.Contains(t, o.stderr, "xy, x")
	assert.Contains(t, o.stderr, "decimals")
	assert.NotContains(t, onTerminal(t, "-e", "x - y/2", "--vars", "x,y").stderr, "note")
}

func TestQuietOnATerminal(t *testing.T) {
	o := onTerminal(t, endless("--quiet", "--timeout", "1.3s")...)
	assert.Regexp(t, `^realdim: .*time limit.*\r\nrealdim: bounds.*\r\n$`, o.stderr)
}

func TestProgressUntilControlC(t *testing.T) {
	p := prepare(t, endless()...)
	screen := p.startOnTerminal()
	shown, buffer := "", make([]byte, 4096)
	for !strings.Contains(shown, "dimension") {
		n, err := screen.Read(buffer)
		require.NoError(t, err, shown)
		shown += string(buffer[:n])
	}
	line := shown[strings.LastIndex(shown, "\r")+1:]
	assert.Regexp(t, `^[1-9]\d*s  -?\d+ <= dimension <= \d+  [a-z]+ing\b`, line)
	assert.Less(t, len(line), columns)

	_, err := screen.WriteString("\x03")
	require.NoError(t, err)
	rest, _ := io.ReadAll(screen)
	assert.Equal(t, outcome{code: 130}, p.wait())
	assert.Regexp(t, `\r +\rrealdim: interrupted.*\r\nrealdim: bounds so far`, string(rest))
}
