// Package network wires a scenario together: the radio, each cell's air, its eNB and UEs, their
// bearers and the observer.
package network

import (
	"context"
	"fmt"
	"time"

	"netsim/configs"
	"netsim/entities/enb"
	"netsim/entities/ue"
	"netsim/internal/air"
	"netsim/internal/bearer"
	"netsim/internal/lte/rrc"
	"netsim/internal/num/rng"
	"netsim/internal/radio"
	"netsim/internal/rlc"
	"netsim/metrics"
	"netsim/sim"
)

// Network is a scenario that is ready to run.
type Network struct {
	sim      *sim.Simulation
	sc       *configs.Scenario
	radio    *radio.Network
	rlc      *rlc.Profile
	recorder *metrics.Recorder
	cells    []cell
}

type cell struct {
	air *air.Cell
	enb *enb.ENB
	out *air.Downlink
}

// New takes a valid scenario. Tables go to the files that path names, with metadata; with a nil
// path none are written. The caller must Close the result.
func New(sc *configs.Scenario, path func(string) string, metadata map[string]string) (*Network, error) {
	cfg, err := sc.Cell()
	if err != nil {
		return nil, err
	}
	n := &Network{sim: sim.New(), sc: sc, radio: radio.NewNetwork(radioConfig(sc, cfg)), rlc: rlcProfile(&sc.RLC)}
	residents, counts := n.drop(cfg)
	cells, err := cfg.Network(counts)
	if err != nil {
		return nil, fmt.Errorf("in the fullest cell of this seed, %w", err)
	}
	n.radio.LimitPUCCH(cells[0].PUCCH.PRBs)
	n.recorder = metrics.NewRecorder(n.sim, sc, cells[0], path, metadata)
	receivers := air.NewReceivers(&sc.Radio)
	for index, cfg := range cells {
		n.addCell(air.NewCell(n.sim, sc, cfg, n.radio, index, receivers, n.recorder.AddCell()), residents[index])
	}
	n.sim.Process(n.subframes)
	return n, nil
}

func radioConfig(sc *configs.Scenario, cfg *rrc.Cell) radio.Config {
	r := &sc.Radio
	c := radio.Config{
		Seed: uint64(sc.Seed), SiteDistanceM: sc.Layout.SiteDistanceM, Tilted: sc.Layout.Antenna == "3d", DowntiltDeg: sc.Layout.DowntiltDeg,
		NeighbourLoad: sc.Layout.NeighbourLoad, Cells: sc.Layout.Cells(), ULPRBs: cfg.Carriers[0].PRBs,
		Channel: r.Channel, SpeedKMH: r.SpeedKMH, Ports: r.CRSPorts, ENBPowerDBM: r.ENBPowerDBM, UEPowerDBM: r.UEPowerDBM,
		PUSCHP0DBM: r.PUSCHP0DBM, PUSCHAlpha: r.PUSCHAlpha, PUCCHP0DBM: r.PUCCHP0DBM,
	}
	for i, k := range sc.Carriers() {
		c.Carriers = append(c.Carriers, radio.Carrier{FrequencyMHz: k.FrequencyMHz, SubbandPRBs: cfg.Carriers[i].SubbandPRBs, OffsetDB: k.SINROffsetDB})
	}
	return c
}

// resident is a UE that stays for the whole run, or a place for those that come and go.
type resident struct {
	group int
	link  *radio.Link
	// A UE's streams follow its group's name, so that other groups may come, go or grow.
	address []uint64
}

// drop spreads each group over the network, and returns each cell's UEs and its count of each group.
// UEs that have no position are shared out evenly.
func (n *Network) drop(cfg *rrc.Cell) (residents [][]resident, counts [][]int) {
	cells := n.sc.Layout.Cells()
	residents, counts = make([][]resident, cells), make([][]int, cells)
	for i := range counts {
		counts[i] = make([]int, len(n.sc.UEs))
	}
	for group := range n.sc.UEs {
		g := &n.sc.UEs[group]
		for i := range cells * g.Places() {
			r := resident{group: group, address: []uint64{rng.Key(g.Name), uint64(i)}}
			if carriers := cfg.Groups[group].Activated; g.SINRDB.Word == "" || visits(g) != nil {
				r.link = n.radio.Pin(i%cells, carriers, g.SINRDB.Value)
			} else {
				r.link = n.radio.Drop(radio.AnyCell, carriers, r.address...)
			}
			residents[r.link.Cell] = append(residents[r.link.Cell], r)
			counts[r.link.Cell][group]++
		}
	}
	return residents, counts
}

func (n *Network) addCell(a *air.Cell, residents []resident) {
	index := len(n.cells)
	var ends []*bearer.End
	places := make([][]*place, len(n.sc.UEs))
	for id, r := range residents {
		g := &n.sc.UEs[r.group]
		p := &place{id: id, port: a.NewPort(r.link, r.address...)}
		dl, ul := n.recorder.AddPlace(index, r.group)
		if visits(g) == nil {
			n.recorder.Arrive(index, id, r.link)
		}
		p.dl, p.ul = n.connect(g, dl, ul, int(r.address[1])%g.Places(), r.address)
		p.connect = ue.Start(a, p.port, p.ul.sender)
		ends, places[r.group] = append(ends, p.dl.sender), append(places[r.group], p)
	}
	n.cells = append(n.cells, cell{air: a, enb: enb.New(a, ends)})
	for group, free := range places {
		n.startVisits(index, group, free)
	}
}

// subframes is the clock of the cells, which are synchronised. All send before any UE receives.
func (n *Network) subframes(p *sim.Process) {
	p.Sleep(0, air.PhaseSubframe)
	for t := int64(0); ; t++ {
		if n.cells[0].air.Config.Timing.HasUL(t) {
			n.radio.EndUplink(t)
		}
		for i := range n.cells {
			c := &n.cells[i]
			c.out = c.enb.Subframe(t)
			c.air.Transmit(t, c.out)
		}
		for _, c := range n.cells {
			c.air.Deliver(t, c.out)
		}
		p.Sleep(time.Millisecond, air.PhaseSubframe)
	}
}

// Air returns a cell's air, in which a test can script faults.
func (n *Network) Air(cell int) *air.Cell { return n.cells[cell].air }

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
