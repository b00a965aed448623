package laws

import (
	"fmt"
	"math"
	"slices"
	"testing"
)

// improvement is a change that cannot lower one direction's throughput.
type improvement struct{ direction, worse, better string }

func (o *ordinary) improvements() []improvement {
	sinr := -6 + 3*o.IntN(9)
	weaker, stronger := fmt.Sprint("ues.busy.sinr_db=", sinr), fmt.Sprint("ues.busy.sinr_db=", float64(sinr)+0.7)
	return []improvement{
		{"dl", weaker, stronger},
		{"ul", weaker, stronger},
		{"dl", "pcell.sinr_offset_db=-2", "pcell.sinr_offset_db=0"},
		{"dl", "pcell.bandwidth_mhz=10", "pcell.bandwidth_mhz=15"},
		{"ul", "pcell.bandwidth_mhz=10", "pcell.bandwidth_mhz=15"},
		{"dl", fmt.Sprint("scells.count=", o.carriers-1), fmt.Sprint("scells.count=", 2*o.carriers)},
		{"dl", "scells.count=0", fmt.Sprintf("scells={count: 1, overrides: {1: {sinr_offset_db: %d}}}", -10*(1+o.IntN(3)))},
		{"dl", "ues.busy.layers=1", "ues.busy.layers=2"},
		{"dl", "errors.dci_miss=0.05", "errors.dci_miss=0"},
		{"ul", "errors.dci_miss=0.05", "errors.dci_miss=0"},
		{"dl", "errors.pucch=0.05", "errors.pucch=0"},
		{"dl", "errors.false_grant=0.0005", "errors.false_grant=0"},
		{"ul", "errors.false_grant=0.0005", "errors.false_grant=0"},
		{"dl", "errors.pdsch=0.2", "errors.pdsch=0.1"},
		{"ul", "errors.pusch=0.2", "errors.pusch=0.1"},
		{"ul", "errors.phich_nack_to_ack=0.1", "errors.phich_nack_to_ack=0"},
		{"ul", "errors.phich_ack_to_nack=0.1", "errors.phich_ack_to_nack=0"},
	}
}

// More SINR, bandwidth, carriers or layers never lowers throughput beyond noise, and more errors never raise it. Each
// scenario takes a quarter of the improvements, in turn.
func TestDirection(t *testing.T) {
	eachOrdinary(t, func(t *testing.T, o *ordinary) {
		for i, change := range o.improvements() {
			if i%4 == o.number%4 {
				base := append(slices.Clone(o.sets), fullBuffer(change.direction), change.worse)
				if !valid(base) || !valid(append(base, change.better)) { // such as more carriers than the format carries
					continue
				}
				ratioWithin(t, 0.98, math.Inf(1), throughput(change.direction), base, []string{change.better})
			}
		}
	})
}

// A scheduler that follows the channel does no worse than one that ignores it, however fast the channel changes.
func TestProportionalFairIsNeverBelowRoundRobin(t *testing.T) {
	eachOrdinary(t, func(t *testing.T, o *ordinary) {
		direction := []string{"dl", "ul"}[o.number%2]
		base := append(slices.Clone(o.sets), fullBuffer(direction), "scheduler=rr")
		ratioWithin(t, 0.97, math.Inf(1), throughput(direction), base, []string{"scheduler=pf"})
	})
}
