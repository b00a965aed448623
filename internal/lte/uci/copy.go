package uci

// CopyFrom makes m a copy that shares nothing with the original but the standard's tables. It reuses m's memory.
func (m *Message) CopyFrom(original *Message) {
	bits, positions := m.Bits[:0], m.Positions[:0]
	*m = *original
	m.Bits, m.Positions = bits, positions
	m.Bits = append(m.Bits, original.Bits...)
	m.Positions = append(m.Positions, original.Positions...)
	m.received = nil
}
