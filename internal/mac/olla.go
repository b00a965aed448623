package mac

// OLLASteps tune outer-loop link adaptation (OLLA). The zero value holds the offset at 0.
type OLLASteps struct {
	NACKDB, ACKDB       float32 // down and up
	LowestDB, HighestDB float32
}

// NewOLLASteps balances the two steps where first transmissions fail at the target rate.
func NewOLLASteps(nackDB, target float64, lowestDB, highestDB float32) OLLASteps {
	return OLLASteps{float32(nackDB), float32(nackDB * target / (1 - target)), lowestDB, highestDB}
}

// OLLA is the offset that outer-loop link adaptation adds to one link's SINR estimate.
type OLLA struct {
	OffsetDB float32
	others   float32 // how many other HARQ processes are usually busy
}

// Update takes the outcome of a first transmission. It shares a step among the busy processes: their blocks were sized
// before this answer came, and tend to fare alike, so a whole step for each would make the loop hunt. Their count is
// smoothed, since failures keep processes busy, and would else weigh less than successes.
func (o *OLLA) Update(steps *OLLASteps, ack bool, busyProcesses int) {
	const memory = 64 // answers
	step := -steps.NACKDB
	if ack {
		step = steps.ACKDB
	}
	o.OffsetDB = min(max(o.OffsetDB+step/(1+o.others), steps.LowestDB), steps.HighestDB)
	o.others += (float32(busyProcesses-1) - o.others) / memory
}
