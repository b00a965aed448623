package control

import (
	"math"
	"math/bits"
	"slices"
	"testing"

	"netsim/internal/num/rng"
)

// The check values are those of the CRC catalogues for CRC-8/LTE and CRC-16/XMODEM.
func TestCRCCheckValues(t *testing.T) {
	var message []uint8
	for _, c := range []byte("123456789") {
		for i := range 8 {
			message = append(message, c>>(7-i)&1)
		}
	}
	if a, b := crc8.parity(message), crc16.parity(message); a != 0xea || b != 0x31c3 {
		t.Errorf("got %#x and %#x", a, b)
	}
}

func TestImpulseResponseWrapsAround(t *testing.T) {
	word, coded := make([]uint8, 10), make([]uint8, 30)
	word[8] = 1
	tailBiting(word, coded)
	var generators [3]uint8
	for delay := range memory + 1 {
		for stream := range generators {
			generators[stream] = generators[stream]<<1 | coded[3*((8+delay)%10)+stream]
		}
	}
	if generators != [3]uint8{0o133, 0o171, 0o165} {
		t.Errorf("generators %o", generators)
	}
}

func TestRateMatching(t *testing.T) {
	// 40 steps have 24 dummies in front, so columns 1, 17, 9 and 25 hold steps 9, 25, 17, and 1 and 33.
	source := rateMatching(40, 144)
	if want := []int{3 * 9, 3 * 25, 3 * 17, 3 * 1, 3 * 33}; !slices.Equal(source[:5], want) || source[40] != 3*9+1 {
		t.Errorf("the buffer starts %v, and its second stream %d", source[:5], source[40])
	}
	if len(slices.Compact(slices.Sorted(slices.Values(source[:120])))) != 120 || !slices.Equal(source[120:], source[:24]) {
		t.Error("each bit must be sent once before any is repeated")
	}
}

// bestTailBiting is the largest correlation of any codeword, from one pass for each starting state.
func bestTailBiting(v *viterbi) (best int32) {
	for start := range states {
		var from, to [states]int32
		for s := range from {
			from[s] = -1 << 29
		}
		from[start] = 0
		for step := range len(v.input) / 3 {
			branches := v.branches(step)
			advance(&from, &to, &branches)
			from = to
		}
		best = max(best, from[start])
	}
	return best
}

// The shortest word in use suffers most from a decoder that does not enforce tail biting.
func TestViterbiIsCloseToMaximumLikelihood(t *testing.T) {
	const trials, sinr, loss = 2000, 0.7, 1.06 // 0.25 dB
	r, c := rng.New(1, "viterbi"), newConvolutional(23, crc8, 3*31+1)
	send := func(sinr float64) Outcome {
		c.encode(&r)
		coherent(&r, c.coded, sinr, c.soft)
		return c.decode()
	}
	ideal := frequency(trials, func() bool {
		send(sinr)
		var sent int32
		for i, b := range c.mother {
			sent += int32(sign(b)) * c.viterbi.input[i]
		}
		return bestTailBiting(&c.viterbi) > sent
	})
	got := frequency(5*trials, func() bool { return send(sinr * loss).Failed() })
	if ideal < 0.05 || math.Abs(got-ideal) > deviations(ideal, trials) {
		t.Errorf("%.3f errors against %.3f", got, ideal)
	}
}

// (32, 6) is the first-order Reed-Muller code. The others are the best linear codes of their sizes,
// except (32, 11), which is 2 short.
func TestMinimumDistances(t *testing.T) {
	for want, code := range map[int]blockCode{
		16: code32(6, 16), 12: code32(10, 16), 10: code32(11, 16), 4: singleCode(basis20[:], 13, 20), 2: puschCode(2, 2),
	} {
		least := 64
		for _, word := range code.codewords(code.parts[0])[1:] {
			least = min(least, bits.OnesCount64(word))
		}
		if least != want {
			t.Errorf("(%d, %d) has distance %d, want %d", len(code.checks), code.bits, least, want)
		}
	}
}

func TestDualCodeTakesSymbolsInTurn(t *testing.T) {
	code := code32(13, 24)
	for i, check := range code.checks {
		want := basis32[i/4*2+i%2] & 0x7f
		if i%4 >= 2 {
			want = want & 0x3f << 7
		}
		if check != want {
			t.Errorf("bit %d checks %b, want %b", i, check, want)
		}
	}
}

func TestHadamardTransformIsTheCorrelation(t *testing.T) {
	r, code, soft := rng.New(1, "hadamard"), code32(13, 24), make([]float64, 48)
	for i := range soft {
		soft[i] = r.Normal()
	}
	for n, p := range code.parts {
		for value, got := range code.correlate(p, soft, make([]float64, 128)) {
			want := 0.0
			for i, s := range soft {
				if i/2%2 == n {
					want += s * sign(code.bit(uint32(value)<<p.shift, i))
				}
			}
			if math.Abs(got-want) > 1e-9 {
				t.Fatalf("part %d, value %d: %g, want %g", n, value, got, want)
			}
		}
	}
}
