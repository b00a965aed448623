package slurm

import (
	"cmp"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"
)

// Request is a sweep to submit.
type Request struct {
	Name    string
	Program string // the netsim executable
	Work    Work
	Tasks   int      // as in Settings
	Jobs    int      // as in Settings
	Changes []string // to the remembered options for sbatch
	Warn    func(string)
}

// Submission tells what was submitted, and what was found in the queue.
type Submission struct {
	Array       string  `json:"array_job"` // empty if no work was left to submit
	Tasks       int     `json:"array_tasks"`
	TaskSeconds float64 `json:"estimated_task_seconds"`
	QueuedTasks int     `json:"queued_tasks"` // of earlier submissions
	Merge       string  `json:"merge_job"`
	MergeQueued bool    `json:"merge_was_queued"` // by an earlier submission
	Cluster     string  `json:"cluster"`          // empty for the local one
	Options     Options `json:"sbatch_options"`
	Dir         string  `json:"dir"`
	Logs        string  `json:"logs"`
	Cancel      string  `json:"-"` // the command line that cancels the earlier submissions
}

// submitter is one submission under way.
type submitter struct {
	*Sweep
	Request
	options Options // for each call of sbatch
	current []entry // earlier tasks that work to the present plan
	stale   []entry // earlier tasks that started before the study was changed
	result  Submission
}

// Submit queues the work that no earlier task will do, and a merge behind all tasks. It returns at once.
func (s *Sweep) Submit(ctx context.Context, r Request) (Submission, error) {
	options := s.record.Settings.Options.with(r.Changes...)
	s.record.Settings = Settings{Options: options.lasting(), Tasks: r.Tasks, Jobs: r.Jobs}
	b := &submitter{Sweep: s, Request: r, options: options}
	b.result = Submission{Options: append(Options{}, options...), Dir: s.dir, Logs: filepath.Join(s.dir, folder)}
	if err := b.joinQueue(); err != nil {
		return Submission{}, err
	}
	if merge := b.finalMerge(); merge != "" && len(b.Work.Units) == 0 {
		b.result.Merge = merge
		b.result.MergeQueued = true
		return b.result, nil
	}
	program, err := s.pin(r.Program)
	if err != nil {
		return Submission{}, err
	}
	if len(b.Work.Units) > 0 {
		if err := b.submitArray(ctx, program); err != nil {
			return Submission{}, err
		}
	}
	err = b.submitMerge(ctx, program)
	if err != nil && b.result.Array != "" {
		err = fmt.Errorf("job array %s is submitted, but not its merge. Give the same command again later, or run netsim merge %s when the array ends.\n%w",
			b.result.Array, Quote(s.dir), err)
	}
	return b.result, err
}

// joinQueue sets aside the work that earlier tasks will do, and keeps to their cluster, since a
// job cannot wait for one on another.
func (b *submitter) joinQueue() error {
	active := b.active()
	if len(active) == 0 {
		return nil
	}
	b.result.Cancel = cancelCommand(active)
	cluster := active[0].Cluster
	wanted := b.options.value("--clusters")
	if wanted != "" && wanted != "all" && !slices.Contains(strings.Split(wanted, ","), cluster) {
		return fmt.Errorf("the sweep still has jobs on another cluster than %s; let them end, or cancel them with: %s", wanted, b.result.Cancel)
	}
	b.keepTo(cluster)

	for _, e := range active {
		switch {
		case !e.isTask:
		case e.follows(b.Work.Plan):
			b.current = append(b.current, e)
		default:
			b.stale = append(b.stale, e)
		}
	}
	b.result.QueuedTasks = len(b.current) + len(b.stale)
	b.Work.Units = slices.DeleteFunc(slices.Clone(b.Work.Units), func(unit int) bool {
		return slices.ContainsFunc(b.current, func(e entry) bool { return e.does(unit) })
	})
	if slices.ContainsFunc(b.current, func(e entry) bool { return e.bare }) {
		b.Warn("an older netsim submitted the queued tasks and did not record their work; if runs are missing when they end, submit again")
	}
	return nil
}

// keepTo sends the following jobs to a cluster that sbatch has named.
func (b *submitter) keepTo(cluster string) {
	if cluster == "" {
		return
	}
	option := "--clusters=" + cluster
	b.options = b.options.with(option)
	b.result.Cluster = cluster
	// The remembered partition and account are this cluster's, even if the environment chose it.
	if settings := &b.record.Settings; !settings.Options.has("--clusters") {
		settings.Options = settings.Options.with(option)
	}
}

// finalMerge returns the number of the merge that is queued behind all of the sweep's tasks, if any.
func (b *submitter) finalMerge() string {
	active := b.active()
	if len(active) == 0 {
		return ""
	}
	newest := active[len(active)-1]
	if newest.isTask || !newest.follows(b.Work.Plan) {
		return ""
	}
	return newest.ID
}

// jobs returns the runs at a time in each task.
func (b *submitter) jobs() int {
	cpus, _ := strconv.Atoi(b.options.value("--cpus-per-task")) // sbatch refuses what is no number
	return max(cmp.Or(b.Jobs, cpus), 1)
}

// submitArray asks for as many tasks as the work is worth and the user may have.
func (b *submitter) submitArray(ctx context.Context, program string) error {
	site := askSite(ctx, b.options)
	timeLimit := site.timeLimit(b.options)
	wanted := cmp.Or(b.Tasks, b.Work.tasksWanted(b.jobs(), timeLimit))
	a := b.deal(min(wanted, b.Work.tasksKeptBusy(b.jobs()), site.arraySize))

	room := site.askRoom(ctx, b.options)
	if len(a.indices)+1 > room.jobs { // the merge is a job too
		a = b.shrink(a, room.jobs-1)
		b.Warn("the array is sized to your submit limit: " + room.reason)
	}
	err := b.tryArray(ctx, program, a)
	for isSubmitLimit(err) && len(a.indices) > 1 {
		b.Warn(fmt.Sprintf("%d tasks are over a submit limit; trying half as many", len(a.indices)))
		a = b.shrink(a, len(a.indices)/2)
		err = b.tryArray(ctx, program, a)
	}
	if err != nil {
		return err
	}

	b.result.Tasks = len(a.indices)
	b.result.TaskSeconds = a.seconds(b.Work, b.jobs())
	if left := len(split(b.Work.Units, a.shards).indices) - len(a.indices); left > 0 {
		b.Warn(fmt.Sprintf("%d more tasks have work but no room; submit again when some jobs have ended", left))
	}
	b.warnOfMisfits(site.partition, timeLimit)
	return nil
}

// warnOfMisfits names what sbatch accepts although the tasks will not finish, or by default never start.
func (b *submitter) warnOfMisfits(p partition, timeLimit time.Duration) {
	if timeLimit > 0 && b.result.TaskSeconds > timeLimit.Seconds() {
		b.Warn(fmt.Sprintf("a task may need %.0f minutes, and its time limit is %.0f; after a time-out, submit again or raise --time or --jobs",
			math.Ceil(b.result.TaskSeconds/60), math.Ceil(timeLimit.Minutes())))
	}
	if p.maxTime > 0 && timeLimit > p.maxTime {
		b.Warn(fmt.Sprintf("partition %s allows %.0f minutes, so with this --time the jobs may never start", p.name, p.maxTime.Minutes()))
	}
	if p.nodeCPUs > 0 && b.jobs() > p.nodeCPUs {
		b.Warn(fmt.Sprintf("no node of partition %s has %d CPUs, so the tasks may never start; cancel them and give --jobs %d", p.name, b.jobs(), p.nodeCPUs))
	}
}

// deal shares the work among so many tasks. Beside earlier tasks it must keep their shards,
// because those of another count would overlap them.
func (b *submitter) deal(tasks int) array {
	if len(b.current) > 0 {
		return split(b.Work.Units, b.current[len(b.current)-1].Shards)
	}
	return splitEvenly(b.Work.Units, tasks)
}

// shrink returns an array of at most so many tasks, but at least one. It leaves work out only
// if earlier tasks have fixed the shards.
func (b *submitter) shrink(a array, tasks int) array {
	tasks = max(min(tasks, len(a.indices)), 1)
	a = b.deal(tasks)
	a.indices = a.indices[:min(tasks, len(a.indices))]
	return a
}

func isSubmitLimit(err error) bool {
	r, refused := errors.AsType[*refusal](err)
	return refused && r.says(tooManyJobs)
}

func (b *submitter) tryArray(ctx context.Context, program string, a array) error {
	command := fmt.Sprintf(`%s sweep %s --jobs %d --shard "$((SLURM_ARRAY_TASK_ID + 1))/%d"`, Quote(program), Quote(b.dir), b.jobs(), a.shards)
	own := []string{"--job-name=netsim-" + b.Name, b.logOption("sweep", "-%A_%a"), "--cpus-per-task=" + strconv.Itoa(b.jobs()), "--array=" + a.ranges()}
	if len(b.stale) > 0 { // their runs may be in any shard of the changed study
		own = append(own, "--dependency=afterany:"+strings.Join(jobIDs(b.stale), ":"))
	}
	j, err := b.sbatch(ctx, "sweep", command, slices.Concat(own, b.options))
	if err != nil {
		return err
	}
	j.Shards = a.shards
	b.result.Array = j.ID
	return b.remember(j)
}

func (b *submitter) submitMerge(ctx context.Context, program string) error {
	arrays := jobIDs(slices.Concat(b.stale, b.current))
	if b.result.Array != "" {
		arrays = append(arrays, b.result.Array)
	}
	// With singleton, a merge waits for any earlier merge of this folder, whose name it shares.
	dependency := "--dependency=singleton"
	if len(arrays) > 0 {
		dependency += ",afterany:" + strings.Join(arrays, ":") // also after a failure, to merge what there is and name the rest
	}
	own := []string{fmt.Sprintf("--job-name=netsim-merge-%.4x", sha256.Sum256([]byte(b.dir))), b.logOption("merge", "-%j"), dependency}
	j, err := b.sbatch(ctx, "merge", Quote(program)+" merge "+Quote(b.dir), slices.Concat(own, b.options))
	if err != nil {
		return err
	}
	b.result.Merge = j.ID
	return b.remember(j)
}

// remember records a job that sbatch took, and with it the settings, which are now known to work.
func (b *submitter) remember(j job) error {
	b.keepTo(j.Cluster)
	j.Plan = b.Work.Plan
	b.record.Jobs = append(b.record.Jobs, j)
	if err := b.record.write(b.dir); err != nil {
		return fmt.Errorf("job %s is submitted, but netsim cannot record it and would submit its work again: %w", j.ID, err)
	}
	return nil
}
