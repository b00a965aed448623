// Package frame answers every "when" of FDD and TDD from one table: which subframes carry what,
// where a DL subframe is acknowledged, and how UL grants, PUSCH and PHICH follow each other.
//
// Subframe numbers are absolute, with t mod 10 the index in the frame, and may be negative.
// Carrier 0 is the PCell. Returned slices belong to the table and must not be changed.
package frame

import (
	"errors"
	"fmt"
	"slices"
)

// Kind is the direction of a subframe on a carrier.
type Kind uint8

// Every subframe of an FDD carrier is Downlink: its uplink is in the paired band.
const (
	Downlink Kind = iota
	Special
	Uplink
)

const kindLetters = "DSU"

// String returns the standard's letter: D, S or U.
func (k Kind) String() string { return kindLetters[k : k+1] }

// Timing is the timing of a PCell and its self-scheduled SCells. It is immutable.
type Timing struct {
	carriers []*downlink
	uplink
	pcell int // index in configs
	dwPTS int
}

// New builds the timing of carriers with the given frames, "fdd" or "tdd0" to "tdd6", PCell first.
// specialConfig is the special subframe configuration of all TDD carriers; FDD ignores it.
func New(frames []string, specialConfig int) (*Timing, error) {
	if len(frames) == 0 {
		return nil, errors.New("no carrier")
	}
	tm := &Timing{dwPTS: 14}
	var built [len(configs)]*downlink // carriers with one frame share a table
	for i, name := range frames {
		own := slices.Index(names[:], name)
		if own < 0 {
			return nil, fmt.Errorf("unknown frame %q: use fdd or tdd0 to tdd6", name)
		}
		if i == 0 {
			tm.pcell = own
		}
		if (own == fdd) != (tm.pcell == fdd) {
			return nil, fmt.Errorf("the PCell is %s and SCell %d is %s: carriers must be all FDD or all TDD", frames[0], i, name)
		}
		if built[own] == nil {
			built[own] = newDownlink(tm.pcell, own)
		}
		tm.carriers = append(tm.carriers, built[own])
	}
	if tm.TDD() {
		tm.dwPTS = dwPTS[specialConfig]
		if tm.dwPTS == 0 {
			return nil, fmt.Errorf("special subframe configuration %d is not modelled: use 1, 2, 3, 4, 6, 7 or 8", specialConfig)
		}
	}
	tm.uplink = newUplink(&configs[tm.pcell])
	return tm, nil
}

var names = [len(configs)]string{"tdd0", "tdd1", "tdd2", "tdd3", "tdd4", "tdd5", "tdd6", fdd: "fdd"}

// Names returns the names of all frames.
func Names() []string { return slices.Clone(names[:]) }

// TDD reports whether the carriers are TDD.
func (tm *Timing) TDD() bool { return tm.pcell != fdd }

// DwPTSSymbols returns the DL symbols of a special subframe, or 14 in FDD, which has none.
func (tm *Timing) DwPTSSymbols() int { return tm.dwPTS }

// HasULDAI reports whether UL grants carry a DAI, as in TDD configurations 1 to 6.
func (tm *Timing) HasULDAI() bool { return tm.TDD() && tm.pcell != 0 }

// period is a multiple of the frame and of every UL HARQ cycle (40 ms in FDD, 70 in tdd0, 60 in tdd6).
const period = 840

// positive shifts t by whole periods, so that an unsigned remainder is right for negative t too.
func positive(t int64) uint64 { return uint64(t + period<<32) }

// inFrame is the index of subframe t in its frame, 0 to 9.
func inFrame(t int64) uint64 { return positive(t) % 10 }
