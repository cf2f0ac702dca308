package main

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

var buildOthers = sync.OnceValues(func() ([]byte, error) {
	return exec.Command("go", "build", "-o", filepath.Dir(program), "../realdim-bench", "../realdim-check").CombinedOutput()
})

// programs returns a folder with every program that the manual runs.
func programs(t *testing.T) string {
	out, err := buildOthers()
	require.NoError(t, err, "%s", out)
	return filepath.Dir(program)
}

// shell runs a command in a folder, with $? set to the exit code of the one before. It returns both output streams.
func shell(t *testing.T, folder, command string, before int) (output string, code int) {
	path := programs(t) + string(os.PathListSeparator) + os.Getenv("PATH")
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	cmd := exec.CommandContext(ctx, "sh", "-c", fmt.Sprintf("(exit %d); %s", before, command))
	cmd.Dir, cmd.Env, cmd.WaitDelay = folder, append(os.Environ(), "PATH="+path), time.Second
	out, err := cmd.CombinedOutput()
	if err != nil {
		require.ErrorAs(t, err, new(*exec.ExitError))
	}
	return string(out), cmd.ProcessState.ExitCode()
}

// Each page starts in an empty folder.
func TestManualPrintsWhatItShows(t *testing.T) {
	count := 0
	for _, p := range manual(t) {
		folder, code := t.TempDir(), 0
		for _, b := range p.blocks {
			if b.file != "" {
				require.NoError(t, os.WriteFile(filepath.Join(folder, b.file), []byte(b.text), 0o600))
			}
			if b.language != "console" {
				assert.Empty(t, captured(`^(\$ .*)`, b.text), "%s: only the commands of a console block are run", b.place)
				continue
			}
			for _, c := range b.commands(t) {
				var output string
				output, code = shell(t, folder, c.command, code)
				assert.True(t, c.matches(output), "%s: %sshows\n%sbut prints\n%s", b.place, c.command, c.output, output)
				assert.True(t, code == 0 || code > 0 && c.output != "", "%s: %sends with code %d", b.place, c.command, code)
				count++
			}
		}
	}
	assert.NotZero(t, count)
}

func TestManualDotsStandForLinesOrText(t *testing.T) {
	c := shownCommand{output: "1.5\nseed ...!\n...\nend\n"}
	for output, want := range map[string]bool{
		"1.5\nseed 7!\nend\n": true, "1.5\nseed 7!\na\nb\nend\n": true,
		"125\nseed 7!\nend\n": false, "1.5\nseed \n7!\nend\n": false, "-1.5\nseed 7!\nend\n": false, "1.5\nseed 7!\nend\nmore\n": false,
	} {
		assert.Equal(t, want, c.matches(output), output)
	}
}

// This covers what cannot be run here: sh blocks, and code in the text.
func TestManualNamesOnlyTargetsAndFlagsThatExist(t *testing.T) {
	const flag = `(?:^|\s)(--[a-z-]+)`
	help, code := shell(t, checkout, "make help", 0)
	require.Zero(t, code, help)
	targets, flags := captured(`^  (\S+)`, help), map[string][]string{}
	for _, name := range []string{"realdim", "realdim-bench", "realdim-check"} {
		help, _ := shell(t, checkout, name+" --help", 0)
		flags[name] = captured(flag, help)
		flags["--"] = append(flags["--"], flags[name]...)
	}
	for _, p := range manual(t) {
		lines := captured(codeSpan.String(), p.prose)
		for _, b := range p.blocks {
			if b.language == "sh" {
				lines = append(lines, captured(`^([^#\n]*)`, strings.ReplaceAll(b.text, "\\\n", " "))...)
			}
		}
		for _, line := range lines {
			assert.Subset(t, targets, captured(`(?:^|\s)make ([a-z][a-z0-9-]*)`, line), "%s: %s", p.name, line)
			if strings.HasPrefix(line, "--") {
				assert.Subset(t, flags["--"], captured(flag, line), "%s: %s", p.name, line)
			}
			for _, command := range captured(`(?:^|[\s/])(realdim(?:-bench|-check)? [^|&;]*)`, line) {
				assert.Subset(t, flags[strings.Fields(command)[0]], captured(flag, command), "%s: %s", p.name, line)
			}
		}
	}
}

func TestManualLinksResolveAndReachEveryFile(t *testing.T) {
	var linked []string
	for _, p := range manual(t) {
		for _, link := range p.links() {
			if strings.HasPrefix(link, "https://") {
				continue
			}
			file, anchor, _ := strings.Cut(link, "#")
			name := p.name
			if file != "" {
				name = filepath.Join(filepath.Dir(p.name), file)
				linked = append(linked, filepath.Join(checkout, name))
			}
			if _, err := os.Stat(filepath.Join(checkout, name)); assert.NoError(t, err, p.name) && anchor != "" {
				assert.Contains(t, readPage(t, name).anchors(), anchor, "%s: %s", p.name, link)
			}
		}
	}
	for _, pattern := range []string{"docs/*.*", "docs/*/*.*"} {
		files, err := filepath.Glob(filepath.Join(checkout, pattern))
		require.NoError(t, err)
		assert.Empty(t, slices.DeleteFunc(files, func(file string) bool { return slices.Contains(linked, file) }), "no page links to these")
	}
}
