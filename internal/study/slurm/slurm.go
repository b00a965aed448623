// Package slurm submits a sweep as a job array with a merge job behind it.
package slurm

import (
	"bytes"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"netsim/internal/results/outdir"
)

// Request is a sweep to submit.
type Request struct {
	Dir     string // the sweep's folder, which the nodes must see under the same path
	Name    string
	Program string   // the netsim executable
	Shards  int      // into which the sweep is split
	Open    []int    // the shards with work left, rising from 0
	Jobs    int      // runs at a time in each task
	Options []string // for sbatch
}

// Submission names the jobs. Array is empty if only the merge was left to do.
type Submission struct {
	Array string `json:"array_job"`
	Tasks int    `json:"array_tasks"`
	Merge string `json:"merge_job"`
	Dir   string `json:"dir"`
	Logs  string `json:"logs"`
}

// folder is where a sweep keeps its scripts, logs and job numbers.
const folder = "slurm"

// Available reports why jobs cannot be submitted from here, if so.
func Available() error {
	if _, err := exec.LookPath("sbatch"); err != nil {
		return errors.New("--slurm needs sbatch, which is not on the PATH; under another scheduler, use --shard")
	}
	return nil
}

// Reserved reports whether an option of sbatch would replace the array's indices, the merge's
// dependency or the script. Of two such options sbatch takes the last, and it takes abbreviations.
func Reserved(option string) bool {
	return regexp.MustCompile(`^(-[ad]|--(ar|dep|wr))`).MatchString(option)
}

// Submit queues the jobs and returns at once.
func Submit(ctx context.Context, r Request) (s Submission, err error) {
	if r.Dir, err = filepath.Abs(r.Dir); err != nil {
		return s, err
	}
	s.Dir, s.Logs = r.Dir, filepath.Join(r.Dir, folder)
	if err := os.MkdirAll(s.Logs, 0o777); err != nil {
		return s, err
	}
	program, err := pin(r.Program, s.Logs)
	if err != nil {
		return s, err
	}
	// With singleton, a merge waits for any earlier merge of this folder, whose name it shares.
	dependency := "singleton"
	if s.Tasks = len(r.Open); s.Tasks > 0 {
		command := fmt.Sprintf(`%s sweep %s --jobs %d --shard "$((SLURM_ARRAY_TASK_ID + 1))/%d"`, Quote(program), Quote(r.Dir), r.Jobs, r.Shards)
		s.Array, err = r.sbatch(ctx, "sweep.sh", command, "--job-name=netsim-"+r.Name, logOption(s.Logs, "sweep", "-%A_%a"),
			"--cpus-per-task="+strconv.Itoa(r.Jobs), "--array="+ranges(r.Open))
		if err != nil {
			return s, err
		}
		dependency += ",afterany:" + s.Array // also after a failure, to merge what there is and name the rest
	}
	s.Merge, err = r.sbatch(ctx, "merge.sh", Quote(program)+" merge "+Quote(r.Dir),
		fmt.Sprintf("--job-name=netsim-merge-%.4x", sha256.Sum256([]byte(r.Dir))),
		logOption(s.Logs, "merge", "-%j"), "--dependency="+dependency)
	if err != nil && s.Array != "" {
		err = fmt.Errorf("job array %s is submitted, but not its merge; when it ends, run netsim merge %s: %w", s.Array, Quote(r.Dir), err)
	}
	return s, err
}

// logOption names a job's log. Slurm expands % anywhere in the path, unless the path has a
// backslash: then it expands nothing, and the tasks must share one log.
func logOption(dir, name, pattern string) string {
	if strings.Contains(dir, `\`) {
		return "--output=" + strings.ReplaceAll(dir, `\`, `\\`) + "/" + name + ".log"
	}
	return "--output=" + strings.ReplaceAll(dir, "%", "%%") + "/" + name + pattern + ".log"
}

// pin copies the program to where the nodes see it, and where a rebuild cannot change it.
func pin(program, dir string) (string, error) {
	content, err := os.ReadFile(program)
	if err != nil {
		return "", err
	}
	path := filepath.Join(dir, fmt.Sprintf("netsim-%.6x", sha256.Sum256(content)))
	if _, err := os.Stat(path); err == nil {
		return path, nil
	}
	return path, outdir.Replace(path, func(aside string) error { return os.WriteFile(aside, content, 0o777) })
}

// sbatch submits one command, and records and returns the job's number. Options go on the
// command line, because #SBATCH lines cannot quote everything.
func (r Request) sbatch(ctx context.Context, name, command string, options ...string) (string, error) {
	script := filepath.Join(r.Dir, folder, name)
	if err := os.WriteFile(script, []byte("#!/bin/sh\nexec "+command+"\n"), 0o666); err != nil {
		return "", err
	}
	args := slices.Concat([]string{"--parsable", "--chdir=" + r.Dir, "--ntasks=1", "--open-mode=append"}, options, r.Options, []string{script})
	out, err := output(ctx, "sbatch", args...)
	if err != nil {
		return "", err
	}
	// Sites print notices before the number, and a federation puts the cluster's name after it.
	match := regexp.MustCompile(`(?m)^(\d+)(;.*)?$`).FindStringSubmatch(out)
	if match == nil {
		return "", fmt.Errorf("sbatch gave no job number: %q", out)
	}
	return match[1], record(r.Dir, match[1])
}

func output(ctx context.Context, program string, args ...string) (string, error) {
	out, err := exec.CommandContext(ctx, program, args...).Output()
	if exit, ok := errors.AsType[*exec.ExitError](err); ok && len(exit.Stderr) > 0 {
		return "", errors.New(string(bytes.TrimSpace(exit.Stderr)))
	} else if err != nil {
		return "", fmt.Errorf("%s: %w", program, err)
	}
	return string(out), nil
}

// ranges writes rising numbers as in 0-3,7.
func ranges(numbers []int) string {
	var parts []string
	for i := 0; i < len(numbers); i++ {
		first := numbers[i]
		for i+1 < len(numbers) && numbers[i+1] == numbers[i]+1 {
			i++
		}
		if numbers[i] == first {
			parts = append(parts, strconv.Itoa(first))
		} else {
			parts = append(parts, fmt.Sprintf("%d-%d", first, numbers[i]))
		}
	}
	return strings.Join(parts, ",")
}

// Quote makes text one word for a POSIX shell.
func Quote(text string) string {
	if regexp.MustCompile(`^[\w./:+-]+$`).MatchString(text) {
		return text
	}
	return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'"
}
