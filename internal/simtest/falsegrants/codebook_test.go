package falsegrants

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"netsim/internal/air"
	"netsim/internal/lte/dai"
	"netsim/internal/simtest"
)

// fullWindows is one UE that gets a DCI on each of n carriers in every subframe.
func fullWindows(n, subframes int, miss float64, sets ...string) []string {
	return slices.Concat(simtest.Perfect(fmt.Sprint("duration=", subframes, "ms"), "warmup=20ms", fmt.Sprint("errors.dci_miss=", miss),
		fmt.Sprintf("scells={count: %d, bandwidth_mhz: 1.4}", n-1), "pcell.bandwidth_mhz=10", "csi={period: off, aperiodic: false}",
		"pdcch.blocking=false", "rlc.mode=um", "ues={one: {sinr_db: 40, layers: 1, dl: {model: full-buffer}}}"), sets)
}

// exact adds what the analysis leaves out: a UE that hears only the PCell falls back on format 1a,
// whose one bit is the wrong size even where the DAI would have told the right one.
func exact(s *dai.Scheme, n int, miss float64) (sizeError, mappingError float64) {
	sizeError, mappingError = dai.Exact(s, n, miss)
	coder, place := dai.NewCoder(s, n, 1), []int{0}
	if _, size := coder.Decode([]dai.Received{{Value: coder.Value(0, n)}}, place); size == coder.Size(n) {
		alone, all := (1-miss)*math.Pow(miss, float64(n-1)), make([]int, n)
		var sent []dai.Received
		for i := range n {
			sent = append(sent, dai.Received{Value: coder.Value(i, n), Carrier: uint8(i)})
		}
		if coder.Decode(sent, all); place[0] != all[0] {
			mappingError = max(0, mappingError-alone)
		}
		sizeError += alone
	}
	return sizeError, mappingError
}

func TestCodebookErrorsMatchTheExactValues(t *testing.T) {
	const miss = 0.3
	for i := range dai.All {
		for n, subframes := range map[int]int{4: 10000, 9: 10000, 30: 3000} {
			scheme := &dai.All[i]
			t.Run(fmt.Sprint(scheme.Name, " ", n), func(t *testing.T) {
				s := simtest.Summary(t, "saturated", fullWindows(n, subframes, miss, "harq_ack.codebook="+scheme.Name)...)
				if s.DL.Counts.DCIsSent != int64(n*subframes) || s.HARQACKExpected != int64(subframes) {
					t.Fatalf("%d DCIs in %d windows", s.DL.Counts.DCIsSent, s.HARQACKExpected)
				}
				size, mapping := exact(scheme, n, miss)
				t.Logf("size errors %d for %.0f, mapping errors %d for %.0f",
					s.CodebookSizeErrors, size*float64(subframes), s.CodebookMappingErrors, mapping*float64(subframes))
				simtest.Binomial(t, "size errors", s.CodebookSizeErrors, s.HARQACKExpected, size)
				simtest.Binomial(t, "mapping errors", s.CodebookMappingErrors, s.HARQACKExpected, mapping)
			})
		}
	}
}

// enumerate goes through all patterns of loss in a full TDD window, whose DAIs follow the running total.
func enumerate(s *dai.Scheme, carriers, subframes int, miss float64) (sizeError, mappingError float64) {
	n := carriers * subframes
	coder := dai.NewCoder(s, n, subframes)
	for pattern := 1; pattern < 1<<n; pattern++ {
		var heard []dai.Received
		var want []int
		for i := range n {
			if subframe := i / carriers; pattern>>i&1 == 1 {
				heard = append(heard, dai.Received{Value: coder.Value(i, (subframe+1)*carriers), Subframe: int64(subframe), Carrier: uint8(i % carriers)})
				want = append(want, i)
			}
		}
		places, chance := make([]int, len(heard)), math.Pow(1-miss, float64(len(heard)))*math.Pow(miss, float64(n-len(heard)))
		fallsBack := len(heard) == 1 && heard[0].Carrier == 0 && coder.Lone(heard[0].Value)
		if _, size := coder.Decode(heard, places); fallsBack || size != coder.Size(n) {
			sizeError += chance
		} else if !slices.Equal(places, want) {
			mappingError += chance
		}
	}
	return sizeError, mappingError
}

func TestCodebookErrorsInTDDWindowsMatchEnumeration(t *testing.T) {
	const carriers, window, miss = 3, 4, 0.3
	for i := range dai.All {
		scheme := &dai.All[i]
		s := simtest.Summary(t, "saturated", fullWindows(carriers, 8000, miss, "pcell.frame=tdd2", "harq_ack.codebook="+scheme.Name)...)
		size, mapping := enumerate(scheme, carriers, window, miss)
		simtest.Binomial(t, scheme.Name+" size errors", s.CodebookSizeErrors, s.HARQACKExpected, size)
		simtest.Binomial(t, scheme.Name+" mapping errors", s.CodebookMappingErrors, s.HARQACKExpected, mapping)
	}
}

func TestTheFixedCodebookErrsOnlyByFallingBack(t *testing.T) {
	const miss = 0.3
	s := simtest.Summary(t, "saturated", fullWindows(3, 10000, miss, "harq_ack.codebook=fixed")...)
	simtest.Binomial(t, "size errors", s.CodebookSizeErrors, s.HARQACKExpected, (1-miss)*miss*miss)
	simtest.Binomial(t, "mapping errors", s.CodebookMappingErrors, s.HARQACKExpected, 0)
}

// Where all DCIs meet the same luck, the UE hears all or none, and neither is a size error.
func TestCorrelatedLossKeepsTheMissRateAndSparesTheCodebook(t *testing.T) {
	const n, subframes, miss = 6, 10000, 0.2
	for _, shared := range []float64{0, 0.5, 1} {
		r := simtest.Run(t, "saturated", fullWindows(n, subframes, miss, "harq_ack.codebook=counter", "trace=[harq_ack]",
			fmt.Sprint("errors.dci_miss_correlation=", shared))...)
		variance := subframes * n * miss * (1 - miss) * (1 + (n-1)*shared)
		simtest.Near(t, "missed DCIs", float64(r.DL.Counts.DCIsMissed), subframes*n*miss, simtest.Sigmas*math.Sqrt(variance))
		silent := slices.DeleteFunc(r.Table("trace_harq_ack"), func(row simtest.Row) bool { return row.Int("sent_dcis") > 0 })
		simtest.Binomial(t, "windows missed whole", int64(len(silent)), subframes, shared*miss+(1-shared)*math.Pow(miss, n))
		size, _ := exact(dai.ByName("counter"), n, miss)
		simtest.Binomial(t, "size errors", r.CodebookSizeErrors, subframes, (1-shared)*size)
	}
}

// One codeword takes one bit on the PUCCH, and two on the PUSCH of a false grant.
func TestFeedbackOnAnotherChannelIsNoSizeError(t *testing.T) {
	s := newStory("ues={a: {sinr_db: -2, dl: {model: full-buffer}}}", "csi.period=off")
	r := s.tell(t, &air.Script{Steps: []air.Step{{Subframe: 100, Fault: air.FalseGrant}}})
	if f := answer(t, r, 0, 100); f.Int("sent_bits") == f.Int("expected_bits") || r.CodebookSizeErrors != 0 {
		t.Errorf("%d size errors, from %v", r.CodebookSizeErrors, f)
	}
}
