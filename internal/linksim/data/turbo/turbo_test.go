package turbo

import (
	"slices"
	"testing"

	"netsim/internal/num/rng"
)

func sample(t *testing.T, k int) (c *Code, block, word []uint8) {
	t.Helper()
	c, err := New(k)
	if err != nil {
		t.Fatal(err)
	}
	random := rng.New(1, "test", uint64(k))
	block, word = make([]uint8, k), make([]uint8, c.Len())
	for i := range block {
		block[i] = uint8(random.IntN(2))
	}
	c.Encode(word, block)
	return c, block, word
}

func isPermutation(places []int32) bool {
	for i, p := range slices.Sorted(slices.Values(places)) {
		if int(p) != i {
			return false
		}
	}
	return true
}

func TestInterleaverAndBufferArePermutations(t *testing.T) {
	for k := range qpp {
		c, _, _ := sample(t, k)
		if !isPermutation(c.interleaver) || len(c.buffer) != 3*k+12 || !isPermutation(c.buffer) {
			t.Errorf("K = %d: a bit is lost or doubled", k)
		}
	}
	c, _, _ := sample(t, 40)
	if got, want := c.interleaver[:5], []int32{0, 13, 6, 19, 12}; !slices.Equal(got, want) {
		t.Errorf("interleaver starts %v, want 3i + 10i² mod 40 = %v", got, want)
	}
	if _, err := New(41); err == nil {
		t.Error("a size without an interleaver was accepted")
	}
}

// z(D)·g0(D) = x(D)·g1(D) holds up to the products' last terms only if the tail empties the register.
func TestConstituentsAreTerminatedCodewords(t *testing.T) {
	for k := range qpp {
		c, block, word := sample(t, k)
		for encoder := range 2 {
			sum := make([]uint8, k+6)
			add := func(i int, x, z uint8) {
				sum[i] ^= x ^ z
				sum[i+1] ^= x
				sum[i+2] ^= z
				sum[i+3] ^= x ^ z
			}
			for i, j := range c.interleaver {
				add(i, []uint8{word[3*i], block[j]}[encoder], word[3*i+1+encoder])
			}
			for i := range 3 {
				add(k+i, word[3*k+6*encoder+2*i], word[3*k+6*encoder+2*i+1])
			}
			if i := slices.Index(sum, 1); i >= 0 {
				t.Errorf("K = %d, encoder %d: the parity check fails at step %d", k, encoder+1, i)
			}
		}
	}
}

// The reference takes the steps of 5.1.4.1 one by one, with the table and the dummy bits.
func TestSelectFollowsTheStandard(t *testing.T) {
	pattern := []int{
		0, 16, 8, 24, 4, 20, 12, 28, 2, 18, 10, 26, 6, 22, 14, 30,
		1, 17, 9, 25, 5, 21, 13, 29, 3, 19, 11, 27, 7, 23, 15, 31,
	}
	const dummy = -1
	for k := range qpp {
		c, _, _ := sample(t, k)
		var y [3][]int32
		for s := range y {
			for d := range k + 4 {
				y[s] = append(y[s], int32(3*d+s))
			}
			for len(y[s])%32 != 0 {
				y[s] = slices.Insert(y[s], 0, dummy)
			}
		}
		var systematic, parity []int32
		for _, column := range pattern {
			for i := column; i < len(y[0]); i += 32 {
				systematic = append(systematic, y[0][i])
				parity = append(parity, y[1][i], y[2][(i+1)%len(y[2])])
			}
		}
		w, rows := slices.Concat(systematic, parity), len(y[0])/32
		for rv := range 4 {
			var want []int32
			for j := rows * (2*((len(w)+8*rows-1)/(8*rows))*rv + 2); len(want) < 4*k; j++ {
				if w[j%len(w)] != dummy {
					want = append(want, w[j%len(w)])
				}
			}
			if !slices.Equal(c.Select(rv, 4*k), want) {
				t.Errorf("K = %d, RV%d differs", k, rv)
			}
		}
	}
}

func TestNoiselessRoundTrip(t *testing.T) {
	for k := range qpp {
		c, block, word := sample(t, k)
		decoder := c.NewDecoder()
		recovers := func(rv, n int) bool {
			llr := make([]float32, len(word))
			for _, p := range c.Select(rv, n) {
				llr[p] = 1e6 * (2*float32(word[p]) - 1) // far beyond the limit, to provoke overflow
			}
			return decoder.Recovers(llr, block)
		}
		for rv := range 4 {
			if !recovers(rv, 2*k) || !recovers(rv, len(word)) {
				t.Errorf("K = %d: RV%d fails at rate 1/2 or 1/3", k, rv)
			}
			if recovers(rv, k-1) {
				t.Errorf("K = %d: RV%d recovers K bits from fewer", k, rv)
			}
		}
	}
}

// Max-log-MAP is exact for the best codeword with each value of each bit.
func TestTrellisAgainstEnumeration(t *testing.T) {
	const k, steps = 8, 8 + memory
	random := rng.New(1, "test")
	prior, parity, got := make([]int32, steps), make([]int32, steps), make([]int32, steps)
	for range 20 {
		for i := range steps {
			prior[i], parity[i] = int32(random.IntN(2001)-1000), int32(random.IntN(2001)-1000)
		}
		best := slices.Repeat([][2]int32{{unreachable, unreachable}}, k)
		for message := range 1 << k {
			var r register
			var pairs [2 * steps]uint8
			for i := range k {
				pairs[2*i] = uint8(message >> i & 1)
				pairs[2*i+1] = r.shift(pairs[2*i])
			}
			r.terminate(pairs[2*k:])
			var metric int32
			for i := range steps {
				metric += int32(pairs[2*i])*prior[i] + int32(pairs[2*i+1])*parity[i]
			}
			for i := range k {
				best[i][pairs[2*i]] = max(best[i][pairs[2*i]], metric)
			}
		}
		maxLogMAP(got, prior, parity, make([]metrics, steps))
		for i, b := range best {
			if want := b[1] - b[0] - prior[i]; got[i] != want {
				t.Fatalf("bit %d: extrinsic value %d, want %d", i, got[i], want)
			}
		}
	}
}
