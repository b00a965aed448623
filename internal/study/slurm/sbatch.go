package slurm

import (
	"bytes"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"netsim/internal/results/outdir"
)

// sbatch submits one shell command, and returns the job's number and cluster. Options go on the
// command line, because #SBATCH lines cannot quote everything.
func (s *Sweep) sbatch(ctx context.Context, kind, command string, options []string) (job, error) {
	script, err := s.keep(kind, ".sh", []byte("#!/bin/sh\nexec "+command+"\n"), 0o666)
	if err != nil {
		return job{}, err
	}
	args := slices.Concat([]string{"--parsable", "--chdir=" + s.dir, "--ntasks=1", "--open-mode=append"}, options, []string{script})
	out, err := output(ctx, "sbatch", args...)
	if err != nil {
		return job{}, &refusal{said: err.Error(), options: s.record.Settings.Options}
	}
	// Sites print notices before the number. With --clusters, the cluster's name follows it.
	match := regexp.MustCompile(`(?m)^(\d+)(?:;(\S*))?\s*$`).FindStringSubmatch(out)
	if match == nil {
		return job{}, fmt.Errorf("sbatch gave no job number: %q", out)
	}
	return job{ID: match[1], Cluster: match[2], Dir: s.dir}, nil
}

// logOption names a job's log. Slurm expands % anywhere in the path, unless the path has a
// backslash: then it expands nothing, and the tasks must share one log.
func (s *Sweep) logOption(kind, pattern string) string {
	dir := filepath.Join(s.dir, folder)
	if strings.Contains(dir, `\`) {
		return "--output=" + strings.ReplaceAll(dir, `\`, `\\`) + "/" + kind + ".log"
	}
	return "--output=" + strings.ReplaceAll(dir, "%", "%%") + "/" + kind + pattern + ".log"
}

// pin copies the program to where the nodes see it, and where a rebuild cannot change it.
func (s *Sweep) pin(program string) (string, error) {
	content, err := os.ReadFile(program)
	if err != nil {
		return "", err
	}
	return s.keep("netsim", "", content, 0o777)
}

// keep stores a file under a hash of its content, so that it never has to replace another.
func (s *Sweep) keep(stem, suffix string, content []byte, mode fs.FileMode) (path string, err error) {
	path = filepath.Join(s.dir, folder, fmt.Sprintf("%s-%.6x%s", stem, sha256.Sum256(content), suffix))
	present, err := os.ReadFile(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
	case err != nil:
		return "", err
	case bytes.Equal(present, content):
		return path, nil
	default:
		return "", fmt.Errorf("%s has changed since netsim wrote it; move it away", path)
	}
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return "", err
	}
	return path, outdir.Replace(path, func(aside string) error { return os.WriteFile(aside, content, mode) })
}
