package main

import (
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

// commitOf names the code of a program that was just built in a checkout: the last commit that changed more than the
// manual, with a digest of any uncommitted changes. A program elsewhere is named by a digest of it and its worker.
func commitOf(ctx context.Context, program string) string {
	git := func(args ...string) string {
		args = append([]string{"-C", filepath.Dir(program)}, args...)
		out, _ := exec.CommandContext(ctx, "git", append(args, "--", ":/", ":/!docs", ":/!*.md")...).Output()
		return strings.TrimSpace(string(out))
	}
	commit := git("log", "-1", "--format=%h", "--abbrev=10")
	if commit == "" {
		command, _ := os.ReadFile(program)
		worker, _ := os.ReadFile(program + "-worker")
		return "unknown-" + digest(string(command)+string(worker))
	}
	if changes := git("diff", "HEAD"); changes != "" {
		return commit + "-changed-" + digest(changes)
	}
	return commit
}
