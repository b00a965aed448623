package metrics

import (
	"math"

	"netsim/internal/air"
	"netsim/internal/lte/pucch"
	"netsim/internal/lte/uci"
	"netsim/sim"
)

// cell observes the air of one cell.
type cell struct {
	*Recorder
	index    int32
	ues      []*user
	carriers []carrierTotals
	ulPRBs   int64

	reporters []reporter               // by UE context, if reports are traced
	owners    map[pucch.Resource][]int // the UE contexts that share a periodic resource

	since   sim.Time // the start of the interval, which the rest is for
	current intervalRow
	bytes   [2]int64
	prbs    [2]int64
	backlog [2]int64
}

type carrierTotals struct {
	row               carrierRow
	bytes, prbs, cces int64
}

// AddCell returns the observer of the next cell.
func (r *Recorder) AddCell() air.Observer {
	c := &cell{Recorder: r, index: int32(len(r.cells)), carriers: make([]carrierTotals, len(r.cfg.Carriers))}
	r.cells = append(r.cells, c)
	return c
}

func (c *cell) restart() {
	clear(c.carriers)
	c.ulPRBs = 0
	c.startInterval()
	for _, u := range c.ues {
		for d := range u.bearers {
			u.bearers[d].restart()
		}
	}
}

func (c *cell) startInterval() {
	c.since = c.sim.Now()
	c.current = intervalRow{}
	c.bytes = [2]int64{}
	c.prbs = [2]int64{}
}

func (r *Recorder) endInterval() {
	for _, c := range r.cells {
		row, span := &r.interval, r.sim.Now()-c.since
		*row = c.current
		row.Cell = c.index
		row.StartS, row.EndS = c.since.Seconds(), r.sim.Now().Seconds()
		dlPRBs := int64(0)
		for k := range c.carriers {
			dlPRBs += r.supply(k, c.since).dlPRBs
		}
		for d, side := range [2]*intervalDirection{&row.DL, &row.UL} {
			side.ThroughputMbps = mbps(c.bytes[d], span)
			side.BacklogBytes = c.backlog[d]
			side.PRBUtilisation = ratio(c.prbs[d], [2]int64{dlPRBs, r.supply(0, c.since).ulPRBs}[d])
		}
		if r.intervals != nil {
			r.intervals.Append(row)
		}
		c.startInterval()
	}
}

// supply is the resources of one carrier over a span of time.
type supply struct{ dlSubframes, dlPRBs, cces, ulPRBs int64 }

// supply covers the time from an instant until now. The uplink is counted when the eNB has heard it.
func (r *Recorder) supply(carrier int, from sim.Time) (s supply) {
	k, first, end := &r.cfg.Carriers[carrier], air.Subframe.Count(from), air.Subframe.Count(r.sim.Now())
	// count is how many subframes from first up to end have a position in the frame.
	count := func(position, first, end int64) int64 { return (end+9-position)/10 - (first+9-position)/10 }
	for position := range int64(10) {
		if n := count(position, first, end); r.cfg.Timing.HasDL(carrier, position) {
			s.dlSubframes += n
			s.dlPRBs += n * int64(k.PRBs)
			s.cces += n * int64(k.Subframes[position].CCEs)
		}
		if carrier == 0 && r.cfg.Timing.HasUL(position) {
			s.ulPRBs += count(position, max(0, first-air.DecodingDelay), max(0, end-air.DecodingDelay)) * int64(k.PRBs-r.cfg.PUCCH.PRBs)
		}
	}
	return s
}

func mbps(bytes int64, over sim.Time) float64 { return float64(bytes) * 8 / over.Seconds() / 1e6 }

func ratio(part, whole int64) float64 {
	if whole == 0 {
		return math.NaN()
	}
	return float64(part) / float64(whole)
}

func (c *cell) Count(e air.Event, ue, carrier, n int) {
	c.events[e] += int64(n)
	switch e {
	case air.DLBlocked:
		c.ues[ue].bearers[dl].counts.DCIsBlocked++
		c.carriers[carrier].row.DCIsBlocked++
	case air.ULBlocked:
		c.ues[ue].bearers[ul].counts.DCIsBlocked++
	case air.DLFalseGrant:
		c.ues[ue].bearers[dl].counts.FalseGrants++
		c.carriers[carrier].row.FalseGrants++
	case air.ULFalseGrant:
		c.ues[ue].bearers[ul].counts.FalseGrants++
	case air.DLWindowStall:
		c.ues[ue].bearers[dl].counts.RLCWindowStalls++
	case air.ULWindowStall:
		c.ues[ue].bearers[ul].counts.RLCWindowStalls++
	case air.PUCCHCollision:
		c.current.PUCCHCollisions++
	case air.CSIAwaited, air.CSILost, air.CSIWrong:
		c.noteCSI(e, ue)
	}
}

func (c *cell) Power(_ int, pdcch, phich float64) {
	c.pdcchPower += pdcch
	c.phichPower += phich
}

func (c *cell) Control(m *uci.Message) {
	c.formats[m.Format]++
	c.traceLoneReport(m)
	if m.ACKBits > 0 {
		c.ackBits.add(float64(m.ACKBits))
		if m.Format != pucch.OnPUSCH {
			c.payload.add(float64(len(m.Bits)))
		}
	}
}
