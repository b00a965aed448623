// Package air carries messages between an eNB and its UEs, and alone decides what is heard:
// it loses, corrupts, overlays and invents.
package air

import (
	"time"

	"netsim/configs"
	"netsim/internal/lte/pucch"
	"netsim/internal/lte/rrc"
	"netsim/internal/num/rng"
	"netsim/internal/radio"
	"netsim/internal/radio/amc"
	"netsim/internal/radio/bler"
	"netsim/internal/radio/detect"
	"netsim/sim"
)

// The order of events at the start of a subframe. Traffic arrives in phase 0, before all of them.
const (
	PhaseTimers      sim.Phase = iota + 1 // RLC timers expire
	PhaseFalseGrants                      // this subframe's false grants are noted
	PhaseUplink                           // UEs send
	PhaseSubframe                         // the eNB hears an earlier uplink and sends; UEs receive
)

// Processing is the number of subframes from an uplink subframe until the eNB can act on it.
const Processing = 4

// Start is the instant at which subframe t begins.
func Start(t int64) sim.Time { return sim.Time(t) * time.Millisecond }

// Subframes is a span of time in whole subframes, rounded up. For an instant that is the
// first subframe that does not begin before it.
func Subframes(d sim.Time) int64 { return int64((d + time.Millisecond - 1) / time.Millisecond) }

// Receivers are the error curves, and the switching points that follow from them.
type Receivers struct {
	Data    *bler.Model
	Control *detect.Model
	AMC     *amc.Tables
}

// NewReceivers returns the curves at a scenario's margins.
func NewReceivers(r *configs.Radio) Receivers {
	data := bler.New(r.DataMarginDB)
	return Receivers{data, detect.New(r.ControlMarginDB), amc.New(data)}
}

// Cell is the air of one cell. Its exported fields are what both sides may know.
type Cell struct {
	Sim      *sim.Simulation
	Scenario *configs.Scenario
	Config   *rrc.Cell
	Observer Observer
	Receivers
	Script *Script // nil but in scripted tests

	pcell   *rrc.Carrier
	band    Allocation // of the PUSCH
	network *radio.Network
	index   int
	errors  errorRates
	ports   []*Port
	falseDL []falseDCIs
	falseUL []falseDCIs
	phich   [16]phichSubframe // by the subframe of the next PUSCH
	uplink  [8]uplinkSubframe
	power   []controlPower // by carrier
	offsets [pucch.Formats][]float32
	spare   []*Transmission
	junk    Block // what a false assignment points to

	phichPower             float32
	phichByCCE, threeState bool
	dtxSIMO, dtxMIMO       detect.Scheme
	rise                   []float32      // scratch, by PRB
	room                   radio.Subbands // scratch

	// Events for the observer are built here, so that they need not be allocated.
	falseAssignment Assignment
	falseGrant      Grant
	feedback        Feedback
	result          PUSCHResult
}

// fixed is an error probability, or auto if the radio link decides.
type fixed float64

const auto fixed = -1

type errorRates struct {
	dciMiss, pdsch, pusch, pucch, nackToACK, ackToNACK fixed
	falseGrant, correlation                            float64
}

// NewCell returns the air of a cell that has no UEs yet.
func NewCell(s *sim.Simulation, sc *configs.Scenario, cfg *rrc.Cell, network *radio.Network, index int, r Receivers, obs Observer) *Cell {
	rate := func(a configs.Auto[float64]) fixed { return fixed(a.Or(float64(auto))) }
	e := &sc.Errors
	c := &Cell{
		Sim: s, Scenario: sc, Config: cfg, Observer: obs, Receivers: r, network: network, index: index,
		errors: errorRates{
			rate(e.DCIMiss), rate(e.PDSCH), rate(e.PUSCH), rate(e.PUCCH), rate(e.PHICHNACKToACK), rate(e.PHICHACKToNACK),
			e.FalseGrant.Or(1.0 / (1 << 16)), e.DCIMissCorrelation,
		},
		pcell: &cfg.Carriers[0], band: Allocation{cfg.PUCCH.PRBs / 2, cfg.Carriers[0].PRBs - cfg.PUCCH.PRBs},
		phichByCCE: sc.ULHARQ.PHICHMapping == "cce", threeState: sc.ULHARQ.PHICHDetection == "three-state",
		dtxSIMO: simoSchemes[sc.HARQACK.DTXSIMO], dtxMIMO: mimoSchemes[sc.HARQACK.DTXMIMO],
		power:      make([]controlPower, len(cfg.Carriers)),
		phichPower: linear(sc.ULHARQ.PHICHPowerDB),
		rise:       make([]float32, cfg.Carriers[0].PRBs),
	}
	for i := range c.uplink {
		c.uplink[i].onResource = make([]*Transmission, cfg.PUCCH.Resources)
	}
	return c
}

// Now is the current subframe, or between two the next.
func (c *Cell) Now() int64 { return Subframes(c.Sim.Now()) }

// NewActivation returns one side's SCell timers for a UE that connects now.
func (c *Cell) NewActivation(u *rrc.UE) rrc.Activation {
	return rrc.NewActivation(u.Activated, Subframes(c.Scenario.SCells.DeactivationTimer.Or(0)), c.Now())
}

// Terminal is a UE's receiver.
type Terminal interface {
	Monitors(carrier int, t int64) bool
	Assigned(t int64, a *Assignment)
	Granted(g *Grant)
}

// Port is one UE's antenna.
type Port struct {
	Config *rrc.UE

	cell      *Cell
	terminal  Terminal
	falseAt   int64     // the latest subframe with a false DCI
	reception Reception // of the UCI being heard

	dci, pdsch, phich, pucch, pusch, invented rng.Stream

	sent [8]*Transmission
	link radio.Link

	luckAt     int64 // the subframe of the next two
	sharedLuck bool
	luck       float64
	falseDue   [32]int64 // feedback subframes that answer a false DCI, by their low bits
}

// NewPort adds the cell's next UE. The address names its random streams.
func (c *Cell) NewPort(link *radio.Link, address ...uint64) *Port {
	stream := func(purpose string) rng.Stream { return rng.New(uint64(c.Scenario.Seed), purpose, address...) }
	p := &Port{
		Config: &c.Config.UEs[len(c.ports)], cell: c, link: *link, luckAt: -1, falseAt: -1,
		dci: stream("pdcch"), pdsch: stream("pdsch"), phich: stream("phich"),
		pucch: stream("pucch"), pusch: stream("pusch"), invented: stream("false contents"),
	}
	c.ports = append(c.ports, p)
	c.startFalseGrants(p, p.Config.Activated, c.errors.falseGrant, &c.falseDL, stream("false assignments"))
	c.startFalseGrants(p, 1, c.errors.falseGrant*c.Scenario.PDCCH.ULDecodeShare, &c.falseUL, stream("false grants"))
	return p
}

// Attach connects the UE's receiver.
func (p *Port) Attach(t Terminal) { p.terminal = t }

// Move gives the port to a UE that stands elsewhere.
func (p *Port) Move(link *radio.Link) { p.link = *link }

// Measure gives the downlink SINR by subband that the UE finds for one or two layers.
func (p *Port) Measure(carrier int, t int64, twoLayers bool, sinr *radio.Subbands) {
	p.link.Data(carrier, t, twoLayers, sinr).All(sinr)
}

// ExpectMeasuring says when Measure will next be called, which saves it waiting for memory.
func (p *Port) ExpectMeasuring(carrier int, t int64) { p.link.ExpectDownlink(carrier, t) }

// Budget is what power headroom reports tell the eNB of a UE's uplink, as mean SINRs after combining.
type Budget struct {
	Target float32 // that of power control, per PRB
	Limit  float32 // that of one PRB at full power
	Fades  bool
	Pinned bool // every channel has the Target, however wide
}

// Budget returns a UE's uplink budget.
func (c *Cell) Budget(ue int) Budget {
	l := &c.ports[ue].link
	return Budget{2 * l.PUSCHLevel(1), 2 * l.Headroom(), l.Fades(), l.Pinned()}
}

// ExpectSounding says that Sound is about to be called, which saves it waiting for memory.
func (c *Cell) ExpectSounding(ue int, t int64) { c.ports[ue].link.ExpectUplink(t) }

// Sound is the SINR that a PUSCH would have had in subframe t under the usual interference, as sounding shows it.
// The power is that of an allocation of the given width.
func (c *Cell) Sound(ue int, t int64, over Allocation, width int) float32 {
	l := &c.ports[ue].link
	return radio.Equalised(l.PUSCHLevel(width), l.UplinkGains(t), c.pcell.SubbandPRBs, over.First, over.PRBs, l.UsualRise())
}
