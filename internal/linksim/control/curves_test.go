package control

import (
	"math"
	"testing"

	"netsim/internal/num/fmath"
	"netsim/internal/num/rng"
	"netsim/internal/radio/detect"
)

// These tests hold the system's curves against fresh link simulations, mostly at sizes and
// SINRs that the tables interpolate.

// checkWithinDB fails unless the model, shifted by at most db, explains the measured rate.
func checkWithinDB(t *testing.T, what any, db, got float64, trials int, model func(m *detect.Model) float64) {
	t.Helper()
	low, high := model(detect.New(-db)), model(detect.New(db))
	low, high = min(low, high), max(low, high)
	if got < low-deviations(low, trials) || got > high+deviations(high, trials) {
		t.Errorf("%+v: the link has %.4f, the curves %.4f to %.4f", what, got, low, high)
	}
}

func TestPDCCHCurves(t *testing.T) {
	const trials = 1500
	for _, c := range []struct{ level, bits int }{{1, 26}, {1, 45}, {2, 33}, {2, 60}, {4, 46}, {8, 20}} {
		r, l := rng.New(2, "pdcch"), NewPDCCH(c.level, c.bits)
		sinr := fmath.Linear(float64(detect.New(0).PDCCHThreshold(c.level, c.bits, 0.1)))
		got := frequency(trials, func() bool { return l.Send(&r, sinr).Failed() })
		checkWithinDB(t, c, 0.2, got, trials, func(m *detect.Model) float64 { return m.PDCCH(c.level, c.bits, float32(sinr)) })
	}
}

func TestUplinkCurves(t *testing.T) {
	const trials = 800
	for _, u := range []detect.UCI{
		{Format: detect.Format1a}, {Format: detect.Format1b}, {Format: detect.ChannelSelection, Points: 9},
		{Format: detect.Format2, Bits: 8}, {Format: detect.Format3, Bits: 7}, {Format: detect.Format3, Bits: 14},
		{Format: detect.Format4, Bits: 40, PRBs: 2}, {Format: detect.Format4, Bits: 140, PRBs: 1}, {Format: detect.Format5, Bits: 66},
		{Format: detect.OnPUSCH, Bits: 1, Symbols: 9}, {Format: detect.OnPUSCH, Bits: 5, Symbols: 40}, {Format: detect.OnPUSCH, Bits: 15, Symbols: 21},
		{Format: detect.OnPUSCH, Bits: 36, Symbols: 200}, {Format: detect.OnPUSCH, Bits: 90, Symbols: 95},
	} {
		r := rng.New(2, "uplink")
		l, sinr := NewUplink(u, &r, 4000), fmath.Linear(float64(detect.New(0).Required(u))-1.5)
		weak := sinr / float64(detect.New(0).PUCCHEffectiveSINR(u, 7, 1))
		for _, split := range [][2]float64{{sinr, sinr}, {7 * weak, weak}} {
			got := frequency(trials, func() bool { return l.Send(&r, split, 0).Failed() })
			checkWithinDB(t, []any{u, split}, 0.3, got, trials, func(m *detect.Model) float64 {
				dtx, wrong := m.Errors(u, m.PUCCHEffectiveSINR(u, float32(split[0]), float32(split[1])))
				return dtx + wrong
			})
		}
	}
}

func TestCollisionCurves(t *testing.T) {
	const trials = 400
	m := detect.New(0)
	for _, u := range []detect.UCI{
		{Format: detect.Format1a}, {Format: detect.Format1b}, {Format: detect.ChannelSelection}, {Format: detect.ChannelSelection, Points: 4},
		{Format: detect.Format2, Bits: 4}, {Format: detect.Format3, Bits: 6}, {Format: detect.Format4, Bits: 30, PRBs: 1},
	} {
		r := rng.New(2, "collision")
		l, need := NewUplink(u, &r, 5000), fmath.Linear(float64(m.Required(u)))
		for _, c := range [][2]float64{{0, 0.5}, {0, 100}, {0.4, 0.4}, {1, 0.5}, {1, 2}, {4, 4}, {1e4, 5e3}, {1e4, 2e4}} {
			sinr, other := c[0]*need, c[1]*need
			var got [3]float64
			for range trials {
				switch o := l.Send(&r, [2]float64{sinr, sinr}, other); {
				case o.Rejected:
					got[0] += 1.0 / trials
				case o.Captured:
					got[2] += 1.0 / trials
				case o.Failed() || sinr == 0:
					got[1] += 1.0 / trials
				}
			}
			var want [3]float64
			want[0], want[1], want[2] = m.Collision(u, float32(sinr), float32(other))
			for i := range got {
				// The model joins two measured limits, and is good to about 0.1 between them.
				if math.Abs(got[i]-want[i]) > 0.1+deviations(want[i], trials) {
					t.Errorf("%+v at %v times the need: the link has %.2f, the curves %.2f", u, c, got, want)
					break
				}
			}
		}
	}
}

// Over the reference case's fading, WithCQIOnSlots must give the rates of the bit-level simulation.
func TestWithCQIReproducesTheReferenceCase(t *testing.T) {
	const trials, draws = 10_000, 50_000
	rows, err := ReferenceCase{SNRDB: -10, CQIBits: 5, Trials: trials, Seed: 2}.Run(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	for _, row := range rows {
		s := row.Scheme
		// The bits of random are drawn for each subframe.
		rate := func(sent, random detect.Hypothesis, event func(heard detect.Hypothesis, cqiOK bool) bool) func(*detect.Model) float64 {
			return func(m *detect.Model) float64 {
				r := rng.New(3, "with CQI")
				slot := func() float32 { return float32(0.1 * (r.Exponential() + r.Exponential())) }
				return frequency(draws, func() bool {
					return event(m.WithCQIOnSlots(s, 5, sent|random&detect.Hypothesis(r.Uint64()), slot(), slot(), r.Float64()))
				})
			}
		}
		ack := func(h detect.Hypothesis, _ bool) bool { return h&1 == 1 }
		for name, c := range map[string]struct {
			link  float64
			model func(*detect.Model) float64
		}{
			"CQI error":    {row.CQIError, rate(0, 0b11, func(_ detect.Hypothesis, ok bool) bool { return !ok })},
			"ACK missed":   {row.ACKMissed, rate(1, 0b10, func(h detect.Hypothesis, _ bool) bool { return h&1 == 0 })},
			"NACK to ACK":  {row.NACKToACK, rate(0, 0b10, ack)},
			"DTX to ACK":   {row.DTXToACK, rate(detect.DTX, 0, ack)},
			"DTX detected": {row.DTXDetected, rate(detect.DTX, 0, func(h detect.Hypothesis, _ bool) bool { return h == detect.DTX })},
		} {
			checkWithinDB(t, s.String()+", "+name, 0.1, c.link, trials/2, c.model)
		}
	}
}
