package radio

import (
	"netsim/internal/num/vector"
)

// Link is the channel between one UE and its cell. Every SINR is linear and per subcarrier.
// A level is the mean SINR at one receive antenna, before fading. In the uplink it is relative to
// the uplink floor, the usual noise plus interference.
type Link struct {
	network *Network
	cross   []float32  // each other cell's gain relative to the serving cell's; nil unless they are simulated
	dl      []downlink // by carrier
	ul      fader

	pusch, pucch float32 // the levels that power control aims at
	limit        float32 // the level of one PRB at the UE's full power
	pinned       bool    // the scenario fixes the SINR

	strongest      [fadingInterferers]int // the cells with the largest cross gains
	Cell           int
	X, Y           float64 // metres from the central site; NaN if pinned
	CouplingGainDB float64 // NaN if pinned
	GeometryDB     float64 // NaN if pinned
}

// downlink is a link on one carrier.
type downlink struct {
	fader
	mean   float32 // the level with every neighbour at the constant NeighbourLoad
	offset float32 // the carrier's OffsetDB, as a factor on the SINR
	noise  float32 // relative to the power received from the serving cell
}

// Subbands holds one value for each subband.
type Subbands = vector.Row

// PrefetchDownlink prefetches the fading of subframe t, since the traces are too large for the CPU's
// cache. It changes no result.
func (l *Link) PrefetchDownlink(carrier int, t int64) {
	vector.Prefetch(&l.dl[carrier].row(t).Subbands)
}

// PrefetchUplink is PrefetchDownlink for UplinkGains.
func (l *Link) PrefetchUplink(t int64) { vector.Prefetch(l.UplinkGains(t)) }

// Control is the SINR of the control region after combining.
type Control struct {
	gains *row
	level float32
}

// At is the SINR of one subband.
func (c Control) At(subband int) float32 { return c.gains.Subbands[subband] * c.level }

// All writes the SINR of every subband.
func (c Control) All(sinr *Subbands) { vector.Scale(sinr, &c.gains.Subbands, c.level) }

// Least is the SINR of the worst subband.
func (c Control) Least() float32 { return c.gains.least * c.level }

// Control returns the control region of a carrier in subframe t.
func (l *Link) Control(carrier int, t int64) Control {
	d := &l.dl[carrier]
	level := d.mean
	if l.cross != nil {
		interference := dot(l.cross, l.network.activityAt(carrier, t).control)
		level = d.offset / (d.noise + interference)
	}
	return Control{d.row(t), level}
}

// Data is the SINR of the data region after combining.
type Data struct {
	gains, det *Subbands // det is nil for one layer
	levels     *Subbands // nil if all subbands have the same level
	level      float32
}

// Data returns the data region of a carrier in subframe t. The result may keep its levels in
// buffer, and is then valid only until that changes.
func (l *Link) Data(carrier int, t int64, twoLayers bool, buffer *Subbands) Data {
	d := &l.dl[carrier]
	r := Data{level: d.mean}
	if l.cross != nil {
		l.levels(carrier, t, buffer)
		r.levels = buffer
	}
	if twoLayers {
		r.gains = d.at(d.trace.dual, t)
		r.det = d.at(d.trace.det, t)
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

// All writes the SINR of every subband. sinr may be the buffer that was given to Link.Data.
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

// PUSCHLevel is the level of a PUSCH of so many PRBs, under power control and the UE's power limit
// (36.213 5.1.1.1).
func (l *Link) PUSCHLevel(prbs int) float32 { return min(l.pusch, l.limit/float32(prbs)) }

// PUCCHLevel is the level of a format that is sent with a linear power offset against format 1a
// (36.213 5.1.2.1).
func (l *Link) PUCCHLevel(offset float32, prbs int) float32 {
	if l.pinned {
		return l.pucch
	}
	return min(l.pucch*offset, l.limit/float32(prbs))
}

// FullPowerLevel is the level that full power would give one PRB.
func (l *Link) FullPowerLevel() float32 { return l.limit }

// Pinned reports whether the link has one SINR whatever is sent.
func (l *Link) Pinned() bool { return l.pinned }

// Fades reports whether the link's gain varies.
func (l *Link) Fades() bool { return len(l.ul.gains) > 1 }

// Equalised is the SINR of a single-carrier transmission behind an MMSE equaliser. iot is
// the noise plus interference by PRB, as from Link.IoT, or nil if that is 1 everywhere.
func Equalised(level float32, gains *Subbands, subbandPRBs, first, prbs int, iot []float32) float32 {
	var sumMSE float32 // the equaliser's mean squared error, summed over the PRBs
	end := first + prbs
	if iot == nil {
		sumMSE = vector.SumMSE(gains, level, subbandPRBs, first, end)
	} else {
		for b := first / subbandPRBs; b*subbandPRBs < end; b++ {
			signal := level * gains[b]
			for _, noise := range iot[max(first, b*subbandPRBs):min(end, (b+1)*subbandPRBs)] {
				sumMSE += noise / (noise + signal)
			}
		}
	}
	return max(float32(prbs)/sumMSE-1, 0)
}
