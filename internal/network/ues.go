package network

import (
	"netsim/entities/ue"
	"netsim/internal/air"
	"netsim/internal/lte/csi"
	"netsim/internal/lte/rrc"
	"netsim/internal/mac"
	"netsim/internal/num/rng"
	"netsim/internal/radio"
)

// drop is a UE that stays for the whole run, or a context for UEs that come and go.
type drop struct {
	group  int
	number int // in its group, over all cells
	link   *radio.Link
}

// address names a UE's random streams. It follows the group's name, so that other groups may come, go or grow.
func (n *Network) address(group, number int) []uint64 {
	return []uint64{rng.Key(n.sc.UEs[group].Name), uint64(number)}
}

// drop spreads each group over the network, and returns each cell's UEs. Those that have no position are shared out evenly.
func (n *Network) drop(cell *rrc.Cell) [][]drop {
	cells := n.sc.Layout.Cells()
	drops := make([][]drop, cells)
	for group := range n.sc.UEs {
		g := &n.sc.UEs[group]
		carriers := len(cell.Groups[group].Cells)
		for number := range cells * g.Places() {
			var link *radio.Link
			if g.SINRDB.Word == "" || visits(g) != nil {
				link = n.radio.Pin(number%cells, carriers, g.SINRDB.Value)
			} else {
				link = n.radio.Drop(radio.AnyCell, carriers, n.address(group, number)...)
			}
			drops[link.Cell] = append(drops[link.Cell], drop{group, number, link})
		}
	}
	return drops
}

// ueContext is RRC's hold on one UE context of a cell, at the eNB, in the air and at the UE.
type ueContext struct {
	index  int
	radio  *air.UERadio
	bearer *bearer

	// The UE's side of RRC.
	connect func(rrc.UEID, *rrc.Feedback) csi.Report
	release func()
}

// populate gives a cell its UEs.
func (n *Network) populate(c *cell) {
	vacant := make([][]*ueContext, len(n.sc.UEs)) // by group
	for index, d := range c.drops {
		context := n.addContext(c, index, d)
		if visits(&n.sc.UEs[d.group]) != nil {
			vacant[d.group] = append(vacant[d.group], context)
		}
	}
	for group, contexts := range vacant {
		if len(contexts) > 0 {
			n.startVisits(c, group, contexts)
		}
	}
}

// addContext configures both sides and the air, each with a copy of its own.
func (n *Network) addContext(c *cell, index int, d drop) *ueContext {
	g, address := &n.sc.UEs[d.group], n.address(d.group, d.number)
	config := n.rrc.NewUE(d.group, index)
	dlObserver, ulObserver := n.recorder.AddPlace(c.index, d.group)
	if visits(g) == nil {
		config.ID = n.newUEID()
	} else {
		config.Vacate()
	}
	context := &ueContext{index: index, radio: c.air.NewRadio(config.Clone(), d.link, address...)}
	context.bearer = n.newBearer(g, dlObserver, ulObserver, d.number%g.Places(), address)

	atUE := mac.NewMux([mac.LogicalChannels]*mac.LogicalChannel{mac.DefaultBearer: context.bearer.ul.sender})
	atENB := mac.NewMux([mac.LogicalChannels]*mac.LogicalChannel{mac.DefaultBearer: context.bearer.dl.sender})
	feedback := c.enb.AddContext(config.Clone(), atENB)
	config.Use(feedback)
	context.radio.Reconfigure(feedback)
	context.connect, context.release = ue.Start(n.rrc, config.Clone(), n.enb.CQI, context.radio.UESide(), atUE)
	if config.Connected() {
		n.recorder.Arrive(c.index, index, config.ID, d.link, feedback)
	}
	return context
}

func (n *Network) newUEID() rrc.UEID {
	n.ues++
	return n.ues - 1
}
