package property

import (
	"fmt"
	"slices"
	"time"

	"netsim/internal/results/table"
	"netsim/internal/simtest"
	"netsim/traffic"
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
		if s := r.summary(); s.Int("dl_false_grants") > 0 {
			f.add("errors do not stop", "%d false assignments after air.Cell.Calm", s.Int("dl_false_grants"))
			return
		}
		stuck := r.stuck(calmAt)
		if stuck == nil {
			return
		}
		if span > time.Second {
			ues := r.table("ues")
			u := ues[slices.IndexFunc(ues, func(u simtest.Row) bool { return u.Int("ue") == stuck.ue })]
			u = slices.DeleteFunc(u, func(c table.Cell) bool { return c.Value == nil || c.Value == int64(0) })
			f.add(stuck.direction+" stalls", "UE %d gets nowhere from %v to %v after errors stop: %v", stuck.ue, span, 2*span, u)
		}
	}
}

type queue struct {
	ue        int64
	direction string
}

// stuck returns a queue that had data throughout the measured time and got nowhere, or nil.
func (r *run) stuck(calmAt time.Duration) *queue {
	// A poll that times out before its answer can come fails the link again and again, with no error.
	const roundTrip = 20 * time.Millisecond
	if rlc, s := &r.sc.RLC, r.summary(); rlc.TPollRetransmit <= rlc.TStatusProhibit+roundTrip && s.Int("dl_rlc_failures")+s.Int("ul_rlc_failures") > 0 {
		return nil
	}
	waiting := r.waiting(calmAt)
	for i, d := range directions {
		for cell, a := range r.auditors {
			// The max-rate scheduler may starve a UE for good, as long as it serves another.
			if r.sc.Scheduler == "max-rate" && slices.ContainsFunc(a.fresh, func(f [2]int64) bool { return f[i] > 0 }) {
				continue
			}
			for group := range r.sc.UEs {
				g := &r.sc.UEs[group]
				ues := slices.DeleteFunc(slices.Clone(r.table("ues")), func(u simtest.Row) bool {
					return u.Int("cell") != int64(cell) || u.Text("group") != g.Name
				})
				var fresh []int64
				for ue, its := range a.groups {
					if its == group && a.cell.Connected(ue) {
						fresh = append(fresh, a.fresh[ue][i])
					}
				}
				if q := stuckIn(ues, fresh, [...]*traffic.Spec{&g.DL, &g.UL}[i], d, waiting); q != nil {
					return q
				}
			}
		}
	}
	return nil
}

// stuckIn looks at one group in one cell. fresh is the new bytes that each of its UEs got across.
func stuckIn(ues []simtest.Row, fresh []int64, spec *traffic.Spec, d string, waiting map[queue]bool) *queue {
	if spec.Model == "none" {
		return nil
	}
	moving := len(slices.DeleteFunc(slices.Clone(fresh), func(bytes int64) bool { return bytes == 0 }))
	for i, u := range ues {
		q := queue{u.Int("ue"), d}
		steady := spec.Model == "full-buffer" || spec.Model == "cbr" && u.Int(d+"_bytes_pending") > 3*spec.PacketSize
		switch {
		case !steady && !waiting[q]:
		case spec.Kind().Visitors: // whose places the tables do not tell
			if moving--; moving < 0 {
				return &q
			}
		case u.Float(d+"_throughput_mbps") > 0:
		case fresh[i] > 0 && fresh[i] < 5*max(spec.SDUSize, spec.PacketSize): // too slow for a whole SDU, given the headers
		default:
			return &q
		}
	}
	return nil
}

// waiting finds the queues with a flow from before the measured time. UM cannot tell that the last
// blocks were lost until another follows, and an NDI that is out of step can cost a block long after
// the errors. There it takes several flows that came after them.
func (r *run) waiting(calmAt time.Duration) map[queue]bool {
	const several = 3
	queues, later := map[queue]bool{}, map[queue]int{}
	for _, f := range r.table("flows") {
		q, arrival := queue{f.Int("ue"), f.Text("direction")}, f.Float("arrival_s")
		if f.Text("status") != "unfinished" || arrival >= r.sc.Warmup.Seconds() {
			continue
		}
		if arrival > calmAt.Seconds() {
			later[q]++
		}
		queues[q] = r.sc.RLC.Mode == "am" || later[q] >= several
	}
	return queues
}
