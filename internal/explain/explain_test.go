package explain

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"netsim"
	"netsim/internal/report/scan"
	"netsim/internal/simtest"
)

// faulty runs a cell in which everything goes wrong often.
func faulty(t *testing.T, sets ...string) *simtest.Result {
	t.Helper()
	sc := simtest.Load(t, "default", slices.Concat([]string{
		"warmup=100ms", "duration=400ms", "scells.count=3", "ues.light.count=10", "ues.heavy.ul.files_per_s=40", "pucch.format3_resources=5",
		"errors.dci_miss=0.05", "errors.false_grant=0.001", "errors.phich_ack_to_nack=0.05", "errors.phich_nack_to_ack=0.2",
	}, sets)...)
	dir := t.TempDir()
	summary, err := netsim.Run(t.Context(), sc, netsim.Options{Dir: dir})
	if err != nil {
		t.Fatal(err)
	}
	return &simtest.Result{Summary: summary, Dir: dir}
}

func variants() map[string][]string {
	return map[string][]string{
		"fdd":               nil,
		"tdd":               {"pcell.frame=tdd2", "harq_ack.codebook=total-last4", "harq_ack.drop_implausible_dai=true"},
		"channel selection": {"pcell.frame=tdd1", "scells.count=1", "harq_ack.format=channel-selection", "rlc.mode=um", "ues.heavy.ul.files_per_s=5", "ues.light.count=30", "errors.false_grant=0.003"},
		"visitors":          {"ues.light.dl={model: ftp1, file_size: 20kB, files_per_s: 10}", "results.interval=30ms"},
	}
}

func TestAReplayTellsWhatTheTraceDoes(t *testing.T) {
	for name, sets := range variants() {
		traced, bare := faulty(t, append(sets, "trace=[all]")...), faulty(t, sets...)
		for _, q := range []Question{
			{UE: 2, From: 395, To: 420}, {UE: 0, From: 480, To: 9999},
			{UE: Unset, From: 360, To: Unset, Cause: "false-grant", Episodes: 8},
		} {
			want, got := ask(t, traced.Dir, q), ask(t, bare.Dir, q)
			if !strings.Contains(want, "from the trace") || !strings.Contains(want, "reads") || strings.ReplaceAll(got, "a replay", "the trace") != want {
				t.Errorf("%s, %+v: the replay has\n%s\nand the trace\n%s", name, q, got, want)
			}
		}
	}
}

func TestAReplayStopsSoonAfterItsAnswer(t *testing.T) {
	dir := faulty(t, "duration=3s").Dir
	for _, q := range []Question{{UE: 1, From: 10, To: 90}, ofCause("missed-grant", 3)} {
		var reached time.Duration
		q.Progress = func(done, _ time.Duration) { reached = max(reached, done) }
		if ask(t, dir, q); reached == 0 || reached > time.Second {
			t.Errorf("%+v: replayed %v", q, reached)
		}
	}
}

// The summary counts what the ladders of all UEs must mark.
func TestEveryCollisionNamesTheOtherUE(t *testing.T) {
	for name, sets := range variants() {
		r := faulty(t, append(sets, "warmup=0ms", "duration=300ms", "trace=[all]")...)
		var stories []*story
		for ue := range r.UEs {
			stories = append(stories, &story{ue: ue, stretch: stretch{0, 300}})
		}
		if err := read(r.Dir, stories...); err != nil {
			t.Fatal(err)
		}
		named := func(r rung) bool {
			return slices.ContainsFunc(r.parted, func(note string) bool { return strings.HasPrefix(note, "collision: UE ") })
		}
		var pucch, pusch, sizes int64
		for _, s := range stories {
			for i, r := range s.feedbackRungs() {
				f := &s.feedback[i]
				if want := f.collided && f.expected.format != "pusch"; named(r) != want {
					t.Errorf("%s: %+v has the notes %q", name, *f, r.parted)
				} else if want {
					pucch++
				}
				if strings.Contains(strings.Join(r.parted, ""), "the codebooks differ") {
					sizes++
				}
			}
			for i, r := range s.ulRungs() {
				if named(r) && s.ul[i].outcome != "unbidden" {
					pusch++
				}
			}
		}
		if pucch < r.PUCCHCollisions || pusch != r.PUSCHCollisions || sizes != r.CodebookSizeErrors || pucch == 0 || pusch == 0 {
			t.Errorf("%s: marked %d and %d collisions and %d size errors, of %d, %d and %d",
				name, pucch, pusch, sizes, r.PUCCHCollisions, r.PUSCHCollisions, r.CodebookSizeErrors)
		}
	}
}

func TestEveryCauseThatOccurredHasAnEpisode(t *testing.T) {
	for name, sets := range variants() {
		r := faulty(t, append(sets, "warmup=0ms", "duration=300ms", "trace=[all]")...)
		var key [2]string
		var n int64
		occurred := map[[2]string]bool{}
		err := scan.Rows(arrow(r.Dir, "causes"), scan.Into{"direction": &key[0], "cause": &key[1], "count": &n}, func() { occurred[key] = occurred[key] || n > 0 })
		if err != nil {
			t.Fatal(err)
		}
		for key, want := range occurred {
			q := ofCause(key[1], 2)
			q.Direction = key[0]
			got := ask(t, r.Dir, q)
			if strings.Contains(got, "["+key[1]+"]") != want || strings.Contains(got, "caused no") == want {
				t.Errorf("%s, %v, which occurred: %v\n%s", name, key, want, got)
			}
			for line := range strings.Lines(got) {
				if want && len(line) > 81 {
					t.Errorf("wider than a terminal: %s", line)
				}
			}
		}
	}
}

func TestAReplayOfAnotherRunIsRefused(t *testing.T) {
	r, other := faulty(t), faulty(t, "seed=2")
	q, asked := Question{UE: 1, From: 200, To: 210}, stretch{200, 210}
	refused := func(err error, why string) {
		t.Helper()
		if !errors.Is(err, ErrInput) || !strings.Contains(err.Error(), why) {
			t.Errorf("got %v, want a refusal with %q", err, why)
		}
	}
	opened, err := openRun(r.Dir)
	if err != nil {
		t.Fatal(err)
	}
	opened.metadata["netsim.model_version"] = "0"
	refused(opened.withTraces(t.Context(), &q, asked, nil), "is from model version 0")

	for _, c := range [][2]string{{"timeseries.arrow", "the replay differs"}, {"scenario.yaml", "not the scenario that gave"}} {
		if err := os.Rename(filepath.Join(other.Dir, c[0]), filepath.Join(r.Dir, c[0])); err != nil {
			t.Fatal(err)
		}
		refused(Answer(t.Context(), io.Discard, r.Dir, q), c[1])
	}
}
