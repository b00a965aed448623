package laws

import (
	"slices"
	"testing"

	"netsim/internal/simtest"
)

// No reporting switch changes a byte.
func TestObservation(t *testing.T) {
	eachOrdinary(t, func(t *testing.T, o *ordinary) {
		// The downlink is overloaded with small packets, so that thousands of them wait.
		base := append(slices.Clone(o.sets), "ues.busy.count=2", "ues.busy.dl={model: cbr, rate_mbps: 30, packet_size: 200}",
			"ues.busy.ul={model: on-off, rate_mbps: 1, on_time: 50ms, off_time: 50ms}")
		plain := simtest.Summary(t, "saturated", base...)
		switches := []string{"trace=[all]", "results.interval=7ms", "ues.busy.dl.packet_flows=true", "ues.busy.ul.packet_flows=true", "name=other"}
		watched := simtest.Run(t, "saturated", append(base, switches...)...)
		for _, direction := range []string{"dl", "ul"} {
			a, b := directionOf(plain, direction), directionOf(watched.Summary, direction)
			if a.Bytes != b.Bytes || a.Counts.TransportBlocks != b.Counts.TransportBlocks || a.Counts.HARQRetransmissions != b.Counts.HARQRetransmissions {
				t.Errorf("%s: %+v and %+v, but %+v and %+v with %v", direction, a.Bytes, a.Counts, b.Bytes, b.Counts, switches)
			}
		}
	})
}
