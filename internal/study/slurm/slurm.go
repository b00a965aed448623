// Package slurm submits a sweep as a job array with a merge job behind it.
//
// A sweep's folder keeps a record of its options and jobs. Open reads it and asks Slurm which of
// those jobs remain. Submit then queues the work that none of them will do.
package slurm

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strings"
)

// folder is where a sweep keeps its scripts, logs and record.
const folder = "slurm"

// Available reports why jobs cannot be submitted from here, if so.
func Available() error {
	if _, err := exec.LookPath("sbatch"); err != nil {
		return errors.New("--slurm needs sbatch, which is not on the PATH; under another scheduler, use --shard")
	}
	return nil
}

// output runs one of Slurm's commands. If that fails, the error is what the command said.
func output(ctx context.Context, program string, args ...string) (string, error) {
	cmd := exec.CommandContext(ctx, program, args...)
	// A user's SQUEUE_STATES or SQUEUE_PARTITION would hide jobs, which would then be submitted again.
	cmd.Env = slices.DeleteFunc(os.Environ(), func(setting string) bool { return strings.HasPrefix(setting, "SQUEUE_") })
	out, err := cmd.Output()
	if exit, ok := errors.AsType[*exec.ExitError](err); ok && len(exit.Stderr) > 0 {
		return "", errors.New(string(bytes.TrimSpace(exit.Stderr)))
	}
	if err != nil {
		return "", fmt.Errorf("%s: %w", program, err)
	}
	return string(out), nil
}

// on directs the arguments of a command to a cluster. The empty name is the local cluster.
func on(cluster string, args ...string) []string {
	if cluster == "" {
		return args
	}
	return append([]string{"--clusters=" + cluster}, args...)
}

// rows splits lines into fields at "|". It passes over lines with another number of fields, such
// as a site's notices and the "CLUSTER: name" that squeue prints even with --noheader.
func rows(text string, fields int) [][]string {
	var found [][]string
	for line := range strings.Lines(text) {
		row := strings.Split(strings.TrimSpace(line), "|")
		if len(row) == fields {
			found = append(found, row)
		}
	}
	return found
}

// Quote makes text one word for a POSIX shell.
func Quote(text string) string {
	if regexp.MustCompile(`^[\w./:+-]+$`).MatchString(text) {
		return text
	}
	return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'"
}
