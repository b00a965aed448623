package ue

import (
	"testing"

	"netsim/internal/air"
	"netsim/internal/lte/dci"
	"netsim/internal/lte/pusch"
	"netsim/internal/lte/tbs"
	"netsim/internal/lte/uci"
	"netsim/internal/mac"
	"netsim/internal/simtest/rig"
	"netsim/internal/tti"
)

func TestDLHARQDeliversEachBlockOnce(t *testing.T) {
	r := rig.New(t, rig.Params(t, 2))
	_, side := r.AddUE(20)
	h := dlHARQ{timing: r.Cell.Timing}
	var answer uci.Answer
	var pdu *mac.PDU
	side.Listen(rig.Listener{Assignment: func(a dci.Assignment, pdsch air.PDSCH) { answer, pdu = h.receive(0, &a, 0, pdsch) }})

	for now, step := range []struct {
		name              string
		carrier           int
		block             uint64
		ndi, fails, flush bool
		want              uci.Answer
		delivered         bool
	}{
		{name: "first try", block: 1, ndi: true, fails: true, want: uci.NACK},
		{name: "retransmission", block: 1, ndi: true, want: uci.ACK, delivered: true},
		{name: "needless retransmission", block: 1, ndi: true, fails: true, want: uci.ACK},
		{name: "same process of an SCell", carrier: 1, block: 2, ndi: true, want: uci.ACK, delivered: true},
		{name: "after a flush", carrier: 1, block: 3, ndi: true, flush: true, want: uci.ACK, delivered: true},
		{name: "next block", block: 4, fails: true, want: uci.NACK},
		{name: "another block under the same NDI, at a fixed error rate", block: 6, want: uci.ACK, delivered: true},
		{name: "toggled NDI", block: 7, ndi: true, want: uci.ACK, delivered: true},
	} {
		r.Air.Errors.PDSCH = 0
		if step.fails {
			r.Air.Errors.PDSCH = 1
		}
		if step.flush {
			h.flush(step.carrier)
		}
		a := air.Assignment{PDCCH: air.PDCCH{Level: 1, Boost: 1}}
		a.Carrier = step.carrier
		a.Codewords[0] = dci.Codeword{MCS: tbs.PDSCHMCS(5, 3), NDI: step.ndi}
		a.Blocks[0].PDU = &mac.PDU{Serial: step.block}
		r.Air.Transmit(tti.Index(now), &air.Downlink{Assignments: []air.Assignment{a}})
		r.Air.Deliver(tti.Index(now))
		if answer != step.want || (pdu != nil) != step.delivered {
			t.Errorf("%s: answer %d, block %v", step.name, answer, pdu)
		}
	}
}

// Each story has an entry for each occasion of one FDD process, after a first transmission on PRB 10.
func TestULHARQ(t *testing.T) {
	type occasion struct {
		nack   bool
		grant  int    // its first PRB, or 0 for none. The NDI is never toggled
		block  uint64 // that is sent, or 0 for none
		prb    int
		rv     uint8
		giveUp bool
	}
	for name, story := range map[string][]occasion{
		"NACKs up to the limit": {
			{nack: true, block: 1, prb: 10, rv: 2}, {nack: true, block: 1, prb: 10, rv: 3}, {nack: true, block: 1, prb: 10, rv: 1},
			{nack: true, giveUp: true},
		},
		"a grant wins over a NACK":        {{nack: true, grant: 20, block: 1, prb: 20}, {nack: true, block: 1, prb: 20, rv: 2}},
		"a grant fetches an ACKed block":  {{}, {}, {grant: 20, block: 1, prb: 20}},
		"silent occasions count":          {{}, {}, {}, {grant: 20, block: 2, prb: 20}},
		"a silent process reads no PHICH": {{}, {nack: true}},
	} {
		t.Run(name, func(t *testing.T) {
			r := rig.New(t, rig.Params(t, 1))
			_, side := r.AddUE(20)
			end := r.NewEnd()
			end.Offer(100)
			h := ulHARQ{cell: r.Cell, air: side, buffer: &bufferReporter{mux: end.Mux}}
			g := dci.Grant{Params: pusch.Params{MCS: tbs.PUSCHMCS(5, 4)}, NDI: true}
			g.PRBs = 4
			for i, o := range append([]occasion{{grant: 10, block: 1, prb: 10}}, story...) {
				n := tti.Index(4 + 8*i)
				for now := max(0, n-11); now < n-4; now++ {
					r.Air.Transmit(now, &air.Downlink{})
				}
				phich := air.PHICH{Subframe: n, Resource: r.Cell.Uplink.PHICHResource(&g), NACK: o.nack}
				r.Air.Transmit(n-4, &air.Downlink{PHICHs: []air.PHICH{phich}})
				if o.grant > 0 {
					g.First = o.grant
					g.Subframe = n
					h.store(n-4, &g)
				}
				var out air.Uplink
				h.fill(n, &out)
				var block uint64
				if out.PDU != nil {
					block = out.PDU.Serial
				}
				if block != o.block || out.PUSCH.First != o.prb || out.PUSCH.RV != o.rv || (r.Events.Of[air.LocalNACK] == 1) != o.giveUp {
					t.Fatalf("occasion %d has block %d on %+v, want %+v", i, block, out.PUSCH, o)
				}
			}
		})
	}
}
