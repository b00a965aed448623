package radio

import (
	"math"
	"math/cmplx"
	"testing"

	"gonum.org/v1/gonum/stat"
)

// A trace holds about two independent samples for each Doppler cycle, so a correlation or a
// share measured on one subband has a standard error below 1/√800. This allows three of them.
var sampling = 3 / math.Sqrt(2*traceCycles)

// walk returns a PRB's gain over one whole trace.
func walk(l *Link, prb int, speedKMH float64) (gains []float64) {
	for t := range int64(traceCycles * 1000 / doppler(speedKMH)) {
		gains = append(gains, float64(l.UplinkGains(t)[prb]))
	}
	return gains
}

func doppler(speedKMH float64) float64 { return speedKMH / 3.6 * 2e9 / 299792458 }

// Two combined Rayleigh branches give a gamma variate of shape 2.
func TestCombinedGainIsThatOfTwoRayleighBranches(t *testing.T) {
	for channel := range profiles {
		gains := walk(case1(1, true, channel).Drop(AnyCell, 1), 4, 3)
		for _, x := range []float64{0.2, 0.5, 1, 2, 4} {
			below := 0.0
			for _, g := range gains {
				if g < x {
					below++
				}
			}
			want := 1 - math.Exp(-x)*(1+x)
			if got := below / float64(len(gains)); math.Abs(got-want) > sampling*math.Sqrt(want*(1-want)) {
				t.Errorf("%s: %.4f of the gains are below %v, want %.4f", channel, got, x, want)
			}
		}
	}
}

// Clarke's model gives the power a correlation of J0(2π f τ)².
func TestCorrelationInTime(t *testing.T) {
	for _, speed := range []float64{3, 30} {
		n := case1(1, true, "eva")
		n.SpeedKMH = speed
		gains := walk(n.Drop(AnyCell, 1), 0, speed)
		for _, cycles := range []float64{0.1, 0.2, 0.38, 0.6} {
			lag := int(cycles * 1000 / doppler(speed))
			want := math.Pow(math.J0(2*math.Pi*doppler(speed)*float64(lag)/1000), 2)
			if got := stat.Correlation(gains[lag:], gains[:len(gains)-lag], nil); math.Abs(got-want) > sampling {
				t.Errorf("%v km/h, %d ms: correlation %.3f, want %.3f", speed, lag, got, want)
			}
		}
	}
}

// In frequency it is the squared Fourier transform of the delay profile.
func TestCorrelationInFrequency(t *testing.T) {
	spreadNS := map[string]float64{"epa": 43, "eva": 357, "etu": 991} // 36.101 Table B.2.1-1
	for channel, taps := range profiles {
		var delays, powers []float64
		for _, tap := range taps {
			delays, powers = append(delays, tap.delayNS), append(powers, math.Pow(10, tap.powerDB/10))
		}
		if got := math.Sqrt(stat.Moment(2, delays, powers)); math.Abs(got-spreadNS[channel]) > 1 {
			t.Errorf("%s: delay spread %.0f ns", channel, got)
		}
		l := case1(1, true, channel).Drop(AnyCell, 1)
		for _, apart := range []int{1, 3, 7} {
			var sum, total complex128
			for i, p := range powers {
				sum, total = sum+cmplx.Rect(p, 2*math.Pi*float64(apart)*6*180e3*delays[i]*1e-9), total+complex(p, 0)
			}
			want := math.Pow(cmplx.Abs(sum/total), 2)
			if got := stat.Correlation(walk(l, 0, 3), walk(l, 6*apart, 3), nil); math.Abs(got-want) > sampling {
				t.Errorf("%s, %d subbands apart: correlation %.3f, want %.3f", channel, apart, got, want)
			}
		}
	}
}

func TestLinksAndDirectionsFadeIndependently(t *testing.T) {
	n := case1(1, true, "eva")
	a, b := n.Drop(AnyCell, 1, 1), n.Drop(AnyCell, 1, 2)
	up := walk(a, 0, 3)
	down := make([]float64, len(up))
	for i := range down {
		down[i] = float64(a.dl[0].at(int64(i)).narrow.Subbands[0])
	}
	for name, other := range map[string][]float64{"another UE": walk(b, 0, 3), "the downlink": down} {
		if c := stat.Correlation(up, other, nil); math.Abs(c) > sampling {
			t.Errorf("correlation %.3f with %s", c, name)
		}
	}
}

// Without fading the columns are orthogonal, so two layers simply halve the power.
func TestTwoLayersShareThePower(t *testing.T) {
	var one, two Subbands
	l := case1(1, true, "none").Pin(0, 1, 20)
	l.Data(0, 0, false, &one)
	l.Data(0, 0, true, &two)
	if math.Abs(float64(one[0])-100) > 0.01 || math.Abs(float64(two[0])-50) > 0.01 {
		t.Errorf("SINR %v with one layer and %v with two, want 100 and 50", one[0], two[0])
	}
}

func TestEqualiser(t *testing.T) {
	gains := []float32{1, 1, 3, 3}
	for _, c := range []struct {
		first, prbs int
		rise        []float32
		want        float64
	}{
		{0, 2, nil, 1},
		{1, 2, nil, 2/(1.0/2+1.0/4) - 1},
		{1, 3, []float32{9, 1, 3, 3}, 1},
	} {
		if got := Equalised(1, gains, c.first, c.prbs, c.rise); math.Abs(float64(got)-c.want) > 1e-5 {
			t.Errorf("%+v: got %v", c, got)
		}
	}
}
