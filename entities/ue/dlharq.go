package ue

import (
	"netsim/internal/air"
	"netsim/internal/lte/dci"
	"netsim/internal/lte/frame"
	"netsim/internal/lte/harq"
	"netsim/internal/lte/uci"
	"netsim/internal/mac"
	"netsim/internal/tti"
)

// dlHARQ is the UE's downlink HARQ entities, one for each serving cell (36.321 5.3.2).
type dlHARQ struct {
	timing   *frame.Timing
	entities [][]dlProcess // by carrier, made on first use
}

type dlProcess [2]dlCodeword

type dlCodeword struct {
	harq.DLReceiver
	buffer air.SoftBuffer
}

func (h *dlHARQ) process(carrier int, id uint8) *dlProcess {
	for len(h.entities) <= carrier {
		h.entities = append(h.entities, nil)
	}
	if h.entities[carrier] == nil {
		h.entities[carrier] = make([]dlProcess, h.timing.DLProcesses(carrier))
	}
	return &h.entities[carrier][id]
}

// receive answers one codeword. It returns the block too, the first time that it is decoded.
func (h *dlHARQ) receive(t tti.Index, a *dci.Assignment, codeword int, pdsch air.PDSCH) (uci.Answer, *mac.PDU) {
	w := &h.process(a.Carrier, a.Process)[codeword]
	switch w.OnAssignment(t, &a.Codewords[codeword]) {
	case harq.AcknowledgeAgain:
		return uci.ACK, nil
	case harq.DecodeNew:
		w.buffer.Empty()
	}
	pdu := pdsch.Decode(codeword, &w.buffer)
	if pdu == nil {
		return uci.NACK, nil
	}
	w.OnDecoded()
	return uci.ACK, pdu
}

// flush empties all processes of a carrier.
func (h *dlHARQ) flush(carrier int) {
	if carrier < len(h.entities) {
		clear(h.entities[carrier])
	}
}
