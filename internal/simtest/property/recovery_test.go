package property

import (
	"fmt"
	"slices"
	"time"

	"netsim/configs"
)

// checkRecovery stops all errors at the end of a case, and looks for a queue that stays stuck.
// A short look clears most cases. The long one outlasts every timer many times over.
func checkRecovery(sets []string, calmAt time.Duration, dir string, f *findings) {
	for _, span := range []time.Duration{200 * time.Millisecond, time.Second, 6 * time.Second} {
		longer := slices.Concat(sets, []string{fmt.Sprint("warmup=", (calmAt + span).Milliseconds(), "ms"),
			fmt.Sprint("duration=", span.Milliseconds(), "ms"), "trace=[]", "results.interval=1h"})
		r := simulate(longer, calmAt, dir, f)
		if r == nil {
			return
		}
		stuck := r.stuck(calmAt)
		if stuck == nil {
			return
		}
		if span > time.Second {
			f.add(stuck.direction+" stalls", "UE %d makes no progress from %v to %v after errors stop", stuck.ue, span, 2*span)
		}
	}
}

type queue struct {
	ue        int64
	direction string
}

// stuck returns a queue that had data throughout the measured time and delivered none, or nil.
func (r *run) stuck(calmAt time.Duration) *queue {
	waiting := r.waiting(calmAt)
	for _, d := range directions {
		served := map[int64]bool{} // by cell
		for _, row := range r.table("timeseries") {
			served[row.Int("cell")] = row.Float(d+"_throughput_mbps") > 0
		}
		for _, u := range r.table("ues") {
			q, g := queue{u.Int("ue"), d}, r.group(u.Text("group"))
			spec := g.DL
			if d == "ul" {
				spec = g.UL
			}
			steady := spec.Model == "full-buffer" || spec.Model == "cbr" && u.Int(d+"_bytes_pending") > 3*spec.PacketSize
			starved := r.sc.Scheduler == "max-rate" && served[u.Int("cell")] // as that scheduler may
			if (steady || waiting[q]) && !starved && u.Float(d+"_throughput_mbps") == 0 {
				return &q
			}
		}
	}
	return nil
}

// waiting finds the queues with a flow from before the measured time. UM cannot tell that the last
// blocks were lost until another follows, so there the flow must have come after the errors.
func (r *run) waiting(calmAt time.Duration) map[queue]bool {
	queues := map[queue]bool{}
	for _, f := range r.table("flows") {
		arrival := f.Float("arrival_s")
		if f.Text("status") == "unfinished" && arrival < r.sc.Warmup.Seconds() && (r.sc.RLC.Mode == "am" || arrival > calmAt.Seconds()) {
			queues[queue{f.Int("ue"), f.Text("direction")}] = true
		}
	}
	return queues
}

func (r *run) group(name string) *configs.Group {
	return &r.sc.UEs[slices.IndexFunc(r.sc.UEs, func(g configs.Group) bool { return g.Name == name })]
}
