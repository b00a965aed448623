package air_test

import (
	"slices"
	"testing"

	"netsim/internal/air"
	"netsim/internal/lte/csi"
	"netsim/internal/lte/dci"
	"netsim/internal/lte/harq"
	"netsim/internal/lte/pucch"
	"netsim/internal/lte/pusch"
	"netsim/internal/lte/tbs"
	"netsim/internal/lte/uci"
	"netsim/internal/mac"
	"netsim/internal/simtest/rig"
)

// blockOf returns a block of three SDUs, and a function that builds another in its memory.
func blockOf(r *rig.Rig) (pdu *mac.PDU, overwrite func()) {
	sender, pdu := r.NewEnd(), new(mac.PDU)
	sender.Offer(3)
	sender.Mux.Build(0, 1000, pdu)
	return pdu, func() {
		sender.Offer(1)
		sender.Mux.Build(0, 1000, pdu)
	}
}

func TestUEReceivesTheDownlinkAsItWasTransmitted(t *testing.T) {
	r := rig.New(t, rig.Params(t, 1))
	_, side := r.AddUE(20)
	receiver := r.NewEnd()
	var assignment dci.Assignment
	var grant dci.Grant
	side.Listen(rig.Listener{
		Assignment: func(a dci.Assignment, pdsch air.PDSCH) {
			assignment = a
			receiver.Mux.Deliver(0, pdsch.Decode(0, new(air.SoftBuffer)))
		},
		Grant: func(g dci.Grant) { grant = g },
	})
	pdu, overwrite := blockOf(r)
	pdcch := air.PDCCH{Level: 1, Boost: 1}
	sent := air.Downlink{
		Assignments: []air.Assignment{{PDCCH: pdcch, Assignment: dci.Assignment{Process: 5}, Blocks: [2]air.Block{{PDU: pdu}}}},
		Grants:      []air.Grant{{PDCCH: pdcch, Grant: dci.Grant{Subframe: 4, NDI: true}}},
		PHICHs:      []air.PHICH{{Subframe: 4, Resource: 2, NACK: true}},
	}
	r.Air.Transmit(0, &sent)

	overwrite()
	clear(sent.Assignments)
	clear(sent.Grants)
	clear(sent.PHICHs)

	r.Air.Deliver(0)
	phich := side.ReadPHICH(4, 2)
	if assignment.Process != 5 || !grant.NDI || phich != harq.NACK || receiver.Received() != 3 {
		t.Errorf("the UE has %+v, %+v, PHICH %d and %d SDUs", assignment, grant, phich, receiver.Received())
	}
}

func TestENBReceivesThePUSCHAsItWasSent(t *testing.T) {
	r := rig.New(t, rig.Params(t, 1))
	_, side := r.AddUE(20)
	params := pusch.Params{Allocation: pusch.Allocation{First: 10, PRBs: 20}, MCS: tbs.PUSCHMCS(10, 20)}
	report := csi.Report{Rank: 1, Wideband: 9}
	pdu, overwrite := blockOf(r)
	sent := air.Uplink{PUSCH: params, PDU: pdu, CSIBits: 22, AperiodicCSI: []csi.Report{report}}
	side.Send(&sent)

	overwrite()
	clear(sent.AperiodicCSI)
	sent.DropPUSCH()

	rx := r.Air.ENBSide().Receive(0, []air.AwaitedPUSCH{{Params: params, Buffer: new(air.SoftBuffer)}})
	receiver := r.NewEnd()
	receiver.Mux.Deliver(0, rx.PUSCH(0).PDU)
	var heard air.HeardUCI
	rx.UCIOnPUSCH(0, new(uci.Message), 22, &heard)
	if receiver.Received() != 3 || !slices.Equal(heard.AperiodicCSI, []csi.Report{report}) {
		t.Errorf("the eNB has %d SDUs and the reports %+v", receiver.Received(), heard.AperiodicCSI)
	}
}

func TestENBReceivesThePUCCHAsItWasSent(t *testing.T) {
	r := rig.New(t, rig.Params(t, 2))
	config, side := r.AddUE(20)
	o := uci.Occasion{Subframe: 4, Active: 0b11, SRResource: pucch.NoResource, CSIResource: pucch.NoResource}
	uci.Insert(&o.DCIs, 0, 0).Answers[0] = uci.NACK
	uci.Insert(&o.DCIs, 0, 1).Answers[0] = uci.ACK
	config.PUCCH.AssignDAI(o.DCIs)
	sent := air.Uplink{Subframe: 4}
	config.PUCCH.Encode(&o, &sent.UCI)
	side.Send(&sent)

	clear(sent.UCI.Bits)
	clear(sent.UCI.Positions)

	var expected uci.Message
	var heard air.HeardUCI
	config.PUCCH.Expect(&o, &expected)
	r.Air.ENBSide().Receive(4, nil).PUCCH(0, &expected, &heard)
	if !heard.Detected || !slices.Equal(heard.Bits, []bool{false, true}) {
		t.Errorf("the eNB hears %+v", heard.Heard)
	}
}
