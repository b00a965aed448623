package chsel

import (
	"fmt"
	"math/bits"
)

// Link is what happens to each subframe of the windows, independently of the others.
type Link struct {
	Load    float64 // it is scheduled
	DCIMiss float64 // if so, the UE misses the DCI
	BLER    float64 // if not, the UE fails to decode the block
}

// Analysis is the exact performance of a method on a noise-free PUCCH.
type Analysis struct {
	Bits     int     // see Mapping.Bits
	Explicit int     // see Mapping.Explicit
	ACKLoss  float64 // share of the ACKs that the eNB cannot learn; NaN if there are none
	FalseACK float64 // share of the blocks sent that are read as ACK wrongly; NaN if none is sent
}

// Analyze enumerates every schedule and every outcome of two TDD cells with one codeword each.
func Analyze(mp, ms int, method Method, link Link) (Analysis, error) {
	for _, p := range []float64{link.Load, link.DCIMiss, link.BLER} {
		if !(p >= 0 && p <= 1) {
			return Analysis{}, fmt.Errorf("%v is not a probability", p)
		}
	}
	m, err := New(Setup{Cells: 2, Window: [2]int{mp, ms}, Codewords: [2]int{1, 1}, Method: method})
	if err != nil {
		return Analysis{}, err
	}
	var blocks, acks, lost, falseACKs float64
	scell := m.outcomes(1, link)
	for _, p := range m.outcomes(0, link) {
		for _, s := range scell {
			truth := Responses{p.responses, s.responses}
			sent := p.sent | s.sent
			read := m.Read(m.answers[m.index(&truth)].point, sent)
			isACK, readACK := truth.acks(), read.acks()
			// The conversion rounds the product, so that no CPU fuses it with the sum.
			weigh := func(set Scheduled) float64 {
				return float64(p.chance * s.chance * float64(bits.OnesCount8(uint8(set))))
			}
			blocks += weigh(sent)
			acks += weigh(isACK)
			lost += weigh(isACK &^ readACK)
			falseACKs += weigh(readACK &^ isACK)
		}
	}
	return Analysis{Bits: m.Bits(), Explicit: m.Explicit(), ACKLoss: lost / acks, FalseACK: falseACKs / blocks}, nil
}

func (r *Responses) acks() (set Scheduled) {
	for i := range 2 * MaxWindow {
		if r[i/MaxWindow][i%MaxWindow] == ACK {
			set |= 1 << i
		}
	}
	return set
}

// An outcome is one history of a cell's window.
type outcome struct {
	sent      Scheduled
	responses [MaxWindow]State
	chance    float64
}

func (m *Mapping) outcomes(cell int, link Link) []outcome {
	heard := link.Load * (1 - link.DCIMiss)
	chances := [...]float64{DTX: link.Load * link.DCIMiss, NACK: heard * link.BLER, ACK: heard * (1 - link.BLER)}
	histories := []outcome{{chance: 1}}
	for subframe := range m.entries[cell] {
		var next []outcome
		for _, h := range histories {
			next = append(next, outcome{h.sent, h.responses, h.chance * (1 - link.Load)})
			e := subframe
			if m.order == ByDAI {
				e = bits.OnesCount8(uint8(h.sent))
			}
			for response, chance := range chances {
				h.responses[e] = State(response)
				next = append(next, outcome{h.sent | 1<<(cell*MaxWindow+e), h.responses, h.chance * chance})
			}
		}
		histories = next
	}
	return histories
}
