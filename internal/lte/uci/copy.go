package uci

// CopyFrom makes m a copy that shares nothing with the original but the standard's tables. It reuses m's memory.
func (m *Message) CopyFrom(original *Message) {
	bits, places := m.Bits[:0], m.Places[:0]
	*m = *original
	m.Bits = append(bits, original.Bits...)
	m.Places = append(places, original.Places...)
	m.received = nil
}
