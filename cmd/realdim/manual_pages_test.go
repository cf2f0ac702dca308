package main

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

const checkout = "../.."

// A page is a Markdown file of the manual, split into its fenced blocks and the rest.
type page struct {
	name   string // from the top of the checkout
	prose  string
	blocks []block
}

// A block opens with its language. One that goes on with file=NAME defines that file for the page's commands.
type block struct {
	place, language, file, text string
}

var fence = regexp.MustCompile("^```([a-z0-9]+)(?: file=([\\w.-]+))?\n$")

func readPage(t *testing.T, name string) page {
	data, err := os.ReadFile(filepath.Join(checkout, name))
	require.NoError(t, err)
	p := page{name: name}
	var open *block
	for k, line := range strings.SplitAfter(string(data), "\n") {
		place := fmt.Sprintf("%s:%d", name, k+1)
		switch {
		case open != nil && line == "```\n":
			p.blocks, open = append(p.blocks, *open), nil
		case open != nil:
			open.text += line
		case strings.Contains(line, "```"):
			match := fence.FindStringSubmatch(line)
			require.NotNil(t, match, "%s: a block starts at the margin, and names its language", place)
			open = &block{place: place, language: match[1], file: match[2]}
		default:
			require.NotRegexp(t, `^\s*\$ `, line, "%s: a command outside a block", place)
			p.prose += line
		}
	}
	require.Nil(t, open, "%s ends inside a block", name)
	return p
}

// manual returns the README and every page under docs.
func manual(t *testing.T) []page {
	pages := []page{readPage(t, "README.md")}
	require.NoError(t, fs.WalkDir(os.DirFS(checkout), "docs", func(name string, _ fs.DirEntry, err error) error {
		if filepath.Ext(name) == ".md" {
			pages = append(pages, readPage(t, name))
		}
		return err
	}))
	return pages
}

// captured returns the first group of each match, in which ^ and $ are the ends of a line.
func captured(pattern, text string) (found []string) {
	for _, match := range regexp.MustCompile(`(?m)`+pattern).FindAllStringSubmatch(text, -1) {
		found = append(found, match[1])
	}
	return found
}

var codeSpan = regexp.MustCompile("`([^`]+)`")

// links returns the targets of the page's links and pictures.
func (p page) links() []string {
	return captured(`\]\(([^)]+)\)`, codeSpan.ReplaceAllString(p.prose, ""))
}

// anchors returns the names that GitHub gives to the page's headings.
func (p page) anchors() (anchors []string) {
	punctuation := regexp.MustCompile(`[^\pL\pN_ -]`)
	for _, heading := range captured(`^#+ (.*)`, p.prose) {
		anchors = append(anchors, strings.ReplaceAll(punctuation.ReplaceAllString(strings.ToLower(heading), ""), " ", "-"))
	}
	return anchors
}

// A shownCommand is a command of a console block, with the output below it.
type shownCommand struct{ command, output string }

// commands reads a console block. A command follows "$ ", and goes on after a backslash at the end of a line.
func (b block) commands(t *testing.T) (shown []shownCommand) {
	require.True(t, strings.HasPrefix(b.text, "$ "), "%s: a console block starts with a command", b.place)
	for line := range strings.Lines(b.text) {
		if command, starts := strings.CutPrefix(line, "$ "); starts {
			shown = append(shown, shownCommand{command: command})
		} else if last := &shown[len(shown)-1]; strings.HasSuffix(last.command, "\\\n") {
			last.command += line
		} else {
			last.output += line
		}
	}
	return shown
}

// matches reports whether the output is as shown, where "..." stands for any lines if it is one, and else for any text
// within its line.
func (c shownCommand) matches(output string) bool {
	var pattern strings.Builder
	for line := range strings.Lines(c.output) {
		if line == "...\n" {
			pattern.WriteString(`(.*\n)*`)
		} else {
			pattern.WriteString(strings.ReplaceAll(regexp.QuoteMeta(line), `\.\.\.`, ".*"))
		}
	}
	return regexp.MustCompile(`^` + pattern.String() + `$`).MatchString(output)
}
