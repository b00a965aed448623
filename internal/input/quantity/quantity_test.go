package quantity

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"
	"time"
)

func reads[T comparable](t *testing.T, read func(string) (T, error), good map[string]T, bad map[string]string) {
	t.Helper()
	for text, want := range good {
		if got, err := read(text); got != want || err != nil {
			t.Errorf("%q: got %v, %v; want %v", text, got, err, want)
		}
	}
	for text, want := range bad {
		if got, err := read(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, %v; want an error with %q", text, got, err, want)
		}
	}
}

func TestFloat(t *testing.T) {
	reads(t, func(s string) (float64, error) { return Float(s, "%") },
		map[string]float64{
			"0.01": 0.01, ".01": 0.01, "1e-2": 0.01, "1E-02": 0.01, "10^-2": 0.01, "1%": 0.01, "1\u00a0%": 0.01, "0,01": 0.01,
			"0,001": 0.001, "0.7%": 0.007, "2^-16": 1.0 / 65536, "−3": -3, "+3.": 3, "1,234.5": 1234.5, "010": 10,
		},
		map[string]string{
			"": "not a number", "NaN": "not a number", ".inf": "not a number", "1.2.3": "not a number", "1 2": "not a number",
			"0x10": "not a plain number", "1/2": "not a plain number", "3^2": "not a number", "1e400": "too large",
			"1e999999999": "exponent", "1,500": "1500 or 1.500",
		})
	reads(t, func(s string) (float64, error) { return Float(s, "MHz") },
		map[string]float64{"1.4 MHz": 1.4, "20mhz": 20}, map[string]string{"2 GHz": "in MHz", "1%": "in MHz"})
	if f, _ := Float("-1e-400", ""); math.Signbit(f) {
		t.Error("a negative zero")
	}
}

func TestInt(t *testing.T) {
	reads(t, func(s string) (int64, error) { return Int(s, "") },
		map[string]int64{"4.0": 4, "1e3": 1000, "08": 8, "10_000": 10000, "1,000,000": 1e6, "9223372036854775807": math.MaxInt64},
		map[string]string{"1.5": "whole", "9223372036854775808": "too large", "1,000": "comma"})
}

func TestDuration(t *testing.T) {
	const ms = time.Millisecond
	reads(t, Duration,
		map[string]time.Duration{
			"0": 0, "0.3 s": 300 * ms, "0,3s": 300 * ms, "300 MS": 300 * ms, "3e-1s": 300 * ms, "4.35s": 4350 * ms,
			"1m30s": 90000 * ms, "1 min 30 s": 90000 * ms, "2000µs": 2 * ms, "-1s": -time.Second,
		},
		map[string]string{"10": "needs a unit", "1m30": "needs a unit", "1 day": "not a time", "s": "not a time", "-1m30s": "not a time", "1e9h": "too large"})
}

func TestBytes(t *testing.T) {
	reads(t, Bytes,
		map[string]int64{"1500": 1500, "500 kB": 5e5, "500KB": 5e5, "0.5MB": 5e5, "2KiB": 2048, "40 bytes": 40},
		map[string]string{"500kb": "bits or bytes", "1 Mbit": "not a size", "0.5": "whole", "1e9TB": "too large"})
}

func TestBool(t *testing.T) {
	reads(t, Bool, map[string]bool{"Yes": true, "ON": true, "true": true, "no": false, "Off": false}, map[string]string{"2": "truth"})
}

func TestWhatIsWrittenReadsBack(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for range 2000 {
		f := math.Float64frombits(r.Uint64() >> 1 % math.Float64bits(math.Inf(1)))
		for _, f := range []float64{f, -r.Float64() * 100} {
			if got, err := Float(FormatFloat(f), ""); got != f {
				t.Fatalf("%v reads back as %v, %v", f, got, err)
			}
		}
		n := r.Int64N(1000) * int64(math.Pow10(r.IntN(14)))
		if got, err := Bytes(FormatBytes(n)); got != n {
			t.Fatalf("%d bytes read back as %v, %v", n, got, err)
		}
		d := time.Duration(n%1e15) * time.Microsecond
		if got, err := Duration(FormatDuration(d)); got != d {
			t.Fatalf("%v reads back as %v, %v", d, got, err)
		}
	}
}
