package air

import (
	"netsim/internal/num/rng"
	"netsim/internal/radio"
	"netsim/internal/tti"
)

// detect says whether the UE decodes a DCI that was sent to it. One on a carrier that it does not monitor is missed too.
func (r *UERadio) detect(t tti.Index, carrier int, d *PDCCH, payloadBits int, fault Fault) Fate {
	// The draw is made whatever else befalls the DCI, so that the UE's stream does not depend on that.
	undecoded := r.misses(t, carrier, d, payloadBits)
	if undecoded || r.scripted(fault, t, carrier) || !r.terminal.Monitors(carrier, t) {
		return Missed
	}
	return Heard
}

func (r *UERadio) misses(t tti.Index, carrier int, d *PDCCH, payloadBits int) bool {
	c := r.cell
	draw := r.pdcch.next(t, c.Errors.DCIMissCorrelation)
	if c.Errors.DCIMiss.Fixed() {
		return draw < float64(c.Errors.DCIMiss)
	}
	region := r.link.Control(carrier, t)
	scale := c.power[carrier].cceScale
	// Most DCIs would arrive even if the whole band were as weak as its worst subband.
	if c.Control.PDCCHSurelyDecoded(d.Level, payloadBits, region.Least()*d.Boost*scale, draw) {
		return false
	}
	var sinrs radio.Subbands
	region.All(&sinrs)
	effective := c.Control.PDCCHEffectiveSINR(sinrs[:c.RRC.Carriers[carrier].Subbands])
	return draw < c.Control.PDCCH(d.Level, payloadBits, effective*d.Boost*scale)
}

// pdcchDraws are the random numbers that decide which of a UE's DCIs are missed.
type pdcchDraws struct {
	random rng.Stream

	subframe   tti.Index // for which the next two hold
	correlated bool
	common     float64
}

// next is uniform in [0, 1). In a share of the subframes, all DCIs get the same number.
func (d *pdcchDraws) next(t tti.Index, correlatedShare float64) float64 {
	if correlatedShare > 0 && d.subframe != t {
		d.subframe = t
		d.correlated = d.random.Chance(correlatedShare)
		d.common = d.random.Float64()
	}
	if d.correlated {
		return d.common
	}
	return d.random.Float64()
}
