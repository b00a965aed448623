package fmath

import (
	"math"
	"testing"
)

func TestAgainstStandardLibrary(t *testing.T) {
	for x := -300.0; x < 300; x += 0.0137 {
		if got, want := Exp(x), math.Exp(x); math.Abs(got/want-1) > 1e-13 {
			t.Fatalf("Exp(%v) = %v, want %v", x, got, want)
		}
		if got := DB(Linear(x)); math.Abs(got-x) > 1e-11 {
			t.Fatalf("DB(Linear(%v)) = %v", x, got)
		}
		if got := FastDB(float32(Linear(x))); math.Abs(float64(got)-x) > 0.01 {
			t.Fatalf("FastDB at %v dB = %v", x, got)
		}
	}
	if Pow(0, 3) != 0 || Pow(0, 0) != 1 || math.Abs(Pow(2, 10)-1024) > 1e-9 {
		t.Error("Pow is wrong at 0^3, 0^0 or 2^10")
	}
}
