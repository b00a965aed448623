package pusch

import (
	"testing"

	"netsim/internal/lte/tbs"
)

func TestOverlapIsTheSharedPRBs(t *testing.T) {
	a := Allocation{First: 3, PRBs: 4}
	for first := range 10 {
		for prbs := range 10 {
			b := Allocation{first, prbs}
			shared := a.Overlap(b)
			for prb := range 20 {
				has := func(x Allocation) bool { return prb >= x.First && prb < x.First+x.PRBs }
				if has(shared) != (has(a) && has(b)) || shared.PRBs < 0 {
					t.Fatalf("%v and %v share %v", a, b, shared)
				}
			}
		}
	}
}

// By 36.212 5.2.2.6, Q' is beta × bits × 144 × PRBs / (TBS + 24), rounded up.
func TestUCISymbols(t *testing.T) {
	for _, c := range []struct {
		name                        string
		prbs, tbs, ackBits, csiBits int
		ack, csi                    int
	}{
		{"none", 10, 1000, 0, 0, 0, 0},
		{"short, without a CRC", 10, 1000, 2, 11, 36, 31},
		{"long", 10, 1000, 23, 12, 130, 57},
		{"HARQ-ACK has four symbols at most", 1, 16, 2, 30, 48, 96},
		{"a symbol for each bit at least", 10, 7480, 30, 4, 38, 4},
		{"CSI alone fills the PUSCH", 4, 0, 0, 30, 0, 576},
	} {
		p := Params{Allocation: Allocation{PRBs: c.prbs}, MCS: tbs.MCS{TBS: c.tbs}}
		ack, csi := p.UCISymbols(c.ackBits, c.csiBits)
		if ack != c.ack || csi != c.csi {
			t.Errorf("%s: got %d and %d, want %d and %d", c.name, ack, csi, c.ack, c.csi)
		}
	}
}

func TestCodesAlikeGoesByModulationSizeAndRV(t *testing.T) {
	p := Params{MCS: tbs.MCS{Index: 1, Qm: 2, TBS: 56}}
	for other, want := range map[Params]bool{
		{MCS: tbs.MCS{Index: 2, Qm: 2, TBS: 56}}: true,
		{MCS: tbs.MCS{Index: 1, Qm: 4, TBS: 56}}: false,
		{MCS: tbs.MCS{Index: 1, Qm: 2, TBS: 88}}: false,
		{MCS: p.MCS, RV: 2}:                      false,
	} {
		if p.CodesAlike(&other) != want {
			t.Errorf("%+v: want %v", other, want)
		}
	}
}
