package enb

import (
	"math/bits"

	"netsim/internal/air"
	"netsim/internal/lte/rrc"
	"netsim/internal/radio/amc"
)

// carrier is the scheduler's view of one carrier.
type carrier struct {
	*rrc.Carrier
	index     int
	ladders   [10]*amc.Ladder
	repeats   []repeat  // waiting, oldest first
	rates     []float32 // bits per RE over both layers, by subband and then place in the queue
	stale     []uint64  // a bit for each place
	processes uint16    // all of a UE's, as a mask
	stalled   []*client // those whose link says so

	// The rest is for the subframe that is being scheduled.
	openAt   int64 // 1 + its number
	place    int   // in the frame
	dataREs  int   // of a PRB
	feedback int64 // the subframe that answers it
	ladder   *amc.Ladder
	topLevel int // the highest aggregation level that fits and has candidates, as its logarithm
	region   region
	free     uint32    // RBGs
	repeated []*client // those that have a retransmission
}

// open makes all of subframe t's resources free, the first time that it is called for t.
func (e *ENB) open(k *carrier, t int64) {
	if k.openAt == t+1 {
		return
	}
	k.openAt, k.place, k.free, k.feedback = t+1, int(t%10), 1<<k.RBGs-1, e.timing.Feedback(k.index, t)
	grid := &k.Subframes[k.place]
	k.dataREs, k.ladder, k.topLevel = grid.DataREs, k.ladders[k.place], aggregations-1
	for k.topLevel >= 0 && (e.cfg.Candidates[k.topLevel] == 0 || 1<<k.topLevel > grid.CCEs) {
		k.topLevel--
	}
	k.region.Reset(grid.CCEs)
	k.repeated = k.repeated[:0]
}

func (k *carrier) give(a *air.Assignment, rbg int) {
	k.free &^= 1 << (rbg & 31)
	a.RBGs |= 1 << (rbg & 31)
	a.PRBs += k.RBGPRBs(rbg)
}

func (k *carrier) freePRBs() int {
	last := int(k.free >> (k.RBGs - 1))
	return (bits.OnesCount32(k.free)-last)*k.RBGSize + last*k.RBGPRBs(k.RBGs-1)
}
