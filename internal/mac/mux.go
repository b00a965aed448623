package mac

import "netsim/internal/tti"

// Mux multiplexes one side's logical channels of a UE into PDUs, and demultiplexes those of the other side.
type Mux struct {
	// OnChange is called when a channel may have gained something to send.
	OnChange func()

	channels [LogicalChannels]*LogicalChannel
	built    uint64 // PDUs
}

// NewMux takes over the channels.
func NewMux(channels [LogicalChannels]*LogicalChannel) *Mux {
	m := &Mux{channels: channels}
	for _, c := range channels {
		c.mux = m
	}
	return m
}

// Backlog is the bytes that are worth sending now, with their headers.
func (m *Mux) Backlog() (bytes int) {
	for _, c := range m.channels {
		bytes += c.backlog
	}
	return bytes
}

// Stalled reports whether data waits only because an RLC window is full.
func (m *Mux) Stalled() bool {
	for _, c := range m.channels {
		if c.RLC.Stalled() {
			return true
		}
	}
	return false
}

// Build makes pdu a new block, with up to so many bytes from the channels and no control element.
func (m *Mux) Build(t tti.Index, bytes int, pdu *PDU) {
	m.built++
	pdu.Serial = m.built
	pdu.HasBSR = false
	pdu.Activation = false
	for i, c := range m.channels {
		c.fill(t, max(0, bytes), &pdu.Channels[i])
		bytes -= pdu.Channels[i].Bytes()
	}
}

// Deliver hands the channels their parts of a block that was decoded.
func (m *Mux) Deliver(t tti.Index, pdu *PDU) {
	for i, c := range m.channels {
		c.receive(t, &pdu.Channels[i])
	}
}

// LocalNACK tells the channels that HARQ has given up a block of theirs.
func (m *Mux) LocalNACK(t tti.Index, pdu *PDU) {
	for i, c := range m.channels {
		c.RLC.LocalNACK(t, &pdu.Channels[i])
		c.Changed()
	}
}
