package network

import (
	"testing"
	"time"

	"netsim/internal/air"
	"netsim/internal/lte/uci"
	"netsim/internal/num/rng"
	"netsim/internal/radio"
)

type reportLog struct {
	air.Observer
	cell *air.Cell
	cqi  map[int64]uint8 // by the subframe in which it was sent
}

func (l *reportLog) Control(m *uci.Message) {
	if m.CSIBits > 0 {
		l.cqi[l.cell.Clock.Now()-air.DecodingDelay] = uci.BitsToUint(m.Bits[m.ACKBits:])
	}
}

// 36.213 7.2.3: the reference subframe lies four before the report.
func TestCQIDescribesTheChannelOfFourSubframesEarlier(t *testing.T) {
	// The test looks back a whole second, which only a constant interference allows.
	sets := []string{"ues={a: {layers: 1}}", "radio.speed_kmh=120", "radio.channel=epa", "csi.period=5ms", "layout.neighbours=fixed"}
	n := steady(t, "saturated", sets, time.Second)
	cell := n.Air(0)
	log := &reportLog{cell.Observer, cell, map[int64]uint8{}}
	cell.Observer = log
	n.sim.RunUntil(2 * time.Second)
	link := n.radio.Drop(radio.AnyCell, 1, rng.Key("a"), 0) // the UE's address gives its channel again
	for age := range int64(9) {
		same := 0
		for sent, cqi := range log.cqi {
			var sinr radio.Subbands
			link.Data(0, sent-age, false, &sinr)
			if measured, _ := n.enb.CQI.Wideband(&sinr, len(sinr)); measured == cqi {
				same++
			}
		}
		if (same == len(log.cqi)) != (age == 4) {
			t.Errorf("%d of %d reports describe the channel of %d subframes earlier", same, len(log.cqi), age)
		}
	}
}
