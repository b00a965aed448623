package radio

// Link is the channel between one UE and its cell. Every SINR is linear and per subcarrier.
// A level is the mean SINR at one receive antenna, before fading.
type Link struct {
	X, Y           float64 // metres from the site, boresight along X; NaN if pinned, as the next two
	CouplingGainDB float64
	GeometryDB     float64

	dl     []downlink
	ul     fader
	ports  int
	pinned bool

	pusch, pucch float32 // the levels that power control aims at
	limit        float32 // the level of one PRB at full power
}

type downlink struct {
	fader
	mean float32
}

// Subbands holds one value for each subband.
type Subbands [MaxSubbands]float32

// OneLayer gives the downlink SINR after combining, with transmit diversity on two ports.
func (l *Link) OneLayer(carrier int, t int64, sinr *Subbands) {
	d := &l.dl[carrier]
	gains := &d.at(t).dual
	if l.ports == 1 {
		gains = &d.at(t).single
	}
	for b, g := range gains {
		sinr[b] = d.mean * g
	}
}

// TwoLayers gives the SINR of each of two layers behind an MMSE receiver. Cyclic delay
// diversity makes them equal.
func (l *Link) TwoLayers(carrier int, t int64, sinr *Subbands) {
	d := &l.dl[carrier]
	s, perLayer := d.at(t), d.mean/2
	for b := range sinr {
		g := perLayer * s.dual[b]
		sinr[b] = (g + perLayer*perLayer*s.det[b]) / (1 + g)
	}
}

// UplinkGains are the factors by which fading and combining turn a level into an SINR. Their mean is 2.
func (l *Link) UplinkGains(t int64) *Subbands { return (*Subbands)(&l.ul.at(t).single) }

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
func (l *Link) Fades() bool { return len(l.ul.trace) > 1 }

// Equalised is the SINR of a single-carrier transmission behind an MMSE equaliser. If rise is
// not nil, it holds for each PRB the factor by which noise and interference exceed the usual.
func Equalised(level float32, gains *Subbands, subbandPRBs, first, prbs int, rise []float32) float32 {
	var sum float32
	for prb, end := first, first+prbs; prb < end; {
		b := prb / subbandPRBs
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
