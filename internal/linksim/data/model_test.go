package data

import (
	"flag"
	"fmt"
	"math"
	"slices"
	"testing"

	"netsim/internal/linksim"
	"netsim/internal/num/fmath"
	"netsim/internal/num/rng"
	"netsim/internal/radio/bler"
)

var survey = flag.Int("survey", 0, "compare the system model with the link on this many random cases of each kind")

// comparison is a series of receptions of one code block of k bits.
type comparison struct {
	k          int
	receptions []Reception
}

func repeats(k, qm int, rate float64, rvs ...int) comparison {
	c := comparison{k: k}
	for _, rv := range rvs {
		c.receptions = append(c.receptions, Reception{CodedBits: int(float64(k) / rate), Qm: qm, RV: rv})
	}
	return c
}

// faded gives each reception in turn its gains.
func (c comparison) faded(gainsDB ...[]float64) comparison {
	for i, gains := range gainsDB {
		c.receptions[i].GainsDB = gains
	}
	return c
}

// predicted returns the SINR at which the system model fails all attempts with a given probability.
func (c comparison) predicted(errorRate float64) float64 {
	m := bler.New(0)
	s := Search{stepDB: 8, fails: func(_ int, db float64) bool { return c.failure(m, db) > errorRate }}
	return s.Point(0.5, 1)
}

// failure is the system model's probability that all attempts fail. Receptions of another block come first.
func (c comparison) failure(m *bler.Model, db float64) float64 {
	var soft bler.Soft
	failure := 1.0
	for i, r := range c.receptions {
		if i > 0 && c.receptions[i-1].Content == OtherBlock && r.Content != OtherBlock {
			m.Disown(&soft)
		}
		switch r.Content {
		case OwnBlock:
			failure *= m.Combine(&soft, c.transmission(m, r, db))
		case OtherBlock:
			m.Combine(&soft, c.transmission(m, r, 0))
		case Noise:
			m.AddNoise(&soft, c.transmission(m, r, 0))
		}
	}
	return failure
}

func (c comparison) transmission(m *bler.Model, r Reception, db float64) bler.Transmission {
	tx := bler.Transmission{Bits: c.k - 24, CodedBits: r.CodedBits, Qm: r.Qm, RV: r.RV}
	gains := r.GainsDB
	if gains == nil {
		gains = []float64{0}
	}
	for _, gain := range gains {
		tx.Information += m.Information(r.Qm, float32(fmath.Linear(db+gain))) / float32(len(gains))
	}
	return tx
}

// simulated is predicted for the link, with a seed that no table uses.
func (c comparison) simulated(errorRate float64, blocks int) (float64, error) {
	l, err := NewLink(1, c.k, c.receptions...)
	if err != nil {
		return 0, err
	}
	return l.Search().Point(errorRate, blocks), nil
}

// check compares the 10% points. With 60 blocks the link's has a standard error of a fifth of
// the waterfall's deviation, or about 0.1 dB.
func (c comparison) check(t *testing.T, name string) (linkDB float64) {
	t.Helper()
	return c.checkAt(t, name, 0.1, 60)
}

func (c comparison) checkAt(t *testing.T, name string, errorRate float64, blocks int) (linkDB float64) {
	t.Helper()
	got := c.predicted(errorRate)
	want, err := c.simulated(errorRate, blocks)
	if err != nil {
		t.Fatal(err)
	}
	t.Logf("%-40s link %6.2f dB, model %6.2f dB", name, want, got)
	if got != want && !(math.Abs(got-want) <= 1) {
		t.Errorf("%s: the model is more than 1 dB off", name)
	}
	return want
}

// The block size, 504, is not one of the table's.
const testBits = 504

func TestModelPredictsRedundancyVersions(t *testing.T) {
	for _, format := range []struct {
		qm   int
		rate float64
	}{{2, 0.19}, {4, 0.48}, {6, 0.6}, {6, 0.85}} {
		for _, rvs := range [][]int{{0}, {0, 2}, {2}, {0, 0}, {2, 3}, {0, 2, 3, 1}} {
			name := fmt.Sprintf("Qm %d, rate %.2f, RV %v", format.qm, format.rate, rvs)
			db := repeats(testBits, format.qm, format.rate, rvs...).check(t, name)
			if slices.Equal(rvs, []int{2}) && math.IsInf(db, 1) != (format.rate > 0.8) {
				t.Errorf("%s: RV2 alone must fail at the high rate, and only there", name)
			}
		}
	}
}

func TestModelPredictsTheWaterfallsShape(t *testing.T) {
	for _, c := range []comparison{repeats(152, 6, 0.85, 0), repeats(152, 4, 0.6, 0, 2)} {
		for _, rate := range []float64{0.9, 0.5, 0.01, 0.001} {
			c.checkAt(t, fmt.Sprintf("%d receptions, BLER %v", len(c.receptions), rate), rate, max(100, int(5/rate)))
		}
	}
}

func TestModelPredictsFading(t *testing.T) {
	two, six := []float64{-5, 5}, []float64{-12, -5, -2, 0, 2, 4}
	repeats(testBits, 2, 0.12, 0).faded(two).check(t, "QPSK 0.12, two SINRs")
	repeats(testBits, 2, 0.44, 0).faded(six).check(t, "QPSK 0.44, six SINRs")
	repeats(testBits, 4, 0.48, 0).faded(two).check(t, "16QAM 0.48, two SINRs")
	repeats(testBits, 6, 0.55, 0).faded(six).check(t, "64QAM 0.55, six SINRs")
	repeats(testBits, 6, 0.85, 0).faded(two).check(t, "64QAM 0.85, two SINRs")
	repeats(testBits, 4, 0.6, 0, 2).faded(two, six).check(t, "16QAM 0.60, RV0 + RV2, both faded")
	repeats(testBits, 6, 0.85, 0, 2).faded([]float64{-15}).check(t, "64QAM 0.85, RV0 15 dB below RV2")
}

func TestModelPredictsUnusualSeries(t *testing.T) {
	repeats(64, 2, 0.01, 0).check(t, "rate 0.01")
	repeats(152, 2, 0.3, slices.Repeat([]int{0, 2, 3, 1}, 7)...).check(t, "28 receptions")
	repeats(testBits, 4, 1.3, 0, 2).check(t, "rate 1.3, RV0 + RV2")
	changing := comparison{k: 152}
	for i := range 10 {
		changing.receptions = append(changing.receptions, Reception{CodedBits: 170 + 40*i, Qm: 2 + i%3*2, RV: 3 * i % 4})
	}
	changing.check(t, "ten lengths, three modulations")
}

// drawComparison draws a format as link adaptation would choose it, and receptions that differ
// in mean SINR by a deviation of 3 dB.
func drawComparison(random *rng.Stream, rvs []int, fading bool) comparison {
	format := [][3]float64{{2, 0.08, 0.66}, {4, 0.33, 0.64}, {6, 0.43, 0.93}}[random.IntN(3)]
	k := []int{64, 152, 504, 1024, 2560}[random.IntN(5)]
	c := repeats(k, int(format[0]), format[1]+(format[2]-format[1])*random.Float64(), rvs...)
	for i := range c.receptions {
		mean := 3 * random.Normal()
		gains := []float64{mean}
		if fading { // seven subbands, each of two Rayleigh branches
			gains = make([]float64, 7)
			for b := range gains {
				gains[b] = mean + fmath.DB((random.Exponential()+random.Exponential())/2)
			}
		}
		c.receptions[i].GainsDB = gains
	}
	return c
}

func TestSurvey(t *testing.T) {
	for kind, rvs := range [][]int{{0}, {0, 2}, {0, 0}, {0, 2, 3, 1}, {2}, {2, 3}, {3, 1}} {
		for _, fading := range []bool{false, true} {
			within := surveyOne(t, fmt.Sprintf("RV %v, fading %v", rvs, fading), func(i int) comparison {
				random := rng.New(1, "survey", uint64(kind), uint64(i))
				return drawComparison(&random, rvs, fading)
			})
			if within < *survey*9/10 {
				t.Error("more than a tenth are over 1 dB off")
			}
		}
	}
}

// surveyOne logs how far the model is off in random cases of one kind, and returns how many are within 1 dB.
func surveyOne(t *testing.T, name string, draw func(i int) comparison) (within int) {
	t.Helper()
	if *survey == 0 {
		t.Skip("takes minutes; run it with -survey 60")
	}
	misses := make([]float64, *survey)
	err := link.Points("survey", len(misses), func(i int) error {
		c := draw(i)
		want, err := c.simulated(0.1, 4000/int(math.Sqrt(float64(c.k))))
		if got := c.predicted(0.1); got != want {
			misses[i] = got - want
			if math.Abs(got-want) > 1 {
				r := c.receptions[0]
				t.Logf("  K %d, Qm %d, rate %.2f: link %.2f dB, model %.2f dB", c.k, r.Qm, float64(c.k)/float64(r.CodedBits), want, got)
			}
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	slices.Sort(misses)
	n := len(misses)
	within = len(slices.DeleteFunc(slices.Clone(misses), func(db float64) bool { return math.Abs(db) > 1 }))
	t.Logf("%s: model less link %+.2f / %+.2f / %+.2f dB at 10 / 50 / 90%%; %d of %d within 1 dB",
		name, misses[n/10], misses[n/2], misses[n-1-n/10], within, n)
	return within
}
