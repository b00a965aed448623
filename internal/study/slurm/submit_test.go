//go:build unix

package slurm

import (
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func TestScriptsKeepTextAsText(t *testing.T) {
	s := newStandIn(t)
	s.dir = filepath.Join(s.dir, "it's \"a\" $HOME; `dir` $(exit 1)")
	s.submit(Request{Name: "my $study", Work: work(18, 1), Tasks: 9, Jobs: 2})
	calls := s.calls("sbatch")
	s.expect(calls[0], "|--job-name=netsim-my $study|")
	s.expect(calls[0], "|--cpus-per-task=2|--array=0-8|")
	s.expect(calls[1], "|--dependency=singleton,afterany:41|")
	t.Setenv("SLURM_ARRAY_TASK_ID", "5")
	for i, want := range []string{"sweep|" + s.dir + "|--jobs|2|--shard|6/9|", "merge|" + s.dir + "|"} {
		args := strings.Split(calls[i], "|")
		out, err := exec.Command("/bin/sh", args[len(args)-2]).Output()
		if err != nil || string(out) != want {
			t.Errorf("the script ran %s (%v), want %s", out, err, want)
		}
	}
}

func TestTheClusterThatSbatchNamesIsAsked(t *testing.T) {
	s := newStandIn(t)
	t.Setenv("CLUSTER", ";far")
	s.command("sbatch", "echo 'a notice from the site'; "+numbering)
	request := Request{Work: work(2, 1), Tasks: 2, Changes: []string{"-Mnear,far"}}
	s.submit(request)
	s.expectCalls("sbatch", "|-Mnear,far|", "|--dependency=singleton,afterany:41|--clusters=far|")

	s.command("squeue", `[ "$1" = --clusters=far ] && printf 'CLUSTER: far\n41|0|RUNNING\n42|N/A|PENDING\n'`)
	states, err := Queue(t.Context(), s.dir)
	if err != nil || !maps.Equal(states, map[string]int{"running": 1, "pending": 1}) {
		t.Errorf("got %v (%v)", states, err)
	}
	s.submit(request)
	s.expectCalls("sbatch", "|--array=1|--clusters=far|", "|--clusters=far|")

	request.Changes = []string{"--clusters=near"}
	_, err = s.try(request)
	s.expect(err, "scancel --clusters=far 41 42")
	s.expectCalls("sbatch")
}

func TestAClusterFromTheEnvironmentIsRemembered(t *testing.T) {
	s := newStandIn(t)
	t.Setenv("SBATCH_CLUSTERS", "far")
	t.Setenv("CLUSTER", ";far")
	s.command("scontrol", "")
	s.submit(Request{Work: work(1, 1)})
	s.expectCalls("scontrol", "--clusters=far|", "--clusters=far|")
	s.calls("sbatch")
	t.Setenv("SBATCH_CLUSTERS", "")
	s.submit(Request{Work: work(1, 1)})
	s.expectCalls("sbatch", "|--clusters=far|", "|--clusters=far|")
}

func TestOptionsAreRemembered(t *testing.T) {
	s := newStandIn(t)
	for _, step := range []struct{ changes, want string }{
		{"--partition=a -t5 --mem=1G --exclusive --hold", "--partition=a -t5 --mem=1G --exclusive --hold"},
		{"", "--partition=a -t5 --mem=1G --exclusive"},
		{"--time=9 --mem=2G --part=b", "--exclusive --time=9 --mem=2G --part=b"},
		{"--partition= --exclusive= --export=A=", "--time=9 --mem=2G --export=A="},
	} {
		got := s.submit(Request{Work: work(1, 1), Changes: strings.Fields(step.changes)})
		if !slices.Equal(got.Options, strings.Fields(step.want)) {
			t.Errorf("after %q: %q, want %q", step.changes, got.Options, step.want)
		}
		passed := "|" + strings.ReplaceAll(step.want, " ", "|") + "|"
		s.expectCalls("sbatch", passed, passed)
	}
}

func TestRefusedOptionsAreNotRemembered(t *testing.T) {
	s := newStandIn(t)
	s.command("sbatch", `case "$*" in *typo*) echo 'invalid partition' >&2; exit 1; esac; `+numbering)
	s.submit(Request{Work: work(1, 1), Changes: []string{"--partition=short"}})
	_, err := s.try(Request{Work: work(1, 1), Changes: []string{"--partition=typo"}})
	s.expect(err, "invalid partition")
	s.expect(s.submit(Request{Work: work(1, 1)}).Options, "--partition=short")
}

func TestQueuedWorkIsNotSubmittedAgain(t *testing.T) {
	const merge = "42|N/A|PENDING"
	for name, c := range map[string]struct {
		plan  string
		queue []string
		want  []string // of each call of sbatch
	}{
		"all are there": {"first", []string{"41|0|RUNNING", "41|1|SUSPENDED", "41|2|PENDING", merge}, nil},
		"one was lost": {"first", []string{"41|0|RUNNING", "41|2|PENDING", merge},
			[]string{"|--array=1|", "singleton,afterany:41:43|"}},
		"two were just cancelled": {"first", []string{"41|0|COMPLETING", "41|1|RUNNING", "41|2|COMPLETING", merge},
			[]string{"|--array=0,2|", "singleton,afterany:41:43|"}},
		"the merge was lost": {"first", []string{"41|0|RUNNING", "41|1|RUNNING", "41|2|PENDING"},
			[]string{"singleton,afterany:41|"}},
		"only the merge is left":           {"first", []string{merge}, []string{"|--array=0-5|", "singleton,afterany:43|"}},
		"the study changed before a start": {"second", []string{"41|0|PENDING", "41|1|PENDING", "41|2|PENDING", merge}, nil},
		"the study changed after a start": {"second", []string{"41|0|RUNNING", "41|1|PENDING", "41|2|PENDING", merge},
			[]string{"|--array=0|--dependency=afterany:41|", "singleton,afterany:41:43|"}},
	} {
		t.Run(name, func(t *testing.T) {
			s := newStandIn(t)
			s.submit(Request{Work: work(12, 1), Tasks: 3})
			s.calls("sbatch")
			s.queue(c.queue...)
			again := Request{Work: work(12, 1), Tasks: 6}
			again.Work.Plan = c.plan
			got := s.submit(again)
			s.expectCalls("sbatch", c.want...)
			if got.MergeQueued != (c.want == nil) {
				t.Errorf("got %+v", got)
			}
		})
	}
}

func TestNothingIsSubmittedIfTheQueueIsUnknown(t *testing.T) {
	s := newStandIn(t)
	s.submit(Request{Work: work(1, 1)})
	s.calls("sbatch")
	s.command("squeue", "echo 'Socket timed out' >&2; exit 1")
	_, err := s.try(Request{Work: work(1, 1)})
	s.expect(err, "Socket timed out")
	s.expectCalls("sbatch")

	s.command("squeue", "echo 'slurm_load_jobs error: Invalid job id specified' >&2; exit 1")
	s.submit(Request{Work: work(1, 1)})
	s.calls("squeue")
	_, err = Queue(t.Context(), s.dir)
	s.check(err)
	s.expectCalls("squeue", "|--jobs=43,44|")
}

func TestACopyOfAFolderHasNoJobs(t *testing.T) {
	s := newStandIn(t)
	s.submit(Request{Work: work(1, 1)})
	s.queue("41|0|RUNNING", "42|N/A|PENDING")
	original := s.dir
	s.dir = t.TempDir()
	s.check(os.CopyFS(s.dir, os.DirFS(original)))
	if got := s.submit(Request{Work: work(1, 1)}); got.Tasks != 1 || got.QueuedTasks != 0 {
		t.Errorf("got %+v", got)
	}
}

func TestJobsOfTheFirstRelease(t *testing.T) {
	s := newStandIn(t)
	s.write(filepath.Join(s.dir, "slurm/jobs.txt"), "7\n8\n")
	s.queue("7|3|RUNNING", "8|N/A|PENDING")
	states, err := Queue(t.Context(), s.dir)
	if err != nil || !maps.Equal(states, map[string]int{"running": 1, "pending": 1}) {
		t.Errorf("got %v (%v)", states, err)
	}
	s.submit(Request{Work: work(4, 1)})
	s.expectCalls("sbatch")
	s.expect(s.warnings, "an older netsim")
	s.queue()
	s.submit(Request{Work: work(4, 1)})
	s.expectCalls("sbatch", "|--array=0|", "afterany:41|")
}

func TestUsersFilesStay(t *testing.T) {
	s := newStandIn(t)
	const mine = `{"jobs": []}`
	s.submit(Request{Work: work(1, 1)})
	written, err := filepath.Glob(filepath.Join(s.dir, "slurm/*"))
	if err != nil || len(written) != 4 {
		t.Fatalf("wrote %q (%v), want the program, two scripts and the record", written, err)
	}
	for _, path := range written {
		s.write(path, mine)
		_, err := s.try(Request{Work: work(1, 1)})
		s.expect(err, path)
		text, _ := os.ReadFile(path)
		s.expect(string(text), mine)
		s.check(os.Remove(path))
	}
	for _, name := range []string{"sweep.sh", "merge.sh", "jobs.txt"} {
		path := filepath.Join(s.dir, "slurm", name)
		s.write(path, mine)
		s.submit(Request{Work: work(1, 1)})
		if text, _ := os.ReadFile(path); string(text) != mine {
			t.Errorf("%s holds %s", name, text)
		}
	}
}

func TestRefusalsSayWhatToChange(t *testing.T) {
	const policy = "\nJob violates accounting/QOS policy (job submit limit, user's size and/or time limits)"
	for said, want := range map[string]string{
		"QOSMaxSubmitJobPerUserLimit" + policy:                            "Wait until some of your jobs end",
		"QOSMaxWallDurationPerJobLimit" + policy:                          "Give a --time",
		"AssocMaxCpuPerJobLimit" + policy:                                 "Lower --jobs",
		"QOSGrpNodeLimit" + policy:                                        "Lower --tasks, --time or --jobs",
		"Invalid account or account/partition combination specified":      "Give an --account",
		"Invalid qos specification":                                       "Give --sbatch=--qos",
		"Requested time limit is invalid (missing or exceeds some limit)": "Give a --time",
		"User's group not permitted to use this partition":                "Give a --partition",
		"Invalid job array specification":                                 "a smaller array with --tasks",
		"Socket timed out on send/recv operation":                         "may have taken the job",
		"A rule of this site's own":                                       "options for sbatch were --mem=1G",
	} {
		s := newStandIn(t)
		s.command("sbatch", "echo "+Quote(said)+" >&2; exit 1")
		_, err := s.try(Request{Work: work(1, 1), Changes: []string{"--mem=1G"}})
		s.expect(err, said)
		s.expect(err, want)
	}
}

func TestARefusedMergeIsSubmittedNextTime(t *testing.T) {
	s := newStandIn(t)
	s.command("sbatch", `case "$*" in *singleton*) echo AssocMaxSubmitJobLimit >&2; exit 1; esac; `+numbering)
	_, err := s.try(Request{Work: work(1, 1)})
	s.expect(err, "job array 41 is submitted, but not its merge")
	s.calls("sbatch")
	s.command("sbatch", numbering)
	s.queue("41|0|RUNNING")
	s.submit(Request{Work: work(1, 1)})
	s.expectCalls("sbatch", "singleton,afterany:41|")
}
