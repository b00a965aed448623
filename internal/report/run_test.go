package report

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"netsim/internal/report/scan"
	"netsim/internal/simtest"
)

func TestADistributionsCornersAreExact(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	var h histogram
	values := make([]float64, 5000)
	for i := range values {
		values[i] = math.Floor(1000*random.ExpFloat64()) / 8
		h.add(values[i])
	}
	h.add(math.NaN())
	below, above := h.steps(false), h.steps(true)
	for i := 1; i < len(below); i += 2 {
		larger := slices.DeleteFunc(slices.Clone(values), func(v float64) bool { return v <= below[i].X })
		want := float64(len(larger)) / float64(len(values))
		simtest.Near(t, "share above", above[i].Y, want, 1e-12)
		simtest.Near(t, "share at or below", below[i].Y, 1-want, 1e-12)
	}
	if last := below[len(below)-1]; last.X != slices.Max(values) || last.Y != 1 {
		t.Errorf("the curve ends at %+v", last)
	}
}

// In 20 frames of configuration 1, each of two carriers has 6 downlink or special subframes of 100 PRBs.
func TestWhereTheCapacityWentAgreesWithTheTrace(t *testing.T) {
	sets := []string{"duration=200ms", "warmup=50ms", "pcell.frame=tdd1", "scells.count=1", "ues.heavy.layers=1", "ues.light.count=0", "errors.dci_miss=0.1", "trace=[dl]"}
	result := simtest.Run(t, "default", sets...)
	want := map[string]float64{"Not assigned": 1}
	for _, row := range result.Table("trace_dl") {
		name, share := "First transmissions", float64(row.Int("prbs"))/(20*2*6*100)
		if row.Bool("retransmission") {
			name = "Repeats: " + row.Text("cause")
		}
		if row.Text("dci") != "false" {
			want[name] += share
			want["Not assigned"] -= share
		}
	}
	r := &run{folder: &folder{dir: result.Dir, scenario: simtest.Load(t, "default", sets...)}, summary: result.Summary}
	var l loss
	var losses [2][]loss
	err := scan.Rows(r.path("causes"), scan.Into{"direction": &l.direction, "layer": &l.layer, "cause": &l.cause, "count": &l.count, "prbs": &l.prbs}, func() {
		if d := slices.Index([]string{"dl", "ul"}, l.direction); l.count > 0 {
			losses[d] = append(losses[d], l)
		}
	})
	portions := r.spending(0, losses[0])
	if err != nil || len(portions) != len(want) || want["Repeats: missed-grant"] == 0 {
		t.Fatalf("got %v, want %v (%v)", portions, want, err)
	}
	for _, p := range portions {
		simtest.Near(t, p.name, p.share, want[p.name], 1e-12)
	}
	sum := 0.0
	for _, p := range r.spending(1, losses[1]) {
		sum += p.share
	}
	simtest.Near(t, "the uplink's shares", sum, 1, 1e-12)
}

func TestUnitsFollowTheColumnsNames(t *testing.T) {
	for name, want := range map[string]string{
		"dl_throughput_mbps": "DL throughput (Mbit/s)", "ul_flow_delay_p95_ms": "UL flow delay p95 (ms)", "acks_lost": "ACKs lost (count per run)",
		"harq_ack_bits_mean": "HARQ-ACK bits mean (bits)", "dl_prb_utilisation": "DL PRB utilisation (share of 1)",
		"a.b.dl_flow_throughput_p5_mbps": "a.b: DL UPT p5 (Mbit/s)", "a.ul_voip_outage": "a: UL VoIP outage (share of 1)",
	} {
		if m := describeNamed(name); m.title+" ("+m.unit+")" != want {
			t.Errorf("%s is %q in %q", name, m.title, m.unit)
		}
	}
}

func TestSlugsAreSafeAndDistinct(t *testing.T) {
	seen := map[string]bool{}
	for _, text := range []string{"a", "A", "a b", "a-b", "a--b", "../a", "", " ", "世", "界", "0.01"} {
		name := slug(text)
		if seen[name] || name == "" || slices.ContainsFunc([]byte(name), func(c byte) bool { return c == '/' || c <= ' ' || c > 'z' || c >= 'A' && c <= 'Z' }) {
			t.Errorf("%q becomes %q", text, name)
		}
		seen[name] = true
	}
}
