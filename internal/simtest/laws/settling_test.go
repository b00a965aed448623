package laws

import (
	"slices"
	"testing"

	"netsim/internal/simtest"
)

// Figures after the default warm-up equal those after a long one.
func TestSettling(t *testing.T) {
	eachOrdinary(t, func(t *testing.T, o *ordinary) {
		direction := []string{"dl", "ul"}[o.number%2]
		o.sets = append(o.sets, simtest.DefaultWarmup(t))
		saturated := append(slices.Clone(o.sets), fullBuffer("dl"), fullBuffer("ul"), "duration=2s")
		ratioWithin(t, 0.95, 1.05, throughput(direction), saturated, []string{"warmup=10s"})

		// Each UE has only a few files in the measured time, so a loop that needs many of its blocks shows here.
		// The load is light, since the queues of a cell near its capacity take long to settle under any eNB.
		traffic := "ues.busy." + direction
		size := map[string]string{"dl": "6kB", "ul": "1kB"}[direction]
		bursty := append(slices.Clone(o.sets), "ues.busy.count=30", "duration=5s",
			traffic+".model=ftp3", traffic+".file_size="+size, traffic+".files_per_s=0.5")
		ratioWithin(t, 0.9, 1.1, fileRate(direction), bursty, []string{"warmup=40s"})
	})
}
