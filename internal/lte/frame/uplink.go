package frame

// uplink is the synchronous UL HARQ timing of the PCell.
type uplink struct {
	controls  [10][]int
	roundTrip [10]uint8 // subframes since the same process's previous PUSCH; 0 where there is no UL
	onward    [10]uint8 // subframes until the same process's next PUSCH
	process   [period]uint8
	processes int
}

func newUplink(c *config) uplink {
	ul := uplink{controls: c.controls, processes: c.ulProcesses}
	var granted [10]bool
	for t, delays := range c.controls {
		for _, k := range delays {
			granted[(t+k)%10] = true
		}
	}
	// The processes take the UL subframes in turn, in every configuration.
	last := make([]int, c.ulProcesses)
	p := 0
	for u := range period {
		if granted[u%10] {
			ul.process[u] = uint8(p)
			ul.roundTrip[u%10] = uint8(u - last[p]) // wrong in a process's first turn, but overwritten later
			ul.onward[last[p]%10] = ul.roundTrip[u%10]
			last[p] = u
			p = (p + 1) % c.ulProcesses
		}
	}
	return ul
}

// HasUL reports whether subframe t carries a PUSCH and a PUCCH on the PCell.
func (ul *uplink) HasUL(t int64) bool { return ul.roundTrip[inFrame(t)] != 0 }

// ULProcesses returns the number of UL HARQ processes.
func (ul *uplink) ULProcesses() int { return ul.processes }

// ULProcess returns the HARQ process of the PUSCH in UL subframe u.
func (ul *uplink) ULProcess(u int64) int { return int(ul.process[positive(u)%period]) }

// PreviousPUSCH returns the last subframe before UL subframe u that belongs to the same process.
func (ul *uplink) PreviousPUSCH(u int64) int64 { return u - int64(ul.roundTrip[inFrame(u)]) }

// NextPUSCH is the inverse of PreviousPUSCH.
func (ul *uplink) NextPUSCH(u int64) int64 { return u + int64(ul.onward[inFrame(u)]) }

// GrantDelays returns, in ascending order, each k for which subframe t carries the grant for the PUSCH
// in t+k and the PHICH for PreviousPUSCH(t+k). Only tdd0 has two; the index of k is then the
// standard's I_PHICH, which says in which set of PHICH groups the answer lies.
func (ul *uplink) GrantDelays(t int64) []int { return ul.controls[inFrame(t)] }
