package rlc

// CopyFrom makes p a copy that shares no memory with the original. It reuses p's own.
func (p *Payload) CopyFrom(original *Payload) {
	if p.PDUs == nil {
		p.PDUs = p.firstPDU[:]
	}
	p.PDUs = p.PDUs[:0]
	for i := range original.PDUs { //nolint:staticcheck // mostly one, for which a loop costs less than copying the list
		p.PDUs = append(p.PDUs, original.PDUs[i])
	}
	p.hasStatus = original.hasStatus
	p.epoch = original.epoch
	p.used = original.used
	p.room = original.room
	p.owed = original.owed
	if original.hasStatus {
		p.status.ack = original.status.ack
		p.status.nacks = append(p.status.nacks[:0], original.status.nacks...)
	}
}
