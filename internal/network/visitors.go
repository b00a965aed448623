package network

import (
	"netsim/configs"
	"netsim/internal/air"
	"netsim/internal/num/rng"
	"netsim/internal/radio"
	"netsim/traffic"
)

// place is a UE's identity in a cell, with its resources and its bearer.
type place struct {
	id      int
	port    *air.Port
	dl, ul  *flow
	connect func() air.Report
}

// visits returns the traffic of a group whose UEs come and go with their files, or nil.
func visits(g *configs.Group) *traffic.Spec {
	for _, spec := range []*traffic.Spec{&g.DL, &g.UL} {
		if spec.Kind().Visitors {
			return spec
		}
	}
	return nil
}

// startVisits gives each arriving UE the place that has been free longest, so that the last
// acknowledgements of the one before are over. Connection and release take no time.
func (n *Network) startVisits(index, group int, free []*place) {
	g, c := &n.sc.UEs[group], &n.cells[index]
	spec, base, cellAir := visits(g), c.enb, c.air
	if spec == nil {
		return
	}
	file := func(p *place) *flow {
		if spec == &g.DL {
			return p.dl
		}
		return p.ul
	}
	for _, p := range free {
		p.port.Config.Release(-1)
		file(p).ended = func() {
			p.port.Config.Release(cellAir.Now())
			free = append(free, p)
		}
	}
	address := []uint64{rng.Key(g.Name), uint64(index), 0}
	traffic.Visits(n.sim, *spec, g.Count, rng.New(uint64(n.sc.Seed), "visits", address...), func() {
		address[2]++
		var link *radio.Link
		if carriers := cellAir.Config.Groups[group].Activated; g.SINRDB.Word == "" {
			link = n.radio.Pin(index, carriers, g.SINRDB.Value)
		} else {
			link = n.radio.Drop(index, carriers, address...)
		}
		if len(free) == 0 {
			n.recorder.Refuse(index, group, link)
			return
		}
		p := free[0]
		free = free[1:]
		p.port.Move(link)
		p.port.Config.Connect(cellAir.Now())
		n.recorder.Arrive(index, p.id, link)
		base.Connect(p.id, p.connect())
		file(p).Offer(spec.FileSize)
	})
}
