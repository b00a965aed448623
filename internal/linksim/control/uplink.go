package control

import (
	"math"
	"slices"

	"netsim/internal/num/rng"
	"netsim/internal/radio/detect"
)

// Outcome is what a receiver made of one transmission.
type Outcome struct {
	Rejected  bool // taken for silence, or failed its CRC
	Captured  bool // decoded as the other UE's word
	BitErrors int  // in the decoded word, accepted or not

	metric float64 // what a DTX threshold is applied to
}

// Failed tells whether the word was lost or wrong.
func (o Outcome) Failed() bool { return o.Rejected || o.BitErrors > 0 }

// format sends a random word over one channel, and a second UE's over another.
type format interface {
	send(r *rng.Stream, own, other *channel) Outcome
}

// Uplink is a UE's transmitter and the eNB's receiver for one kind of UCI.
type Uplink struct {
	// Bits is the length of a word. In the format 1 family it is that of a point's number.
	Bits int

	format     format
	threshold  float64
	own, other channel
}

// NewUplink returns the link for a UCI that fits its format. If the receiver has a DTX
// threshold, that is set from the given number of receptions of noise alone.
func NewUplink(u detect.UCI, r *rng.Stream, trials int) *Uplink {
	l := &Uplink{Bits: u.Bits, threshold: math.Inf(-1)}
	switch {
	case u.Format <= detect.ChannelSelection:
		f := newFormat1(u)
		l.format, l.Bits = f, f.bits()
	case u.Format == detect.Format2:
		l.format = newFormat2(u.Bits)
	case u.Format == detect.Format3:
		l.format = newFormat3(u.Bits)
	case u.Format == detect.OnPUSCH && u.HasCRC():
		l.format = codedOnPUSCH{newConvolutional(u.Bits, crc8, u.CodedBits())}
	case u.Format == detect.OnPUSCH:
		l.format = newBlockOnPUSCH(u.Bits, u.Symbols)
	default:
		l.format = newLargeFormat(u)
	}
	if !u.HasCRC() && u.FalseAlarm() < 1 {
		metrics := make([]float64, trials)
		for i := range metrics {
			metrics[i] = l.Send(r, [slots]float64{}, 0).metric
		}
		slices.Sort(metrics)
		l.threshold = metrics[int(float64(trials)*(1-u.FalseAlarm()))]
	}
	return l
}

// Send transmits a random word with an SINR in each slot, while a second UE sends another on
// the same PUCCH resource at the SINR other, which may be 0.
func (l *Uplink) Send(r *rng.Stream, sinr [slots]float64, other float64) Outcome {
	l.own, l.other = channelAt(r, sinr), channelAt(r, [slots]float64{other, other})
	o := l.format.send(r, &l.own, &l.other)
	o.Rejected = o.Rejected || o.metric < l.threshold
	return o
}
