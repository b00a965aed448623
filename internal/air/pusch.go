package air

import (
	"math"

	"netsim/internal/radio"
	"netsim/internal/radio/amc"
	"netsim/internal/radio/bler"
)

// Listen is a PUSCH that the eNB awaits, and then what it heard.
type Listen struct {
	UE int
	Format
	Old    Allocation // where the UE repeats if it missed its grant; no PRBs unless the eNB listens there too
	Buffer *SoftBuffer

	Energy bool   // something was detected
	OnOld  bool   // it was on the old PRBs
	Block  *Block // nil unless decoded

	tx     *Transmission // the UE's, if the eNB is tuned to it
	draw   float64
	before bler.Soft // kept if the PUSCH is overlapped, for a second try
}

// puschTruth is what befell a PUSCH.
type puschTruth struct {
	listen                                       *Listen
	sinr, clear                                  float32 // with and without the cell's other UEs
	overlapped, listened, ruined, mixed, decoded bool
}

// HearPUSCH receives all that the eNB awaits in subframe n.
func (c *Cell) HearPUSCH(n int64, listens []*Listen) {
	for _, tx := range c.uplink[n&7].sent {
		tx.port.link.ExpectUplink(n)
	}
	again := false
	for _, l := range listens {
		c.tune(n, l)
		if l.tx != nil {
			c.decode(l, false)
			again = again || l.tx.truth.overlapped && l.tx.truth.decoded
		}
	}
	// Successive cancellation: each block decoded may clear the way for another.
	for again && c.Scenario.ULHARQ.CancelInterference {
		again = false
		for _, l := range listens {
			if l.tx != nil && l.tx.truth.overlapped && !l.tx.truth.decoded {
				c.decode(l, true)
				again = again || l.tx.truth.decoded
			}
		}
	}
}

// unmissable is a SINR that lies over 6 standard deviations above the energy threshold on a single PRB.
const unmissable = 1.25

// tune detects energy, and finds the UE's transmission if it is where the eNB listens.
func (c *Cell) tune(n int64, l *Listen) {
	p := c.ports[l.UE]
	tx := p.sent[n&7]
	there := tx != nil && tx.Allocation == l.Allocation
	l.Block, l.tx = nil, nil
	l.OnOld = !there && l.Old.PRBs > 0 && tx != nil && tx.Allocation == l.Old
	switch {
	case c.errors.pusch != auto:
		l.Energy = there || l.OnOld
	case l.OnOld:
		l.Energy = c.energy(p, n, l.Old)
		l.OnOld = l.Energy
	case there && c.clearSINR(tx) > unmissable:
		l.Energy = true
	default:
		l.Energy = c.energy(p, n, l.Allocation)
	}
	if !l.Energy || !there && !l.OnOld {
		return
	}
	l.tx, l.draw = tx, p.pusch.Float64()
	if tx.truth.listened = tx.MCS == l.MCS && tx.RV == l.RV; tx.truth.listened && l.Bits > 0 {
		l.Buffer.take(tx.Block)
		if tx.truth.mixed = l.Buffer.mixed; tx.truth.overlapped {
			l.before = l.Buffer.soft
		}
	}
}

// energy compares the power on the PRBs at both antennas, whoever sent it, with a threshold that noise
// passes once in a hundred times. The sum over so many samples is close to normal.
func (c *Cell) energy(p *Port, n int64, a Allocation) bool {
	const samplesPerPRB, onePercent = 2 * 14 * 12, 2.326
	var signal float32
	for _, tx := range c.uplink[n&7].pusch {
		if shared := tx.Overlap(a); shared.PRBs > 0 {
			signal += c.equalised(tx, shared, tx.port.link.Rise(n)) / 2 * float32(shared.PRBs) / float32(a.PRBs)
		}
	}
	snr, root := float64(signal), math.Sqrt(float64(a.PRBs*samplesPerPRB))
	margin := (snr*root - onePercent) / math.Sqrt(1+2*snr) // in standard deviations
	return margin > 6 || p.pusch.Normal() < margin
}

// clearSINR is that of a PUSCH, were no other UE of the cell on its PRBs.
func (c *Cell) clearSINR(tx *Transmission) float32 {
	if tx.truth.clear == 0 {
		tx.truth.clear = c.equalised(tx, tx.Allocation, tx.port.link.Rise(tx.subframe))
	}
	return tx.truth.clear
}

func (c *Cell) equalised(tx *Transmission, over Allocation, rise []float32) float32 {
	gains := tx.port.link.UplinkGains(tx.subframe)
	return radio.Equalised(tx.level, gains, c.pcell.SubbandPRBs, over.First, over.PRBs, rise)
}

// collidedSINR adds the others' power as noise. Combining gains nothing for them, so each counts
// with its power at one antenna.
func (c *Cell) collidedSINR(tx *Transmission, cancel bool) float32 {
	subbandPRBs := c.pcell.SubbandPRBs
	for prb := tx.First; prb < tx.End(); prb++ {
		c.rise[prb] = 1
	}
	copy(c.rise, tx.port.link.Rise(tx.subframe))
	for _, other := range c.uplink[tx.subframe&7].pusch {
		if other == tx || cancel && other.truth.decoded {
			continue
		}
		shared, link := tx.Overlap(other.Allocation), &other.port.link
		for prb := shared.First; prb < shared.End(); prb++ {
			c.rise[prb] += other.level * link.UplinkGains(tx.subframe)[prb/subbandPRBs] / 2
		}
	}
	return c.equalised(tx, tx.Allocation, c.rise)
}

// decode tries a block. A second try, after cancellation, replaces the first and has its luck.
func (c *Cell) decode(l *Listen, cancel bool) {
	tx, truth := l.tx, &l.tx.truth
	unhindered := c.clearSINR(tx)
	if truth.sinr = unhindered; truth.overlapped {
		truth.sinr = c.collidedSINR(tx, cancel)
	}
	if !truth.listened || truth.mixed || l.Bits == 0 {
		return
	}
	if cancel {
		l.Buffer.soft = l.before
	}
	fail := c.combine(&l.Buffer.soft, tx, truth.sinr)
	alone := fail
	if truth.overlapped {
		soft := l.before
		alone = c.combine(&soft, tx, unhindered)
	}
	if p := float64(c.errors.pusch); c.errors.pusch != auto {
		// Only what the collision adds is left to the radio model.
		alone, fail = p, p+(1-p)*max(0, fail-alone)/max(1-alone, 1e-9)
	}
	if c.scripted(FailPUSCH, tx.port, tx.subframe, 0) {
		alone, fail = 1, 1
	}
	truth.decoded, truth.ruined = l.draw >= fail, l.draw < fail && l.draw >= alone
	if truth.decoded {
		l.Block = tx.Block
	}
}

func (c *Cell) combine(soft *bler.Soft, tx *Transmission, sinr float32) float64 {
	ack, csi := UCISymbols(&tx.Format, tx.UCI.ACKBits, tx.CSIBits)
	return c.Data.Combine(soft, bler.Transmission{
		Bits: tx.Bits, CodedBits: max(1, tx.PRBs*amc.PUSCHREs-ack-csi) * tx.Qm, Qm: tx.Qm, RV: int(tx.RV),
		Information: c.Data.Information(tx.Qm, sinr),
	})
}

func (c *Cell) puschResult(tx *Transmission) *PUSCHResult {
	t, r := &tx.truth, &c.result
	r.UE, r.Subframe, r.Sent, r.Awaited, r.WantData = tx.port.Config.ID, tx.subframe, tx, Allocation{}, false
	r.Listened, r.Overlap, r.Ruined, r.Mixed, r.Decoded = t.listened, t.overlapped, t.ruined, t.mixed, t.decoded
	if l := t.listen; l != nil {
		r.Awaited, r.WantData = l.Allocation, l.Bits > 0
		// A PUSCH too weak to detect was still sent as the eNB wanted it.
		r.Listened = t.listened || tx.Format == l.Format
	}
	return r
}
