// Package chsel is PUCCH format 1b with channel selection (36.213 10.1.2.2.1, 10.1.3.1 and
// 10.1.3.2.1): what a UE sends for its HARQ-ACK responses, and what the eNB can learn from it.
// Cell 0 is the PCell and cell 1 a self-scheduled SCell.
package chsel

import (
	"errors"
	"fmt"
	"slices"
)

// MaxWindow is the longest window that the tables can carry.
const MaxWindow = 4

// State is one HARQ-ACK response.
type State uint8

// DTX is the response where the UE detected no assignment.
const (
	DTX State = iota
	NACK
	ACK
)

// Responses holds each cell's responses in that cell's Order, before any reordering. Entries
// beyond Mapping.Entries are ignored.
//
// The codewords of a ByCodeword cell come from one DCI. If that DCI has a single block on a
// two-codeword cell, the other entry repeats the block's response in FDD and is NACK in TDD. The
// caller may fill it so, or leave it DTX for the Mapping to fill.
type Responses [2][MaxWindow]State

// Scheduled has bit cell*4+entry set for each entry that the eNB sent. A single block on a
// two-codeword cell sets only its own bit.
type Scheduled uint8

// Point is what the UE sends: resource*4 + 2*b(0) + b(1). Format 1a uses the symbols 00 and 11,
// which are its own two in the constellation.
type Point uint8

// Resource returns the index, 0 to 3, of the point's PUCCH resource.
func (p Point) Resource() int { return int(p >> 2) }

// Symbol returns the QPSK symbol, 2*b(0) + b(1).
func (p Point) Symbol() int { return int(p & 3) }

// Order says what a cell's entries stand for.
type Order uint8

// In every order but ByCodeword an entry is one assignment, spatially bundled.
const (
	ByCodeword Order = iota // a codeword of the window's only subframe
	ByTime                  // a subframe of the window, earliest first
	ByK                     // a subframe of the window, as set K lists them
	ByDAI                   // entry j is the assignment whose DAI is j+1
)

// Source says how a UE knows a resource. On the PCell it is the implicit resource of the DCI behind
// Entry, plus Offset. On the SCell it is member Offset of the set that the ARI of any SCell DCI selects.
type Source struct{ Cell, Entry, Offset int }

// Method is the treatment of two windows that differ.
type Method uint8

// MaxSize is the standard's method.
const (
	MaxSize Method = iota // the two-cell table of the longer window, padded with DTX
	OneCell               // as MaxSize, but the one-cell table when a window is empty
	Reorder               // as OneCell, and the longer window's last bit may move to the shorter
)

var methodNames = [...]string{"max-size", "one-cell", "reorder"}

// Methods returns every method.
func Methods() []Method { return []Method{MaxSize, OneCell, Reorder} }

// String returns the method's name in a scenario.
func (m Method) String() string { return methodNames[m] }

// ParseMethod returns the method of a name.
func ParseMethod(name string) (Method, error) {
	i := slices.Index(methodNames[:], name)
	if i < 0 {
		return 0, fmt.Errorf("unknown method %q for unequal windows: use max-size, one-cell or reorder", name)
	}
	return Method(i), nil
}

// Setup is a UE's configuration in one UL subframe. With one cell, the second elements are ignored.
type Setup struct {
	FDD       bool
	Cells     int    // configured cells, 1 or 2
	Window    [2]int // M_c, 0 to 4; 1 in FDD
	Codewords [2]int // what the cell's transmission mode allows, 1 or 2
	Method    Method
}

func (s Setup) check() error {
	const instead = "PUCCH format 3 (harq_ack.format: auto) would work"
	switch {
	case s.Cells < 1 || s.Cells > 2:
		return fmt.Errorf("channel selection carries one or two cells, not %d; %s", s.Cells, instead)
	case s.Method > Reorder:
		return errors.New("unknown method for unequal windows")
	}
	for cell := range s.Cells {
		switch w := s.Window[cell]; {
		case w < 0 || s.FDD && w > 1:
			return fmt.Errorf("there is no window of %d subframes", w)
		case w > MaxWindow:
			return fmt.Errorf("channel selection carries a window of at most %d subframes, not %d; %s", MaxWindow, w, instead)
		case s.Codewords[cell] < 1 || s.Codewords[cell] > 2:
			return fmt.Errorf("a cell has one or two codewords, not %d", s.Codewords[cell])
		}
	}
	return nil
}
