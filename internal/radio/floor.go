package radio

import (
	"netsim/internal/num/fmath"
	"netsim/internal/num/rng"
)

// neighbourPRBs is the width over which a neighbour cell's UE is taken to spread its power.
const neighbourPRBs = 5

// uplinkFloor returns the reference of all uplink SINRs, in mW: the noise plus interference on a
// PRB on which every other cell has a UE. It averages random drops in dB, because the rate follows
// that mean, and a few strong neighbours would lift a mean in mW well above it.
//
// The first call also sets the uplink's state that is relative to the floor.
func (n *Network) uplinkFloor() float64 {
	if n.floor != 0 {
		return n.floor
	}
	const snapshots = 30
	random := rng.New(0, "neighbours")
	ues := n.dropNeighbours(snapshots, &random)
	byCell := make([][]neighbourUE, n.grid.cells())
	for _, ue := range ues {
		byCell[ue.cell] = append(byCell[ue.cell], ue)
	}
	noise := fmath.Linear(noisePerPRBDBM + enbNoiseFigureDB)
	sumDB := 0.0
	for s := range snapshots {
		for cell := range byCell {
			interference := 0.0
			for _, served := range byCell {
				ue := &served[s%len(served)]
				interference += float64(ue.cross[cell] * ue.received)
			}
			sumDB += fmath.DB(noise + n.NeighbourLoad*interference)
		}
	}
	n.floor = fmath.Linear(sumDB / float64(snapshots*len(byCell)))
	n.uplink.noise = float32(noise / n.floor)
	for _, mean := range n.uplink.meanIoT {
		for prb := range n.ULPRBs {
			mean[prb] = 1
		}
	}
	if n.matched != nil {
		n.matched.senders = newSenders(n, ues)
	}
	return n.floor
}

// neighbourUE is a UE somewhere in the grid.
type neighbourUE struct {
	cell     int
	gain     float64   // to its cell
	received float32   // by its cell, in mW per PRB, from a PUSCH of neighbourPRBs
	cross    []float32 // each other cell's gain relative to its cell's
}

// dropNeighbours drops perCell UEs in each cell, on average. It also sets n.leakage.
func (n *Network) dropNeighbours(perCell int, random *rng.Stream) []neighbourUE {
	ues := make([]neighbourUE, perCell*n.grid.cells())
	for i := range ues {
		p := n.grid.drop(i%len(n.grid.sites), random)
		serving, cross, others := n.grid.gains(&p)
		gain := serving * n.frequencyGain(0)
		sent := min(n.puschDensity(gain), fmath.Linear(n.UEPowerDBM)/neighbourPRBs)
		ues[i] = neighbourUE{cell: p.cell, gain: gain, received: float32(sent * gain), cross: cross}
		n.leakage += others / float64(len(ues))
	}
	return ues
}
