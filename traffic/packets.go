package traffic

import (
	"math"
	"time"

	"netsim/sim"
)

// packets sends evenly spaced packets during on periods. Its clock stands still between them, so
// the mean rate is exact however short they are. Times that are floats are in nanoseconds.
//
// The radio looks at a queue once a millisecond. The packets of one millisecond are therefore handed
// over as a batch, at the instant of the last, and a fast source costs no more than a slow one.
type packets struct {
	*source
	nextPeriod func() (off, on float64)
	gap        float64 // between packets

	// The current on period.
	begin, end  sim.Time
	first       float64 // the time from begin to the first packet
	count, sent int64   // its packets in all, and those handed over so far
	batch       int64   // the packets that the next step hands over
}

// startPackets starts the clock at a random phase.
func startPackets(s *source, nextPeriod func() (off, on float64)) {
	s.queue.sduSize = s.PacketSize
	p := &packets{source: s, nextPeriod: nextPeriod, begin: s.sim.Now(), end: s.sim.Now()}
	p.gap = float64(8*s.PacketSize) * float64(time.Microsecond) / s.RateMbps
	if p.gap < float64(horizon) { // a rate of 0 sends nothing
		p.first = s.random.Float64() * p.gap
		repeat(s.sim, p.plan(), p.step)
	}
}

// packetFlows is Model.flows for a source that is on for the given time. Each packet is a flow if
// PacketFlows is set.
func packetFlows(s *Spec, on time.Duration) (float64, string) {
	if !s.PacketFlows {
		return 0, "model"
	}
	return s.RateMbps * 1e6 / float64(8*s.PacketSize) * on.Seconds(), "packet_flows"
}

func onePacket(s *Spec) int64 { return s.PacketSize }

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
		p.startPeriod()
	}
	p.batch = 0
	due := p.end // a period may be too short for any packet
	if p.count > 0 {
		nextMillisecond := p.at(p.sent).Truncate(time.Millisecond) + time.Millisecond
		p.batch = max(1, min(p.count, p.before(nextMillisecond))-p.sent)
		due = p.at(p.sent + p.batch - 1)
	}
	return max(0, due-p.sim.Now())
}

// startPeriod moves on to the next on period. What is left of the gap after the last packet carries over.
func (p *packets) startPeriod() {
	p.first = max(0, p.offset(p.count)-float64(p.end-p.begin))
	off, on := p.nextPeriod()
	p.begin = p.end + span(off)
	p.end = p.begin + span(on)
	p.count = p.before(p.end)
	p.sent = 0
}

// step hands a batch to the queue, and returns the time until the next.
func (p *packets) step() sim.Time {
	switch {
	case p.PacketFlows:
		for i := range p.batch {
			p.queue.arrive(p.at(p.sent+i), p.PacketSize)
		}
	case p.batch > 0:
		last := p.sent+p.batch == p.count // the on period is one flow
		p.queue.grow(p.at(p.sent), p.batch*p.PacketSize, last)
	}
	p.sent += p.batch
	return p.plan()
}
