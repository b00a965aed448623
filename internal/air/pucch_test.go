package air_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"netsim/internal/air"
	"netsim/internal/lte/pucch"
	"netsim/internal/lte/uci"
	"netsim/internal/network"
	"netsim/internal/radio"
	"netsim/internal/simtest"
	"netsim/sim"
)

// pucchBench is the air between an eNB and two UEs whose PUCCHs the test writes itself.
type pucchBench struct {
	air.Observer // nil: the PUCCH calls only the methods below
	*air.Cell
	ues        []*air.UESide
	n          int64
	collisions int64
}

func (*pucchBench) Control(*uci.Message) {}

func (b *pucchBench) Count(e air.Event, _, _, n int) {
	if e == air.PUCCHCollision {
		b.collisions += int64(n)
	}
}

func newPUCCHBench(t *testing.T, ownDB, otherDB float64, sets ...string) *pucchBench {
	t.Helper()
	sc := simtest.Load(t, "eca-32", append(sets, "errors.false_grant=0")...)
	cfg, err := sc.Cell()
	if err != nil {
		t.Fatal(err)
	}
	channel := radio.NewNetwork(radio.Config{Cells: 1, ULPRBs: 100, SiteDistanceM: 500, Carriers: make([]radio.Carrier, 1)})
	b := &pucchBench{}
	b.Cell = air.NewCell(sim.New(), network.AirConfig(sc), cfg, channel, 0, b)
	for ue, db := range []float64{ownDB, otherDB} {
		b.ues = append(b.ues, b.NewRadio(cfg.NewUE(0, ue), channel.Pin(0, 1, db), uint64(ue)).UESide())
	}
	return b
}

// word is HARQ-ACK on the first resource of the format that its size calls for.
func (b *pucchBench) word(bits string) *uci.Message {
	plan, m := &b.RRC.PUCCH, &uci.Message{ACKBits: len(bits)}
	switch {
	case len(bits) <= 2:
		m.Format, m.Resource = pucch.F1a+pucch.Format(len(bits)-1), plan.Implicit.First
	case len(bits) <= 22:
		m.Format, m.Resource = pucch.F3, plan.Format3.First
	default:
		m.Format, m.Resource = pucch.F4, plan.Large.First
	}
	for _, bit := range bits {
		m.Bits = append(m.Bits, bit == '1')
	}
	return m
}

// tally sends the UEs' words so many times, and counts what the eNB hears when it awaits size bits
// from the first: "dtx", "crc" or the bits. An empty word is silence.
func (b *pucchBench) tally(trials, size int, words ...string) map[string]int64 {
	want, counts := b.word(strings.Repeat("1", size)), map[string]int64{}
	var h air.HeardUCI
	for range trials {
		b.n++
		for ue, bits := range words {
			if bits != "" {
				b.ues[ue].Send(&air.Uplink{Subframe: b.n, UCI: *b.word(bits)})
			}
		}
		rx := b.ENBSide().Receive(b.n, nil)
		rx.PUCCH(0, want, &h)
		rx.Close()
		heard := ""
		for _, bit := range h.Bits {
			heard += map[bool]string{false: "0", true: "1"}[bit]
		}
		if h.BadCRC {
			heard = "crc"
		} else if !h.Detected {
			heard = "dtx"
		}
		counts[heard]++
	}
	return counts
}

func acks(n int) string { return strings.Repeat("1", n) }

func TestAWrongSizeOnACleanPUCCH(t *testing.T) {
	b := newPUCCHBench(t, 30, 30, "errors.pucch=0")
	for _, c := range []struct {
		sent  string
		size  int
		heard string
	}{
		{"101100111000", 12, "101100111000"},
		{acks(24), 24, acks(24)},
		{"10110011101", 6, "101100"}, // one block code: cut short
		{"1011", 11, "10110000000"},  // or padded with NACKs
		{acks(24), 32, "crc"},        // both with a CRC
		{acks(32), 23, "crc"},
		{acks(22), 23, "dtx"}, // another format and resource
		{acks(23), 22, "dtx"},
		{"11", 4, "dtx"}, // the fallback to format 1b
	} {
		if got := b.tally(50, c.size, c.sent); got[c.heard] != 50 {
			t.Errorf("%s, awaited as %d bits: %v, want %s", c.sent, c.size, got, c.heard)
		}
	}
}

func TestAWrongSplitOfFormat3IsGarbledUnnoticed(t *testing.T) {
	const trials = 2000
	b := newPUCCHBench(t, 30, 30, "errors.pucch=0")
	for _, sizes := range [][2]int{{11, 12}, {12, 11}, {14, 22}, {22, 14}} {
		ones := make([]int64, sizes[1])
		for heard, count := range b.tally(trials, sizes[1], acks(sizes[0])) {
			if len(heard) != sizes[1] {
				t.Fatalf("%v: heard %s", sizes, heard)
			}
			for i := range ones {
				ones[i] += count * int64(heard[i]-'0')
			}
		}
		for _, k := range ones {
			simtest.Binomial(t, "a garbled bit is ACK", k, trials, 0.5)
		}
	}
}

// 36.104 8.3.1 allows 1% of DTX to be read as ACK, and a CRC of 8 bits passes one word in 256.
func TestSilenceIsSeldomReadAsACK(t *testing.T) {
	const trials = 20000
	b := newPUCCHBench(t, 0, 0)
	for size, p := range map[int]float64{1: 0.01, 2: 0.01, 8: 0.01, 24: 0.5 / 256} {
		var k int64
		for heard, count := range b.tally(trials, size) {
			if heard[0] == '1' {
				k += count
			}
		}
		simtest.Binomial(t, "the first bit of silence is ACK", k, trials, p)
	}
}

// Whether anything was sent is a detection of its own, which a weak signal fails as silence does.
func TestAFailedCRCDoesNotBetrayAWeakSignal(t *testing.T) {
	const trials = 5000
	for _, sent := range []string{"", acks(24)} {
		simtest.Binomial(t, "taken for a transmission", newPUCCHBench(t, -40, 0).tally(trials, 24, sent)["crc"], trials, 0.01)
	}
}

func TestTwoUEsOnOneFormat1Resource(t *testing.T) {
	const trials = 2000
	for _, c := range []struct {
		ownDB, otherDB float64
		own, other     string
		heard          string
		p              float64
	}{
		{30, 0, "1", "0", "1", 1},
		{0, 30, "1", "0", "0", 1},
		{0, 30, "0", "1", "1", 1}, // a NACK turns into an ACK
		{0, 30, "11", "11", "11", 1},
		{10, 10, "1", "0", "1", 0.5},
		{10, 10, "", "10", "10", 1},
	} {
		b := newPUCCHBench(t, c.ownDB, c.otherDB)
		got := b.tally(trials, len(c.other), c.own, c.other)
		if p := float64(got[c.heard]) / trials; math.Abs(p-c.p) > max(0.01, simtest.Sigmas*math.Sqrt(c.p*(1-c.p)/trials)) {
			t.Errorf("%+v: heard %v", c, got)
		}
		if want := int64(trials * min(len(c.own), 1)); b.collisions != want {
			t.Errorf("%+v: %d collisions, want %d", c, b.collisions, want)
		}
	}
}

// Formats 3 and 4 are scrambled by UE, so the other's word is interference and never what is heard.
func TestTwoUEsOnOneScrambledResource(t *testing.T) {
	const trials = 1000
	for _, size := range []int{16, 40} {
		own, other := acks(size), strings.Repeat("0", size)
		var right []int64
		for _, otherDB := range []float64{-20, 10, 16, 50} {
			b := newPUCCHBench(t, 15, otherDB, "errors.pucch=0") // a fixed rate spares no collision
			got := b.tally(trials, size, own, other)
			if right = append(right, got[own]); got[other] > 1 || b.collisions != trials {
				t.Errorf("%d bits, other UE at %v dB: its word is heard %d times, in %d collisions", size, otherDB, got[other], b.collisions)
			}
			if size > 22 {
				wrong := trials - got[own] - got["crc"]
				simtest.Binomial(t, "wrong words that pass the CRC", wrong, trials, float64(trials-got[own])/trials/256)
			}
		}
		if slices.Reverse(right); !slices.IsSorted(right) || right[0] > trials/20 || right[3] != trials {
			t.Errorf("%d bits: %v of %d arrive as the other UE weakens", size, right, trials)
		}
	}
}

func TestUEsOnDifferentResourcesAreOrthogonal(t *testing.T) {
	b := newPUCCHBench(t, 0, 50)
	if got := b.tally(100, 4, "1010", acks(23)); got["1010"] != 100 || b.collisions != 0 {
		t.Errorf("heard %v, with %d collisions", got, b.collisions)
	}
}

func TestAFixedRateErasesTheWholeUCI(t *testing.T) {
	const trials = 4000
	b := newPUCCHBench(t, -30, 0, "errors.pucch=0.3")
	for _, size := range []int{1, 8, 30} {
		got := b.tally(trials, size, acks(size))
		if simtest.Binomial(t, "erasures", got["dtx"], trials, 0.3); got["dtx"]+got[acks(size)] != trials {
			t.Errorf("%d bits: %v", size, got)
		}
	}
}
