package radio

import (
	"slices"

	"netsim/internal/num/vector"
)

// matched are the neighbours of a lone cell that are as busy as it is: they replay its past. They
// are numbered as the cells of the grid would be if the lone cell were the first.
type matched struct {
	replay   replay
	downlink []downlinkLog // by carrier
	uplink   uplinkLog
	senders  *senders // nil until a UE has a position
}

func newMatched(c *Config) *matched {
	m := &matched{replay: newReplay(c.Seed)}
	ring := make([]sentSubframe, logLength*len(c.Carriers))
	for carrier := range c.Carriers {
		m.downlink = append(m.downlink, downlinkLog{ring: ring[carrier:], stride: uint64(len(c.Carriers))})
	}
	return m
}

// advance must come before anything is sent in subframe t.
func (m *matched) advance(t int64) {
	for m.replay.ended(t) {
		past := m.uplink.keep(m.replay.longestNextPast())
		m.replay.next(past)
		for carrier := range m.downlink {
			m.downlink[carrier].average(past)
		}
	}
}

// interferers are a link's matched neighbours in the downlink. The strongest switch and fade. The
// many weak ones sum to nearly their mean. Gains are relative to the serving cell's.
type interferers struct {
	neighbours [fadingInterferers]int
	gains      [fadingInterferers]float32
	rest       float32
}

// newInterferers takes the gains by neighbour.
func newInterferers(gains []float32) *interferers {
	in := &interferers{neighbours: strongest(gains)}
	weak := slices.Clone(gains)
	for i, neighbour := range in.neighbours {
		in.gains[i] = gains[neighbour]
		weak[neighbour] = 0
	}
	for _, gain := range weak {
		in.rest += gain
	}
	return in
}

// controlLevel is the mean SINR at one antenna in the control region. While the cell has no past, the
// neighbours are fully loaded.
func (m *matched) controlLevel(l *Link, carrier int, t int64) float32 {
	d, log, s := &l.dl[carrier], &m.downlink[carrier], m.replay.at(t)
	if s.past.length() == 0 {
		return d.mean
	}
	interference := l.interferers.rest * log.meanOver(s.past).control
	for i, neighbour := range l.interferers.neighbours {
		interference += l.interferers.gains[i] * log.at(s.played(neighbour, t)).control.value()
	}
	return d.offset / (d.noise + interference)
}

// dataLevels is controlLevel for each subband of the data region.
func (m *matched) dataLevels(l *Link, carrier int, t int64, levels *Subbands) {
	d, log, s := &l.dl[carrier], &m.downlink[carrier], m.replay.at(t)
	if s.past.length() == 0 {
		fill(levels, d.mean)
		return
	}
	var fading vector.Interferers
	var uneven [fadingInterferers]Subbands
	for i, neighbour := range l.interferers.neighbours {
		sent := log.at(s.played(neighbour, t))
		fades := d.interferer(i, t)
		if sent.even {
			fading.Rows[i] = fades
			fading.Weights[i] = l.interferers.gains[i] * sent.data[0].value()
			continue
		}
		for b, fade := range fades {
			uneven[i][b] = fade * sent.data[b].value()
		}
		fading.Rows[i] = &uneven[i]
		fading.Weights[i] = l.interferers.gains[i]
	}
	vector.Levels(levels, d.offset, d.noise, l.interferers.rest, &log.meanOver(s.past).data, &fading)
}

// share is a share of full power, in a byte so that the log is small.
type share uint8

const fullShare = 255

func shareOf(x float32) share { return share(min(int(x*fullShare+0.5), fullShare)) }

func (s share) value() float32 { return float32(s) * (1.0 / fullShare) }

// sentSubframe is what the cell sent on one carrier. It is all 0 in an uplink subframe of TDD.
type sentSubframe struct {
	control share
	even    bool // all subbands have the same share
	data    [MaxSubbands]share
	_       byte // keeps it within one cache line
}

// logLength holds the longest past until the last subframe that plays it, and beyond for looking back.
const logLength = 1 << 15

// downlinkLog is what the lone cell has sent on one carrier.
type downlinkLog struct {
	// The carriers of one subframe lie side by side in the ring, since they are read together.
	ring   []sentSubframe
	stride uint64

	sum               activitySum // over current.past
	current, previous meanActivity
}

func (g *downlinkLog) at(t int64) *sentSubframe { return &g.ring[uint64(t)%logLength*g.stride] }

func (g *downlinkLog) add(t int64, control float32, data []float32) {
	sent := g.at(t)
	*sent = sentSubframe{control: shareOf(control)}
	even := true
	for b, x := range data {
		sent.data[b] = shareOf(x)
		even = even && x == data[0]
	}
	sent.even = even
}

// meanActivity is the mean over the downlink subframes of a past.
type meanActivity struct {
	past    span
	control float32
	data    Subbands
}

// meanOver takes the past of the current stretch or of the previous one.
func (g *downlinkLog) meanOver(past span) *meanActivity {
	if past == g.current.past {
		return &g.current
	}
	return &g.previous
}

// average moves on to a later past.
func (g *downlinkLog) average(past span) {
	g.previous = g.current
	for t := g.previous.past.end; t < past.end; t++ {
		g.sum.add(g.at(t), 1)
	}
	for t := g.previous.past.first; t < past.first; t++ {
		g.sum.add(g.at(t), -1)
	}
	full := float32(fullShare * max(g.sum.subframes, 1))
	g.current = meanActivity{past: past, control: float32(g.sum.control) / full}
	for b, sum := range g.sum.data {
		g.current.data[b] = float32(sum) / full
	}
}

type activitySum struct {
	subframes, control int
	data               [MaxSubbands]int
}

// add counts a subframe in with the sign 1, and out with -1.
func (a *activitySum) add(sent *sentSubframe, sign int) {
	if sent.control == 0 { // a downlink subframe has reference signals at least
		return
	}
	a.subframes += sign
	a.control += sign * int(sent.control)
	for b, s := range &sent.data {
		a.data[b] += sign * int(s)
	}
}
