package uci

// Bundles reports whether the message has fewer states than the answers to its DCIs, so that even a clean channel
// can lose an ACK.
func (m *Message) Bundles(dcis []DCI) bool {
	if m.coding != byPosition {
		return true
	}
	for i := range dcis {
		if dcis[i].codewords() > m.width || i > 0 && m.Positions[i] == m.Positions[i-1] {
			return true
		}
	}
	return false
}

// CodedLike reports whether two messages turn answers into bits in the same way. On the PUSCH that depends on the UL DAI.
func (m *Message) CodedLike(other *Message) bool {
	sameTable := m.coding == byPosition || m.coding == ackCount || m.mapping == other.mapping
	return m.coding == other.coding && m.byDAI == other.byDAI && m.Resource == other.Resource && sameTable
}

// BundlesSubframes reports whether one subframe's NACK can turn another's ACK into a NACK, as under TDD bundling and
// channel selection.
func (c *Codec) BundlesSubframes() bool { return c.Mode != Codebook && c.Timing.TDD() }
