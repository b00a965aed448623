package air

import (
	"netsim/internal/lte/uci"
	"netsim/internal/num/rng"
	"netsim/internal/radio/detect"
)

// detector draws what the eNB's receiver makes of one UE's control information, on either channel.
type detector struct {
	model  *detect.Model
	random *rng.Stream
	rate   Rate
	noisy  bool // without noise, only another UE or a wrong expectation can mislead the receiver

	want  *uci.Message
	heard *HeardUCI
}

func newDetector(r *UERadio, want *uci.Message, heard *HeardUCI) detector {
	rate := r.cell.Errors.PUCCH
	return detector{model: r.cell.Control, random: &r.pucch, rate: rate, noisy: !rate.Fixed(), want: want, heard: heard}
}

// erased draws whether a fixed error rate erases all of the UCI.
func (d *detector) erased() bool {
	erased := d.rate.Fixed() && d.random.Chance(float64(d.rate))
	d.heard.fate.Corrupted = erased
	return erased
}

// chances are the ways in which a reception can go wrong.
type chances struct {
	dtx      float64 // nothing is detected
	captured float64 // another UE's message is heard
	wrong    float64 // the message is heard with errors
}

// hear draws the outcome of an arrival, but for format 2.
func (d *detector) hear(a *arrival, curve detect.UCI) {
	fate := &d.heard.fate
	if a.own == nil && a.other == nil && d.noisy && d.random.Chance(d.model.FalseAlarm(curve)) {
		fate.Corrupted = true
		d.garble()
		return
	}
	draw := d.random.Float64()
	if a.own != nil && a.other == nil && d.model.SurelyDecoded(curve, a.ownSINR, draw) {
		d.read(&a.own.UCI)
		return
	}
	source, p := d.weigh(a, curve)
	fate.Corrupted = source != a.own
	switch {
	case draw < p.dtx:
		fate.Corrupted = source != nil
		d.heard.BadCRC = curve.HasCRC() && d.senses(a, curve)
	case draw < p.dtx+p.captured:
		fate.Corrupted = true
		d.read(&a.other.UCI)
	case source == nil:
		fate.Corrupted = true
		d.garble()
	default:
		d.read(&source.UCI)
		if d.heard.Detected && draw < p.dtx+p.captured+p.wrong {
			fate.Corrupted = true
			d.corrupt(curve)
		}
	}
}

// weigh returns the transmission that is heard if nothing goes wrong, which may be nil, and the chances that something does.
func (d *detector) weigh(a *arrival, curve detect.UCI) (source *transmission, p chances) {
	source = a.own
	sinr := a.ownSINR + a.othersSINR // equal symbols on one resource add up
	switch {
	case a.own == nil && a.other == nil:
		return nil, chances{dtx: 1}
	case !a.sameResource(): // channel selection goes by the stronger
		sinr = max(a.ownSINR, a.othersSINR)
		if a.othersSINR > a.ownSINR {
			source = a.other
		}
	case a.other != nil && !d.equalSymbols(a):
		p.dtx, p.wrong, p.captured = d.model.Collision(curve, a.ownSINR, a.othersSINR)
		return source, p
	}
	if d.noisy {
		p.dtx, p.wrong = d.model.Errors(curve, sinr)
	}
	return source, p
}

// equalSymbols reports whether two UEs sent the same signal. Only format 1 is not scrambled by UE.
func (d *detector) equalSymbols(a *arrival) bool {
	return a.own != nil && isFormat1(d.want.Format) && a.own.UCI.Symbol() == a.other.UCI.Symbol()
}

// senses reports whether the eNB, after a failed CRC, believes that something was sent. On the PUCCH it looks for the
// one reference symbol of each slot, as it does for the seven symbols of an SR.
func (d *detector) senses(a *arrival, curve detect.UCI) bool {
	const srSymbols = 7
	switch {
	case curve.Format == detect.OnPUSCH: // data would fill the same symbols, so it cannot tell
		return true
	case !d.noisy:
		return a.own != nil || a.other != nil
	}
	missed, _ := d.model.Errors(detect.UCI{Format: detect.Format1}, (a.ownSINR+a.othersSINR)*float32(curve.PRBs)/srSymbols)
	return !d.random.Chance(missed)
}

// hearFormat2 receives periodic CSI, whose reference symbols carry HARQ-ACK if the eNB awaits any.
func (d *detector) hearFormat2(tx *transmission, sinr float32, curve detect.UCI) {
	sent, want, h := &tx.UCI, d.want, d.heard
	scheme := tx.radio.cell.SchemeBesideCSI(tx.radio.config.PUCCH.BitsBesideCSI())
	sentACK := detect.DTX
	if sent.ACKBits > 0 {
		sentACK = detect.Hypothesis(uci.BitsToUint(sent.Bits[:sent.ACKBits]))
	}
	cleanACK := sentACK // as a clean channel would give it
	if sentACK == detect.DTX && !scheme.SignalsDTX() {
		cleanACK = 0
	}
	heardACK := cleanACK
	csiRight := true
	draw := d.random.Float64()
	switch {
	case want.ACKBits == 0 && sent.ACKBits > 0 && (scheme == detect.SIMOB || scheme == detect.MIMOB):
		csiRight = false // the eNB decodes as if the extra bit were 0
	case !d.noisy:
	case want.ACKBits > 0:
		first, second := tx.slotSINRs()
		heardACK, csiRight = d.model.WithCQIOnSlots(scheme, want.CSIBits, sentACK, first, second, draw)
	case !d.model.SurelyDecoded(curve, sinr, draw):
		dtx, wrong := d.model.Errors(curve, sinr)
		if draw < dtx {
			return
		}
		csiRight = draw >= dtx+wrong
	}
	h.Detected = true
	h.NoACK = heardACK == detect.DTX
	h.fate.Corrupted = heardACK != cleanACK
	for i := range want.ACKBits {
		h.Bits[i] = heardACK>>i&1 == 1
	}
	csi := h.Bits[want.ACKBits:]
	copy(csi, sent.Bits[sent.ACKBits:])
	if !csiRight {
		d.flip(csi, d.model.WrongBits(curve))
	}
}

// SchemeBesideCSI is how one or two HARQ-ACK bits share format 2 with CSI.
func (c *Config) SchemeBesideCSI(ackBits int) detect.Scheme {
	if ackBits == 2 {
		return c.TwoBitsBesideCSI
	}
	return c.OneBitBesideCSI
}
