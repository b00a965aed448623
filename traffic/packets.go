package traffic

import (
	"math"
	"time"

	"netsim/sim"
)

// packets sends evenly spaced packets during on periods. Its clock stands still between them, so
// the mean rate is exact however short they are. Times that are floats are in nanoseconds.
//
// The radio looks at a queue once a millisecond. All packets of one are therefore handed over
// together, at the instant of the last, and a fast source costs no more than a slow one.
type packets struct {
	*source
	nextPeriod func() (off, on float64)
	gap        float64

	begin, end  sim.Time // of the on period
	first       float64  // from its beginning to its first packet
	count, sent int64    // its packets
	batch       int64    // those of the next step
}

// startPackets starts the clock at a random phase.
func startPackets(s *source, nextPeriod func() (off, on float64)) {
	s.queue.sduSize = s.PacketSize
	p := &packets{source: s, nextPeriod: nextPeriod, begin: s.sim.Now(), end: s.sim.Now()}
	if p.gap = float64(8*s.PacketSize) * float64(time.Microsecond) / s.RateMbps; p.gap < float64(horizon) {
		p.first = s.random.Float64() * p.gap
		repeat(s.sim, p.plan(), p.step)
	}
}

// packetFlows counts the packets that are flows, in a time for which a source is on.
func packetFlows(s *Spec, on time.Duration) (float64, string) {
	if !s.PacketFlows {
		return 0, "model"
	}
	return s.RateMbps * 1e6 / float64(8*s.PacketSize) * on.Seconds(), "packet_flows"
}

// offset is the time from the period's beginning to a packet. The conversion forbids a fused multiply-add.
func (p *packets) offset(packet int64) float64 { return p.first + float64(float64(packet)*p.gap) }

func (p *packets) at(packet int64) sim.Time { return p.begin + span(p.offset(packet)) }

// before counts the packets that would come before an instant if the period had no end.
func (p *packets) before(t sim.Time) int64 {
	return int64(max(0, math.Ceil((float64(t-p.begin)-p.first)/p.gap)))
}

// plan chooses the next batch, and returns the time until it is complete.
func (p *packets) plan() sim.Time {
	if p.sent == p.count {
		p.first = max(0, p.offset(p.count)-float64(p.end-p.begin))
		off, on := p.nextPeriod()
		p.begin = p.end + span(off)
		p.end = p.begin + span(on)
		p.count, p.sent = p.before(p.end), 0
	}
	due := p.end // a period may be too short for any packet
	if p.batch = 0; p.count > 0 {
		edge := p.at(p.sent).Truncate(time.Millisecond) + time.Millisecond
		p.batch = max(1, min(p.count, p.before(edge))-p.sent)
		due = p.at(p.sent + p.batch - 1)
	}
	return max(0, due-p.sim.Now())
}

func (p *packets) step() sim.Time {
	switch {
	case p.PacketFlows:
		for i := range p.batch {
			p.queue.arrive(p.at(p.sent+i), p.PacketSize)
		}
	case p.batch > 0:
		p.queue.grow(p.at(p.sent), p.batch*p.PacketSize, p.sent+p.batch == p.count)
	}
	p.sent += p.batch
	return p.plan()
}
