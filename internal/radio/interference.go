package radio

import (
	"cmp"
	"slices"
)

// activity is what every cell sends on one carrier in one subframe, as shares of full power.
type activity struct {
	control []float32  // by cell: the control region
	flat    []float32  // by cell: the data region's minimum over the subbands
	extra   []Subbands // by cell: what each subband of the data region has above that minimum
	uneven  []int      // the cells whose extra is not all zero
}

// The subframes for which interference is kept. Nothing may look back further, since it would find
// a later subframe's. CSI reports and the PHICH look back in the downlink, and decoding in the uplink.
const (
	downlinkHistory = 16
	uplinkHistory   = 8
)

// fadingInterferers is how many of a link's strongest interferers fade in the data region. The many
// weak ones sum to nearly their mean.
const fadingInterferers = 3

// activityAt returns a carrier's activity in subframe t, which may be negative.
func (n *Network) activityAt(carrier int, t int64) *activity {
	return &n.activity[carrier][uint64(t)%downlinkHistory]
}

// Transmit notes what a cell sends in subframe t. Cells must come in order, each once.
func (n *Network) Transmit(cell, carrier int, t int64, control float32, data *Subbands, subbands int) {
	if m := n.matched; m != nil {
		m.advance(t)
		m.downlink[carrier].add(t, control, data[:subbands])
		return
	}
	a := n.activityAt(carrier, t)
	if cell == 0 {
		a.uneven = a.uneven[:0]
	}
	least := slices.Min(data[:subbands])
	a.control[cell] = control
	a.flat[cell] = least
	for b, share := range data[:subbands] {
		a.extra[cell][b] = share - least
	}
	if a.extra[cell] != (Subbands{}) {
		a.uneven = append(a.uneven, cell)
	}
}

// strongest returns the cells with the largest gains, in falling order.
func strongest(gains []float32) (cells [fadingInterferers]int) {
	for i := range cells {
		best := -1
		for cell, gain := range gains {
			if (best < 0 || gain > gains[best]) && !slices.Contains(cells[:i], cell) {
				best = cell
			}
		}
		cells[i] = best
	}
	return cells
}

// byFallingGain returns all cells in that order.
func byFallingGain(gains []float32) []int {
	order := make([]int, len(gains))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(gains[b], gains[a]) })
	return order
}

func dot(a, b []float32) (sum float32) {
	b = b[:len(a)]
	for i, x := range a {
		sum += x * b[i]
	}
	return sum
}

// levels is the mean SINR at one antenna in each subband of the data region.
func (l *Link) levels(carrier int, t int64, levels *Subbands) {
	d := &l.dl[carrier]
	a := l.network.activityAt(carrier, t)
	// levels first gathers noise and interference, relative to the serving cell's power.
	fill(levels, d.noise+dot(l.cross, a.flat))
	for _, cell := range a.uneven {
		for b, share := range &a.extra[cell] {
			levels[b] += l.cross[cell] * share
		}
	}
	for i, cell := range l.strongest { // their mean is counted above, so add what fading changes
		for b, fade := range d.interferer(i, t) {
			levels[b] += l.cross[cell] * (a.flat[cell] + a.extra[cell][b]) * (fade - 1)
		}
	}
	for b, interference := range levels {
		levels[b] = d.offset / max(interference, d.noise)
	}
}

func fill(s *Subbands, x float32) {
	for b := range s {
		s[b] = x
	}
}

// uplinkInterference is what each cell receives from the UEs of the others. Frequency is divided
// into bins: the PCell's PRBs, followed by the PUCCH's pairs of PRBs.
//
// Powers are relative to the uplink floor. So iot, the noise plus interference, differs from the
// usual interference over thermal (IoT) by a constant factor: the true IoT is iot / noise.
type uplinkInterference struct {
	noise float32
	cells int
	bins  int // how many are in use
	// steps gathers the current subframe, by bin and then cell: how much more power is received than
	// in the bin before. A transmission of any width thus changes only two entries for each cell.
	steps   []float64
	iot     [uplinkHistory][][]float32 // by subframe, cell and bin
	meanIoT [][]float32                // by cell and bin: the moving average of iot
}

func newUplinkInterference(cells, prbs int) uplinkInterference {
	bins := 2 * prbs
	byCellAndBin := func() (g [][]float32) {
		for range cells {
			g = append(g, make([]float32, bins))
		}
		return g
	}
	u := uplinkInterference{cells: cells, bins: bins, steps: make([]float64, (bins+1)*cells), meanIoT: byCellAndBin()}
	for i := range u.iot {
		u.iot[i] = byCellAndBin()
	}
	return u
}

// iotAt returns a cell's iot by bin in subframe t, which may be negative.
func (u *uplinkInterference) iotAt(cell int, t int64) []float32 {
	return u.iot[uint64(t)%uplinkHistory][cell]
}

// add notes that a cell receives a power in the bins from first up to end.
func (u *uplinkInterference) add(cell, first, end int, power float32) {
	u.steps[first*u.cells+cell] += float64(power)
	u.steps[end*u.cells+cell] -= float64(power)
}

// LimitPUCCH says how many pairs of PRBs the PUCCH has, so that the unused bins are not summed.
func (n *Network) LimitPUCCH(pairs int) { n.uplink.bins = n.ULPRBs + pairs }

// Radiate adds a transmission of subframe t to the interference in the other cells. It occupies so
// many bins from bin on, and its serving cell receives it at level. A bin is a PRB of the PUSCH, or
// ULPRBs plus the index of a pair of PUCCH PRBs.
func (l *Link) Radiate(t int64, bin, bins int, level float32) {
	n := l.network
	switch {
	case l.pinned: // it disturbs no other cell
	case n.Cells > 1:
		l.radiateToCells(t, bin, bins, level)
	case n.matched != nil:
		n.matched.uplink.add(t, burst{ue: l.key, level: level, bin: uint16(bin), bins: uint16(bins)})
	case bin >= n.ULPRBs:
		// The UEs of fixed neighbours use the PUCCH as the cell's own do. On the PUSCH, the floor
		// stands for them.
		n.uplink.add(0, bin, bin+bins, level*float32(n.NeighbourLoad*n.leakage))
	}
}

func (l *Link) radiateToCells(t int64, bin, bins int, level float32) {
	n := l.network
	steps := n.uplink.steps
	end := bin + bins
	atStart := steps[bin*n.Cells:][:n.Cells]
	atEnd := steps[end*n.Cells:][:n.Cells]
	for cell, gain := range l.cross {
		power := float64(level * gain)
		atStart[cell] += power
		atEnd[cell] -= power
	}
	if end > n.ULPRBs {
		return // interference on the PUCCH does not fade
	}
	for i, cell := range l.strongest {
		n.addFading(cell, bin, end, level*l.cross[cell], l.ul.victim(l.ul.otherStart(i), t))
	}
}

// addFading adds what fading changes in each subband of a PUSCH whose mean power at a cell is counted already.
func (n *Network) addFading(cell, first, end int, power float32, fades *Subbands) {
	size := n.Carriers[0].SubbandPRBs
	for subband := first / size; subband*size < end; subband++ {
		n.uplink.add(cell, max(first, subband*size), min(end, (subband+1)*size), power*(fades[subband]-1))
	}
}

// EndUplink sums up what all UEs have radiated in subframe t.
func (n *Network) EndUplink(t int64) {
	u := &n.uplink
	first := 0
	weight := float32(1.0 / 8) // of this subframe in the moving average
	if m := n.matched; m != nil {
		m.advance(t)
		m.radiate(n, t)
	}
	if !n.FollowsActivity() {
		// Only the PUCCH varies, and a longer average stands for the sum over many neighbours.
		first = n.ULPRBs
		weight = 1.0 / 64
	}
	for cell, mean := range u.meanIoT {
		iot := u.iotAt(cell, t)[:u.bins]
		interference := 0.0
		for bin := first; bin < len(iot); bin++ {
			interference += u.steps[bin*n.Cells+cell]
			iot[bin] = u.noise + max(float32(interference), 0)
			mean[bin] += (iot[bin] - mean[bin]) * weight
		}
	}
	clear(u.steps[first*n.Cells : (u.bins+1)*n.Cells])
}

// IoT is for each PRB the noise plus interference in subframe t: the interference over thermal,
// scaled so that the uplink floor is 1. It is nil where that is always 1: among fixed neighbours, and
// on a pinned link.
func (l *Link) IoT(t int64) []float32 {
	if !l.iotVaries() {
		return nil
	}
	return l.network.uplink.iotAt(l.Cell, t)
}

func (l *Link) iotVaries() bool { return l.cross != nil || l.interferers != nil }

// MeanIoT is the recent mean of IoT, which is what an eNB can plan with.
func (l *Link) MeanIoT() []float32 {
	if !l.iotVaries() {
		return nil
	}
	return l.network.uplink.meanIoT[l.Cell]
}

// PUCCHIoT is IoT for a pair of PUCCH PRBs. Among fixed neighbours it follows from the cell's own
// mean use of that pair.
func (l *Link) PUCCHIoT(t int64, pair int) float32 {
	n := l.network
	bin := n.ULPRBs + pair
	switch {
	case l.pinned:
		return 1
	case !l.iotVaries():
		return max(n.uplink.meanIoT[0][bin], n.uplink.noise)
	default:
		return l.IoT(t)[bin]
	}
}
