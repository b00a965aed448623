package air

import (
	"netsim/internal/lte/csi"
	"netsim/internal/lte/dci"
	"netsim/internal/lte/pusch"
	"netsim/internal/lte/rrc"
	"netsim/internal/lte/uci"
	"netsim/internal/mac"
	"netsim/internal/num/rng"
	"netsim/internal/radio"
	"netsim/internal/tti"
)

// UERadio is the air's record of one UE context: its channel, and the random streams of its receptions.
type UERadio struct {
	cell     *Cell
	config   rrc.UE
	terminal Terminal
	link     radio.Link

	pdcch                      pdcchDraws
	pdsch, phich, pucch, pusch rng.Stream
	falseDCIs                  falseHistory
}

// NewRadio adds the cell's next UE context. The address names its random streams.
func (c *Cell) NewRadio(config rrc.UE, link *radio.Link, address ...uint64) *UERadio {
	stream := func(purpose string) rng.Stream { return rng.New(c.Seed, purpose, address...) }
	r := &UERadio{
		cell: c, config: config, link: *link,
		pdcch: pdcchDraws{random: stream("pdcch"), subframe: -1},
		pdsch: stream("pdsch"), phich: stream("phich"), pucch: stream("pucch"), pusch: stream("pusch"),
		falseDCIs: falseHistory{contents: stream("false contents"), latest: -1},
	}
	c.radios = append(c.radios, r)
	c.uplink.addUE()
	r.startBlindDecodes(len(config.Cells), c.Errors.FalseGrant, stream("false assignments"), r.passedAsAssignment)
	r.startBlindDecodes(1, c.Errors.FalseGrant*c.ULDecodeShare, stream("false grants"), r.passedAsGrant)
	return r
}

// Move gives the context's radio to a UE that stands elsewhere.
func (r *UERadio) Move(link *radio.Link) { r.link = *link }

// Reconfigure follows RRC in changing the feedback of the UE that holds the context.
func (r *UERadio) Reconfigure(f *rrc.Feedback) { r.config.Use(f) }

// UESide is the air as one UE meets it.
type UESide struct{ radio *UERadio }

// UESide returns the UE's face of the air.
func (r *UERadio) UESide() *UESide { return &UESide{r} }

// Terminal is a UE's receiver. The DCIs that it is given may be false.
type Terminal interface {
	// Connected reports whether any UE holds the context.
	Connected() bool
	// Monitors reports whether the UE decodes a carrier's PDCCH in subframe t.
	Monitors(carrier int, t tti.Index) bool
	OnAssignment(t tti.Index, a dci.Assignment, pdsch PDSCH)
	OnGrant(t tti.Index, g dci.Grant)
}

// Listen connects the UE's receiver.
func (s *UESide) Listen(t Terminal) { s.radio.terminal = t }

// Clock returns the subframe clock.
func (s *UESide) Clock() tti.Clock { return s.radio.cell.Clock }

// Count tells the observer of an event. It answers nothing.
func (s *UESide) Count(e Event) { s.radio.cell.Observer.Count(e, s.radio.config.Index, rrc.PCell, 1) }

// SubbandSINRs has a linear SINR for each subband.
type SubbandSINRs = [csi.MaxSubbands]float32

// Measure gives the SINR of each layer that the reference signals of subframe t show for a rank.
func (s *UESide) Measure(carrier int, t tti.Index, rank int, sinrs *SubbandSINRs) {
	s.radio.link.Data(carrier, t, rank == 2, sinrs)
}

// Uplink is what one UE sends in a subframe. With neither a PUSCH nor a PUCCH format, it is silence.
type Uplink struct {
	Subframe    tti.Index
	UCI         uci.Message
	PeriodicCSI uint8 // the report, if one is sent on either channel

	PUSCH pusch.Params
	// The next three hold only if the PUSCH has PRBs.
	PDU          *mac.PDU // nil if it carries only control information
	CSIBits      int      // of the periodic or aperiodic report on it
	AperiodicCSI []csi.Report

	Intent Intent
}

// Intent is why a UE sent what it did. Only the observer learns it.
type Intent struct {
	Answered       []uci.DCI // those that the UCI answers
	Granted        bool      // the PUSCH follows a grant
	Retransmission bool
}

// OnPUSCH reports whether there is a PUSCH.
func (u *Uplink) OnPUSCH() bool { return u.PUSCH.PRBs > 0 }

// Begin makes u the silence of subframe t, and keeps its memory.
func (u *Uplink) Begin(t tti.Index) {
	u.Subframe = t
	u.Intent.Answered = u.Intent.Answered[:0]
	u.DropPUSCH()
}

// DropPUSCH leaves only what can go on the PUCCH.
func (u *Uplink) DropPUSCH() {
	u.PUSCH = pusch.Params{}
	u.PDU = nil
	u.CSIBits = 0
	u.AperiodicCSI = u.AperiodicCSI[:0]
}
