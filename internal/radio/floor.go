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
	senders := n.dropNeighbours(snapshots, &random)
	noise := fmath.Linear(noisePerPRBDBM + enbNoiseFigureDB)
	sumDB := 0.0
	for s := range snapshots {
		for cell := range senders {
			interference := 0.0
			for _, ues := range senders {
				interference += float64(ues[s%len(ues)][cell])
			}
			sumDB += fmath.DB(noise + n.NeighbourLoad*interference)
		}
	}
	n.floor = fmath.Linear(sumDB / float64(snapshots*len(senders)))
	n.uplink.noise = float32(noise / n.floor)
	for _, mean := range n.uplink.meanIoT {
		for prb := range n.ULPRBs {
			mean[prb] = 1
		}
	}
	return n.floor
}

// dropNeighbours drops perCell UEs in each cell, on average. It returns the power per PRB, in mW,
// that each other cell receives from them, indexed by serving cell, UE and receiving cell.
// It also sets n.leakage.
func (n *Network) dropNeighbours(perCell int, random *rng.Stream) [][][]float32 {
	sites := len(n.grid.sites)
	senders := make([][][]float32, n.grid.cells())
	drops := perCell * n.grid.cells()
	for i := range drops {
		p := n.grid.drop(i%sites, random)
		serving, cross, others := n.grid.gains(&p)
		gain := serving * n.frequencyGain(0)
		sent := min(n.puschDensity(gain), fmath.Linear(n.UEPowerDBM)/neighbourPRBs)
		atServingCell := float32(sent * gain)
		for cell := range cross {
			cross[cell] *= atServingCell
		}
		senders[p.cell] = append(senders[p.cell], cross)
		n.leakage += others / float64(drops)
	}
	return senders
}
