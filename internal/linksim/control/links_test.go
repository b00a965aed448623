package control

import (
	"context"
	"errors"
	"math"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"netsim/internal/num/rng"
	"netsim/internal/radio/detect"
)

func frequency(trials int, event func() bool) float64 {
	n := 0
	for range trials {
		if event() {
			n++
		}
	}
	return float64(n) / float64(trials)
}

// deviations is four standard errors of a frequency.
func deviations(p float64, trials int) float64 { return 4 * math.Sqrt(p*(1-p)/float64(trials)) }

// The energy of an SR in two slots and two antennas is chi-square with 8 degrees of freedom.
func TestSchedulingRequestMatchesTheEnergyDetector(t *testing.T) {
	const trials, sinr = 20_000, 0.06
	r := rng.New(1, "sr")
	l := NewUplink(detect.UCI{Format: detect.Format1}, &r, 10*trials)
	threshold, want := distuv.Gamma{Alpha: 4, Beta: 1}.Quantile(0.99), 0.0
	for k := range 60 {
		want += distuv.Poisson{Lambda: 168 * sinr}.Prob(float64(k)) * distuv.Gamma{Alpha: float64(4 + k), Beta: 1}.CDF(threshold)
	}
	got := frequency(trials, func() bool { return l.Send(&r, [2]float64{sinr / 2, 1.5 * sinr}, 0).Rejected })
	if math.Abs(got-want) > deviations(want, trials/2) { // the threshold is sampled too
		t.Errorf("missed %.4f, want %.4f", got, want)
	}
}

func TestOnePercentOfDTXIsReadAsACK(t *testing.T) {
	const trials = 10_000
	for _, u := range []detect.UCI{
		{Format: detect.Format1a}, {Format: detect.ChannelSelection}, {Format: detect.Format3, Bits: 4}, {Format: detect.OnPUSCH, Bits: 2, Symbols: 6},
	} {
		r := rng.New(1, "false alarm")
		l := NewUplink(u, &r, trials)
		// The word that silence is compared with is random, so its errors are as frequent as ACKs.
		got := frequency(trials, func() bool {
			o := l.Send(&r, [2]float64{}, 0)
			return !o.Rejected && r.IntN(l.Bits) < o.BitErrors
		})
		if math.Abs(got-0.01) > deviations(0.01, trials/2) {
			t.Errorf("%+v: %.4f", u, got)
		}
	}
}

func TestPHICHMatchesItsClosedForm(t *testing.T) {
	const trials = 20_000
	r, m, sinrs := rng.New(1, "phich"), detect.New(0), [3]float64{0.02, 0.05, 0.14}
	for _, threeState := range []bool{false, true} {
		flipped, erased := m.PHICH(0.07, threeState)
		for _, c := range []struct {
			sent, read int
			want       float64
		}{{1, -1, flipped}, {-1, 0, erased}, {0, -1, m.SilentPHICH(0.07, threeState)}} {
			got := frequency(trials, func() bool { return PHICH(&r, c.sent, sinrs, threeState) == c.read })
			if math.Abs(got-c.want) > deviations(c.want, trials) {
				t.Errorf("three states %v, %d read as %d: %.4f, want %.4f", threeState, c.sent, c.read, got, c.want)
			}
		}
	}
}

func TestReferenceCaseStopsWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := (ReferenceCase{CQIBits: 4, Trials: 1 << 30}).Run(ctx); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
