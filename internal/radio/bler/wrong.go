package bler

// AddNoise adds a reception that is no codeword at all: other UEs' data, descrambled and combined as a false DCI
// says. Its soft bits are as large as those of a real reception, and have random signs.
func (m *Model) AddNoise(s *Soft, tx Transmission) {
	m.layOut(s)
	b := segment(tx.Bits)
	span := float32(tx.CodedBits) / b.total / b.lap()
	a := newArc(tx.RV, span, m.modulation(tx.Qm), locateOdds(tx.Information))
	a.content = noise
	s.add(a)
}

// Disown makes all that the buffer holds a wrong reception, because another block is about to be combined with it.
func (m *Model) Disown(s *Soft) {
	m.layOut(s)
	for i := range s.arcs {
		switch a := &s.arcs[i]; a.content {
		case ownBlock:
			a.content = otherBlock
		case otherBlock:
			a.content = noise
		}
	}
	s.failure = 1 // the attempts so far say nothing about the new block
}

// Mixed reports whether the buffer holds a wrong reception.
func (s *Soft) Mixed() bool {
	if s.receptions < laidOut {
		return false
	}
	for i := range s.arcs {
		if s.arcs[i].content > ownBlock {
			return true
		}
	}
	return false
}

// Unmixed returns a mixed buffer as it would be without its wrong receptions.
func (s *Soft) Unmixed() Soft {
	clean := Soft{failure: s.failure}
	for _, a := range s.arcs {
		if a.content == ownBlock {
			clean.receptions = laidOut
			clean.add(a)
		}
	}
	return clean
}

// mixedEquivalent is equivalent for a buffer with wrong receptions.
//
// Those add noise to the right ones, which gives each bit its SINR and the equivalent its shape. But the decoder
// trusts wrong soft bits as it does right ones, so it gets less than the sum of the bits' information.
func (m *Model) mixedEquivalent(s *Soft) equivalent {
	var room [maxArcs]stretch
	heard := s.stretches(&room)
	qpsk := &m.modulation(2).information
	m.softBits = m.softBits[:0]
	var sums informationSums
	for from := float32(0); from < lapColumns; {
		to := endOfPart(from)
		var passes [maxArcs]float32
		for i := range heard {
			var until float32
			passes[i], until = heard[i].passes(from)
			to = min(to, until)
		}
		var information float32
		for third := range thirds {
			for _, bit := range m.sample(s, &passes, third) {
				information += qpsk.at(locate(bit.sinr())) / (thirds * samples)
				m.softBits.add(bit, (to-from)/(thirds*samples))
			}
		}
		sums.add(information, from, to)
		from = to
	}
	e := sums.equivalent()
	if e.span > 0 {
		e.information = min(1, m.decoder.information(m.softBits)/(e.span*lapColumns))
	}
	return e
}

const samples = classes * classes

// sampleClasses gives each arc a class in each sample. In the first five rows, an orthogonal array, any two arcs meet
// in each pair of classes once.
var sampleClasses = [maxArcs][samples]uint8{
	{0, 0, 0, 0, 1, 1, 1, 1, 2, 2, 2, 2, 3, 3, 3, 3},
	{0, 1, 2, 3, 0, 1, 2, 3, 0, 1, 2, 3, 0, 1, 2, 3},
	{0, 1, 2, 3, 1, 0, 3, 2, 2, 3, 0, 1, 3, 2, 1, 0},
	{0, 2, 3, 1, 1, 3, 2, 0, 2, 0, 1, 3, 3, 1, 0, 2},
	{0, 3, 1, 2, 1, 2, 0, 3, 2, 1, 3, 0, 3, 0, 2, 1},
	{3, 2, 1, 0, 2, 1, 0, 3, 1, 0, 3, 2, 0, 3, 2, 1},
}

// sample returns equally likely bits of one third of a column, which each arc has passed so many times.
func (m *Model) sample(s *Soft, passes *[maxArcs]float32, third int) (bits [samples]softBit) {
	for i, a := range s.arcs {
		if passes[i] == 0 {
			continue
		}
		ofArc := (third + thirds - rotation[a.format.rv()]) % thirds
		strengths := m.modulation(a.format.qm()).classStrengths(ofArc, a.strength[ofArc].value())
		for j, class := range sampleClasses[i] {
			bits[j].add(a.content, strengths[class], passes[i])
		}
	}
	return bits
}
