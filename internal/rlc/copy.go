package rlc

// CopyFrom makes p a copy that shares no memory with the original. It reuses p's own.
func (p *Payload) CopyFrom(original *Payload) {
	pdus, nacks := p.PDUs[:0], p.status.nacks[:0]
	*p = *original
	if pdus == nil {
		pdus = p.firstPDU[:0]
	}
	p.PDUs = append(pdus, original.PDUs...)
	p.status.nacks = append(nacks, original.status.nacks...)
}
