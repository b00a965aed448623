package network

import (
	"netsim/configs"
	"netsim/internal/num/rng"
	"netsim/internal/radio"
	"netsim/traffic"
)

// visits returns the traffic of a group whose UEs come and go with their files, or nil.
func visits(g *configs.Group) *traffic.Spec {
	for _, spec := range []*traffic.Spec{&g.DL, &g.UL} {
		if spec.Kind().Visitors {
			return spec
		}
	}
	return nil
}

// visitors are the UEs of one group that come to one cell, each for one file.
type visitors struct {
	*Network
	cell    *cell
	group   int
	vacant  []*ueContext // longest vacant first
	arrived uint64
}

func (n *Network) startVisits(c *cell, group int, vacant []*ueContext) {
	g := &n.sc.UEs[group]
	v := &visitors{Network: n, cell: c, group: group, vacant: vacant}
	traffic.Visits(n.sim, *visits(g), g.Count, rng.New(uint64(n.sc.Seed), "visits", v.address()...), v.arrive)
}

// address names the random streams of the latest UE.
func (v *visitors) address() []uint64 {
	return []uint64{rng.Key(v.sc.UEs[v.group].Name), uint64(v.cell.index), v.arrived}
}

// arrive attaches a new UE until its file has ended. Attaching and detaching take no time. The UE gets the context
// that has been vacant longest, so that the last acknowledgements of the one before are over.
func (v *visitors) arrive() {
	v.arrived++
	id, link := v.newUEID(), v.newLink()
	if len(v.vacant) == 0 {
		v.recorder.Refuse(v.cell.index, v.group, id, link)
		return
	}
	context := v.vacant[0]
	v.vacant = v.vacant[1:]
	context.radio.Move(link)
	feedback := v.cell.enb.Admit(context.index)
	context.radio.Reconfigure(feedback)
	v.recorder.Arrive(v.cell.index, context.index, id, link, feedback)
	v.cell.enb.Connect(id, context.index, context.connect(id, feedback))

	g := &v.sc.UEs[v.group]
	file := context.bearer.ul
	if visits(g) == &g.DL {
		file = context.bearer.dl
	}
	file.onFlowEnd = func() {
		v.cell.enb.Release(id)
		context.release()
		v.vacant = append(v.vacant, context)
	}
	file.queue.Offer(visits(g).FileSize)
}

func (v *visitors) newLink() *radio.Link {
	carriers := len(v.rrc.Groups[v.group].Cells)
	if sinr := v.sc.UEs[v.group].SINRDB; sinr.Word == "" {
		return v.radio.Pin(v.cell.index, carriers, sinr.Value)
	}
	return v.radio.Drop(v.cell.index, carriers, v.address()...)
}
