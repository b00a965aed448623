//go:build unix

package slurm

import (
	"slices"
	"strings"
	"testing"
	"time"
)

func TestArrayIsSizedByTheWork(t *testing.T) {
	const partitions = `echo 'PartitionName=long Default=YES QoS=N/A DefaultTime=NONE MaxTime=UNLIMITED'
		echo 'PartitionName=debug Default=NO QoS=N/A DefaultTime=00:04:00 MaxTime=00:30:00'`
	hour := work(3600, 1)
	points := work(3, 3600)
	points.Divisible = true
	for name, c := range map[string]struct {
		request Request
		config  string
		tasks   int
		warning string
	}{
		"nine minutes":             {request: Request{Work: work(2160, 0.25)}, tasks: 2},
		"an hour":                  {request: Request{Work: hour}, tasks: 12},
		"on four CPUs":             {request: Request{Work: hour, Jobs: 4}, tasks: 3},
		"on four CPUs from sbatch": {request: Request{Work: hour, Changes: []string{"-c4"}}, tasks: 3},
		"in a short time":          {request: Request{Work: hour, Changes: []string{"--time=8"}}, tasks: 30},
		"in a partition's time":    {request: Request{Work: hour, Changes: []string{"--partition=debug"}}, tasks: 60},
		"as the user says":         {request: Request{Work: hour, Tasks: 1800}, config: "MaxArraySize = 9000", tasks: 1800},
		"few long runs":            {request: Request{Work: work(6, 3600), Jobs: 2}, tasks: 3},
		"points to a precision":    {request: Request{Work: points, Jobs: 2}, tasks: 3},
		"weeks":                    {request: Request{Work: work(5000, 600)}, config: "MaxArraySize = 9000", tasks: 1000},
		"MaxArraySize":             {request: Request{Work: hour}, config: "MaxArraySize      = 10", tasks: 10},
		"max_array_tasks":          {request: Request{Work: hour}, config: "MaxArraySize = 90\nSchedulerParameters = a,max_array_tasks=7,b", tasks: 7},
		"Slurm's default size":     {request: Request{Work: work(2002, 1), Tasks: 2002}, tasks: 1001},
		"too few for the time":     {Request{Work: hour, Tasks: 2, Changes: []string{"-t10"}}, "", 2, "a task may need 30 minutes, and its time limit is 10"},
		"over a partition's time":  {Request{Work: hour, Changes: []string{"-pdebug", "-t1:00:00"}}, "", 12, "partition debug allows 30 minutes"},
	} {
		t.Run(name, func(t *testing.T) {
			s := newStandIn(t)
			s.command("scontrol", `case "$*" in *config) echo `+Quote(c.config)+`;; *) `+partitions+"; esac")
			if got := s.submit(c.request); got.Tasks != c.tasks {
				t.Errorf("%d tasks, want %d", got.Tasks, c.tasks)
			}
			s.expect(s.warnings, c.warning)
			if c.warning == "" && s.warnings != nil {
				t.Errorf("warned of %q", s.warnings)
			}
		})
	}
}

func TestWhatALostTaskLeftIsSpread(t *testing.T) {
	everyFourth := []int{2, 6, 10, 14, 18, 22}
	if a := splitEvenly(everyFourth, 4); a.shards != 3 || a.largest != 2 || !slices.Equal(a.indices, []int{0, 1, 2}) {
		t.Errorf("got %+v", a)
	}
}

// limitedTo gives the user these associations and two jobs, on a cluster whose partition debug has a QOS.
func (s *standIn) limitedTo(associations ...string) {
	s.command("scontrol", `echo 'PartitionName=long Default=YES QoS=N/A'; echo 'PartitionName=debug Default=NO QoS=tiny'`)
	s.command("sacctmgr", `case "$*" in
		*qos*) printf 'normal|||\nsmall|8||\nshared|||7\ntiny|4||\n';;
		*account=other*) echo 'other||9|||normal';;
		*) echo '`+strings.Join(associations, "\n")+`'; esac`)
	s.command("squeue", `case "$*" in *--user=*) printf 'radio|normal|long\nradio|small|long\n'; esac`)
}

func TestArrayIsSizedByTheSubmitLimit(t *testing.T) {
	// The array gets the limit, less the user's jobs that count against it, less one for the merge.
	for name, c := range map[string]struct {
		associations string
		option       string
		tasks        int
	}{
		"none":                      {"radio|||||normal", "", 50},
		"the association's":         {"radio||20|||normal", "", 20 - 2 - 1},
		"its group's":               {"radio||20|10||normal", "", 10 - 2 - 1},
		"another account's":         {"radio||20|||normal", "--account=other", 9 - 1},
		"one for the partition":     {"radio|long|6|||normal radio||20|||normal radio|debug|3|||normal", "", 6 - 2 - 1},
		"the default QOS's":         {"radio||||small|normal,small", "", 8 - 1 - 1},
		"the only QOS's":            {"radio|||||small", "", 8 - 1 - 1},
		"a named QOS's, by account": {"radio|||||normal,shared", "--qos=shared", 7 - 1},
		"the partition's QOS's":     {"radio||20|||normal", "--partition=debug", 4 - 1},
		"full, so sbatch decides":   {"radio||2|||normal", "", 1},
	} {
		t.Run(name, func(t *testing.T) {
			s := newStandIn(t)
			s.limitedTo(strings.Fields(c.associations)...)
			got := s.submit(Request{Work: work(5000, 1), Tasks: 50, Changes: strings.Fields(c.option)})
			if got.Tasks != c.tasks || (len(s.warnings) == 1) != (c.tasks < 50) {
				t.Errorf("%d tasks, want %d; warned of %q", got.Tasks, c.tasks, s.warnings)
			}
		})
	}
}

func TestAHiddenSubmitLimitIsFoundByHalving(t *testing.T) {
	s := newStandIn(t)
	s.command("sbatch", `case "$*" in *--array=0-[0-9][0-9]*) echo 'sbatch: error: AssocGrpSubmitJobsLimit' >&2; exit 1; esac; `+numbering)
	s.submit(Request{Work: work(400, 1), Tasks: 40})
	s.expectCalls("sbatch", "|--array=0-39|", "|--array=0-19|", "|--array=0-9|", "afterany:41|")
}

func TestShardsWithoutRoomAreLeftForLater(t *testing.T) {
	s := newStandIn(t)
	request := Request{Work: work(10, 1), Tasks: 10}
	s.submit(request)
	s.calls("sbatch")
	s.limitedTo("radio||5|||normal")
	s.command("squeue", `case "$*" in *--user=*) echo 'radio|normal|long';; *) echo '41|1|RUNNING'; esac`)
	s.submit(request)
	s.expectCalls("sbatch", "|--array=0,2-3|", "afterany:41:43|")
	s.expect(s.warnings, "6 more tasks have work but no room")
}

func TestTimeLimitsAreReadAsSbatchDoes(t *testing.T) {
	for text, want := range map[string]string{
		"90": "90m", "5:30": "5m30s", "2:00:01": "2h1s", "1-2": "26h", "1-2:03": "26h3m", "1-2:03:04": "26h3m4s",
		"": "0", "UNLIMITED": "0", "-1": "0", "1:2:3:4": "0",
	} {
		limit, err := time.ParseDuration(want)
		if got := parseTime(text); err != nil || got != limit {
			t.Errorf("%q is %v, want %s (%v)", text, got, want, err)
		}
	}
}
