package data

import (
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"netsim/internal/num/fmath"
	"netsim/internal/num/rng"
)

// The amplitudes of TS 36.211 Tables 7.1.2-1, 7.1.3-1 and 7.1.4-1, in the order of their bits.
func TestConstellations(t *testing.T) {
	for qm, want := range map[int]struct {
		amplitudes map[string]float64
		power      float64
	}{
		2: {map[string]float64{"0": 1, "1": -1}, 2},
		4: {map[string]float64{"00": 1, "01": 3, "10": -1, "11": -3}, 10},
		6: {map[string]float64{"000": 3, "001": 1, "010": 5, "011": 7, "100": -3, "101": -1, "110": -5, "111": -7}, 42},
	} {
		for bits, amplitude := range want.amplitudes {
			label := 0
			for i, b := range bits {
				label |= int(b-'0') << i
			}
			if got := newAxis(qm).amplitude[label] * math.Sqrt(want.power); math.Abs(got-amplitude) > 1e-12 {
				t.Errorf("Qm %d, bits %s: amplitude %v, want %v", qm, bits, got, amplitude)
			}
		}
	}
}

// Only true log-likelihood ratios, at the right noise power, meet the integral.
func TestDemapperMeetsEquivocation(t *testing.T) {
	const symbols = 20000
	for qm, db := range map[int]float64{2: 0, 4: 6, 6: 11} {
		places := make([]int32, qm*symbols)
		for i := range places {
			places[i] = int32(i)
		}
		soft, random := make([]float32, len(places)), rng.New(1, "test")
		newAxis(qm).send(soft, make([]uint8, len(places)), places, []float64{fmath.Linear(db)}, &random)
		got := make([]float64, qm/2)
		for i, llr := range soft {
			got[i%qm/2] += math.Log2(1+math.Exp(float64(llr))) / (2 * symbols)
		}
		for b, want := range Equivocation(qm, db) {
			if math.Abs(got[b]-want) > 4/math.Sqrt(2*symbols) { // a term's deviation is below 1
				t.Errorf("Qm %d, bit %d: %.4f lost, want %.4f", qm, b, got[b], want)
			}
		}
	}
}

// A binary input reaches a capacity of 1/2 at an Eb/N0 of 0.187 dB, which for QPSK is the SINR.
func TestEquivocationAtTheRateHalfLimit(t *testing.T) {
	if got := Equivocation(2, 0.187)[0]; math.Abs(got-0.5) > 1e-4 {
		t.Errorf("got %v, want 0.5", got)
	}
}

func TestSearchFindsQuantiles(t *testing.T) {
	random, needs := rng.New(1, "test"), make([]float64, 999)
	for i := range needs {
		needs[i] = 12 + random.Normal()
	}
	sorted := slices.Sorted(slices.Values(needs))
	s := &Search{stepDB: 1, fails: func(block int, db float64) bool { return db < needs[block] }}
	for _, failing := range []int{500, 100, 10} {
		want := sorted[len(needs)-failing]
		if got := s.Point(float64(failing)/1000, len(needs)); math.Abs(got-want) > resolutionDB {
			t.Errorf("%d blocks fail at %.3f dB, want %.3f", failing, got, want)
		}
	}
	s = &Search{stepDB: 1, fails: func(int, float64) bool { return true }}
	if got := s.Point(0.1, 10); !math.IsInf(got, 1) {
		t.Errorf("a link that always fails has its 10%% point at %v dB", got)
	}
}

func TestCommittedTablesAreReproduced(t *testing.T) {
	contains := func(file, row string) {
		t.Helper()
		table, err := os.ReadFile("../../radio/bler/" + file)
		if err != nil {
			t.Fatal(err)
		}
		if !strings.Contains(string(table), "\n"+row) {
			t.Errorf("%s lacks the row %q: run go generate", file, row)
		}
	}
	for _, db := range []float64{-10, 5.25, 20} {
		contains("information.csv", informationRow(db))
	}
	for _, c := range []cell{{2, 0, 33, 40}, {6, 0, 90, 104}, {4, 2, 53, 256}, {2, 2, 90, 6144}} {
		row, err := c.row()
		if err != nil {
			t.Fatal(err)
		}
		contains("waterfalls.csv", row)
	}
}
