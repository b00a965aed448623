package uci_test

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"netsim/internal/lte/dai"
	"netsim/internal/lte/pucch"
	"netsim/internal/lte/uci"
)

func TestCodebooksCarryEveryAnswerTheSRAndTheCSI(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	codebooks := []string{"fixed"}
	for _, s := range dai.All {
		codebooks = append(codebooks, s.Name)
	}
	for _, codebook := range codebooks {
		for _, frames := range []string{"fdd", times("fdd", 5), times("fdd", 32), "tdd5", "tdd0 tdd2", "tdd1 tdd2 tdd0", "tdd3 tdd1 " + times("tdd5", 6)} {
			r := newRig(t, setup{frames: frames, codebook: codebook})
			r.DropImplausibleDAI = true // which must never fire on true DCIs
			for range 300 {
				n, load, with := 20+random.Int64N(10), random.Float64(), companies[random.IntN(len(companies))]
				dcis := slices.DeleteFunc(r.places(n), func(uci.DCI) bool { return random.Float64() > load })
				fates := ""
				for i := range dcis {
					fates += string("AAN12"[random.IntN(5)])
					if cw := random.IntN(6); cw < 2 {
						dcis[i].Answers[cw] = uci.Unused
					}
				}
				if len(dcis) == 0 {
					continue
				}
				o := r.send(n, dcis, with)
				x, truth := r.run(o, fates), detect(o, fates).DCIs
				counted := r.Timing.TDD() && r.pool(&x.sent) == "sr"
				if !x.heard.Detected || !counted && !slices.Equal(x.read, truth) {
					t.Fatalf("%s, company %d:\nread %v\nwant %v", r.name, with, x.read, truth)
				}
				sr, csi := x.expected.SRAndCSI(&x.heard)
				if (sr || r.pool(&x.sent) == "sr") != o.SR || x.expected.CSIBits > 0 && csi != report {
					t.Fatalf("%s, company %d: SR %v, CSI %b", r.name, with, sr, csi)
				}
			}
		}
	}
}

// eachWindow calls f for every schedule of every uplink subframe of the modes that use the per-cell DAI.
// Windows of more than six places would take too long, and differ only in the tables, which chsel's tests cover.
func eachWindow(t *testing.T, f func(r rig, o uci.Occasion, with company)) {
	setups := []setup{
		{frames: "fdd"}, {frames: "fdd fdd"}, {frames: "tdd1 tdd2"}, {frames: "tdd1 tdd0", codebook: "rel13"},
		{frames: "tdd2", mode: uci.Bundling}, {frames: "tdd3", mode: uci.Bundling, layers: 1}, {frames: "tdd0", mode: uci.Bundling},
	}
	for _, frames := range []string{"fdd fdd", "tdd2", "tdd3", "tdd6 tdd6"} {
		setups = append(setups, setup{frames: frames, mode: uci.ChannelSelection}, setup{frames: frames, mode: uci.ChannelSelection, layers: 1})
	}
	for _, method := range []string{"max-size", "one-cell", "reorder"} {
		for _, frames := range []string{"tdd1 tdd2", "tdd0 tdd4", "tdd6 tdd3", "tdd2 tdd0"} {
			setups = append(setups, setup{frames: frames, mode: uci.ChannelSelection, method: method})
		}
	}
	for _, s := range setups {
		r := newRig(t, s)
		for n := int64(22); n < 25; n++ {
			places := r.places(n)
			for mask := 1; mask < 1<<len(places); mask++ {
				for _, with := range []company{alone, positiveSR, withCSI, pusch, granted} {
					f(r, r.send(n, subset(places, mask), with), with)
				}
			}
		}
	}
}

func TestOnlyTheStandardsAmbiguitiesGiveAFalseACK(t *testing.T) {
	var byCount, byTable int
	eachWindow(t, func(r rig, o uci.Occasion, with company) {
		for _, fates := range allFates("AND", len(o.DCIs)) {
			x := r.run(o, fates)
			verdicts := x.verdicts()
			if x.expected.Format == pucch.None {
				t.Fatalf("%s: the eNB expects nothing for %v", r.name, o.DCIs)
			}
			var wrong, cells [2]string
			for i, d := range o.DCIs {
				if cells[d.Carrier] += fates[i : i+1]; verdicts[i] == 'A' && fates[i] != 'A' {
					wrong[d.Carrier] += fates[i : i+1]
				}
			}
			counted := r.Timing.TDD() && r.Mode != uci.Codebook && (r.pool(&x.sent) == "sr" || r.pool(&x.sent) == "csi")
			switch {
			case wrong == [2]string{}:
			case counted && len(wrong[0]+wrong[1])%3 == 0: // Table 7.3-1 counts modulo 3
				byCount++
			case r.Mode == uci.ChannelSelection && (wrong[0] == "" || cells[0] == "ADDD") && (wrong[1] == "" || cells[1] == "ADDD"):
				byTable++
			default:
				t.Fatalf("%s, company %d, %v: %s is read as %s", r.name, with, o.DCIs, fates, verdicts)
			}
		}
	})
	if byCount == 0 || byTable == 0 {
		t.Errorf("the enumeration met the count's ambiguity %d times and the table's %d", byCount, byTable)
	}
}

func TestAWindowOfACKsIsReadWhole(t *testing.T) {
	eachWindow(t, func(r rig, o uci.Occasion, with company) {
		fates := strings.Repeat("A", len(o.DCIs))
		got := r.run(o, fates).verdicts()
		if r.UnequalWindows == "reorder" && len(o.DCIs) < r.MaxDCIs(o.Subframe) {
			got = strings.Replace(got, "E", "A", 1) // a response that moves behind a gap is lost, but is no NACK
		}
		if got != fates {
			t.Fatalf("%s, company %d, %v: read as %s", r.name, with, o.DCIs, got)
		}
	})
}

// The PDCCH loop would drift if it were fed where a miss cannot show.
func TestRevealsDTXOnlyWhereEveryMissIsReadAsDTX(t *testing.T) {
	eachWindow(t, func(r rig, o uci.Occasion, with company) {
		acks, shows := strings.Repeat("A", len(o.DCIs)), true
		expected := &r.run(o, acks).expected
		if pool := r.pool(expected); pool == "sr" || pool == "csi" { // the UE sends there either way
			shows = false
		}
		for i := range acks {
			shows = shows && r.run(o, acks[:i]+"D"+acks[i+1:]).verdicts()[i] == 'D'
		}
		if claims := r.RevealsDTX(&o, expected, false); claims && !shows || !claims && shows && len(acks) == 1 {
			t.Fatalf("%s, company %d, %v: RevealsDTX is %v", r.name, with, o.DCIs, claims)
		}
	})
}

// With nine DCIs the two-bit DAI wraps twice.
func TestBundlingsDAICheck(t *testing.T) {
	r := newRig(t, setup{frames: "tdd5", mode: uci.Bundling, layers: 1})
	for sent := 1; sent <= 9; sent++ {
		for _, fates := range allFates("AD", sent) {
			missed, last := strings.Count(fates, "D"), strings.LastIndex(fates, "A")
			if last < 0 {
				continue
			}
			noticed := strings.Count(fates[:last], "D")%4 != 0
			for with, acked := range map[company]bool{
				alone:   !noticed && last == sent-1, // the resource shows which DCI was the last
				pusch:   !noticed && missed%4 == 0,  // the scrambling shows how many there were
				granted: missed%4 == 0,
			} {
				x := r.run(r.send(22, r.places(22)[:sent], with), fates)
				if got := x.verdicts(); (got == strings.Repeat("A", sent)) != acked || !acked && strings.Contains(got, "A") {
					t.Fatalf("%s, company %d: read as %s", fates, with, got)
				}
				if with == alone && (x.sent.Format == pucch.None) != noticed {
					t.Fatalf("%s: format %d", fates, x.sent.Format)
				}
			}
		}
	}
}
