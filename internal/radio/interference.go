package radio

import (
	"cmp"
	"slices"
)

// activity is what every cell sends on one carrier in one subframe, as shares of full power.
type activity struct {
	control []float32  // by cell
	flat    []float32  // the data region's least over the subbands
	extra   []Subbands // and the rest
	uneven  []int      // the cells that have any
}

// history is the subframes for which activity is kept. Reports and the PHICH look back less far.
const history = 16

// faded is how many of a link's strongest interferers fade in the data region. The many weak
// ones sum to nearly their mean.
const faded = 3

// Transmit notes what a cell sends in subframe t. Cells must come in order, each once.
func (n *Network) Transmit(cell, carrier int, t int64, control float32, data *Subbands, subbands int) {
	a := &n.activity[carrier][t%history]
	if cell == 0 {
		a.uneven = a.uneven[:0]
	}
	least := slices.Min(data[:subbands])
	a.control[cell], a.flat[cell] = control, least
	for b, share := range data[:subbands] {
		a.extra[cell][b] = share - least
	}
	if a.extra[cell] != (Subbands{}) {
		a.uneven = append(a.uneven, cell)
	}
}

func strongest(gains []float32) (cells [faded]int) {
	order := make([]int, len(gains))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(gains[b], gains[a]) })
	return [faded]int(order)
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
	d, a := &l.dl[carrier], &l.network.activity[carrier][t&(history-1)]
	fill(levels, d.noise+dot(l.cross, a.flat))
	for _, cell := range a.uneven {
		for b, share := range &a.extra[cell] {
			levels[b] += l.cross[cell] * share
		}
	}
	for i, cell := range l.strong {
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

// uplinkAir is the interference in the uplink. Its bins are the PCell's PRBs, followed by the
// PUCCH's pairs of PRBs. All of it is in units of the floor that levels refer to.
type uplinkAir struct {
	noise float32
	bins  int            // in use
	steps []float64      // by bin and then cell: how much more is heard than in the bin before
	rise  [8][][]float32 // by subframe, cell and bin
	usual [][]float32    // by cell and bin, smoothed
}

func (n *Network) newUplinkAir() {
	u, bins := &n.uplink, 2*n.ULPRBs
	u.bins, u.steps = bins, make([]float64, (bins+1)*n.Cells)
	grid := func() (g [][]float32) {
		for range n.Cells {
			g = append(g, make([]float32, bins))
		}
		return g
	}
	for i := range u.rise {
		u.rise[i] = grid()
	}
	u.usual = grid()
}

// LimitPUCCH says how many pairs of PRBs the PUCCH has, which saves summing up the others.
func (n *Network) LimitPUCCH(pairs int) { n.uplink.bins = n.ULPRBs + pairs }

// Radiate adds a transmission of subframe t, at a level, to what the other cells hear.
func (l *Link) Radiate(t int64, bin, bins int, level float32) {
	n := l.network
	if l.pinned || n.Cells == 1 && bin < n.ULPRBs {
		return
	}
	if n.Cells > 1 {
		l.radiate(t, bin, bins, level)
		return
	}
	// The neighbours' UEs use the PUCCH as this cell's do.
	heard := float64(level) * n.NeighbourLoad * n.leakage
	n.uplink.steps[bin] += heard
	n.uplink.steps[bin+bins] -= heard
}

func (l *Link) radiate(t int64, bin, bins int, level float32) {
	n := l.network
	from, to := n.uplink.steps[bin*n.Cells:][:n.Cells], n.uplink.steps[(bin+bins)*n.Cells:][:n.Cells]
	for cell, gain := range l.cross {
		heard := float64(level * gain)
		from[cell] += heard
		to[cell] -= heard
	}
	size := n.Carriers[0].SubbandPRBs
	for i, cell := range l.strong {
		fades := l.ul.interferer(i, t)
		for prb, end := bin, bin+bins; prb < end && end <= n.ULPRBs; prb += size - prb%size {
			change := float64(level * l.cross[cell] * (fades[prb/size] - 1))
			n.uplink.steps[prb*n.Cells+cell] += change
			n.uplink.steps[min(end, prb+size-prb%size)*n.Cells+cell] -= change
		}
	}
}

// EndUplink sums up what all UEs have radiated in subframe t.
func (n *Network) EndUplink(t int64) {
	u, first, memory := &n.uplink, 0, float32(1.0/8)
	if n.Cells == 1 {
		first, memory = n.ULPRBs, 1.0/64
	}
	for cell, usual := range u.usual {
		heard, rise := 0.0, u.rise[t&7][cell][:u.bins]
		for bin := first; bin < len(rise); bin++ {
			heard += u.steps[bin*n.Cells+cell]
			rise[bin] = u.noise + max(float32(heard), 0)
			usual[bin] += (rise[bin] - usual[bin]) * memory
		}
	}
	clear(u.steps[first*n.Cells : (u.bins+1)*n.Cells])
}

// Rise is for each PRB the factor by which noise and interference in subframe t exceed the floor.
// It is nil where that is always 1.
func (l *Link) Rise(t int64) []float32 {
	if l.cross == nil {
		return nil
	}
	return l.network.uplink.rise[t&7][l.Cell]
}

// UsualRise is the recent mean of Rise, which is what an eNB can plan with.
func (l *Link) UsualRise() []float32 {
	if l.cross == nil {
		return nil
	}
	return l.network.uplink.usual[l.Cell]
}

// PUCCHRise is Rise for a pair of PUCCH PRBs. A lone cell meets its own mean use of it.
func (l *Link) PUCCHRise(t int64, pair int) float32 {
	switch n := l.network; {
	case l.pinned:
		return 1
	case l.cross == nil:
		return max(n.uplink.usual[0][n.ULPRBs+pair], n.uplink.noise)
	default:
		return l.Rise(t)[n.ULPRBs+pair]
	}
}
