package slurm

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
)

// ArrayLimit returns the most tasks that an array may have here, and no more than wanted.
// If the cluster does not tell, it assumes Slurm's default.
func ArrayLimit(ctx context.Context, wanted int) int {
	config, err := output(ctx, "scontrol", "show", "config")
	if err != nil {
		return min(wanted, 1001)
	}
	for _, match := range regexp.MustCompile(`(?:MaxArraySize|max_array_tasks)\s*=\s*(\d+)`).FindAllStringSubmatch(config, -1) {
		if limit, err := strconv.Atoi(match[1]); err == nil {
			wanted = min(wanted, max(limit, 1))
		}
	}
	return wanted
}

func jobsFile(dir string) string { return filepath.Join(dir, folder, "jobs.txt") }

func record(dir, job string) error {
	file, err := os.OpenFile(jobsFile(dir), os.O_APPEND|os.O_CREATE|os.O_WRONLY, 0o666)
	if err != nil {
		return err
	}
	_, err = fmt.Fprintln(file, job)
	return cmp.Or(err, file.Close())
}

// Queue counts the sweep's tasks and merges that Slurm still has, by state in lower case.
// It returns nil if the sweep was never submitted.
func Queue(ctx context.Context, dir string) (map[string]int, error) {
	jobs, err := os.ReadFile(jobsFile(dir))
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	out, err := output(ctx, "squeue", "--noheader", "--array", "--format=%T", "--jobs="+strings.Join(strings.Fields(string(jobs)), ","))
	if err != nil && !strings.Contains(err.Error(), "Invalid job id") { // Slurm soon forgets a job that has ended
		return nil, err
	}
	states := map[string]int{}
	for state := range strings.FieldsSeq(strings.ToLower(out)) {
		states[state]++
	}
	return states, nil
}
