package enb

import (
	"testing"

	"netsim/internal/lte/csi"
	"netsim/internal/lte/rrc"
	"netsim/internal/simtest/rig"
)

func TestContextPassesFromOneUEToTheNext(t *testing.T) {
	r := rig.New(t, rig.Params(t, 2))
	e := New(r.ENB, r.Air.ENBSide())
	config, _ := r.AddUE(20)
	config.Vacate()
	e.AddContext(config, r.NewEnd().Mux)
	u := e.contexts[0].control
	if len(e.connected) > 0 {
		t.Fatal("a vacant context is connected")
	}

	for i, cqi := range []uint8{12, 3} {
		id, now := rrc.UEID(7+i), int64(200*i)
		r.RunUntil(now)
		e.Connect(id, 0, csi.Report{Rank: 1, Wideband: cqi})
		if e.connected[id] != e.contexts[0] || u.RRC.ID != id || !u.RRC.Reports(u.RRC.PUCCH.CSI.Next(now+20)) {
			t.Fatalf("UE %d is not connected", id)
		}
		for carrier := range 2 {
			if got := e.control.Channel(u, carrier, now).Wideband; got != e.control.QualityOf(cqi) {
				t.Errorf("UE %d starts carrier %d with %+v, want the CQI of its set-up, %d", id, carrier, got, cqi)
			}
		}
		e.control.OnWidebandCSI(u, now, &csi.Report{Carrier: 1, Rank: 1, Wideband: 15}) // the next UE must not inherit it

		r.RunUntil(now + 100)
		e.Release(id)
		if len(e.connected) > 0 || u.RRC.Connected() || u.RRC.Reports(u.RRC.PUCCH.CSI.Next(now+120)) {
			t.Fatalf("UE %d is still connected", id)
		}
	}
}

func TestBlockInHARQRunsItsCourseAfterRelease(t *testing.T) {
	r := rig.New(t, rig.Params(t, 1))
	e := New(r.ENB, r.Air.ENBSide())
	config, _ := r.AddUE(20)
	config.Vacate()
	end := r.NewEnd()
	e.AddContext(config, end.Mux)
	e.Connect(7, 0, csi.Report{Rank: 1, Wideband: 12})
	end.Offer(1)
	sent := len(e.Subframe(0).Assignments)
	e.Release(7)
	for now := int64(1); now < 50; now++ { // nobody answers
		r.RunUntil(now)
		sent += len(e.Subframe(now).Assignments)
	}
	if sent != rig.MaxTransmissions || e.InFlight() != 0 || r.Events.GivenUp != 1 {
		t.Errorf("%d transmissions, %d blocks in flight, %d given up", sent, e.InFlight(), r.Events.GivenUp)
	}
}
