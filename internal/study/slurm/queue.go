package slurm

import (
	"context"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
)

// Sweep is a sweep's dealings with Slurm.
type Sweep struct {
	dir       string // absolute
	record    record
	submitted bool    // ever
	queue     []entry // oldest job first
}

// entry is a merge job or one task of an array, which Slurm still has.
type entry struct {
	job
	isTask bool
	index  int    // in the array
	state  string // in lower case
}

// Open reads the record in a sweep's folder, and asks each cluster for the sweep's jobs there.
// Call it before counting the finished runs: a job that has left the queue has written all that it will.
func Open(ctx context.Context, dir string) (*Sweep, error) {
	dir, err := filepath.Abs(dir)
	if err != nil {
		return nil, err
	}
	r, err := readRecord(dir)
	if err != nil {
		return nil, err
	}
	bare, err := readBareJobs(dir)
	if err != nil {
		return nil, err
	}
	s := &Sweep{dir: dir, record: r, submitted: r.Format != "" || len(bare) > 0}
	jobs := slices.DeleteFunc(slices.Concat(bare, r.Jobs), func(j job) bool { return !j.worksIn(dir) })
	s.queue, err = askQueue(ctx, jobs)
	if err != nil {
		return nil, err
	}
	// Jobs that have ended are forgotten, since Slurm uses their numbers again.
	s.record.Jobs = slices.DeleteFunc(r.Jobs, func(j job) bool {
		return !slices.ContainsFunc(s.queue, func(e entry) bool { return e.job == j })
	})
	return s, nil
}

// Settings returns those of the sweep's last submission.
func (s *Sweep) Settings() Settings { return s.record.Settings }

// Queue counts the sweep's tasks and merges that Slurm still has, by state in lower case.
// It returns nil if the sweep was never submitted.
func Queue(ctx context.Context, dir string) (map[string]int, error) {
	s, err := Open(ctx, dir)
	if err != nil || !s.submitted {
		return nil, err
	}
	states := map[string]int{}
	for _, e := range s.queue {
		states[e.state]++
	}
	return states, nil
}

func askQueue(ctx context.Context, jobs []job) ([]entry, error) {
	idsOn := map[string][]string{}
	for _, j := range jobs {
		idsOn[j.Cluster] = append(idsOn[j.Cluster], j.ID)
	}
	rowsOn := map[string][][]string{}
	for _, cluster := range slices.Sorted(maps.Keys(idsOn)) {
		ids := "--jobs=" + strings.Join(idsOn[cluster], ",")
		out, err := output(ctx, "squeue", on(cluster, "--noheader", "--array", "--format=%F|%K|%T", ids)...)
		if err != nil && !strings.Contains(err.Error(), "Invalid job id") { // Slurm soon forgets a job that has ended
			return nil, fmt.Errorf("%w\nWithout an answer to squeue %s, netsim cannot tell which work is still queued. "+
				"Try again later; if those jobs are gone for good, move the sweep's %s folder away", err, Options(on(cluster, ids)), folder)
		}
		rowsOn[cluster] = rows(out, 3)
	}
	var queue []entry
	for _, j := range jobs {
		for _, row := range rowsOn[j.Cluster] {
			if row[0] == j.ID {
				index, err := strconv.Atoi(row[1]) // N/A outside an array
				queue = append(queue, entry{job: j, isTask: err == nil, index: index, state: strings.ToLower(row[2])})
			}
		}
	}
	return queue, nil
}

// active returns the entries that are working or will. A job that was cancelled or ran out of
// time stays in the queue for a while, as "completing".
func (s *Sweep) active() []entry {
	return slices.DeleteFunc(slices.Clone(s.queue), func(e entry) bool { return e.state == "completing" })
}

// follows reports whether the entry works to this plan. A job reads the folder's plan when it
// starts, so one that is pending follows a study that was changed after its submission.
func (e entry) follows(plan string) bool {
	return e.Plan == plan || e.state == "pending" || e.bare
}

// does reports whether a task's shard has the unit. A task whose shard is not known may have any.
func (e entry) does(unit int) bool {
	return e.Shards < 1 || unit%e.Shards == e.index
}

// jobIDs returns the numbers of the entries' jobs, each once.
func jobIDs(entries []entry) []string {
	var ids []string
	for _, e := range entries {
		ids = append(ids, e.ID)
	}
	return slices.Compact(ids)
}

// cancelCommand returns the command line that cancels jobs of one cluster.
func cancelCommand(entries []entry) string {
	return "scancel " + Options(on(entries[0].Cluster, jobIDs(entries)...)).String()
}
