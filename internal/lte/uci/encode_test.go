package uci_test

import (
	"strings"
	"testing"

	"netsim/internal/lte/pucch"
	"netsim/internal/lte/uci"
)

// The cases are worked by hand from 36.213 7.3 and 10.1. Subframe 22 has the longest window of every frame.
func TestWhatTheUESends(t *testing.T) {
	var (
		fdd       = setup{frames: "fdd"}
		fixed     = setup{frames: times("fdd", 3)}
		dynamic   = setup{frames: times("fdd", 12), codebook: "rel13"}
		tddFixed  = setup{frames: "tdd2 tdd2", layers: 1}
		tddDAI    = setup{frames: "tdd2 tdd2", layers: 1, codebook: "rel13"}
		unequal   = setup{frames: "tdd1 tdd2", layers: 1}
		selection = setup{frames: "fdd fdd", mode: uci.ChannelSelection}
		tddSelect = setup{frames: "tdd2 tdd2", mode: uci.ChannelSelection}
		oneToFour = setup{frames: "tdd6 tdd2", mode: uci.ChannelSelection}
		bundling  = setup{frames: "tdd2", mode: uci.Bundling}
	)
	const csi, csi1 = "11010", "1101" // with and without the rank
	ones := func(n int) string { return strings.Repeat("1", n) }
	for _, c := range []struct {
		name string
		setup
		fates string // for each place in the order of sending; a dot where nothing is scheduled
		with  company

		format     pucch.Format
		pool, bits string
	}{
		{"nothing detected", fdd, "D", alone, pucch.None, "", ""},
		{"one codeword", setup{frames: "fdd", layers: 1}, "A", alone, pucch.F1a, "implicit", "1"},
		{"two codewords", fdd, "2", negativeSR, pucch.F1b, "implicit", "10"},
		{"an SR moves the bits to its resource", fdd, "1", positiveSR, pucch.F1b, "sr", "01"},
		{"one cell has no codebook to bundle", setup{frames: "fdd", spatial: true}, "2", pusch, pucch.OnPUSCH, "", "10"},
		{"beside CSI", fdd, "2", withCSI, pucch.F2b, "csi", "10" + csi},
		{"CSI alone", fdd, "D", withCSI, pucch.F2, "csi", csi},
		{"an SR displaces CSI", fdd, "D", withCSI | positiveSR, pucch.F1, "sr", ""},

		{"fixed: the PCell alone falls back", fixed, "ADD", alone, pucch.F1b, "implicit", "11"},
		{"fixed: a place for each carrier", fixed, "D.2", alone, pucch.F3, "3", "000010"},
		{"fixed: ACK, SR, CSI", fixed, "1AN", negativeSR | withCSI, pucch.F3, "3", "011100" + "0" + csi},
		{"fixed: spatial bundling", setup{frames: times("fdd", 3), spatial: true}, "1AA", positiveSR, pucch.F3, "3", "011" + "1"},
		{"fixed: configured carriers count", setup{frames: times("fdd", 12), activated: 2}, "AA", alone, pucch.F4, "large", "1111" + strings.Repeat("0", 20)},
		{"fixed: CSI that does not fit is dropped", setup{frames: times("fdd", 9)}, "AAAAAAAAA", withCSI, pucch.F3, "3", ones(18)},
		{"fixed: no fallback on the PUSCH", fixed, "A..", pusch, pucch.OnPUSCH, "", "110000"},

		{"dynamic: a gap is NACK", dynamic, ".A..D..A....", alone, pucch.F3, "3", "110011"},
		{"dynamic: the total covers the last", dynamic, ".A..A..D....", alone, pucch.F3, "3", "111100"},
		{"dynamic: 22 bits", dynamic, "AAAAAAAAAAA.", alone, pucch.F3, "3", ones(22)},
		{"dynamic: a negative SR is the 23rd", dynamic, "AAAAAAAAAAA.", negativeSR, pucch.F4, "large", ones(22) + "0"},
		{"dynamic: CSI tips it over", dynamic, "AAAAAAAAA...", withCSI, pucch.F4, "large", ones(18) + csi},
		{"dynamic: four missed at the end", dynamic, "AAAAAAAADDDD", alone, pucch.F3, "3", ones(16)},
		{"dynamic: format 5", setup{frames: times("fdd", 12), codebook: "rel13", large: pucch.F5}, "AAAAAAAAAAAA", alone, pucch.F5, "large", ones(24)},
		{"dynamic: idle carriers take no place", setup{frames: times("fdd", 12), codebook: "rel13", activated: 1}, "A", pusch, pucch.OnPUSCH, "", "11"},

		{"TDD: a first PCell DCI falls back", tddFixed, "..A.D...", alone, pucch.F1a, "implicit", "1"},
		{"TDD: a second does not", tddFixed, "..D.A...", alone, pucch.F3, "3", "00100000"},
		{"TDD: nor does a total of two", tddDAI, "AD......", alone, pucch.F3, "3", "10"},
		{"TDD: the total does not look ahead", tddDAI, "AA..DD..", alone, pucch.F3, "3", "11"},
		{"TDD: the fallback counts beside an SR", tddDAI, "A.......", positiveSR, pucch.F1b, "sr", "11"},
		{"TDD: the fallback beside CSI", tddFixed, "A.......", withCSI, pucch.F2a, "csi", "1" + csi1},
		{"TDD: each cell has its own window", unequal, "ANAAAN", alone, pucch.F3, "3", "01" + "1110"},
		{"TDD: the UL DAI sizes each cell", tddFixed, "...D.AA.", granted, pucch.OnPUSCH, "", "10" + "01"},
		{"TDD: up to its window", unequal, "AAAAA.", granted, pucch.OnPUSCH, "", "11" + "111"},
		{"TDD: it asks for NACKs", tddFixed, "D.......", granted, pucch.OnPUSCH, "", "00"},
		{"TDD: unless it is 4", tddFixed, "D.D.D.D.", granted, pucch.None, "", ""},
		{"TDD: it wraps in configuration 5", setup{frames: "tdd5", layers: 1}, "AAAAAD...", granted, pucch.OnPUSCH, "", "111110"},
		{"TDD: a dynamic codebook ignores it", tddDAI, "AA..DD..", granted, pucch.OnPUSCH, "", "11"},

		{"selection: all ACK", selection, "AA", negativeSR, pucch.Selection, "implicit", "11"},
		{"selection: the SCell alone", selection, "DA", alone, pucch.Selection, "selection", "11"},
		{"selection: a bit for each cell beside an SR", selection, "2A", positiveSR, pucch.F1b, "sr", "01"},
		{"selection: the PCell alone beside CSI", selection, "2.", withCSI, pucch.F2b, "csi", "10" + csi},
		{"selection: an SCell drops CSI", selection, "AA", withCSI, pucch.Selection, "implicit", "11"},
		{"selection: plain bits on the PUSCH", selection, "D2", pusch, pucch.OnPUSCH, "", "0010"},
		{"selection: five ACKs beside an SR", tddSelect, "AAAAA1N.", positiveSR, pucch.F1b, "sr", "10"},
		{"selection: three beside CSI", tddSelect, "A.A.A...", withCSI, pucch.F2b, "csi", "01" + csi},
		{"selection: none after a miss", tddSelect, "ADAA....", positiveSR, pucch.F1b, "sr", "00"},
		{"selection: W = 1 keeps the codewords", tddSelect, "..2....1", granted, pucch.OnPUSCH, "", "10" + "01"},
		{"selection: W = 2 bundles them", tddSelect, "..2...AA", granted, pucch.OnPUSCH, "", "01" + "10"},
		{"selection: W = 2 does not pad", oneToFour, ".AA.N", granted, pucch.OnPUSCH, "", "1" + "10"},
		{"selection: W = 3 takes the table for M = 3", tddSelect, "AAAAAN..", granted, pucch.OnPUSCH, "", "11" + "10"},
		{"selection: A, N is one ACK there", tddSelect, "AAAN.A..", granted, pucch.OnPUSCH, "", "10" + "01"},
		{"selection: and none for M = 4", tddSelect, "AAAN.A..", pusch, pucch.OnPUSCH, "", "10" + "00"},

		{"bundling: by codeword", bundling, "A2A.", alone, pucch.F1b, "implicit", "10"},
		{"bundling: silent after a miss", bundling, "ADA.", alone, pucch.None, "", ""},
		{"bundling: four ACKs beside CSI", bundling, "AAAA", withCSI, pucch.F2b, "csi", "11" + csi},
		{"bundling: the UL DAI shows the last miss", bundling, "AAD.", granted, pucch.OnPUSCH, "", "00"},
	} {
		r, mask := newRig(t, c.setup), 0
		for i, fate := range c.fates {
			if fate != '.' {
				mask |= 1 << i
			}
		}
		places := r.places(22)
		if len(places) != len(c.fates) {
			t.Fatalf("%s: the window has %d places", c.name, len(places))
		}
		m := &r.run(r.send(22, subset(places, mask), c.with), strings.ReplaceAll(c.fates, ".", "")).sent
		if m.Format != c.format || r.pool(m) != c.pool || digits(m.Bits) != c.bits {
			t.Errorf("%s: format %s in pool %q with bits %q, want %s, %q, %q",
				c.name, m.Format.Labels()[m.Format], r.pool(m), digits(m.Bits), c.format.Labels()[c.format], c.pool, c.bits)
		}
	}
}

func TestTheLastDCIsARISelectsTheResource(t *testing.T) {
	r := newRig(t, setup{frames: times("fdd", 3), codebook: "rel13"})
	o := r.send(22, r.places(22), alone)
	o.DCIs[1].ARI, o.DCIs[2].ARI = 1, 3
	for fates, ari := range map[string]pucch.Resource{"AAA": 3, "AAD": 1} {
		if got := r.run(o, fates).sent.Resource - r.Plan.Format3.First; got != ari {
			t.Errorf("%s: resource %d of the pool, want %d", fates, got, ari)
		}
	}
}

func TestBlocksThatSetThePowerOfChannelSelection(t *testing.T) {
	for _, c := range []struct {
		frames, fates string
		want          int
	}{{"tdd2", "AAAA", 1}, {"fdd fdd", "AD", 2}, {"fdd fdd", "AN", 4}, {"tdd1 tdd1", "AAAD", 3}, {"tdd2 tdd2", "ADADADAD", 2}, {"tdd2 tdd2", "AAAAAAAA", 4}} {
		r := newRig(t, setup{frames: c.frames, mode: uci.ChannelSelection})
		if got := r.run(r.send(22, r.places(22), alone), c.fates).sent.NHARQ; got != c.want {
			t.Errorf("%+v: %d", c, got)
		}
	}
}

func TestDropRules(t *testing.T) {
	r := newRig(t, setup{frames: times("fdd", 4), codebook: "rel13"})
	r.DropLoneNACK, r.DropImplausibleDAI = true, true
	for _, c := range []struct {
		mask  int
		fates string
		dai   uint8 // of the first DCI, if not 0: counter + 4 × total, both from 0
		want  uci.Rule
	}{
		{0b0100, "N", 0, uci.LoneNACK},
		{0b0110, "DN", 0, uci.LoneNACK},
		{0b0100, "1", 0, uci.NotWithheld},
		{0b0110, "NN", 0, uci.NotWithheld},
		{0b0001, "N", 0, uci.NotWithheld},
		{0b0001, "N", 0 + 4*3, uci.NotWithheld},
		{0b0001, "N", 1 + 4*1, uci.ImplausibleDAI}, // one before the PCell
		{0b0010, "A", 1 + 4*3, uci.NotWithheld},    // one before carrier 1 and two after it
		{0b0010, "A", 2 + 4*2, uci.ImplausibleDAI}, // two before it
		{0b1000, "A", 0 + 4*1, uci.ImplausibleDAI}, // one after the last carrier
	} {
		for _, with := range []company{alone, pusch} {
			o := r.send(22, subset(r.places(22), c.mask), with)
			o.DCIs[0].DAI |= c.dai
			ue := detect(o, c.fates)
			var m uci.Message
			if r.Encode(&ue, &m); m.Withheld != c.want || (m.Format == pucch.None) != (c.want != uci.NotWithheld) {
				t.Errorf("%+v, company %d: rule %d, format %d", c, with, m.Withheld, m.Format)
			}
		}
	}
}

func TestAnOccasionAllocatesNothing(t *testing.T) {
	for _, s := range []setup{
		{frames: times("tdd2", 8), codebook: "rel13"}, {frames: times("fdd", 8)},
		{frames: "tdd1 tdd2", mode: uci.ChannelSelection}, {frames: "tdd2", mode: uci.Bundling},
	} {
		r := newRig(t, s)
		r.DropImplausibleDAI = true
		for _, with := range companies {
			o := r.send(22, r.places(22), with)
			var m uci.Message
			if n := testing.AllocsPerRun(2, func() {
				r.Expect(&o, &m)
				r.Read(&o, &m, &uci.Heard{Detected: true, Bits: m.Bits})
			}); n > 0 {
				t.Errorf("%s, company %d: %v allocations", r.name, with, n)
			}
		}
	}
}
