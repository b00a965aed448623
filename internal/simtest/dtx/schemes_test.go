package dtx

import (
	"math"
	"slices"
	"testing"

	"netsim/internal/radio/detect"
	"netsim/internal/simtest"
)

var schemes = map[detect.Scheme][]string{
	detect.SIMONone: {"harq_ack.dtx_simo=none"},
	detect.SIMOA:    {"harq_ack.dtx_simo=a"},
	detect.SIMOB:    {"harq_ack.dtx_simo=b"},
	detect.MIMOA:    {"harq_ack.dtx_mimo=a", "ues.busy.layers=2"},
	detect.MIMOB:    {"harq_ack.dtx_mimo=b", "ues.busy.layers=2"},
}

// lone is one saturated UE whose every HARQ-ACK shares a PUCCH with CQI, since it never has a PUSCH or an SR.
func lone(scheme detect.Scheme, sets ...string) []string {
	return simtest.Perfect(slices.Concat([]string{
		"ues.busy.count=1", "ues.busy.sinr_db=40", "ues.busy.ul.model=none", "pcell.bandwidth_mhz=10",
		"rlc.mode=um", "csi.aperiodic=false", "csi.period=1ms",
	}, schemes[scheme], sets)...)
}

func TestWhichSchemesRecogniseAMissedGrant(t *testing.T) {
	for scheme, signals := range map[detect.Scheme]bool{
		detect.SIMONone: false, detect.SIMOA: true, detect.SIMOB: true, detect.MIMOA: false, detect.MIMOB: true,
	} {
		// Formats 1a and 1b, which the subframes without CQI use, reveal DTX under any scheme.
		for period, plain := range map[string]float64{"1ms": 0, "5ms": 0.8} {
			s := simtest.Summary(t, "saturated", lone(scheme, "csi.period="+period, "errors.dci_miss=0.1", "errors.pdsch=0.2", "duration=5s")...)
			want, missed := plain, float64(s.DL.Counts.DCIsMissed)
			if signals {
				want = 1
			}
			const inFlight = 8 // DCIs whose answer falls on the other side of the start or the end
			simtest.Near(t, scheme.String()+" every "+period, float64(s.DLMissesRecognised), want*missed,
				inFlight+simtest.Sigmas*math.Sqrt(missed*want*(1-want)))
			if missed < 400 || s.ACKsLost+s.CQIErrors+s.CQILost > 0 {
				t.Errorf("%v: %v missed, %d ACKs lost, %d + %d reports wrong or lost", scheme, missed, s.ACKsLost, s.CQIErrors, s.CQILost)
			}
		}
	}
}

// weakUplink pins the uplink at -9 dB and leaves the downlink strong, so the UE has only ACKs to send.
var weakUplink = []string{"ues.busy.sinr_db=-9", "pcell.sinr_offset_db=49", "errors.pucch=auto", "radio.control_margin_db=0", "duration=20s"}

func TestEachSchemeCostsWhatItsLinkCurvesSay(t *testing.T) {
	acksLost, cqiErrors := map[detect.Scheme]float64{}, map[detect.Scheme]float64{}
	for scheme := range schemes {
		s := simtest.Summary(t, "saturated", lone(scheme, weakUplink...)...)
		acksLost[scheme], cqiErrors[scheme] = float64(s.ACKsLost)/float64(s.ACKs), float64(s.CQIErrors)/float64(s.CQIReports)

		const steps = 100_000
		var lost, wrong float64
		bits, curves := scheme.ACKBits(), detect.New(0)
		for i := range steps {
			heard, right := curves.WithCQI(scheme, 3+bits, 1<<bits-1, float32(math.Pow(10, -0.9)), (float64(i)+0.5)/steps)
			for cw := range bits {
				lost += float64(1-heard>>cw&1) / float64(bits*steps)
			}
			if !right {
				wrong += 1.0 / steps
			}
		}
		simtest.Binomial(t, scheme.String()+": CQI errors", s.CQIErrors, s.CQIReports, wrong)
		// Two ACKs of one PUCCH may be lost together.
		simtest.Near(t, scheme.String()+": ACKs lost", acksLost[scheme], lost, simtest.Sigmas*math.Sqrt(lost/float64(s.HARQACKExpected)))
	}
	t.Logf("ACKs lost %v, CQI errors %v", acksLost, cqiErrors)
	if acksLost[detect.SIMOA] < 2*acksLost[detect.SIMONone] || cqiErrors[detect.MIMOB] <= cqiErrors[detect.MIMOA] {
		t.Error("a third point must cost ACKs, and an extra coded bit CQI")
	}
}

func TestWithNothingScheduledTheSchemeCostsNothing(t *testing.T) {
	errors := map[detect.Scheme]int64{}
	for scheme := range schemes {
		errors[scheme] = simtest.Summary(t, "saturated", lone(scheme, append(slices.Clip(weakUplink), "ues.busy.dl.model=none")...)...).CQIErrors
	}
	simo, mimo := errors[detect.SIMONone], errors[detect.MIMOA] // two layers add a bit for the rank
	if simo == 0 || errors[detect.SIMOA] != simo || errors[detect.SIMOB] != simo || errors[detect.MIMOB] != mimo {
		t.Errorf("CQI errors %v", errors)
	}
}
