package laws

import (
	"fmt"
	"testing"

	"netsim/internal/simtest"
)

// On a steady channel a frozen loop takes the largest block that is safe. Failing a tenth of the blocks
// on purpose may cost a tenth of that. A whole step for each of the 8 blocks in flight costs 14 to 27%.
func TestTheOuterLoopDoesNotHunt(t *testing.T) {
	for _, db := range []int{0, 4, 8, 12} {
		rates := func(sets ...string) [2]float64 {
			r := simtest.Run(t, "saturated", simtest.Perfect(append(sets, "warmup=2s", "duration=4s",
				fmt.Sprintf("ues={one: {sinr_db: %d, layers: 1, dl: {model: full-buffer}, ul: {model: full-buffer}}}", db))...)...)
			return [2]float64{r.DL.ThroughputMbps, r.UL.ThroughputMbps}
		}
		frozen, steered := rates(), rates("errors.pdsch=auto", "errors.pusch=auto")
		if steered[0] < 0.9*frozen[0] || steered[1] < 0.9*frozen[1] {
			t.Errorf("at %d dB: %v Mbit/s down and up, against %v with frozen loops", db, steered, frozen)
		}
	}
}
