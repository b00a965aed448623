package rlc

// CopyFrom makes p a copy that shares no memory with the original. It reuses p's own.
func (p *Payload) CopyFrom(original *Payload) {
	pdus, nacks := p.PDUs[:0], p.status.nacks[:0]
	*p = *original
	p.PDUs, p.status.nacks = pdus, nacks
	if p.PDUs == nil {
		p.PDUs = p.firstPDU[:0]
	}
	p.PDUs = append(p.PDUs, original.PDUs...)
	p.status.nacks = append(p.status.nacks, original.status.nacks...)
}
