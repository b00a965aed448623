package netsim

import (
	"time"

	"netsim/configs"
	"netsim/entities/enb"
	"netsim/entities/ue"
	"netsim/internal/air"
	"netsim/internal/bearer"
	"netsim/internal/lte/rrc"
	"netsim/internal/radio"
	"netsim/internal/rng"
	"netsim/metrics"
	"netsim/sim"
)

// network is a scenario, wired together.
type network struct {
	sim      *sim.Simulation
	sc       *configs.Scenario
	radio    *radio.Network
	recorder *metrics.Recorder
	cells    []cell
}

type cell struct {
	air *air.Cell
	enb *enb.ENB
	out *air.Downlink
}

func newNetwork(sc *configs.Scenario, path func(string) string) (*network, error) {
	cfg, err := sc.Cell()
	if err != nil {
		return nil, err
	}
	n := &network{sim: sim.New(), sc: sc, radio: radio.NewNetwork(radioConfig(sc, cfg))}
	n.recorder = metrics.NewRecorder(n.sim, sc, cfg, path, metadata(sc))
	receivers := air.NewReceivers(&sc.Radio)
	n.addCell(air.NewCell(n.sim, sc, cfg, receivers, n.recorder.AddCell()))
	n.sim.Process(n.subframes)
	return n, nil
}

func radioConfig(sc *configs.Scenario, cfg *rrc.Cell) radio.Config {
	r := &sc.Radio
	c := radio.Config{
		Seed: uint64(sc.Seed), SiteDistanceM: sc.Layout.SiteDistanceM, Tilted: sc.Layout.Antenna == "3d", NeighbourLoad: sc.Layout.NeighbourLoad,
		Channel: r.Channel, SpeedKMH: r.SpeedKMH, Ports: r.CRSPorts, ENBPowerDBM: r.ENBPowerDBM, UEPowerDBM: r.UEPowerDBM,
		PUSCHP0DBM: r.PUSCHP0DBM, PUSCHAlpha: r.PUSCHAlpha, PUCCHP0DBM: r.PUCCHP0DBM,
	}
	for i, k := range sc.Carriers() {
		c.Carriers = append(c.Carriers, radio.Carrier{FrequencyMHz: k.FrequencyMHz, SubbandPRBs: cfg.Carriers[i].SubbandPRBs, OffsetDB: k.SINROffsetDB})
	}
	return c
}

func (n *network) addCell(a *air.Cell) {
	index := len(n.cells)
	var ends []*bearer.End
	for group := range n.sc.UEs {
		g := &n.sc.UEs[group]
		for member := range g.Count {
			// A UE's streams follow its group's name, so that other groups may come, go or grow.
			address := []uint64{uint64(index), rng.Key(g.Name), uint64(member)}
			carriers := a.Config.UEs[len(ends)].Activated
			var link *radio.Link
			if g.SINRDB.Word == "" {
				link = n.radio.Pin(carriers, g.SINRDB.Value)
			} else {
				link = n.radio.Drop(carriers, address...)
			}
			dl, ul := n.recorder.AddUE(index, group, link)
			atENB, atUE := n.connect(g, dl, ul, address)
			ue.Start(a, a.NewPort(link, address...), atUE)
			ends = append(ends, atENB)
		}
	}
	n.cells = append(n.cells, cell{air: a, enb: enb.New(a, ends)})
}

// subframes is the clock of the cells, which are synchronised. All send before any UE receives.
func (n *network) subframes(p *sim.Process) {
	p.Sleep(0, air.PhaseSubframe)
	for t := int64(0); ; t++ {
		for i := range n.cells {
			n.cells[i].out = n.cells[i].enb.Subframe(t)
		}
		for _, c := range n.cells {
			c.air.Deliver(t, c.out)
		}
		p.Sleep(time.Millisecond, air.PhaseSubframe)
	}
}

func (n *network) finish() (*metrics.Summary, error) {
	var inFlight int64
	for _, c := range n.cells {
		inFlight += c.enb.InFlight()
	}
	return n.recorder.Finish(inFlight)
}

func (n *network) close() {
	n.sim.Close()
	_ = n.recorder.Close() // finish has reported it, or the run has failed already
}
