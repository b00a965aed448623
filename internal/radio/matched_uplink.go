package radio

import (
	"math/bits"
	"slices"

	"netsim/internal/num/rng"
	"netsim/internal/num/vector"
)

// burst is one PUSCH or PUCCH of a UE of the lone cell.
type burst struct {
	ue        uint32 // Link.key
	level     float32
	bin, bins uint16 // as for Link.Radiate
}

// uplinkLog is what the lone cell's UEs have sent.
type uplinkLog struct {
	first  int64 // the oldest subframe that is kept
	starts []int // by subframe from first on: the index of its first burst
	bursts []burst
}

// mostBursts bounds the log's memory. It shortens the past of a cell with over 17 bursts a subframe.
const mostBursts = 1 << 19

func (g *uplinkLog) add(t int64, b burst) {
	if g.bursts == nil { // make room for a past, what is not yet forgotten, and the newest stretches
		g.bursts = make([]burst, 0, mostBursts*3/2)
		g.starts = make([]int, 0, longestPast*3/2)
	}
	for g.first+int64(len(g.starts)) <= t {
		g.starts = append(g.starts, len(g.bursts))
	}
	g.bursts = append(g.bursts, b)
}

// start is the index of the first burst in subframe t or later.
func (g *uplinkLog) start(t int64) int {
	if i := t - g.first; i < int64(len(g.starts)) {
		return g.starts[i]
	}
	return len(g.bursts)
}

func (g *uplinkLog) at(t int64) []burst { return g.bursts[g.start(t):g.start(t+1)] }

// keep returns as much of a past as it has room for, and may forget what lies before that.
func (g *uplinkLog) keep(past span) span {
	past.first = max(past.first, g.first)
	for g.start(past.end)-g.start(past.first) > mostBursts {
		past.first += frameLength
	}
	if past.first-g.first > past.length()/4 { // not every time, since it moves the whole log
		g.forgetBefore(past.first)
	}
	return past
}

func (g *uplinkLog) forgetBefore(t int64) {
	forgotten := g.start(t)
	g.bursts = slices.Delete(g.bursts, 0, forgotten)
	g.starts = slices.Delete(g.starts, 0, min(int(t-g.first), len(g.starts)))
	for i := range g.starts {
		g.starts[i] -= forgotten
	}
	g.first = t
}

// nearCells is how many neighbours have UEs of their own. In case 1 they cause most of the uplink's
// interference. The far cells' mean is shared out among their bursts.
const nearCells = 12

// sender is a place for a UE of a neighbour. Its levels are those at its own cell.
type sender struct {
	pusch, limit float32 // as in Link
	gain         float32 // to the lone cell, relative to its own
	fades        bool    // the lone cell is among the fadingInterferers cells that it disturbs most
}

// senders are the UEs of a lone cell's neighbours.
type senders struct {
	places  [nearCells][]sender
	salts   [nearCells]uint64 // make the choice of places depend on the seed
	farGain float32           // added to the gain of each burst
	fader   fader             // has the trace and the speed
	fading  []fadingPUSCH     // memory for radiate
}

// fadingPUSCH is a neighbour's PUSCH whose fading is still to be added.
type fadingPUSCH struct {
	first, end int
	power      float32
	fades      *Subbands
}

// newSenders takes UEs that were dropped all over the grid. As every cell is like every other, each
// of them gives a place in each near cell.
func newSenders(n *Network, ues []neighbourUE) *senders {
	random := rng.New(n.Seed, "neighbours' UEs")
	s := &senders{fader: n.fader(0, 1, &random)}

	// Each UE's gains with its own cell as the first, and their mean weighted by the UEs' power.
	gains := make([][]float32, len(ues))
	mean := make([]float32, n.grid.cells())
	var total float32
	for i, ue := range ues {
		gains[i] = n.grid.seenFrom(ue.cell, ue.cross)
		for cell, gain := range gains[i] {
			mean[cell] += gain * ue.received
		}
		total += ue.received
	}
	cells := byFallingGain(mean)
	for _, cell := range cells[nearCells:] {
		s.farGain += mean[cell] / total / nearCells
	}
	for near := range s.salts {
		s.salts[near] = random.Uint64() | 1
	}
	for i, ue := range ues {
		pusch, limit := n.uplinkLevels(ue.gain)
		fading := strongest(gains[i])
		for near, cell := range cells[:nearCells] {
			s.places[near] = append(s.places[near], sender{pusch, limit, gains[i][cell], slices.Contains(fading[:], cell)})
		}
	}
	return s
}

// twin returns the UE that stands for one of the lone cell's in a near cell, and its walk through the
// fading. It keeps its place for the whole run.
func (s *senders) twin(near int, ue uint32) (place *sender, fadingStart uint64) {
	places := s.places[near]
	index, rest := bits.Mul64((uint64(ue)+1)*s.salts[near], uint64(len(places)))
	return &places[index], rest
}

// radiate adds what the neighbours' UEs send in subframe t to the lone cell's interference.
func (m *matched) radiate(n *Network, t int64) {
	s, stretch := m.senders, m.replay.at(t)
	if s == nil || stretch.past.length() == 0 {
		return
	}
	s.fading = s.fading[:0]
	for near := range nearCells {
		for _, b := range m.uplink.at(stretch.played(near, t)) {
			twin, fadingStart := s.twin(near, b.ue)
			bin, end := int(b.bin), int(b.bin+b.bins)
			if bin >= n.ULPRBs { // on the PUCCH, power control gives every UE the same level
				n.uplink.add(0, bin, end, b.level*(twin.gain+s.farGain))
				continue
			}
			level := min(twin.pusch, twin.limit/float32(b.bins))
			n.uplink.add(0, bin, end, level*(twin.gain+s.farGain))
			if twin.fades {
				fades := s.fader.victim(fadingStart, t)
				vector.Prefetch(fades)
				s.fading = append(s.fading, fadingPUSCH{bin, end, level * twin.gain, fades})
			}
		}
	}
	for _, p := range s.fading {
		n.addFading(0, p.first, p.end, p.power, p.fades)
	}
}
