package uci

// CopyFrom makes m a copy that shares nothing with the original but the standard's tables. It reuses m's memory.
func (m *Message) CopyFrom(original *Message) {
	bits, positions := m.Bits, m.Positions
	bits = append(bits[:0], original.Bits...)
	positions = append(positions[:0], original.Positions...)
	*m = *original
	m.Bits = bits
	m.Positions = positions
	m.received = nil
}
