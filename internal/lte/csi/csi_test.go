package csi

import "testing"

func TestPeriodicReportSurvivesPacking(t *testing.T) {
	for rank := 1; rank <= 2; rank++ {
		for cqi := range uint8(16) {
			r := Report{Carrier: 3, Rank: rank, Wideband: cqi}
			bits := r.Periodic()
			if FromPeriodic(3, bits) != r || bits >= 16*uint8(rank) {
				t.Errorf("%+v packs as %b", r, bits)
			}
		}
	}
}

// 36.212 Table 5.2.2.6.2-1 has 4 + 2N bits, and with two ports 2 of PMI. The rank takes one more.
func TestAperiodicBits(t *testing.T) {
	for _, c := range []struct{ subbands, layers, want int }{{13, 1, 30}, {13, 2, 33}, {9, 1, 22}} {
		if got := AperiodicBits(c.subbands, c.layers); got != c.want {
			t.Errorf("%+v: got %d", c, got)
		}
	}
}
