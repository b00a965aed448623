package radio

import (
	"math"
	"math/cmplx"
	"slices"
	"testing"

	"netsim/internal/num/rng"
	"netsim/internal/radio/bler"
)

// subcarrier is H on one subcarrier, by column and receive antenna.
type subcarrier [2][2]complex128

// subcarriers works out H from the taps, on every subcarrier of a carrier at a drawn instant.
func subcarriers(m *multipath, instant, prbs int) []subcarrier {
	hs := make([]subcarrier, 12*prbs)
	for k, tap := range m.taps {
		for i := range hs {
			turn := cmplx.Rect(1, -2*math.Pi*(float64(i)+0.5)*15e3*tap.delayNS*1e-9)
			for path := range paths {
				hs[i][path/2][path%2] += turn * m.gains[k][path][instant]
			}
		}
	}
	return hs
}

func inner(a, b [2]complex128) complex128 { return cmplx.Conj(a[0])*b[0] + cmplx.Conj(a[1])*b[1] }

func (h subcarrier) power(column int) float64 { return real(inner(h[column], h[column])) }

// layerSINR takes the mean squared errors from the diagonal of (I + level/2 HᴴH)⁻¹. Cyclic delay
// diversity gives each layer their mean.
func (h subcarrier) layerSINR(level float64) float64 {
	a, d := 1+level/2*h.power(0), 1+level/2*h.power(1)
	off := level / 2 * cmplx.Abs(inner(h[0], h[1]))
	return 2*(a*d-off*off)/(a+d) - 1
}

// capacities sums, over instants, the capacity of the mean subband and that of the best.
type capacities struct{ mean, best float64 }

func (c *capacities) add(bySubband []float64) {
	for _, x := range bySubband {
		c.mean += x / float64(len(bySubband))
	}
	c.best += slices.Max(bySubband)
}

// receiver gives the SINR of one subcarrier.
type receiver struct {
	name          string
	ports, layers int
	interferer    float64 // the share of noise and interference that comes from one fading cell
}

func (r receiver) sinr(h, other subcarrier, level float64) float64 {
	passed := cmplx.Abs(other[0][0]*other[1][1] - other[0][1]*other[1][0])
	level /= 1 - r.interferer + r.interferer*passed*passed/other.power(0)
	switch {
	case r.layers == 2:
		return h.layerSINR(level)
	case r.ports == 2:
		return level * (h.power(0) + h.power(1)) / 2
	}
	return level * h.power(0)
}

// modulationFor returns the bits per symbol of the CQI for an SINR: 16QAM starts near 5 dB, and 64QAM near 11 dB.
func modulationFor(sinr float64) int {
	switch db := 10 * math.Log10(sinr); {
	case db < 5:
		return 2
	case db < 11:
		return 4
	}
	return 6
}

// The measure is the mutual information that decides decoding, under the modulation that suits the
// subband. Both sides see the same taps, so what differs is the model's error. The best subband is what
// an ideal scheduler takes, and what one sample for each subband would overstate most.
func TestSubbandCarriesWhatItsSubcarriersDo(t *testing.T) {
	const stride, tolerance = 16, 0.03
	carrier := Carrier{PRBs: 100, SubbandPRBs: 8}
	decoder := bler.New(0)
	bits := func(qm int, sinr float64) float64 {
		return float64(qm) * float64(decoder.Information(qm, float32(sinr)))
	}
	for _, channel := range []string{"epa", "eva", "etu"} {
		random := rng.New(1, "taps")
		m := newMultipath(profiles[channel], &random)
		trace := newTrace(m, carrier)
		var channels [][]subcarrier
		for instant := 0; instant < drawnInstants; instant += stride {
			channels = append(channels, subcarriers(m, instant, carrier.PRBs))
		}
		for _, r := range []receiver{{"one port", 1, 1, 0}, {"two ports", 2, 1, 0}, {"two layers", 2, 2, 0}, {"an interferer", 1, 1, 0.5}} {
			for _, level := range []float64{0.3, 1, 3, 10, 30, 100} {
				var got, want capacities
				for i, hs := range channels {
					other := (i + len(channels)/2) % len(channels)
					var modelled, exact [MaxSubbands]float64
					for b := range MaxSubbands {
						leak := float64(trace.dlLeak[other*stride*drawnEvery].Subbands[b])
						l := Link{dl: []downlink{{fader: steadyFader(trace, r.ports), mean: float32(level / (1 - r.interferer + r.interferer*leak))}}}
						l.dl[0].step = stride * drawnEvery << (64 - traceBits)
						var sinrs Subbands
						l.Data(0, int64(i), r.layers == 2, &sinrs)
						qm := modulationFor(float64(sinrs[b]))
						modelled[b] = bits(qm, float64(sinrs[b]))
						first := 12 * b * carrier.SubbandPRBs
						end := min(first+12*carrier.SubbandPRBs, len(hs))
						for k := first; k < end; k++ {
							exact[b] += bits(qm, r.sinr(hs[k], channels[other][k], level)) / float64(end-first)
						}
					}
					got.add(modelled[:])
					want.add(exact[:])
				}
				mean, best := got.mean/want.mean-1, got.best/want.best-1
				t.Logf("%s, %s, level %v: the mean subband is off by %+.1f%%, the best by %+.1f%%", channel, r.name, level, 100*mean, 100*best)
				if max(math.Abs(mean), math.Abs(best)) > tolerance {
					t.Fail()
				}
			}
		}
	}
}

func TestPUSCHHasTheSINROfItsSubcarriers(t *testing.T) {
	const level = 3
	// By PRBs. Two PRBs hold a single point of the trace, and ETU varies within them.
	tolerance := map[int]float64{2: 0.08, 5: 0.015, 20: 0.015}
	for channel, taps := range profiles {
		random := rng.New(1, "taps")
		m := newMultipath(taps, &random)
		l := Link{ul: steadyFader(newTrace(m, Carrier{PRBs: 100, SubbandPRBs: 8}), 1)}
		l.ul.step = drawnEvery << (64 - traceBits)
		got, want := map[int]*capacities{2: {}, 5: {}, 20: {}}, map[int]*capacities{2: {}, 5: {}, 20: {}}
		for instant := 0; instant < drawnInstants; instant += 16 {
			hs := subcarriers(m, instant, 100)
			for prbs := range got {
				var modelled, exact []float64
				for first := 0; first < 100; first += prbs {
					mse := 0.0
					for _, h := range hs[12*first:][:12*prbs] {
						mse += 1 / (1 + level*h.power(0)) / float64(12*prbs)
					}
					exact = append(exact, -math.Log2(mse))
					modelled = append(modelled, math.Log2(1+float64(Equalised(level, l.UplinkGains(int64(instant)), first, prbs, nil))))
				}
				got[prbs].add(modelled)
				want[prbs].add(exact)
			}
		}
		for prbs := range got {
			mean, best := got[prbs].mean/want[prbs].mean-1, got[prbs].best/want[prbs].best-1
			t.Logf("%s, %d PRBs: the mean place is off by %+.1f%%, the best by %+.1f%%", channel, prbs, 100*mean, 100*best)
			if max(math.Abs(mean), math.Abs(best)) > tolerance[prbs] {
				t.Fail()
			}
		}
	}
}
