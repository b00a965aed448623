package radio

import "netsim/internal/fmath"

// Link is the channel between one UE and its cell. Every SINR is linear and per subcarrier.
// A level is the mean SINR at one receive antenna, before fading.
type Link struct {
	Cell           int
	X, Y           float64 // metres from the central site; NaN if pinned, as the next two
	CouplingGainDB float64
	GeometryDB     float64

	network *Network
	cross   []float32 // gain to each other cell against its own; nil unless those are simulated
	strong  [faded]int
	dl      []downlink
	ul      fader
	pinned  bool

	pusch, pucch float32 // the levels that power control aims at
	limit        float32 // the level of one PRB at full power
}

type downlink struct {
	fader
	mean          float32 // the level while the neighbours' load is constant
	offset, noise float32 // its parts, when it is not
}

// Subbands holds one value for each subband.
type Subbands [MaxSubbands]float32

func (l *Link) oneLayerGains(carrier int, t int64) *row {
	d := &l.dl[carrier]
	if l.network.Ports == 1 {
		return d.row(d.single, t)
	}
	return d.row(d.dual, t)
}

func (s *Subbands) scale(from *Subbands, by float32) {
	for b, x := range from {
		s[b] = x * by
	}
}

// Control is the SINR of the control region after combining.
type Control struct {
	gains *row
	level float32
}

// At is the SINR of one subband.
func (c Control) At(subband int) float32 { return c.gains.Subbands[subband] * c.level }

// All gives that of each subband.
func (c Control) All(sinr *Subbands) { sinr.scale(&c.gains.Subbands, c.level) }

// Least is the lowest of them.
func (c Control) Least() float32 { return c.gains.least * c.level }

// Control returns the control region of a carrier in subframe t.
func (l *Link) Control(carrier int, t int64) Control {
	d := &l.dl[carrier]
	level := d.mean
	if l.cross != nil {
		level = d.offset / (d.noise + dot(l.cross, l.network.activity[carrier][t&(history-1)].control))
	}
	return Control{l.oneLayerGains(carrier, t), level}
}

// OneLayer gives the SINR of the data region after combining, with transmit diversity on two ports.
func (l *Link) OneLayer(carrier int, t int64, sinr *Subbands) {
	gains := &l.oneLayerGains(carrier, t).Subbands
	if l.cross == nil {
		sinr.scale(gains, l.dl[carrier].mean)
		return
	}
	l.levels(carrier, t, sinr)
	for b, g := range gains {
		sinr[b] *= g
	}
}

// TwoLayers gives the SINR of each of two layers behind an MMSE receiver. Cyclic delay
// diversity makes them equal.
func (l *Link) TwoLayers(carrier int, t int64, sinr *Subbands) {
	if l.cross == nil {
		sinr.fill(l.dl[carrier].mean)
	} else {
		l.levels(carrier, t, sinr)
	}
	d := &l.dl[carrier]
	dual, det := d.at(d.dual, t), d.at(d.det, t)
	for b, level := range sinr {
		g := level / 2 * dual[b]
		sinr[b] = (g + level*level/4*det[b]) / (1 + g)
	}
}

// UplinkGains are the factors by which fading and combining turn a level into an SINR. Their mean is 2.
func (l *Link) UplinkGains(t int64) *Subbands { return l.ul.at(l.ul.single, t) }

// PUSCHLevel follows from power control and the UE's power limit.
func (l *Link) PUSCHLevel(prbs int) float32 { return fmath.Least(l.pusch, l.limit/float32(prbs)) }

// PUCCHLevel is that of a format sent with a linear power offset against format 1a.
func (l *Link) PUCCHLevel(offset float32, prbs int) float32 {
	if l.pinned {
		return l.pucch
	}
	return fmath.Least(l.pucch*offset, l.limit/float32(prbs))
}

// Headroom is the level that full power would give one PRB.
func (l *Link) Headroom() float32 { return l.limit }

// Pinned reports whether the link has one SINR whatever is sent.
func (l *Link) Pinned() bool { return l.pinned }

// Fades reports whether the link's gain varies.
func (l *Link) Fades() bool { return len(l.ul.single) > 1 }

// Equalised is the SINR of a single-carrier transmission behind an MMSE equaliser. If rise is
// not nil, it holds for each PRB the factor by which noise and interference exceed the usual.
func Equalised(level float32, gains *Subbands, subbandPRBs, first, prbs int, rise []float32) float32 {
	var sum float32
	for prb, end, b := first, first+prbs, first/subbandPRBs; prb < end; b++ {
		next, signal := min(end, (b+1)*subbandPRBs), level*gains[b]
		if rise == nil {
			sum += float32(next-prb) / (1 + signal)
		} else {
			for _, r := range rise[prb:next] {
				sum += r / (r + signal)
			}
		}
		prb = next
	}
	return max(float32(prbs)/sum-1, 0)
}
