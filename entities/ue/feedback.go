package ue

import (
	"netsim/internal/lte/dci"
	"netsim/internal/lte/uci"
	"netsim/internal/tti"
)

// pendingFeedback is the assignments that the UE has detected and not yet answered.
type pendingFeedback struct {
	due  tti.Calendar // the uplink subframes that answer any
	dcis []uci.DCI    // by subframe and then by carrier
}

// add enters an assignment of subframe t, and returns its answers for the caller to fill in.
func (f *pendingFeedback) add(t, due tti.Index, a *dci.Assignment) *[2]uci.Answer {
	f.due.Add(t, due)
	d := uci.Insert(&f.dcis, t, uint8(a.Carrier))
	d.CCE = uint8(a.CCE)
	d.DAI = a.DAI
	d.ARI = a.ARI
	d.Process = a.Process
	d.Delay = uint8(due - t)
	return &d.Answers
}

// take moves the assignments that subframe n answers to window.
func (f *pendingFeedback) take(n tti.Index, window []uci.DCI) []uci.DCI {
	if !f.due.Take(n) {
		return window
	}
	later := f.dcis[:0]
	for _, d := range f.dcis {
		if d.Due() == n {
			window = append(window, d)
		} else {
			later = append(later, d)
		}
	}
	f.dcis = later
	return window
}
