package ue

import (
	"netsim/internal/air"
	"netsim/internal/lte/uci"
)

type dlProcess [2]dlWord

type dlWord struct {
	bits         int
	ndi, decoded bool
	buffer       air.SoftBuffer
}

// Monitors reports whether the UE decodes a carrier's PDCCH in subframe t.
func (u *terminal) Monitors(carrier int, t int64) bool { return u.scells.Active(carrier, t) }

// Assigned is DL HARQ (36.321 5.3.2.2).
func (u *terminal) Assigned(t int64, a *air.Assignment) {
	if a.Carrier >= len(u.dl) || u.dl[a.Carrier] == nil {
		u.addProcesses(a.Carrier)
	}
	p, due := &u.dl[a.Carrier][a.Process], u.timing.Feedback(a.Carrier, t)
	d := uci.Insert(&u.unanswered, t, uint8(a.Carrier))
	d.CCE, d.DAI, d.ARI, d.Process, d.Delay = uint8(a.CCE), a.DAI, a.ARI, a.Process, uint8(due-t)
	if a.Codewords[0].Bits > 0 {
		d.Answers[0] = u.decode(t, a, 0, &p[0])
	}
	if a.Codewords[1].Bits > 0 {
		d.Answers[1] = u.decode(t, a, 1, &p[1])
	}
	u.scells.Restart(a.Carrier, t)
	u.feedbackDue.add(due)
	u.wake(due)
}

func (u *terminal) addProcesses(carrier int) {
	if u.dl == nil {
		u.dl = make([][]dlProcess, u.cfg.Activated)
	}
	u.dl[carrier] = make([]dlProcess, u.timing.DLProcesses(carrier))
}

// decode answers one codeword. A block of another size counts as new whatever its NDI.
func (u *terminal) decode(t int64, a *air.Assignment, codeword int, w *dlWord) uci.Answer {
	if cw := &a.Codewords[codeword]; cw.NDI != w.ndi || cw.Bits != w.bits {
		w.bits, w.ndi, w.decoded = cw.Bits, cw.NDI, false
		w.buffer.Empty()
	}
	if !w.decoded {
		block := u.port.Decode(t, a, codeword, &w.buffer)
		if block == nil {
			return uci.NACK
		}
		w.decoded = true
		u.deliver(t, block)
	}
	return uci.ACK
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
	all, later := u.unanswered, 0
	for i := range all {
		if all[i].Due() == n {
			window = append(window, all[i])
		} else {
			all[later] = all[i]
			later++
		}
	}
	u.unanswered = u.unanswered[:later]
	return window
}
