// Package rig builds a small FDD cell for unit tests: its configuration, an air without errors, and bearers. It imports
// no entity, so the entities' own tests can use it.
package rig

import (
	"slices"
	"sync"
	"testing"

	"netsim/internal/air"
	"netsim/internal/enbconfig"
	"netsim/internal/lte/amc"
	"netsim/internal/lte/dai"
	"netsim/internal/lte/frame"
	"netsim/internal/lte/harq"
	"netsim/internal/lte/pucch"
	"netsim/internal/lte/rrc"
	"netsim/internal/lte/uci"
	"netsim/internal/mac"
	"netsim/internal/radio"
	"netsim/internal/radio/bler"
	"netsim/internal/radio/detect"
	"netsim/internal/tti"
	"netsim/sim"
)

// MaxTransmissions is the HARQ limit in both directions.
const MaxTransmissions = 4

// Rig is one cell, without an eNB or UEs.
type Rig struct {
	Sim    *sim.Simulation
	Cell   *rrc.Cell
	ENB    *enbconfig.Config
	Air    *air.Cell
	Events *Counter

	network *radio.Network
	ues     int
}

// Params describes a cell for up to 40 one-layer UEs, each on all of so many 10 MHz carriers.
func Params(t testing.TB, carriers int) rrc.Params {
	t.Helper()
	timing, err := frame.New(slices.Repeat([]string{"fdd"}, carriers), 0)
	if err != nil {
		t.Fatal(err)
	}
	return rrc.Params{
		Timing: timing, PRBs: slices.Repeat([]int{50}, carriers), Ports: 2,
		Groups:         []rrc.GroupParams{{Count: 40, Carriers: carriers, Activated: carriers, Layers: 1}},
		MAC:            rrc.MAC{ULHARQ: harq.ULConfig{MaxTransmissions: MaxTransmissions, KeepBufferOnACK: true}, LocalNACK: true},
		ControlSymbols: 3, BlindDecodes: 32, Feedback: uci.Config{DAI: dai.ByName("rel13"), UnequalWindows: "max-size"},
		LargeFormat: pucch.F4, Format3Pool: 4, LargePool: 4, SRPeriod: 10, CSIPeriod: rrc.AutoPeriod, CSIPRBs: 2,
	}
}

// The tables never change, so all rigs share them.
var (
	dataCurves    = sync.OnceValue(func() *bler.Model { return bler.New(0) })
	controlCurves = sync.OnceValue(func() *detect.Model { return detect.New(0) })
	cqiTable      = sync.OnceValue(func() *amc.CQITable { return amc.NewCQITable(dataCurves()) })
	mcsTables     = sync.OnceValue(func() *amc.MCSTables { return amc.NewMCSTables(dataCurves()) })
)

// New returns a rig at subframe 0, under the proportional fair scheduler.
func New(t testing.TB, p rrc.Params) *Rig {
	t.Helper()
	cell, err := rrc.New(p)
	if err != nil {
		t.Fatal(err)
	}
	r := &Rig{Sim: sim.New(), Cell: cell, Events: &Counter{}}
	t.Cleanup(r.Sim.Close)

	channel := radio.Config{Cells: 1, ULPRBs: p.PRBs[rrc.PCell], SiteDistanceM: 500}
	for _, carrier := range cell.Carriers {
		channel.Carriers = append(channel.Carriers, radio.Carrier{FrequencyMHz: 2000, PRBs: carrier.PRBs, SubbandPRBs: carrier.SubbandPRBs})
	}
	r.network = radio.NewNetwork(channel)
	medium := air.Config{Seed: 1, Data: dataCurves(), Control: controlCurves(), PHICHPower: 1}
	r.Air = air.NewCell(r.Sim, medium, cell, r.network, 0, r.Events)
	r.ENB = &enbconfig.Config{
		Cell: cell, CQI: cqiTable(), MCS: mcsTables(), Scheduler: mac.SchedulerByName("pf"),
		DLHARQ:        harq.DLPolicy{MaxTransmissions: MaxTransmissions, RepeatRVOnDTX: true},
		ULHARQ:        harq.ULPolicy{ULConfig: cell.MAC.ULHARQ, PHICHWithGrant: harq.ACK},
		PDCCHBlocking: true, Tuning: enbconfig.DefaultTuning(),
	}
	return r
}

// AddUE gives the air the cell's next UE, with one SINR on every channel. The UE's ID is its index.
func (r *Rig) AddUE(sinrDB float64) (rrc.UE, *air.UESide) {
	config := r.Cell.NewUE(0, r.ues)
	config.ID = rrc.UEID(r.ues)
	r.ues++
	link := r.network.Pin(0, len(config.Cells), sinrDB)
	return config, r.Air.NewRadio(config.Clone(), link, uint64(config.Index)).UESide()
}

// RunUntil moves the clock to the start of subframe t.
func (r *Rig) RunUntil(t tti.Index) { r.Sim.RunUntil(air.Subframe.Start(t)) }
