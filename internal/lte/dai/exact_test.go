package dai

import (
	"fmt"
	"math"
	"math/bits"
	"testing"

	"netsim/internal/num/rng"
)

func near(got, want, relative float64) bool { return math.Abs(got-want) <= relative*want }

// tally is an Outcome summed case by case through Decode; its MeanSize is not yet divided by Heard.
type tally Outcome

func (o *tally) add(c *Coder, all, got []Received, origin []int, p float64) {
	if len(got) == 0 {
		return
	}
	size, sizeError, mappingError := judge(c, all, got, origin)
	o.Heard += p
	o.MeanSize += p * float64(size)
	if sizeError {
		o.SizeError += p
	}
	if mappingError {
		o.MappingError += p
	}
}

func (o *tally) equals(got Outcome) bool {
	const rounding = 1e-11
	return near(got.Heard, o.Heard, rounding) && near(got.MeanSize*got.Heard, o.MeanSize, rounding) &&
		near(got.SizeError, o.SizeError, rounding) && near(got.MappingError, o.MappingError, rounding)
}

func patternChance(n, missed int, p float64) float64 {
	k := bits.OnesCount(uint(missed))
	return math.Pow(p, float64(k)) * math.Pow(1-p, float64(n-k))
}

func TestWorstCaseAtOnePercentLoss(t *testing.T) {
	for name, want := range map[string]string{
		"counter":       "1.00e-02 0.00e+00",
		"counter-g2":    "1.00e-02 0.00e+00",
		"counter-g4":    "1.01e-04 0.00e+00",
		"total-last4":   "2.97e-07 2.96e-02",
		"total-first":   "1.99e-04 9.80e-03",
		"direction":     "1.03e-04 0.00e+00",
		"direction-g2":  "3.97e-06 0.00e+00",
		"last-flag":     "1.00e-04 0.00e+00",
		"parity-flag":   "1.00e-04 0.00e+00",
		"size-flag":     "1.27e-06 0.00e+00",
		"direction3-g2": "1.01e-06 0.00e+00",
		"increment":     "2.97e-06 0.00e+00",
		"rel13":         "2.87e-07 0.00e+00",
	} {
		a := NewAnalysis(ByName(name), 32)
		var size, mapping float64
		for n := 4; n <= 32; n++ {
			o := a.Outcome(n, Channel{Miss: 0.01})
			size, mapping = max(size, o.SizeError), max(mapping, o.MappingError)
		}
		if got := fmt.Sprintf("%.2e %.2e", size, mapping); got != want {
			t.Errorf("%s: size and mapping error %s, want %s", name, got, want)
		}
	}
}

func TestExactAgainstAllLossPatterns(t *testing.T) {
	eachScheme(t, func(t *testing.T, s *Scheme) {
		c, a := NewCoder(s, 12, 1), NewAnalysis(s, 12)
		for n := 1; n <= 12; n++ {
			all := sent(c, n)
			for _, p := range []float64{1e-6, 0.01, 0.4} {
				var want tally
				for missed := range 1 << n {
					got, origin := without(all, missed)
					want.add(c, all, got, origin, patternChance(n, missed, p))
				}
				if got := a.Outcome(n, Channel{Miss: p}); !want.equals(got) {
					t.Errorf("%d DCIs at %g: %+v, want %+v", n, p, got, want)
				}
			}
		}
	})
}

func TestExactAtTheEndsOfTheRange(t *testing.T) {
	a := NewAnalysis(ByName("rel13"), 32)
	if got := a.Outcome(7, Channel{}); got != (Outcome{Heard: 1, MeanSize: 7}) {
		t.Errorf("no loss: %+v", got)
	}
	if got := a.Outcome(7, Channel{Miss: 1}); got != (Outcome{}) {
		t.Errorf("total loss: %+v", got)
	}
	// A run of four misses can start at 29 places.
	if got := a.Outcome(32, Channel{Miss: 1e-20}).SizeError; !near(got, 29e-80, 1e-12) {
		t.Errorf("size error %g, want 2.9e-79", got)
	}
}

// Table 2.2 of the contribution, for 16 DCIs. Each event is also what defeats one scheme.
func TestPublishedEventChances(t *testing.T) {
	const n, p = 16, 0.01
	for _, tc := range []struct {
		event                string
		holds                func(missed int) bool
		published, tolerance float64
		defeats              string
	}{
		{"none missed", func(m int) bool { return m == 0 }, 0.85, 0.005, ""},
		{"last missed", func(m int) bool { return m>>15 == 1 }, 1e-2, 1e-9, "counter"},
		{"last two missed", func(m int) bool { return m>>14 == 3 }, 1e-4, 1e-9, "counter-g2"},
		{"last four missed", func(m int) bool { return m>>12 == 15 }, 1e-8, 1e-9, "direction3-g2"},
		{"four in a row missed", func(m int) bool { return m&(m>>1)&(m>>2)&(m>>3) != 0 }, 1e-7, 0.3, "rel13"},
	} {
		var chance float64
		for missed := range 1 << n {
			if tc.holds(missed) {
				chance += patternChance(n, missed, p)
			}
		}
		if !near(chance, tc.published, tc.tolerance) {
			t.Errorf("%s: %g, published %g", tc.event, chance, tc.published)
		}
		if tc.defeats != "" {
			if got, _ := Exact(ByName(tc.defeats), n, p); !near(got, chance, 0.002) {
				t.Errorf("%s has size error %g, but %s has chance %g", tc.defeats, got, tc.event, chance)
			}
		}
	}
}

func TestFalseGrantsAgainstEnumeration(t *testing.T) {
	ch := Channel{Miss: 0.1, FalseGrant: 0.2}
	eachScheme(t, func(t *testing.T, s *Scheme) {
		carriers, values := 7-s.Bits, 1<<s.Bits
		c, a := NewCoder(s, carriers, 1), NewAnalysis(s, carriers)
		for n := 1; n <= carriers; n++ {
			all := sent(c, n)
			var want tally
			var walk func(carrier int, got []Received, origin []int, p float64)
			walk = func(carrier int, got []Received, origin []int, p float64) {
				if carrier == carriers {
					want.add(c, all, got, origin, p)
					return
				}
				heard := 0.0
				if carrier < n {
					heard = 1 - ch.Miss
					walk(carrier+1, append(got, all[carrier]), append(origin, carrier), p*heard*(1-ch.FalseGrant+ch.FalseGrant/2))
				}
				walk(carrier+1, got, origin, p*(1-heard)*(1-ch.FalseGrant))
				for value := range values {
					walk(carrier+1, append(got, Received{Value: uint8(value)}), append(origin, -1), p*ch.FalseGrant*(1-heard/2)/float64(values))
				}
			}
			walk(0, nil, nil, 1)
			if got := a.Outcome(n, ch); !want.equals(got) {
				t.Errorf("%d DCIs: %+v, want %+v", n, got, want)
			}
		}
	})
}

func TestFalseGrantsAgainstMonteCarlo(t *testing.T) {
	const carriers, n, trials = 32, 21, 10000
	ch := Channel{Miss: 0.05, FalseGrant: 0.03}
	eachScheme(t, func(t *testing.T, s *Scheme) {
		r, c := rng.New(1, "false grants"), NewCoder(s, carriers, 1)
		all := sent(c, n)
		var seen tally
		var got []Received
		var origin []int
		for range trials {
			got, origin = got[:0], origin[:0]
			for carrier := range carriers {
				heard, invented := carrier < n && !r.Chance(ch.Miss), r.Chance(ch.FalseGrant)
				if invented && (!heard || r.Chance(0.5)) {
					got, origin = append(got, Received{Value: uint8(r.IntN(1 << s.Bits))}), append(origin, -1)
				} else if heard {
					got, origin = append(got, all[carrier]), append(origin, carrier)
				}
			}
			seen.add(c, all, got, origin, 1)
		}
		want := NewAnalysis(s, carriers).Outcome(n, ch)
		for _, pair := range [][2]float64{{seen.SizeError, want.SizeError}, {seen.MappingError, want.MappingError}} {
			count, p := pair[0], pair[1]
			// Four binomial standard deviations, and one event for the rates near zero.
			if math.Abs(count-trials*p) > 4*math.Sqrt(trials*p*(1-p))+1 {
				t.Errorf("%v errors in %d trials, want %.1f", count, trials, trials*p)
			}
		}
	})
}
