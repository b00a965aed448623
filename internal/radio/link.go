package radio

import (
	"slices"

	"netsim/internal/num/vector"
)

// Link is the channel between one UE and its cell. Every SINR is linear and per subcarrier.
// A level is the mean SINR at one receive antenna, before fading. In the uplink it is relative to
// the uplink floor, the usual noise plus interference.
type Link struct {
	network     *Network
	cross       []float32    // each other cell's gain relative to the serving cell's; nil unless they are simulated
	interferers *interferers // nil unless the neighbours are matched
	dl          []downlink   // by carrier
	ul          fader

	pusch, pucch float32 // the levels that power control aims at
	limit        float32 // the level of one PRB at the UE's full power
	pinned       bool    // the scenario fixes the SINR
	key          uint32  // names the UE's twins in matched neighbours

	strongest      [fadingInterferers]int // the cells with the largest cross gains
	Cell           int
	X, Y           float64 // metres from the central site; NaN if pinned
	CouplingGainDB float64 // NaN if pinned
	GeometryDB     float64 // NaN if pinned
}

// downlink is a link on one carrier.
type downlink struct {
	fader
	mean   float32 // the level with every neighbour at NeighbourLoad, which is 1 unless they are fixed
	offset float32 // the carrier's OffsetDB, as a factor on the SINR
	noise  float32 // relative to the power received from the serving cell
}

// Subbands holds one value for each subband.
type Subbands = vector.Row

// PrefetchDownlink prefetches the fading of subframe t, since the traces are too large for the CPU's
// cache. It changes no result.
func (l *Link) PrefetchDownlink(carrier int, t int64) {
	d := &l.dl[carrier]
	g := d.at(t)
	vector.Prefetch(&g.mean.Subbands)
	vector.Prefetch(&g.narrow.Subbands)
	if l.interferers == nil {
		return
	}
	for i := range fadingInterferers {
		vector.Prefetch(d.interferer(i, t))
	}
}

// PrefetchUplink is PrefetchDownlink for UplinkGains, from a PRB on.
func (l *Link) PrefetchUplink(t int64, prb int) {
	gains := l.UplinkGains(t)
	if len(gains) >= MaxSubbands {
		vector.Prefetch((*Subbands)(gains[min(prb, len(gains)-MaxSubbands):]))
	}
}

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
	switch {
	case l.interferers != nil:
		level = l.network.matched.controlLevel(l, carrier, t)
	case l.cross != nil:
		interference := dot(l.cross, l.network.activityAt(carrier, t).control)
		level = d.offset / (d.noise + interference)
	}
	return Control{&d.at(t).narrow, level}
}

// Data writes the SINR of each subband of a carrier's data region in subframe t, after combining. It
// is the SINR of a flat channel that carries the mutual information of the subband's subcarriers.
//
// One layer has transmit diversity on two ports. Two have an MMSE receiver, and cyclic delay
// diversity makes them equal.
func (l *Link) Data(carrier int, t int64, twoLayers bool, sinrs *Subbands) {
	d := &l.dl[carrier]
	switch {
	case l.interferers != nil:
		l.network.matched.dataLevels(l, carrier, t, sinrs)
	case l.cross != nil:
		l.levels(carrier, t, sinrs)
	default:
		fill(sinrs, d.mean)
	}
	if twoLayers {
		g := &d.trace.dual[d.index(t)]
		vector.LayerSINRs(sinrs, &g.mean.Subbands, &g.det.Subbands)
		return
	}
	g := d.at(t)
	vector.EffectiveSINRs(sinrs, &g.mean.Subbands, &g.soft.Subbands)
}

// UplinkGains are for each PRB the factor by which fading and combining turn a level into an SINR.
// Their mean is 2.
func (l *Link) UplinkGains(t int64) []float32 { return l.ul.byPRB(t) }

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

// atFloor is the IoT of a link for which Link.IoT is nil.
var atFloor = slices.Repeat([]float32{1}, maxPRBs)

// Equalised is the SINR of a single-carrier transmission behind an MMSE equaliser. gains are from
// Link.UplinkGains. iot is the noise plus interference by PRB, as from Link.IoT, or nil if that is 1 everywhere.
func Equalised(level float32, gains []float32, first, prbs int, iot []float32) float32 {
	if iot == nil {
		iot = atFloor
	}
	sumMSE := vector.SumMSE(gains[first:][:prbs], iot[first:][:prbs], level)
	return max(float32(prbs)/sumMSE-1, 0)
}
