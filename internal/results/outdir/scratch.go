package outdir

import (
	"crypto/rand"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
)

// Scratch makes a hidden folder in dir, named after this machine and process.
func Scratch(dir string) (string, error) {
	path := filepath.Join(dir, fmt.Sprintf("%s%d@%s", scratchPrefix(), os.Getpid(), rand.Text()[:10]))
	if err := os.Mkdir(path, 0o777); err != nil {
		return "", err
	}
	return path, nil
}

// RemoveAbandoned removes the scratch folders in dir that dead processes of this machine left.
// Those of other machines may be in use.
func RemoveAbandoned(dir string) {
	names, _ := list(dir) // clearing up is never worth a failure
	for _, name := range names {
		rest, ours := strings.CutPrefix(name, scratchPrefix())
		digits, _, _ := strings.Cut(rest, "@")
		if pid, err := strconv.Atoi(digits); ours && err == nil && !alive(pid) {
			_ = os.RemoveAll(filepath.Join(dir, name))
		}
	}
}

func scratchPrefix() string {
	host, _ := os.Hostname() // an empty name serves too
	return ".partial@" + host + "@"
}

func alive(pid int) bool {
	process, err := os.FindProcess(pid)
	if err != nil {
		return false
	}
	defer func() { _ = process.Release() }()
	return !errors.Is(process.Signal(syscall.Signal(0)), os.ErrProcessDone)
}

// Replace has write make one file aside, and then puts it at path.
func Replace(path string, write func(aside string) error) error {
	scratch, err := Scratch(filepath.Dir(path))
	if err != nil {
		return fmt.Errorf("cannot write to %s: %w", filepath.Dir(path), err)
	}
	defer os.RemoveAll(scratch)
	aside := filepath.Join(scratch, filepath.Base(path)+newSuffix)
	if err := write(aside); err != nil {
		return err
	}
	if err := syncFile(aside); err != nil {
		return err
	}
	return os.Rename(aside, path)
}
