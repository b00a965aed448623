package uci_test

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"testing"

	"netsim/internal/lte/dai"
	"netsim/internal/lte/frame"
	"netsim/internal/lte/pucch"
	"netsim/internal/lte/rrc"
	"netsim/internal/lte/uci"
)

// setup is a UE's configuration. frames names each carrier's, as in "tdd1 tdd2".
type setup struct {
	frames            string
	mode              uci.Mode
	codebook, method  string
	layers, activated int
	spatial           bool
	large             pucch.Format
}

func times(frame string, n int) string { return strings.Repeat(frame+" ", n) }

// rig is one UE and its eNB, joined by a channel without noise.
type rig struct {
	rrc.PUCCHGroup
	name string
}

func newRig(t testing.TB, s setup) rig {
	t.Helper()
	frames := strings.Fields(s.frames)
	timing, err := frame.New(frames, 7)
	if err != nil {
		t.Fatal(err)
	}
	cell, err := rrc.New(rrc.Params{
		Timing: timing, PRBs: slices.Repeat([]int{100}, len(frames)), Ports: 2, ControlSymbols: 3, BlindDecodes: 32,
		Groups: []rrc.GroupParams{{Count: 1, Carriers: len(frames), Activated: cmp.Or(s.activated, len(frames)), Layers: cmp.Or(s.layers, 2)}},
		Feedback: uci.Config{
			Mode: s.mode, DAI: dai.ByName(s.codebook), SpatialBundling: s.spatial, UnequalWindows: cmp.Or(s.method, "max-size"),
		},
		LargeFormat: cmp.Or(s.large, pucch.F4), Format3Pool: 20, LargePool: 4, SelectionPool: 36, SRPeriod: 10, CSIPeriod: 10, CSIPRBs: 1,
	})
	if err != nil {
		t.Fatal(err)
	}
	return rig{cell.NewUE(0, 0).PUCCH, fmt.Sprintf("%+v", s)}
}

// company is what shares a subframe with HARQ-ACK.
type company uint8

const (
	negativeSR company = 1 << iota
	positiveSR
	withCSI
	pusch           // a repeat on a NACK, which has no UL DAI
	granted         // a PUSCH with a grant
	alone   company = 0
)

var companies = []company{alone, negativeSR, positiveSR, withCSI, withCSI | positiveSR, pusch, granted}

const report = 0b1011

// places lists a DCI for each carrier and subframe that subframe n reports, in the order of sending.
func (r rig) places(n int64) (all []uci.DCI) {
	for t := n - 13; t < n; t++ {
		for carrier := range r.Activated {
			if r.Timing.HasDL(carrier, t) && r.Timing.FeedbackSubframe(carrier, t) == n {
				d := uci.DCI{Subframe: t, Carrier: uint8(carrier), CCE: uint8(6 + t%10*8), ARI: 2}
				for cw := range r.Layers {
					d.Answers[cw] = uci.ACK
				}
				all = append(all, d)
			}
		}
	}
	return all
}

func subset(dcis []uci.DCI, mask int) (kept []uci.DCI) {
	for i, d := range dcis {
		if mask>>i&1 == 1 {
			kept = append(kept, d)
		}
	}
	return kept
}

// send is the eNB's view of subframe n after it has sent some DCIs.
func (r rig) send(n int64, dcis []uci.DCI, with company) uci.Occasion {
	o := uci.Occasion{Subframe: n, Active: 1<<r.Activated - 1, SRResource: pucch.NoResource, CSIResource: pucch.NoResource}
	for i, d := range dcis {
		if *uci.Insert(&o.DCIs, d.Subframe, d.Carrier) = d; i+1 == len(dcis) || dcis[i+1].Subframe != d.Subframe {
			r.AssignDAI(o.DCIs)
		}
	}
	if o.SR = with&positiveSR != 0; with&(negativeSR|positiveSR) != 0 {
		o.SRResource = r.SR.Resource
	}
	if with&withCSI != 0 {
		o.CSIResource, o.CSI = r.CSI.Resource, report
	}
	if o.PUSCH = with&(pusch|granted) != 0; with&granted != 0 {
		o.ULDAI = r.ULDAI(&o, n-4)
	}
	return o
}

// detect is the UE's view. Letter i says what became of DCI i: A for ACK, N for NACK, D for missed,
// and 1 or 2 for a NACK of that codeword only.
func detect(o uci.Occasion, fates string) uci.Occasion {
	sent := o.DCIs
	o.DCIs = nil
	for i, d := range sent {
		for cw, a := range d.Answers {
			if a != uci.Unused && (fates[i] == 'N' || fates[i] == "12"[cw]) {
				d.Answers[cw] = uci.NACK
			}
		}
		if fates[i] != 'D' {
			o.DCIs = append(o.DCIs, d)
		}
	}
	return o
}

// allFates lists every string of n of the letters.
func allFates(letters string, n int) []string {
	if n == 0 {
		return []string{""}
	}
	var all []string
	for _, head := range allFates(letters, n-1) {
		for _, l := range letters {
			all = append(all, head+string(l))
		}
	}
	return all
}

// exchange is one occasion from both sides.
type exchange struct {
	sent, expected uci.Message
	heard          uci.Heard
	read           []uci.DCI
}

// run hears the UE only if it sends where and as much as the eNB expects. The air's tests cover the rest.
func (r rig) run(enb uci.Occasion, fates string) *exchange {
	var x exchange
	ue := detect(enb, fates)
	enb.DCIs = slices.Clone(enb.DCIs)
	r.Encode(&ue, &x.sent)
	r.Expect(&enb, &x.expected)
	x.heard.Bits = x.sent.Bits
	x.heard.Detected = x.sent.Format == x.expected.Format && len(x.sent.Bits) == len(x.expected.Bits) && x.sent.Resource == x.expected.Resource
	if x.expected.Format == pucch.Selection {
		x.heard.Choice = slices.Index(x.expected.Resources[:], x.sent.Resource)
		x.heard.Detected = x.sent.Format == pucch.Selection && x.heard.Choice >= 0
	}
	r.Read(&enb, &x.expected, &x.heard)
	x.read = enb.DCIs
	return &x
}

// verdicts has a letter for each DCI: A if all its codewords were read as ACK, D for DTX, E for erased, and else N.
func (x *exchange) verdicts() (letters string) {
	for _, d := range x.read {
		switch {
		case slices.Contains(d.Answers[:], uci.DTX):
			letters += "D"
		case slices.Contains(d.Answers[:], uci.Erased):
			letters += "E"
		case slices.Contains(d.Answers[:], uci.NACK):
			letters += "N"
		default:
			letters += "A"
		}
	}
	return letters
}

func digits(bits []bool) (s string) {
	for _, b := range bits {
		s += map[bool]string{false: "0", true: "1"}[b]
	}
	return s
}

// pool names the pool that holds a message's resource.
func (r rig) pool(m *uci.Message) string {
	p := r.Plan
	for name, pool := range map[string]pucch.Pool{
		"implicit": p.Implicit, "sr": p.SR, "selection": p.Selection, "csi": p.CSI, "3": p.Format3, "large": p.Large,
	} {
		if m.Format != pucch.OnPUSCH && m.Resource >= pool.First && int(m.Resource-pool.First) < pool.Size {
			return name
		}
	}
	return ""
}
