package ue

import (
	"netsim/internal/air"
	"netsim/internal/lte/uci"
)

type dlProcess [2]struct {
	buffer       air.SoftBuffer
	bits         int
	ndi, decoded bool
}

// Monitors reports whether the UE decodes a carrier's PDCCH in subframe t.
func (u *terminal) Monitors(carrier int, t int64) bool { return u.scells.Active(carrier, t) }

// Assigned is DL HARQ (36.321 5.3.2.2). A block of another size counts as new whatever its NDI.
func (u *terminal) Assigned(t int64, a *air.Assignment) {
	if u.dl == nil {
		u.dl = make([][]dlProcess, u.cfg.Activated)
	}
	if u.dl[a.Carrier] == nil {
		u.dl[a.Carrier] = make([]dlProcess, u.timing.DLProcesses(a.Carrier))
	}
	d := uci.DCI{Subframe: t, Carrier: uint8(a.Carrier), CCE: uint8(a.CCE), DAI: a.DAI, ARI: a.ARI, Process: a.Process}
	for i := range a.Codewords {
		cw, p := &a.Codewords[i], &u.dl[a.Carrier][a.Process][i]
		if cw.Bits == 0 {
			continue
		}
		if cw.NDI != p.ndi || cw.Bits != p.bits {
			p.buffer, p.bits, p.ndi, p.decoded = air.SoftBuffer{}, cw.Bits, cw.NDI, false
		}
		if !p.decoded {
			if block := u.port.Decode(t, a, i, &p.buffer); block != nil {
				p.decoded = true
				u.deliver(t, block)
			}
		}
		if d.Answers[i] = uci.NACK; p.decoded {
			d.Answers[i] = uci.ACK
		}
	}
	u.scells.Restart(a.Carrier, t)
	u.unanswered = uci.Insert(u.unanswered, d)
	u.feedbackDue = min(u.feedbackDue, u.timing.Feedback(a.Carrier, t))
	u.wake(u.feedbackDue)
}

func (u *terminal) deliver(t int64, block *air.Block) {
	if block.Activate {
		for carrier, processes := range u.dl {
			if !u.scells.Active(carrier, t) {
				clear(processes) // deactivation has flushed them (36.321 5.13)
			}
		}
		u.scells.Activate(t, t)
	}
	u.rlc.Take(t, block)
}

// takeDue moves the DCIs that subframe n answers to window.
func (u *terminal) takeDue(n int64, window []uci.DCI) []uci.DCI {
	later := u.unanswered[:0]
	u.feedbackDue = never
	for _, d := range u.unanswered {
		if due := u.timing.Feedback(int(d.Carrier), d.Subframe); due == n {
			window = append(window, d)
		} else {
			later, u.feedbackDue = append(later, d), min(u.feedbackDue, due)
		}
	}
	u.unanswered = later
	return window
}
