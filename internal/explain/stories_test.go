package explain

import (
	"flag"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"netsim/internal/air"
	"netsim/internal/simtest"
)

var update = flag.Bool("update", false, "rewrite the ladders in testdata")

func ask(t *testing.T, dir string, q Question) string {
	t.Helper()
	var out strings.Builder
	if err := Answer(t.Context(), &out, dir, q); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func ofCause(cause string, episodes int) Question {
	return Question{UE: Unset, From: Unset, To: Unset, Cause: cause, Episodes: episodes}
}

func step(subframe int64, ue, carrier int, fault air.Fault) air.Step {
	return air.Step{Subframe: subframe, UE: ue, Carrier: carrier, Fault: fault}
}

// Each story has the scripted faults and no other. What it must say follows from the script, and
// the whole ladder is in testdata.
func TestStories(t *testing.T) {
	const dl, ul = "ues.a={count: 1, layers: 1, sinr_db: 20, dl: {model: full-buffer}}", "ues.a={count: 1, sinr_db: 20, ul: {model: full-buffer}}"
	const idle = "ues.b={count: 1, layers: 1, sinr_db: 30}"
	for name, c := range map[string]struct {
		sets   []string
		script air.Script
		q      Question
		says   []string
	}{
		"clean": {
			[]string{dl}, air.Script{}, Question{From: 100, To: 101}, []string{"CC 0-3", "4 new blocks", "reads 4 ACK"},
		},
		"every-dci": {
			[]string{dl}, air.Script{Steps: []air.Step{step(100, 0, 2, air.FailPDSCH)}},
			Question{From: 100, To: 100, EveryDCI: true, Direction: "dl"}, []string{"CC 2, process", "1 failed"},
		},
		"last-dci-missed": {
			[]string{dl, "harq_ack.codebook=counter"}, air.Script{Steps: []air.Step{step(100, 0, 3, air.MissAssignment)}},
			Question{From: 100, To: 108, Cause: "missed-grant", Episodes: 3},
			[]string{"missed-grant at 108 ms", "misses it", "the eNB's has 4 bits for 4 DCIs, the UE's 3 for 3"},
		},
		"pucch-collision": {
			[]string{dl, idle, "pucch.format3_resources=1"}, air.Script{Steps: []air.Step{step(100, 1, 2, air.FalseAssignment)}},
			ofCause("pucch-collision", 3), []string{"at 104 ms: UE 0", "UE 1 also sends on", "false DCI on CC 2 at 100 ms", "had already"},
		},
		"pucch-collision-culprit": {
			[]string{dl, idle, "pucch.format3_resources=1"}, air.Script{Steps: []air.Step{step(100, 1, 2, air.FalseAssignment)}},
			Question{UE: 1, From: 100, To: 104}, []string{"never sent", "awaits nothing", "for UE 0, which loses"},
		},
		"lone-nack-withheld": {
			[]string{dl, idle, "harq_ack.drop_lone_nack=true"}, air.Script{Steps: []air.Step{step(100, 1, 2, air.FalseAssignment)}},
			Question{UE: 1, From: 100, To: 104}, []string{"stays silent (lone-nack)"},
		},
		"ul-grant-missed": {
			[]string{ul}, air.Script{Steps: []air.Step{step(100, 0, 0, air.MissGrant)}},
			ofCause("missed-grant", 3), []string{"misses it", "sends no PUSCH", "go unused [missed-grant]"},
		},
		"nack-to-ack": {
			[]string{ul, "ul_harq.mode=non-adaptive"}, air.Script{Steps: []air.Step{step(100, 0, 0, air.FailPUSCH), step(104, 0, 0, air.ReadACK)}},
			ofCause("phich-nack-to-ack", 3), []string{"at 104 ms", "fails to decode it", "misreads the PHICH", "sends no PUSCH"},
		},
		"pusch-collision": {
			[]string{ul, idle}, air.Script{
				Steps: []air.Step{step(100, 1, 0, air.FalseGrant)}, Grant: func(g *air.Grant) { g.First, g.PRBs = 20, 30 },
			}, ofCause("pusch-collision", 1), []string{"UE 1 also sends on PRBs 20-49 unscheduled [false-grant]"},
		},
		"rlc-recovers": {
			[]string{dl, "scells.count=0", "dl_harq.max_transmissions=1"}, air.Script{Steps: []air.Step{step(100, 0, 0, air.FailPDSCH)}},
			ofCause("data-channel", 3), []string{" 100  CC 0", "1 failed", "reads 1 NACK", "DL RLC queues SN", "[data-channel]"},
		},
	} {
		t.Run(name, func(t *testing.T) {
			sets := slices.Concat(simtest.Perfect(
				"warmup=50ms", "duration=200ms", "scells.count=3", "ues.heavy.count=0", "ues.light.count=0", "csi.period=off", "csi.aperiodic=false", "trace=[all]",
			), c.sets)
			dir := simtest.Tell(t, &c.script, "default", sets...).Dir
			if err := os.WriteFile(filepath.Join(dir, "scenario.yaml"), simtest.Load(t, "default", sets...).YAML(), 0o666); err != nil {
				t.Fatal(err)
			}
			got := ask(t, dir, c.q)
			for _, words := range c.says {
				if !strings.Contains(got, words) {
					t.Errorf("the ladder lacks %q", words)
				}
			}
			if name == "clean" && strings.Contains(got, "!!") {
				t.Error("beliefs part with no fault")
			}
			golden := filepath.Join("testdata", name+".txt")
			if *update {
				if err := os.WriteFile(golden, []byte(got), 0o666); err != nil {
					t.Fatal(err)
				}
			}
			if want, _ := os.ReadFile(golden); got != string(want) {
				t.Errorf("got\n%s\nwant\n%s", got, want)
			}
		})
	}
}
