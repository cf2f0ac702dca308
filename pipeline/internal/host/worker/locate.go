package worker

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
)

const programName = "realdim-worker"

// Locate returns the absolute path of the worker program: $REALDIM_WORKER, or else the first found from the folder dir
// (unless empty), from that of this executable, or from that of the realdim command on PATH.
func Locate(dir string) (string, error) {
	if name := os.Getenv("REALDIM_WORKER"); name != "" {
		path, err := exec.LookPath(name)
		if err != nil {
			return "", fmt.Errorf("REALDIM_WORKER does not name the worker program: %w", err)
		}
		return filepath.Abs(path)
	}
	for _, folder := range []func() (string, error){
		func() (string, error) { return dir, nil },
		func() (string, error) { return realFolder(os.Executable()) },
		func() (string, error) { return realFolder(exec.LookPath("realdim")) },
	} {
		if start, err := folder(); err == nil && start != "" {
			if path := lookFrom(start); path != "" {
				return path, nil
			}
		}
	}
	return "", fmt.Errorf("cannot find the program %s: put the realdim command on PATH, or set REALDIM_WORKER to the program's path", programName)
}

func realFolder(path string, err error) (string, error) {
	if err == nil {
		path, err = filepath.EvalSymlinks(path)
	}
	return filepath.Dir(path), err
}

// lookFrom knows the layouts of the build folder and of an installation, as seen from their bin and lib.
func lookFrom(start string) string {
	start, err := filepath.Abs(start)
	if err != nil {
		return ""
	}
	for _, relative := range []string{".", "../libexec/realdim", "../bin"} {
		if path, err := exec.LookPath(filepath.Join(start, relative, programName)); err == nil {
			return path
		}
	}
	return ""
}
