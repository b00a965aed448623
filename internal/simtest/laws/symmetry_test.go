package laws

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"netsim/internal/simtest"
)

// Equal UEs get equal service. Their links are pinned, so what is left is the luck of a few thousand blocks each.
func TestSymmetry(t *testing.T) {
	eachOrdinary(t, func(t *testing.T, o *ordinary) {
		sets := append(slices.Clone(o.sets), fullBuffer("dl"), fullBuffer("ul"), "duration=6s", fmt.Sprint("ues.busy.sinr_db=", 5*o.IntN(5)))
		run := simtest.Run(t, "saturated", sets...)
		ues := run.Table("ues")
		for _, direction := range []string{"dl", "ul"} {
			mean := directionOf(run.Summary, direction).ThroughputMbps / float64(len(ues))
			for _, ue := range ues {
				// A block fails one time in five at most, and then gives nothing.
				tolerance := simtest.Sigmas * math.Sqrt(0.2/float64(ue.Int(direction+"_transport_blocks")))
				const quantisation = 0.02 // of turns, SDUs and what waits in RLC at the end
				if rate := ue.Float(direction + "_throughput_mbps"); math.Abs(rate/mean-1) > tolerance+quantisation {
					t.Errorf("%s: UE %d gets %.3f Mbit/s, against a mean of %.3f, in\nnetsim run saturated --set %s",
						direction, ue.Int("ue"), rate, mean, strings.Join(sets, " --set "))
				}
			}
		}
	})
}
