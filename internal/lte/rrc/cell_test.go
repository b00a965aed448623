package rrc

import (
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"netsim/internal/lte/dai"
	"netsim/internal/lte/frame"
	"netsim/internal/lte/pucch"
	"netsim/internal/lte/uci"
)

// cellParams are the defaults, for two-layer UEs on 20 MHz carriers of one frame.
func cellParams(t *testing.T, name string, carriers, ues int) Params {
	t.Helper()
	timing, err := frame.New(slices.Repeat([]string{name}, carriers), 7)
	if err != nil {
		t.Fatal(err)
	}
	return Params{
		Timing: timing, PRBs: slices.Repeat([]int{100}, carriers), Ports: 2, Groups: []GroupParams{{ues, carriers, carriers, 2}},
		ControlSymbols: 3, BlindDecodes: 32, Feedback: uci.Config{DAI: dai.ByName("rel13"), UnequalWindows: "max-size"},
		LargeFormat: pucch.F4, Format3Pool: 20, LargePool: 4, SelectionPool: 36, SRPeriod: 10, CSIPeriod: AutoPeriod, CSIPRBs: 2,
	}
}

func mustBuild(t *testing.T, p Params) *Cell {
	t.Helper()
	c, err := New(p)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func TestOnlyPoolsThatAUECanNeedHaveResources(t *testing.T) {
	fixed := func(p *Params) { p.Feedback.DAI = nil }
	for _, c := range []struct {
		name, frame string
		carriers    int
		change      func(*Params)
		want        [4]int // selection, format 3, large, and the PRBs of a large one
	}{
		{"one carrier", "fdd", 1, nil, [4]int{0, 0, 0, 1}},
		{"one activated", "fdd", 32, func(p *Params) { p.Groups[0].Activated = 1 }, [4]int{0, 0, 0, 1}},
		{"windows of one", "tdd0", 1, nil, [4]int{0, 0, 0, 1}},
		{"a window of four", "tdd2", 1, nil, [4]int{0, 20, 0, 1}},
		{"20 bits", "fdd", 10, nil, [4]int{0, 20, 0, 1}},
		{"22 bits and an SR", "fdd", 11, fixed, [4]int{0, 20, 4, 1}},
		{"always 24 bits", "fdd", 12, fixed, [4]int{0, 0, 4, 1}},
		{"one port", "fdd", 12, func(p *Params) { p.Ports = 1 }, [4]int{0, 20, 0, 1}},
		{"256 bits", "tdd2", 32, nil, [4]int{0, 20, 4, 3}},
		{"bundled to 128", "tdd2", 32, func(p *Params) { p.Feedback.SpatialBundling = true }, [4]int{0, 20, 4, 2}},
		{"a group of none", "fdd", 32, func(p *Params) { p.Groups = []GroupParams{{0, 32, 32, 2}, {1, 1, 1, 2}} }, [4]int{0, 0, 0, 1}},
		{"channel selection", "tdd2", 2, func(p *Params) { p.Feedback.Mode = uci.ChannelSelection }, [4]int{36, 0, 0, 1}},
		{"bundling", "tdd5", 1, func(p *Params) { p.Feedback.Mode = uci.Bundling }, [4]int{0, 0, 0, 1}},
	} {
		p := cellParams(t, c.frame, c.carriers, 1)
		if c.change != nil {
			c.change(&p)
		}
		plan := mustBuild(t, p).PUCCH
		if got := [4]int{plan.Selection.Size, plan.Format3.Size, plan.Large.Size, plan.LargePRBs}; got != c.want {
			t.Errorf("%s: %v, want %v", c.name, got, c.want)
		}
	}
}

func TestEveryCCEPointsIntoTheImplicitRegion(t *testing.T) {
	for _, name := range frame.Names() {
		for _, prbs := range []int{15, 25, 100} {
			for symbols := 1; symbols <= 3; symbols++ {
				p := cellParams(t, name, 1, 1)
				p.PRBs[0], p.ControlSymbols, p.Format3Pool = prbs, symbols, 1
				if p.Timing.MaxWindow(0) <= 4 {
					p.Feedback.Mode = uci.ChannelSelection
				}
				c, taken := mustBuild(t, p), map[[2]int64]bool{}
				for sent := range int64(10) {
					n := c.Timing.FeedbackSubframe(0, sent)
					for cce := range c.Carriers[0].Subframes[sent].CCEs {
						r := c.Groups[0].ImplicitResource(&uci.DCI{Subframe: sent, CCE: uint8(cce)}, n)
						if key := [2]int64{n % 10, int64(r)}; taken[key] || r < 0 || int(r)+c.Groups[0].ImplicitSpan(n) > c.PUCCH.Implicit.Size {
							t.Fatalf("%s, %d PRBs, %d symbols: CCE %d of subframe %d gives %d of %+v", name, prbs, symbols, cce, sent, r, c.PUCCH.Implicit)
						}
						taken[[2]int64{n % 10, int64(r)}] = true
					}
				}
			}
		}
	}
}

func TestNoTwoUEsShareAnSROrCSIOccasion(t *testing.T) {
	for _, name := range frame.Names() {
		for _, ues := range []int{1, 13, 121, 500} {
			for _, period := range []int{AutoPeriod, 10, 40} {
				p := cellParams(t, name, 1, ues)
				p.CSIPeriod = period
				c, uplinks := mustBuild(t, p), 0
				occasions := map[pucch.Pool]int{}
				for n := range int64(c.CSIPeriod) {
					owners := map[pucch.Resource]int{}
					for i := range ues {
						var o uci.Occasion
						u := c.NewUE(0, i)
						u.Begin(&o, n)
						for pool, r := range map[pucch.Pool]pucch.Resource{c.PUCCH.SR: o.SRResource, c.PUCCH.CSI: o.CSIResource} {
							if r == pucch.NoResource {
								continue
							}
							if owners[r]++; owners[r] > 1 || !c.Timing.HasUL(n) || r < pool.First || int(r-pool.First) >= pool.Size {
								t.Fatalf("%s, %d UEs, period %d: UE %d has resource %d in subframe %d", name, ues, period, i, r, n)
							}
							occasions[pool]++
						}
					}
					if n < 10 && c.Timing.HasUL(n) {
						uplinks++
					}
				}
				if occasions[c.PUCCH.CSI] != ues || occasions[c.PUCCH.SR] != ues*c.CSIPeriod/10 {
					t.Errorf("%s, %d UEs: %v occasions in %d ms", name, ues, occasions, c.CSIPeriod)
				}
				// Two PRBs hold twelve reports in each uplink subframe.
				if room := 12 * uplinks; period == AutoPeriod && c.CSIPeriod != 10*((ues+room-1)/room) {
					t.Errorf("%s, %d UEs: period auto is %d ms", name, ues, c.CSIPeriod)
				}
			}
		}
	}
}

func TestReportsTakeTheCarriersInTurnWhileAUEIsConnected(t *testing.T) {
	u := mustBuild(t, cellParams(t, "fdd", 3, 1)).NewUE(0, 0)
	u.Vacate()
	if u.Connected() || u.NextReport(0) != math.MaxInt64 {
		t.Error("a UE that has not come reports")
	}
	u.Connect(7, 100)
	u.Release(150)
	var got [][2]int64
	for n := u.NextReport(0); n != math.MaxInt64; n = u.NextReport(n + 1) {
		got = append(got, [2]int64{n, int64(u.ReportedCarrier(n))})
	}
	// Both changes wait out the longest window, for which the eNB may have picked a format already.
	if want := [][2]int64{{120, 0}, {130, 1}, {140, 2}, {150, 0}, {160, 1}}; !slices.Equal(got, want) {
		t.Errorf("subframes and carriers %v, want %v", got, want)
	}
	if u.Connect(8, 160); !u.Reports(160) || u.Reports(170) || u.NextReport(161) != 180 {
		t.Error("a newcomer changes subframes for which the eNB may have picked a format")
	}
}

func TestACellCanBeSizedForMoreUEs(t *testing.T) {
	c, err := mustBuild(t, cellParams(t, "fdd", 1, 10)).SizedFor(300)
	if err != nil {
		t.Fatal(err)
	}
	want := mustBuild(t, cellParams(t, "fdd", 1, 300))
	if c.PUCCH.SR != want.PUCCH.SR || c.PUCCH.PRBs != want.PUCCH.PRBs || c.CSIPeriod != 30 {
		t.Errorf("SR pool %+v, %d PRBs, CSI every %d ms", c.PUCCH.SR, c.PUCCH.PRBs, c.CSIPeriod)
	}
}

func TestRefusalsNameTheLikeliestKey(t *testing.T) {
	for _, c := range []struct {
		frame       string
		carriers    int
		change      func(*Params)
		key, reason string
	}{
		{"tdd2", 32, func(p *Params) { p.Feedback.DAI, p.LargeFormat = nil, pucch.F5 }, "pucch.large_format", "256 bits"},
		{"tdd2", 1, func(p *Params) { p.SRPeriod = 4 }, "pucch.sr_period", "uplink subframes"},
		{"tdd3", 1, func(p *Params) { p.CSIPeriod = 5 }, "csi.period", "uplink subframes"},
		{"fdd", 32, func(p *Params) { p.LargePool = 100 }, "pucch.large_resources", "leaves the PUSCH none"},
		{"fdd", 1, func(p *Params) { p.PRBs[0], p.BlindDecodes = 6, 1 }, "pdcch.blind_decode_reduction", "control region"},
	} {
		p := cellParams(t, c.frame, c.carriers, 1)
		c.change(&p)
		var refusal *Error
		if _, err := New(p); !errors.As(err, &refusal) || refusal.Keys[0] != c.key || !strings.Contains(refusal.Reason, c.reason) {
			t.Errorf("%s: %v", c.key, err)
		}
	}
}

// Format 0 is padded to format 1A, which has the DAI (36.212 5.3.3.1.1).
func TestTheDAILengthensBothKindsOfDCI(t *testing.T) {
	for codebook, want := range map[string][2]int{"fixed": {48, 29}, "rel13": {52, 33}} {
		p := cellParams(t, "fdd", 8, 1)
		p.Feedback.DAI = dai.ByName(codebook)
		if g := mustBuild(t, p).Groups[0]; [2]int{g.Cells[7].AssignmentBits, g.GrantBits} != want {
			t.Errorf("%s: %d and %d bits, want %v", codebook, g.Cells[7].AssignmentBits, g.GrantBits, want)
		}
	}
}
