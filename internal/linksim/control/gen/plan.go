package main

import (
	"math"
	"slices"

	"netsim/internal/linksim/control"
	"netsim/internal/num/rng"
	"netsim/internal/radio/detect"
)

// tables lists what is simulated. Entries that share a resource come in order of code rate.
func tables() []table {
	return []table{
		pdcch(),
		format1Family("format1b", detect.Format1b),
		format1Family("channel-selection", detect.ChannelSelection),
		contests(),
		blockFormat("format2", detect.Format2, 13),
		blockFormat("format3", detect.Format3, detect.MaxBlockBits),
		largeFormat("format4", detect.Format4, 1, 2, 3, 4, 5, 6, 8),
		largeFormat("format5", detect.Format5, 0),
		blocksOnPUSCH(),
		codedOnPUSCH(),
		withCQI(),
	}
}

func (t *table) add(measure func(r *rng.Stream) (any, error)) { t.entries = append(t.entries, measure) }

func (t *table) addUCI(u detect.UCI, e effort) {
	t.add(func(r *rng.Stream) (any, error) { return measureUCI(r, u, e) })
}

// blockEffort is for a receiver that tries all words of this length.
func blockEffort(bits int) effort {
	return effort{trials: min(100_000, max(8000, 16_000_000>>bits)), errors: 1000, stepDB: 1}
}

// trellisEffort spends about the same time on every length. Long words have steep curves,
// which need fewer trials for the same accuracy in dB.
func trellisEffort(bits int) effort {
	e := effort{trials: max(2_400_000/(bits+100), 2400), errors: 300, stepDB: 1}
	if bits > 100 {
		e.errors, e.stepDB = 150, 0.5
	}
	return e
}

// highRates are the code rates simulated from the mother code's upwards.
var highRates = []float64{1.0 / 3, 0.45, 0.6, 0.72, 0.83, detect.MaxRate}

// moreBitsCostMore removes sampling noise that would make a longer payload on the same
// resource easier to receive.
func moreBitsCostMore(entries []any) {
	for i := 1; i < len(entries); i++ {
		if shorter, e := entries[i-1].(*detect.Entry), entries[i].(*detect.Entry); shorter.Size == e.Size {
			for k := range e.Noise {
				e.Noise[k] = max(e.Noise[k], round(float64(shorter.Noise[k])*1.01))
			}
		}
	}
}

func pdcch() table {
	t := table{name: "pdcch", finish: moreBitsCostMore}
	longer := []int{15, 27, 39, 54, 70}
	payloads := [][]int{{15, 22, 29, 36, 42, 47, 51}, slices.Concat(longer, []int{95, 118}), longer, longer}
	for i, level := range []int{1, 2, 4, 8} {
		for _, bits := range payloads[i] {
			t.add(func(r *rng.Stream) (any, error) {
				return measurePDCCH(r, level, bits, effort{trials: 100_000, errors: 1000, stepDB: 0.75})
			})
		}
	}
	return t
}

func format1Family(name string, f detect.Format) table {
	t := table{name: name}
	for points := 1; points <= 16; points++ {
		e := effort{trials: 100_000, errors: 2000, stepDB: 1}
		if points <= 4 { // cheap, and the most used
			e.trials, e.errors = 500_000, 5000
		}
		t.addUCI(detect.UCI{Format: f, Points: points}, e)
	}
	return t
}

func contests() table {
	t := table{name: "contest"}
	for _, points := range []int{2, 4} {
		for db := -21.0; db <= 18; db += 3 {
			t.add(func(r *rng.Stream) (any, error) { return measureContest(r, points, db), nil })
		}
	}
	return t
}

// searched is the length of the words that a receiver of the (32, O) code tries.
func searched(bits int) int {
	if bits > detect.MaxBlockBits/2 {
		return (bits + 1) / 2
	}
	return bits
}

func blockFormat(name string, f detect.Format, maxBits int) table {
	t := table{name: name}
	for bits := 1; bits <= maxBits; bits++ {
		e := blockEffort(bits)
		if f == detect.Format3 {
			e.trials = 40_000
		}
		t.addUCI(detect.UCI{Format: f, Bits: bits}, e)
	}
	return t
}

func largeFormat(name string, f detect.Format, widths ...int) table {
	t := table{name: name, finish: moreBitsCostMore}
	for _, prbs := range widths {
		u := detect.UCI{Format: f, PRBs: prbs}
		capacity := float64(u.CodedBits())
		var lengths []int // with the CRC
		for k := detect.MaxBlockBits + 1 + detect.UCICRCBits; float64(k) < capacity/4; k *= 2 {
			lengths = append(lengths, k)
		}
		for _, rate := range highRates {
			lengths = append(lengths, int(rate*capacity))
		}
		for _, k := range lengths {
			u.Bits = k - detect.UCICRCBits
			t.addUCI(u, trellisEffort(u.Bits))
		}
	}
	return t
}

func blocksOnPUSCH() table {
	t := table{name: "pusch-block"}
	for bits := 1; bits <= detect.MaxBlockBits; bits++ {
		symbols := 16 * ((bits + 10) / 11) // the whole code once; more only repeats it
		if bits <= 2 {
			symbols = 2*bits - 1
		}
		e := blockEffort(searched(bits))
		e.trials, e.errors = e.trials/2, 500
		for fewest := control.FewestSymbols(bits); ; symbols = max(symbols*3/4, fewest) {
			t.addUCI(detect.UCI{Format: detect.OnPUSCH, Bits: bits, Symbols: symbols}, e)
			if symbols == fewest {
				break
			}
		}
	}
	return t
}

func codedOnPUSCH() table {
	t := table{name: "pusch-convolutional"}
	for _, bits := range []int{detect.MaxBlockBits + 1, 56, 140, 350, 900, 2200} {
		for _, rate := range highRates {
			symbols := int(math.Ceil(float64(bits+detect.UCICRCBits) / rate / 2))
			t.addUCI(detect.UCI{Format: detect.OnPUSCH, Bits: bits, Symbols: symbols}, trellisEffort(bits))
		}
	}
	return t
}

func withCQI() table {
	t := table{name: "with-cqi"}
	for s := range detect.MIMOB + 1 {
		for bits := detect.MinCQIBits; bits <= detect.MaxCQIBits; bits++ {
			e := effort{trials: max(1_000_000>>bits, 2000), errors: max(32_000>>bits, 200), stepDB: 1.25}
			for _, sent := range control.NewWithCQI(s, bits).Hypotheses {
				for skew := range detect.Skews {
					t.add(func(r *rng.Stream) (any, error) { return measureWithCQI(r, s, bits, sent, skew, e) })
				}
			}
		}
	}
	return t
}
