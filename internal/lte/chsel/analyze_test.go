package chsel

import (
	"math"
	"testing"
)

func analyze(t *testing.T, mp, ms int, method Method, link Link) Analysis {
	t.Helper()
	a, err := Analyze(mp, ms, method, link)
	if err != nil {
		t.Fatal(err)
	}
	return a
}

// Each cell conveys its run of leading ACKs, so the ACKs learnt are sums of powers of q.
func TestACKLossMatchesClosedForms(t *testing.T) {
	for _, link := range []Link{{1, 0.01, 0.1}, {1, 0.3, 0.4}} {
		d, q := link.DCIMiss, (1-link.DCIMiss)*(1-link.BLER)
		run2, run3 := q+q*q, q+q*q+q*q*q
		// Under M = 4 a lone leading ACK counts only if all that follows is DTX.
		two, four := 2*q*q+q*d, 2*q*q+q*q*q+q*q*q*q+q*d*d*d
		for _, c := range []struct {
			mp, ms int
			method Method
			learnt float64
		}{
			{0, 4, MaxSize, four}, {0, 4, OneCell, 4 * q}, {1, 4, OneCell, q + four}, {2, 4, MaxSize, two + four},
			{1, 4, Reorder, run2 + run3}, {2, 4, Reorder, 2 * run3}, {1, 3, MaxSize, q + run3},
			{1, 3, Reorder, 4 * q}, {2, 2, MaxSize, 4 * q},
		} {
			want := 1 - c.learnt/(q*float64(c.mp+c.ms))
			got, mirrored := analyze(t, c.mp, c.ms, c.method, link), analyze(t, c.ms, c.mp, c.method, link)
			if math.Abs(got.ACKLoss-want) > 1e-12 || math.Abs(mirrored.ACKLoss-want) > 1e-12 {
				t.Errorf("%+v on %+v: loss %v, mirrored %v, want %v", c, link, got.ACKLoss, mirrored.ACKLoss, want)
			}
		}
		if got, want := analyze(t, 0, 4, MaxSize, link).FalseACK, q*d*d*d*3/4; math.Abs(got/want-1) > 1e-9 {
			t.Errorf("%+v: false ACKs %v, want %v", link, got, want)
		}
	}
}

// Without errors, reorder loses the fourth SCell bit whenever the PCell is idle, and max-size nothing.
func TestReorderLosesABitBehindAGap(t *testing.T) {
	link := Link{Load: 0.5}
	want := 1.0 / 32 / 2.5
	if got := analyze(t, 1, 4, Reorder, link).ACKLoss; math.Abs(got-want) > 1e-12 {
		t.Errorf("reorder loses %v, want %v", got, want)
	}
	if got := analyze(t, 1, 4, MaxSize, link).ACKLoss; got != 0 {
		t.Errorf("max-size loses %v", got)
	}
}

func TestAnalyzeRefusesWhatIsNoProbability(t *testing.T) {
	for _, link := range []Link{{Load: 2}, {DCIMiss: -1}, {BLER: math.NaN()}} {
		if _, err := Analyze(1, 4, Reorder, link); err == nil {
			t.Errorf("%+v is accepted", link)
		}
	}
}
