// Package network wires a scenario together: the radio, each cell's air, its eNB and UEs, their bearers and the
// observer. It also plays the ideal RRC, which alone reaches both sides.
package network

import (
	"context"
	"fmt"
	"time"

	"netsim/configs"
	"netsim/entities/enb"
	"netsim/internal/air"
	"netsim/internal/enbconfig"
	"netsim/internal/lte/rrc"
	"netsim/internal/radio"
	"netsim/internal/rlc"
	"netsim/internal/tti"
	"netsim/metrics"
	"netsim/sim"
)

// Network is a scenario that is ready to run.
type Network struct {
	sim      *sim.Simulation
	sc       *configs.Scenario
	radio    *radio.Network
	rrc      *rrc.Cell // all cells are configured alike
	enb      *enbconfig.Config
	rlc      *rlc.Profile
	recorder *metrics.Recorder
	cells    []*cell
	ues      rrc.UEID // how many have come so far
}

type cell struct {
	index int
	air   *air.Cell
	enb   *enb.ENB
	drops []drop // by UE index
}

// New takes a valid scenario. Tables go to the files that path names, with metadata. With a nil path none are
// written. The caller must Close the result.
func New(sc *configs.Scenario, path func(string) string, metadata map[string]string) (*Network, error) {
	nominal, err := sc.Cell()
	if err != nil {
		return nil, err
	}
	n := &Network{sim: sim.New(), sc: sc, radio: radio.NewNetwork(radioConfig(sc, nominal)), rlc: rlcProfile(&sc.RLC)}
	drops := n.drop(nominal)
	fullest := 0
	for _, ues := range drops {
		fullest = max(fullest, len(ues))
	}
	n.rrc, err = nominal.SizedFor(fullest)
	if err != nil {
		return nil, fmt.Errorf("in the fullest cell of this seed, %w", err)
	}
	n.radio.LimitPUCCH(n.rrc.PUCCH.PRBs)
	n.recorder = metrics.NewRecorder(n.sim, sc, n.rrc, path, metadata)
	medium := AirConfig(sc)
	n.enb = ENBConfig(sc, n.rrc, &medium)
	for index, ues := range drops {
		c := &cell{index: index, drops: ues, air: air.NewCell(n.sim, medium, n.rrc, n.radio, index, n.recorder.AddCell())}
		c.enb = enb.New(n.enb, c.air.ENBSide())
		n.cells = append(n.cells, c)
		n.populate(c)
	}
	n.sim.Process(n.subframes)
	return n, nil
}

// subframes is the clock of the cells, which are synchronised. All send before any UE receives.
func (n *Network) subframes(p *sim.Process) {
	p.Sleep(0, tti.PhaseDownlink)
	for t := tti.Index(0); ; t++ {
		if n.rrc.Timing.HasUL(t) {
			n.radio.EndUplink(t)
		}
		for _, c := range n.cells {
			c.air.Transmit(t, c.enb.Subframe(t))
		}
		for _, c := range n.cells {
			c.air.Deliver(t)
		}
		p.Sleep(sim.Time(air.Subframe), tti.PhaseDownlink)
	}
}

// Air returns a cell's air, in which a test can script faults.
func (n *Network) Air(cell int) *air.Cell { return n.cells[cell].air }

// Groups returns the group of each of a cell's UE contexts, for a test that audits its air.
func (n *Network) Groups(cell int) (groups []int) {
	for _, d := range n.cells[cell].drops {
		groups = append(groups, d.group)
	}
	return groups
}

// Run simulates the scenario. It calls progress, if set, every 20 ms of simulated time.
func (n *Network) Run(ctx context.Context, progress func(done, total time.Duration)) (*metrics.Summary, error) {
	defer func() {
		if broken := recover(); broken != nil {
			panic(fmt.Sprintf("netsim: broken invariant with seed %d at %v: %v", n.sc.Seed, n.sim.Now(), broken))
		}
	}()
	const stride = 20 * time.Millisecond
	for total := n.sc.Warmup + n.sc.Duration; n.sim.Now() < total; {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if err := n.recorder.Err(); err != nil {
			return nil, err
		}
		n.sim.RunUntil(min(total, n.sim.Now()+stride))
		if progress != nil {
			progress(n.sim.Now(), total)
		}
	}
	var inFlight int64
	for _, c := range n.cells {
		inFlight += c.enb.InFlight()
	}
	return n.recorder.Finish(inFlight)
}

// Close ends the processes and closes the files.
func (n *Network) Close() {
	n.sim.Close()
	_ = n.recorder.Close() // Run has reported it, or the run has failed already
}
