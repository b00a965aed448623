package radio

import (
	"netsim/internal/num/fmath"
	"netsim/internal/num/rng"
)

// usualPRBs is the width over which a neighbour's UE is taken to spread its power.
const usualPRBs = 5

// uplinkFloor is the noise and interference on a PRB on which each other cell has a UE. It is their
// mean in dB, since rate follows that: a few strong neighbours lift the mean in mW well above it.
func (n *Network) uplinkFloor() float64 {
	if n.floor != 0 {
		return n.floor
	}
	const snapshots = 30
	random := rng.New(0, "neighbours")
	senders := n.neighbours(snapshots, &random)
	noise, sumDB := fmath.Linear(noisePerPRBDBM+enbNoiseFigureDB), 0.0
	for s := range snapshots {
		for cell := range senders {
			heard := 0.0
			for _, ues := range senders {
				heard += float64(ues[s%len(ues)][cell])
			}
			sumDB += fmath.DB(noise + n.NeighbourLoad*heard)
		}
	}
	n.floor = fmath.Linear(sumDB / float64(snapshots*len(senders)))
	n.uplink.noise = float32(noise / n.floor)
	for _, usual := range n.uplink.usual {
		for prb := range n.ULPRBs {
			usual[prb] = 1
		}
	}
	return n.floor
}

// neighbours drops about so many UEs in each cell, and returns by cell and UE the power in mW that
// every other cell hears. It also sets the leakage.
func (n *Network) neighbours(each int, random *rng.Stream) [][][]float32 {
	sites := len(n.grid.sites)
	senders, drops := make([][][]float32, sectors*sites), each*sectors*sites
	for i := range drops {
		p := n.grid.drop(i%sites, random)
		serving, cross, others := n.grid.gains(&p)
		gain := serving * n.frequencyGain(0)
		own := float32(min(n.puschDensity(gain), fmath.Linear(n.UEPowerDBM)/usualPRBs) * gain)
		for cell := range cross {
			cross[cell] *= own
		}
		senders[p.cell] = append(senders[p.cell], cross)
		n.leakage += others / float64(drops)
	}
	return senders
}
