package metrics

import (
	"reflect"
	"time"

	"netsim/internal/lte/rrc"
	"netsim/internal/radio"
	"netsim/sim"
	"netsim/traffic"
)

// A VoIP user is in outage if more than 2% of the packets take longer than 50 ms (TR 36.814 A.2.1.4).
const (
	voiceDelay     = 50 * time.Millisecond
	voiceLateShare = 0.02
)

// user is all that is known of one UE context of a cell, and of the UE that holds it.
type user struct {
	dl      [][]dlProcess // by carrier, made on first use
	bearers [2]bearer
	ul      []ulProcess // by process
	row     ueRow
	group   *groupTotals

	taken, visitor    bool
	arrivedAt, leftAt sim.Time
}

// AddPlace returns the observers of a cell's next UE context.
func (r *Recorder) AddPlace(cell, group int) (downlink, uplink Bearer) {
	u := r.newUser(cell, group)
	r.cells[cell].ues = append(r.cells[cell].ues, u)
	r.cells[cell].addReporter(group)
	return &u.bearers[dl], &u.bearers[ul]
}

func (r *Recorder) newUser(cell, group int) *user {
	g := &r.sc.UEs[group]
	u := &user{ul: make([]ulProcess, r.cfg.Timing.ULProcesses()), row: ueRow{Cell: int32(cell), Group: g.Name}}
	u.group = &r.groups[group]
	for d, spec := range [2]*traffic.Spec{&g.DL, &g.UL} {
		u.bearers[d] = bearer{cell: r.cells[cell], user: u, direction: direction(d), model: spec.Model, groupIndex: group}
		u.visitor = u.visitor || spec.Kind().Visitors
	}
	return u
}

// Arrive notes that a new UE has been given one of a cell's UE contexts.
func (r *Recorder) Arrive(cell, context int, id rrc.UEID, link *radio.Link, feedback *rrc.Feedback) {
	u := r.cells[cell].ues[context]
	r.retire(u)
	u.row.Carriers = int32(feedback.Carriers)
	u.row.SpatialBundling = feedback.SpatialBundling
	r.enrol(u, id, link)
}

func (r *Recorder) enrol(u *user, id rrc.UEID, link *radio.Link) {
	u.row.UE = int32(id)
	u.row.X, u.row.Y = link.X, link.Y
	u.row.CouplingGainDB = link.CouplingGainDB
	u.row.GeometryDB = link.GeometryDB
	u.taken = true
	u.arrivedAt = r.sim.Now()
	u.leftAt = -1
	r.ues++
	u.group.ues++
}

// Refuse notes a UE that came with a file and found no vacant context.
func (r *Recorder) Refuse(cell, group int, id rrc.UEID, link *radio.Link) {
	u, g := r.newUser(cell, group), &r.sc.UEs[group]
	r.enrol(u, id, link)
	for d, spec := range [2]*traffic.Spec{&g.DL, &g.UL} {
		if b := &u.bearers[d]; spec.Kind().Visitors {
			b.Offered(spec.FileSize)
			b.Overflowed(spec.FileSize)
			b.flow(traffic.Flow{Arrival: u.arrivedAt, Size: spec.FileSize, Dropped: spec.FileSize}, dropped, u.arrivedAt+1)
		}
	}
	r.retire(u)
}

// retire writes a UE's row and adds it to the totals.
func (r *Recorder) retire(u *user) {
	if !u.taken {
		return
	}
	for d, side := range [2]*ueDirection{&u.row.DL, &u.row.UL} {
		b := &u.bearers[d]
		if b.queue != nil {
			b.queue.Unfinished(func(f traffic.Flow) { b.flow(f, unfinished, r.sim.Now()) })
			b.bytes.Pending = b.queue.Pending()
		}
		if !r.measuring {
			b.restart()
		}
		*side = ueDirection{mbps(b.measured, r.sc.Duration), b.hadTraffic(), b.late.value(), b.bytes, b.counts}
		if u.visitor && u.leftAt < 0 {
			side.ThroughputMbps = mbps(b.bytes.Delivered, max(1, r.sim.Now()-u.arrivedAt))
		} else if u.visitor {
			side.ThroughputMbps = mbps(b.bytes.Delivered, u.leftAt-u.arrivedAt)
		}
		u.group.sides[d].retire(b, side)
		addFields(&r.bytes[d], &b.bytes)
		addFields(&r.summary.directions()[d].Counts, &b.counts)
		r.overall[d].addUE(side)
		b.checkSDUs()
		b.bytes = Bytes{}
		b.restart()
	}
	if r.users != nil {
		r.users.Append(&u.row)
	}
}

func (b *bearer) restart() {
	b.counts = Counts{}
	b.measured = 0
	b.late = mean{}
	b.dropped = false
}

// hadTraffic reports whether any byte waited in the measured time. A UE that starves is the edge.
func (b *bearer) hadTraffic() bool {
	return b.model == "full-buffer" || b.measured > 0 || b.dropped || b.bytes.Pending > 0 && b.cell.measuring
}

// addFields adds up two structs of int64.
func addFields[T any](sum, part *T) {
	s, p := reflect.ValueOf(sum).Elem(), reflect.ValueOf(part).Elem()
	for i := range s.NumField() {
		s.Field(i).SetInt(s.Field(i).Int() + p.Field(i).Int())
	}
}
