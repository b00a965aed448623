package mac_test

import (
	"testing"

	"netsim/internal/mac"
	"netsim/internal/simtest/rig"
)

func TestMuxCarriesItsBacklog(t *testing.T) {
	r := rig.New(t, rig.Params(t, 1))
	sender, receiver := r.NewEnd(), r.NewEnd()
	sender.Offer(10)
	pdu := mac.PDU{HasBSR: true, Activation: true}
	for i, bytes := range []int{-2, 300, 300, 1000} {
		sender.Mux.Build(0, bytes, &pdu)
		if pdu.Serial != uint64(i+1) || pdu.Bytes() > max(0, bytes) || pdu.HasBSR || pdu.Activation {
			t.Fatalf("block %d of %d bytes is %+v", i, bytes, pdu)
		}
		receiver.Mux.Deliver(0, &pdu)
	}
	if receiver.Received() != 10 || sender.Mux.Backlog() != 0 || receiver.Mux.Backlog() == 0 {
		t.Errorf("%d SDUs arrived, %d bytes wait, and the status report has %d", receiver.Received(), sender.Mux.Backlog(), receiver.Mux.Backlog())
	}
}

func TestLostBlockReturnsToTheBacklog(t *testing.T) {
	for _, localNACK := range []bool{true, false} {
		r := rig.New(t, rig.Params(t, 1))
		sender := r.NewEnd()
		sender.Offer(1)
		var pdu mac.PDU
		sender.Mux.Build(0, 1000, &pdu)
		told := 0
		sender.Mux.OnChange = func() { told = sender.Mux.Backlog() }
		if localNACK {
			sender.Mux.LocalNACK(0, &pdu)
		} else {
			r.RunUntil(rig.PollRetransmit + 1)
		}
		if told < rig.SDUBytes {
			t.Errorf("local NACK %v: the owner was told of %d bytes", localNACK, told)
		}
	}
}

func TestCopyOfAPDUOutlivesTheOriginal(t *testing.T) {
	r := rig.New(t, rig.Params(t, 1))
	sender, receiver := r.NewEnd(), r.NewEnd()
	var original, copied mac.PDU
	sender.Offer(3)
	sender.Mux.Build(0, 1000, &original)
	original.HasBSR = true
	original.BSR = 7
	original.Activation = true
	copied.CopyFrom(&original)

	sender.Offer(1)
	sender.Mux.Build(1, 1000, &original)
	receiver.Mux.Deliver(1, &copied)
	if receiver.Received() != 3 || copied.Serial != 1 || !copied.HasBSR || copied.BSR != 7 || !copied.Activation {
		t.Errorf("%d SDUs arrived from %+v", receiver.Received(), copied)
	}
}
