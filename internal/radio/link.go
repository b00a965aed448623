package radio

import (
	"netsim/internal/num/vector"
)

// Link is the channel between one UE and its cell. Every SINR is linear and per subcarrier.
// A level is the mean SINR at one receive antenna, before fading.
type Link struct {
	network *Network
	cross   []float32 // gain to each other cell against its own; nil unless those are simulated
	dl      []downlink
	ul      fader

	pusch, pucch float32 // the levels that power control aims at
	limit        float32 // the level of one PRB at full power
	pinned       bool

	strong         [faded]int
	Cell           int
	X, Y           float64 // metres from the central site; NaN if pinned, as the next two
	CouplingGainDB float64
	GeometryDB     float64
}

type downlink struct {
	fader
	mean          float32 // the level while the neighbours' load is constant
	offset, noise float32 // its parts, when it is not
}

// Subbands holds one value for each subband.
type Subbands = vector.Row

// ExpectDownlink starts to load fading that will soon be looked at. The traces are
// too large for the cache.
func (l *Link) ExpectDownlink(carrier int, t int64) {
	vector.Prefetch(&l.dl[carrier].row(t).Subbands)
}

// ExpectUplink is ExpectDownlink for UplinkGains.
func (l *Link) ExpectUplink(t int64) { vector.Prefetch(l.UplinkGains(t)) }

// Control is the SINR of the control region after combining.
type Control struct {
	gains *row
	level float32
}

// At is the SINR of one subband.
func (c Control) At(subband int) float32 { return c.gains.Subbands[subband] * c.level }

// All gives that of each subband.
func (c Control) All(sinr *Subbands) { vector.Scale(sinr, &c.gains.Subbands, c.level) }

// Least is the lowest of them.
func (c Control) Least() float32 { return c.gains.least * c.level }

// Control returns the control region of a carrier in subframe t.
func (l *Link) Control(carrier int, t int64) Control {
	d := &l.dl[carrier]
	level := d.mean
	if l.cross != nil {
		level = d.offset / (d.noise + dot(l.cross, l.network.activity[carrier][t&(history-1)].control))
	}
	return Control{d.row(t), level}
}

// Data is the SINR of the data region after combining.
type Data struct {
	gains, det *Subbands // det is nil for one layer
	levels     *Subbands // nil if all subbands have the same level
	level      float32
}

// Data returns the data region of a carrier in subframe t. The result may point to room.
func (l *Link) Data(carrier int, t int64, twoLayers bool, room *Subbands) Data {
	d := &l.dl[carrier]
	r := Data{level: d.mean}
	if l.cross != nil {
		l.levels(carrier, t, room)
		r.levels = room
	}
	if twoLayers {
		r.gains, r.det = d.at(d.trace.dual, t), d.at(d.trace.det, t)
	} else {
		r.gains = &d.row(t).Subbands
	}
	return r
}

// At is the SINR of one subband. One layer has transmit diversity on two ports. Two have an MMSE
// receiver, and cyclic delay diversity makes them equal.
func (d Data) At(subband int) float32 {
	level := d.level
	if d.levels != nil {
		level = d.levels[subband]
	}
	if d.det == nil {
		return d.gains[subband] * level
	}
	g := level / 2 * d.gains[subband]
	return (g + level*level/4*d.det[subband]) / (1 + g)
}

// All gives that of each subband. sinr may be the room that d points to.
func (d Data) All(sinr *Subbands) {
	if d.levels == nil && d.det == nil {
		vector.Scale(sinr, d.gains, d.level)
		return
	}
	for b := range sinr {
		sinr[b] = d.At(b)
	}
}

// UplinkGains are the factors by which fading and combining turn a level into an SINR. Their mean is 2.
func (l *Link) UplinkGains(t int64) *Subbands { return &l.ul.row(t).Subbands }

// PUSCHLevel follows from power control and the UE's power limit.
func (l *Link) PUSCHLevel(prbs int) float32 { return min(l.pusch, l.limit/float32(prbs)) }

// PUCCHLevel is that of a format sent with a linear power offset against format 1a.
func (l *Link) PUCCHLevel(offset float32, prbs int) float32 {
	if l.pinned {
		return l.pucch
	}
	return min(l.pucch*offset, l.limit/float32(prbs))
}

// Headroom is the level that full power would give one PRB.
func (l *Link) Headroom() float32 { return l.limit }

// Pinned reports whether the link has one SINR whatever is sent.
func (l *Link) Pinned() bool { return l.pinned }

// Fades reports whether the link's gain varies.
func (l *Link) Fades() bool { return len(l.ul.gains) > 1 }

// Equalised is the SINR of a single-carrier transmission behind an MMSE equaliser. If rise is
// not nil, it holds for each PRB the factor by which noise and interference exceed the usual.
func Equalised(level float32, gains *Subbands, subbandPRBs, first, prbs int, rise []float32) float32 {
	var sum float32
	if end := first + prbs; rise == nil {
		sum = vector.SumMSE(gains, level, subbandPRBs, first, end)
	} else {
		for b := first / subbandPRBs; b*subbandPRBs < end; b++ {
			signal := level * gains[b]
			for _, r := range rise[max(first, b*subbandPRBs):min(end, (b+1)*subbandPRBs)] {
				sum += r / (r + signal)
			}
		}
	}
	return max(float32(prbs)/sum-1, 0)
}
