package enb

import "math/bits"

// outerLoop is an offset on a link's SINR estimate, which settles where first transmissions fail at
// the target rate.
type outerLoop struct {
	db     float32
	others float32 // how many other HARQ processes are usually busy
}

const nackStepDB = 0.5

// ackStep balances the NACKs at the target rate.
func ackStep(target float64) float32 { return float32(nackStepDB * target / (1 - target)) }

// steer shares a step among the processes in flight. Their blocks were sized before this answer came,
// and tend to fare alike, so a whole step for each would make the loop hunt. The count is smoothed:
// failures keep processes busy, and would else weigh less than successes.
func (e *ENB) steer(o *outerLoop, ack bool, busy uint16) {
	const lowest, highest, memory = -15, 3, 64
	step := float32(-nackStepDB)
	if ack {
		step = e.ackStep
	}
	o.db = min(max(o.db+step/(1+o.others), lowest), highest)
	o.others += (float32(bits.OnesCount16(busy)-1) - o.others) / memory
}
