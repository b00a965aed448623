package chsel

import (
	"slices"
	"strings"
	"testing"
)

func mapping(t testing.TB, s Setup) *Mapping {
	t.Helper()
	m, err := New(s)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func tdd(mp, ms int, method Method) Setup {
	return Setup{Cells: 2, Window: [2]int{mp, ms}, Codewords: [2]int{1, 1}, Method: method}
}

func perCodeword(fdd bool, cells, pcell, scell int) Setup {
	return Setup{FDD: fdd, Cells: cells, Window: [2]int{1, 1}, Codewords: [2]int{pcell, scell}}
}

// parse reads responses written as "AN|DA", PCell first.
func parse(text string) (r Responses) {
	for cell, letters := range strings.Split(text, "|") {
		for e, letter := range letters {
			r[cell][e] = State(strings.IndexRune("DNA", letter))
		}
	}
	return r
}

func everySetup() []Setup {
	var all []Setup
	for _, cw := range [][2]int{{1, 1}, {1, 2}, {2, 1}, {2, 2}} {
		all = append(all, perCodeword(true, 1, cw[0], cw[1]), perCodeword(true, 2, cw[0], cw[1]))
		for mp := range 5 {
			all = append(all, Setup{Cells: 1, Window: [2]int{mp}, Codewords: cw})
			for ms := range 5 {
				for _, method := range Methods() {
					if max(mp, ms) <= 1 || cw == [2]int{1, 2} { // longer windows bundle the codewords
						all = append(all, Setup{Cells: 2, Window: [2]int{mp, ms}, Codewords: cw, Method: method})
					}
				}
			}
		}
	}
	return all
}

// arising lists what can become of the entries sent on one cell.
func arising(m *Mapping, s Setup, cell int, sent Scheduled) (all [][4]State) {
	own := sent >> (4 * cell) & 15
	for _, in := range everyState(m.Entries(cell)) {
		var r [4]State
		var detected Scheduled
		for e, state := range in {
			if r[e] = state; state != DTX {
				detected |= 1 << e
			}
		}
		if detected&^own != 0 || m.Order(cell) == ByCodeword && detected != 0 && detected != own {
			continue
		}
		if m.Order(cell) == ByCodeword && len(in) == 2 && (detected == 1 || detected == 2) {
			block := detected - 1
			if r[1-block] = NACK; s.FDD {
				r[1-block] = r[block]
			}
		}
		all = append(all, r)
	}
	return all
}

// everyCase visits every schedule of every setup, with all the states that can arise from it.
func everyCase(t *testing.T, visit func(Setup, *Mapping, Scheduled, []Responses)) {
	for _, s := range everySetup() {
		m := mapping(t, s)
		for i := range 256 {
			if i&15>>m.Entries(0) != 0 || i>>4>>m.Entries(1) != 0 {
				continue
			}
			var states []Responses
			scell := arising(m, s, 1, Scheduled(i))
			for _, pcell := range arising(m, s, 0, Scheduled(i)) {
				for _, scell := range scell {
					states = append(states, Responses{pcell, scell})
				}
			}
			visit(s, m, Scheduled(i), states)
		}
	}
}

func TestNoStateSelectsAnUnknownResource(t *testing.T) {
	everyCase(t, func(s Setup, m *Mapping, sent Scheduled, states []Responses) {
		var points uint16
		for _, r := range states {
			p, ok := m.Select(&r)
			if !ok {
				continue
			}
			points |= 1 << p
			src := m.Source(p.Resource())
			implicit := src.Cell == 0 && r[0][src.Entry] != DTX
			explicit := src.Cell == 1 && r[1] != [4]State{} && src.Offset < m.Explicit()
			if !implicit && !explicit {
				t.Fatalf("%+v: %v selects resource %d, from %+v", s, r, p.Resource(), src)
			}
		}
		if m.Possible(sent) != points {
			t.Fatalf("%+v, schedule %08b: possible points %016b, want %016b", s, sent, m.Possible(sent), points)
		}
	})
}

func TestResourcesAreDistinctAndAllNeeded(t *testing.T) {
	for _, s := range everySetup() {
		m := mapping(t, s)
		seen, explicit := map[Source]bool{}, 0
		for j := range 4 {
			src := m.Source(j)
			if used := m.Possible(0xff)>>(4*j)&15 != 0; used != (src.Cell >= 0) {
				t.Errorf("%+v: resource %d from %+v is used: %v", s, j, src, used)
			}
			if src.Cell == 1 {
				src.Entry = 0
				explicit++
			}
			if src.Cell >= 0 && seen[src] {
				t.Errorf("%+v: two resources come from %+v", s, src)
			}
			seen[src] = true
		}
		if m.Explicit() != explicit {
			t.Errorf("%+v: %d explicit resources, want %d", s, m.Explicit(), explicit)
		}
	}
}

// The eNB's reading must be exactly what all the states behind a point have in common, so no
// NACK is read as ACK and no ACK is lost without need.
func TestReadingIsWhatAllStatesAgreeOn(t *testing.T) {
	everyCase(t, func(s Setup, m *Mapping, sent Scheduled, states []Responses) {
		byPoint, byCode := map[Point]Responses{}, map[uint8]Responses{}
		for _, r := range states {
			meant := r
			for cell := range r {
				if m.Bits() == 8 && sent>>(4*cell)&15 == 15 && r[cell] == [4]State{ACK} {
					meant[cell] = [4]State{ACK, ACK, ACK, ACK} // the one ambiguity
				}
			}
			p, ok := m.Select(&r)
			if !ok {
				p = silence
			}
			agree(byPoint, p, meant)
			agree(byCode, m.Code(&r), meant)
		}
		for i := range uint8(16) {
			if got, want := m.Read(Point(i), sent), byPoint[Point(i)]; got != want {
				t.Fatalf("%+v, schedule %08b: point %d reads %v, want %v", s, sent, i, got, want)
			}
			want, arises := byCode[i]
			if got := m.ReadCode(i, sent); got != want || arises && i>>m.CodeBits() != 0 {
				t.Fatalf("%+v, schedule %08b: code %d reads %v, want %v", s, sent, i, got, want)
			}
		}
		if got := m.ReadSilence(sent); got != byPoint[silence] || got.acks() != 0 {
			t.Fatalf("%+v, schedule %08b: silence reads %v", s, sent, got)
		}
	})
}

func agree[K comparable](common map[K]Responses, key K, r Responses) {
	if before, ok := common[key]; ok {
		for i := range 8 {
			if before[i/4][i%4] != r[i/4][i%4] {
				r[i/4][i%4] = NACK
			}
		}
	}
	common[key] = r
}

func TestWorkedExamples(t *testing.T) {
	for _, c := range []struct {
		name      string
		setup     Setup
		responses string
		sent      Scheduled
		point     Point
		source    Source
		read      string
	}{
		{"format 1a", perCodeword(true, 1, 1, 0), "A", 0x01, 0b00_11, Source{}, "A"},
		{"format 1b", perCodeword(true, 1, 2, 0), "NA", 0x03, 0b00_01, Source{}, "NA"},
		{"FDD repeats a single block", perCodeword(true, 2, 2, 2), "A|", 0x01, 0b00_11, Source{}, "AA|"},
		{"TDD adds a NACK to it", perCodeword(false, 2, 2, 2), "A|", 0x01, 0b00_11, Source{}, "AN|"},
		{"second codeword", perCodeword(true, 2, 2, 2), "AA|AA", 0x33, 0b01_11, Source{0, 0, 1}, "AA|AA"},
		{"two-codeword SCell first", perCodeword(true, 2, 1, 2), "A|NN", 0x31, 0b10_11, Source{}, "A|NN"},
		{"and its ARI pair", perCodeword(true, 2, 1, 2), "A|NA", 0x31, 0b01_01, Source{1, 0, 1}, "A|NA"},
		{"padding", tdd(1, 2, MaxSize), "D|DA", 0x21, 0b11_00, Source{1, 1, 1}, "N|DA"},
		{"ACKs after a NACK", tdd(3, 3, MaxSize), "ANA|AAN", 0x77, 0b00_01, Source{}, "ANN|AAN"},
		{"three misses pass for ACKs", tdd(4, 4, MaxSize), "ADDD|", 0x0f, 0b00_11, Source{}, "AAAA|"},
		{"but not if three were sent", tdd(4, 4, MaxSize), "ADD|", 0x07, 0b00_11, Source{}, "ADD|"},
		{"SCell alone", tdd(0, 4, OneCell), "|NNAA", 0xf0, 0b11_01, Source{1, 3, 3}, "|NNAA"},
		{"SCell alone, format 1a", tdd(0, 1, OneCell), "|N", 0x10, 0b00_00, Source{1, 0, 0}, "|N"},
		{"bit moved to the PCell", tdd(1, 3, Reorder), "D|NNA", 0x71, 0b01_01, Source{1, 2, 2}, "N|NNA"},
		{"bit moved to the SCell", tdd(4, 1, Reorder), "NAAA|A", 0x1f, 0b11_00, Source{0, 3, 0}, "NNNA|A"},
		{"moved behind a gap", tdd(1, 4, Reorder), "|AAAA", 0xf0, 0b11_01, Source{1, 1, 1}, "|AAAN"},
	} {
		m, r := mapping(t, c.setup), parse(c.responses)
		p, ok := m.Select(&r)
		if !ok || p != c.point || m.Source(p.Resource()) != c.source || m.Read(p, c.sent) != parse(c.read) {
			t.Errorf("%s: point %04b (%v) from %+v reads %v", c.name, p, ok, m.Source(p.Resource()), m.Read(p, c.sent))
		}
	}
}

func TestSingleBlockNeedsNoFilling(t *testing.T) {
	for _, c := range []struct {
		fdd          bool
		bare, filled string
	}{{true, "DA|ND", "AA|NN"}, {true, "|AD", "|AA"}, {false, "DA|AD", "NA|AN"}, {false, "DN|", "NN|"}} {
		m, bare, filled := mapping(t, perCodeword(c.fdd, 2, 2, 2)), parse(c.bare), parse(c.filled)
		got, ok := m.Select(&bare)
		if want, _ := m.Select(&filled); !ok || got != want || m.Code(&bare) != m.Code(&filled) {
			t.Errorf("%+v: point %d (%v), want %d", c, got, ok, want)
		}
	}
}

func TestSizesAndOrders(t *testing.T) {
	for mp := range 5 {
		for ms := range 5 {
			long := max(mp, ms)
			want := []int{2 * long, 2 * long, (mp + ms + 1) / 2 * 2}
			if mp*ms == 0 {
				want[OneCell], want[Reorder] = long, long
			}
			for _, method := range Methods() {
				m := mapping(t, tdd(mp, ms, method))
				order := ByDAI
				switch {
				case long <= 1:
					order = ByCodeword
				case want[method] == long && mp*ms == 0:
					order = ByK
				case want[method] == 4:
					order = ByTime
				}
				if m.Bits() != want[method] || m.Order(1) != order || m.Entries(0) != mp || m.Entries(1) != ms {
					t.Errorf("(%d, %d) by %v: %d bits in order %d", mp, ms, method, m.Bits(), m.Order(1))
				}
			}
		}
	}
}

func TestWhatCannotBeCarriedIsRefused(t *testing.T) {
	for s, want := range map[Setup]string{
		{Cells: 3}:                  "one or two cells, not 3; PUCCH format 3",
		tdd(1, 9, Reorder):          "at most 4 subframes, not 9; PUCCH format 3",
		tdd(-1, 1, MaxSize):         "no window of -1",
		tdd(1, 1, Reorder+1):        "unknown method",
		perCodeword(false, 2, 1, 0): "codewords, not 0",
	} {
		if _, err := New(s); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%+v: got %v, want %q", s, err, want)
		}
	}
	for _, name := range []string{"max-size", "one-cell", "reorder", "other"} {
		if method, err := ParseMethod(name); (err == nil) != slices.Contains(methodNames[:], name) || err == nil && method.String() != name {
			t.Errorf("%q: %v, %v", name, method, err)
		}
	}
}

func BenchmarkNew(b *testing.B) {
	for b.Loop() {
		mapping(b, tdd(4, 4, MaxSize))
	}
}

func BenchmarkSelectAndRead(b *testing.B) {
	m, r := mapping(b, tdd(4, 4, MaxSize)), parse("AAAN|AANA")
	b.ReportAllocs()
	for b.Loop() {
		p, _ := m.Select(&r)
		m.Read(p, 0xff)
	}
}
