package uci

// CopyFrom makes m a copy that shares nothing with the original but the standard's tables. It reuses m's memory.
func (m *Message) CopyFrom(original *Message) {
	bits, positions := m.Bits[:0], m.Positions[:0]
	*m = *original
	m.Bits = append(bits, original.Bits...)
	m.Positions = append(positions, original.Positions...)
	m.received = nil
}
