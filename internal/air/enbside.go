package air

import (
	"netsim/internal/lte/dci"
	"netsim/internal/lte/pucch"
	"netsim/internal/lte/pusch"
	"netsim/internal/mac"
	"netsim/internal/radio"
	"netsim/internal/radio/detect"
	"netsim/internal/tti"
)

// ENBSide is the air as the eNB meets it. It addresses a UE by the index of its context.
type ENBSide struct{ cell *Cell }

// ENBSide returns the eNB's face of the air.
func (c *Cell) ENBSide() *ENBSide { return &ENBSide{c} }

// Now is the current subframe, or between two the next.
func (s *ENBSide) Now() tti.Index { return s.cell.Clock.Now() }

// Count tells the observer of n events. It answers nothing.
func (s *ENBSide) Count(e Event, ue, carrier, n int) { s.cell.Observer.Count(e, ue, carrier, n) }

// GaveUp tells the observer that the eNB has dropped a downlink block without an ACK.
func (s *ENBSide) GaveUp(ue, carrier int, process uint8, codeword int) {
	s.cell.Observer.GaveUp(ue, carrier, process, codeword)
}

// Downlink is all that the eNB sends in a subframe.
type Downlink struct {
	Assignments []Assignment
	Grants      []Grant
	PHICHs      []PHICH
}

// Clear empties the subframe, and keeps its memory.
func (d *Downlink) Clear() {
	d.Assignments = d.Assignments[:0]
	d.Grants = d.Grants[:0]
	d.PHICHs = d.PHICHs[:0]
}

// PDCCH is how a DCI is sent.
type PDCCH struct {
	UE    int
	Level int     // the aggregation level, in CCEs
	Boost float32 // power against the other CCEs
}

// Assignment is a DL DCI and its PDSCH.
type Assignment struct {
	PDCCH
	dci.Assignment
	Blocks [2]Block // by codeword
}

// Block is a transport block on the PDSCH.
type Block struct {
	PDU            *mac.PDU
	Retransmission bool // only the observer learns this
}

// Grant is a UL DCI.
type Grant struct {
	PDCCH
	dci.Grant
	Retransmission bool // only the observer learns this
}

// PHICH is the ACK or NACK for a PUSCH.
type PHICH struct {
	UE       int       // for whom it is meant. Whoever listens on the resource reads it
	Subframe tti.Index // of the process's next PUSCH
	Resource int
	NACK     bool
}

// Sensitivity is what an eNB's designer knows of the receivers: the SINRs, in dB, that the control channels need.
type Sensitivity struct{ cell *Cell }

// Sensitivity returns that of the cell's receivers.
func (s *ENBSide) Sensitivity() Sensitivity { return Sensitivity{s.cell} }

// PDCCH is the SINR at which a DCI is missed at the given rate.
func (s Sensitivity) PDCCH(level, payloadBits int, missRate float64) float32 {
	return s.cell.Control.PDCCHThreshold(level, payloadBits, missRate)
}

// PUCCH is the SINR on each PRB at which a format meets its requirement.
func (s Sensitivity) PUCCH(f pucch.Format, payloadBits int) float32 {
	const allPoints = 16 // of channel selection
	u := s.cell.curve(f, payloadBits, allPoints)
	db := s.cell.Control.Required(u)
	if u.HasCRC() && 2*(payloadBits+pucch.CRCBits) > u.CodedBits() {
		db += 3 // above rate 1/2, one slot cannot make up for the other's fade
	}
	return db
}

// UCIOnPUSCH is the SINR at which control information on so many symbols meets its requirement.
func (s Sensitivity) UCIOnPUSCH(payloadBits, symbols int) float32 {
	return s.cell.Control.Required(detect.UCI{Format: detect.OnPUSCH, Bits: payloadBits, Symbols: symbols})
}

// Unheard is all that the eNB knows of a UE without having heard it. It stands for ideal sounding reference signals
// and power headroom reports. SR detection is ideal in one respect too: see Reception.SchedulingRequests.
type Unheard interface {
	PowerHeadroom(ue int) PowerHeadroom
	// Sound is the SINR that some PRBs would have had in subframe t under the usual interference, at the power per PRB
	// of a PUSCH of the given width.
	Sound(ue int, t tti.Index, over pusch.Allocation, width int) float32
	// SoundSubbands is the same for each subband, at the power of one PRB.
	SoundSubbands(ue int, t tti.Index) SubbandSINRs
}

// PowerHeadroom describes a UE's uplink by mean linear SINRs after combining.
type PowerHeadroom struct {
	Target float32 // that of power control, per PRB
	Limit  float32 // that of one PRB at full power
	Fades  bool
	Pinned bool // every channel has the Target, however wide
}

// Unheard returns the eNB's ideal knowledge.
func (s *ENBSide) Unheard() Unheard { return unheard{s.cell} }

type unheard struct{ cell *Cell }

func (u unheard) PowerHeadroom(ue int) PowerHeadroom {
	const antennas = 2
	l := &u.cell.radios[ue].link
	return PowerHeadroom{antennas * l.PUSCHLevel(1), antennas * l.FullPowerLevel(), l.Fades(), l.Pinned()}
}

func (u unheard) Sound(ue int, t tti.Index, over pusch.Allocation, width int) float32 {
	l := &u.cell.radios[ue].link
	return radio.Equalised(l.PUSCHLevel(width), l.UplinkGains(t), over.First, over.PRBs, l.MeanIoT())
}

func (u unheard) SoundSubbands(ue int, t tti.Index) (sinrs SubbandSINRs) {
	l, grid := &u.cell.radios[ue].link, u.cell.uplinkCarrier()
	level, gains, iot := l.PUSCHLevel(1), l.UplinkGains(t), l.MeanIoT()
	for b := range grid.Subbands {
		first := b * grid.SubbandPRBs
		sinrs[b] = radio.Equalised(level, gains, first, min(grid.SubbandPRBs, grid.PRBs-first), iot)
	}
	return sinrs
}
