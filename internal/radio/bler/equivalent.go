package bler

// Positions on the circular buffer are in 96ths of a lap: the columns of the three sub-block
// interleavers (TS 36.212 5.1.4.1.2). The systematic bits come first.
const (
	lapColumns        = 96
	systematicColumns = 32
)

// startColumn is k0 of a redundancy version, in columns.
func startColumn(rv int) float32 { return float32(24*rv + 2) }

// equivalent is the single, even reception that stands for the contents of a soft buffer. It
// has the same sum of information over the circular buffer, and the same sum of its squares.
type equivalent struct {
	span        float32 // in laps, at most 1
	information float32 // per bit
	systematic  float32 // the share of the information that is on systematic bits
}

// equivalent walks around the circular buffer, from one end of an arc to the next.
func (s *Soft) equivalent(qpsk *curve) equivalent {
	var room [maxArcs]stretch
	heard := s.stretches(&room)
	var sums informationSums
	for from := float32(0); from < lapColumns; {
		to := endOfPart(from)
		var best, middle, worst float32
		for i := range heard {
			h := &heard[i]
			passes, until := h.passes(from)
			to = min(to, until)
			best += float32(passes * h.strength[0])
			middle += float32(passes * h.strength[1])
			worst += float32(passes * h.strength[2])
		}
		sums.add((qpsk.at(locate(best))+qpsk.at(locate(middle))+qpsk.at(locate(worst)))/thirds, from, to)
		from = to
	}
	return sums.equivalent()
}

// endOfPart returns where the systematic or the parity bits end, whichever a column is among.
func endOfPart(column float32) float32 {
	if column < systematicColumns {
		return systematicColumns
	}
	return lapColumns
}

// informationSums adds up the information per bit of successive runs of columns.
type informationSums struct{ sum, squares, systematic float32 }

func (s *informationSums) add(information, from, to float32) {
	gathered := float32(information * (to - from))
	s.sum += gathered
	s.squares += float32(gathered * information)
	if to <= systematicColumns {
		s.systematic = s.sum
	}
}

func (s *informationSums) equivalent() equivalent {
	if s.squares == 0 {
		return equivalent{}
	}
	return equivalent{span: s.sum * s.sum / s.squares / lapColumns, information: s.squares / s.sum, systematic: s.systematic / s.sum}
}

// stretches lays out the arcs that are in use, in their order.
func (s *Soft) stretches(room *[maxArcs]stretch) []stretch {
	n := 0
	for ; n < maxArcs && s.arcs[n].content != unused; n++ {
		room[n] = s.arcs[n].stretch()
	}
	return room[:n]
}

// stretch is an arc laid out on the columns: those from low to high were heard inside times,
// and the others outside times.
type stretch struct {
	low, high, inside, outside float32
	strength                   [thirds]float32
}

// rotation moves a version's thirds onto those of RV0. When the block size is a multiple of 32,
// as all from 1,024 bits are, 64QAM puts a bit in the same place of its symbol in RV0 and RV2,
// and in other places in RV1 and RV3. The model takes that for every size and modulation.
var rotation = [versions]int{0, 1, 0, 2}

func (a *arc) stretch() stretch {
	span := a.span.value()
	laps := float32(int(span))
	start := startColumn(a.format.rv())
	end := start + float32((span-laps)*lapColumns)
	s := stretch{low: start, high: end, inside: laps + 1, outside: laps}
	if end > lapColumns {
		s = stretch{low: end - lapColumns, high: start, inside: laps, outside: laps + 1}
	}
	for t, x := range a.strength {
		s.strength[(t+rotation[a.format.rv()])%thirds] = x.value()
	}
	return s
}

// passes returns how often a column was heard, and the column at which that changes.
func (s *stretch) passes(column float32) (passes, until float32) {
	switch {
	case column < s.low:
		return s.outside, s.low
	case column < s.high:
		return s.inside, s.high
	}
	return s.outside, lapColumns
}

// waterfall interpolates between the two redundancy versions whose systematic shares, at this
// span, lie next below and above the equivalent's.
func (e equivalent) waterfall(mod *modulation, p gridPoint) waterfall {
	below, above := 0, 0
	lack, excess := float32(2), float32(2) // how far below and above; over 1 until such a version is found
	for rv := range versions {
		switch gap := systematicShare(rv, e.span) - e.systematic; {
		case gap >= 0 && gap < excess:
			above, excess = rv, gap
		case gap < 0 && -gap < lack:
			below, lack = rv, -gap
		}
	}
	switch {
	case lack > 1:
		return mod.waterfalls[above].at(p)
	case excess > 1:
		return mod.waterfalls[below].at(p)
	}
	return mod.waterfalls[below].at(p).toward(mod.waterfalls[above].at(p), lack/(lack+excess))
}

// systematicShare returns the share of systematic bits in a transmission of at most one lap.
func systematicShare(rv int, span float32) float32 {
	start := startColumn(rv)
	length := float32(span * lapColumns)
	before := max(0, min(length, systematicColumns-start))
	wrapped := max(0, min(systematicColumns, start+length-lapColumns))
	return (before + wrapped) / length
}
