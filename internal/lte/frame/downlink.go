package frame

import (
	"slices"
	"strings"
)

// downlink is the DL HARQ timing of one carrier.
type downlink struct {
	subframes [10]subframe
	offsets   [10][]int // set K_c of each UL subframe of the PCell, in time order
	maxWindow int
	reference int // index in configs
}

type subframe struct {
	kind        Kind
	delay       uint8 // k: the subframes until its HARQ-ACK
	byTime, byK uint8 // its index in the window; see Timing.IndexInWindow
	mi          uint8 // see Timing.PHICHFactor
}

func newDownlink(pcell, own int) *downlink {
	d := &downlink{reference: fdd}
	if own != fdd {
		d.reference = dlReference[pcell][own]
	}
	for i := range d.subframes {
		d.subframes[i].kind = Kind(strings.IndexByte(kindLetters, configs[own].kinds[i]))
		d.subframes[i].mi = uint8(len(configs[own].controls[i])) // one PHICH set per PUSCH answered
	}
	for n, set := range configs[d.reference].association {
		source := func(k int) *subframe { return &d.subframes[inFrame(int64(n-k))] }
		listed := slices.DeleteFunc(slices.Clone(set), func(k int) bool { return source(k).kind == Uplink })
		inTime := slices.Clip(slices.SortedFunc(slices.Values(listed), func(a, b int) int { return b - a }))
		for byK, k := range listed {
			s := source(k)
			s.delay = uint8(k)
			s.byK = uint8(byK)
			s.byTime = uint8(slices.Index(inTime, k))
		}
		d.offsets[n] = inTime
		d.maxWindow = max(d.maxWindow, len(inTime))
	}
	return d
}

func (tm *Timing) at(carrier int, t int64) *subframe {
	return &tm.carriers[carrier].subframes[inFrame(t)]
}

// Kind returns the direction of subframe t on a carrier.
func (tm *Timing) Kind(carrier int, t int64) Kind { return tm.at(carrier, t).kind }

// HasDL reports whether subframe t carries a PDCCH and a PDSCH on a carrier.
func (tm *Timing) HasDL(carrier int, t int64) bool { return tm.at(carrier, t).kind != Uplink }

// FeedbackSubframe returns the UL subframe that reports DL subframe t. If t has no DL it returns t.
func (tm *Timing) FeedbackSubframe(carrier int, t int64) int64 {
	return t + int64(tm.at(carrier, t).delay)
}

// IndexInWindow returns the index of DL subframe t within its carrier's window: in time order, and in the
// order in which the standard lists set K. Both count only the carrier's own DL subframes.
func (tm *Timing) IndexInWindow(carrier int, t int64) (byTime, byK int) {
	s := tm.at(carrier, t)
	return int(s.byTime), int(s.byK)
}

// PHICHFactor returns m_i of 36.211 Table 6.9-1: the sets of PHICH groups in subframe t.
func (tm *Timing) PHICHFactor(carrier int, t int64) int { return int(tm.at(carrier, t).mi) }

// Offsets returns each k for which subframe n reports the carrier's subframe n-k, earliest first.
func (tm *Timing) Offsets(carrier int, n int64) []int {
	return tm.carriers[carrier].offsets[inFrame(n)]
}

// Window returns M_c, the number of the carrier's subframes that subframe n reports. It may be 0.
func (tm *Timing) Window(carrier int, n int64) int { return len(tm.Offsets(carrier, n)) }

// MaxWindow returns the carrier's largest window.
func (tm *Timing) MaxWindow(carrier int) int { return tm.carriers[carrier].maxWindow }

// DLProcesses returns the carrier's DL HARQ processes: those of its DL-reference configuration.
func (tm *Timing) DLProcesses(carrier int) int {
	return configs[tm.carriers[carrier].reference].dlProcesses
}

// Reference names the carrier's DL-reference configuration, the frame whose HARQ timing it follows.
func (tm *Timing) Reference(carrier int) string { return names[tm.carriers[carrier].reference] }
