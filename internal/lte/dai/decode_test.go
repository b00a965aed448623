package dai

import (
	"slices"
	"testing"

	"netsim/internal/num/rng"
)

func randomWindow(r *rng.Stream, c *Coder, window, carriers int) []Received {
	counts := make([]int, window)
	for i := range counts {
		counts[i] = r.IntN(carriers + 1)
	}
	counts[r.IntN(window)] = 1 + r.IntN(carriers)
	return sent(c, counts...)
}

func TestCompleteListGivesTheENBsPlaces(t *testing.T) {
	eachScheme(t, func(t *testing.T, s *Scheme) {
		r := rng.New(1, "complete")
		for _, window := range []int{1, 2, 4, 9} {
			c := NewCoder(s, 32*window, window)
			for range 200 {
				all := randomWindow(&r, c, window, 32)
				places, count, size := decode(c, all)
				first := plain{s, 32 * window, window}.skip(len(all))
				for i, place := range places {
					if place != first+i || count != len(all) || size != c.Size(count) {
						t.Fatalf("%v: places %v, count %d, size %d", all, places, count, size)
					}
				}
			}
		}
	})
}

func TestDecodeAgainstPlainDecoder(t *testing.T) {
	eachScheme(t, func(t *testing.T, s *Scheme) {
		r := rng.New(1, "plain")
		for _, window := range []int{1, 2, 4, 9} {
			for _, carriers := range []int{1, 5, 32} {
				c, reference := NewCoder(s, carriers*window, window), plain{s, carriers * window, window}
				for trial := range 600 / window {
					miss, junk := []float64{0.05, 0.3, 0.7}[trial%3], []float64{0, 0, 0.05, 1}[trial%4]
					got := slices.DeleteFunc(randomWindow(&r, c, window, carriers), func(Received) bool { return r.Chance(miss) })
					for i := range got {
						if r.Chance(junk) {
							got[i].Value = uint8(r.IntN(1 << s.Bits))
						}
					}
					if len(got) == 0 {
						continue
					}
					places, count, size := decode(c, got)
					want := reference.decode(got)
					if !slices.Equal(places, want.places) || count != want.count || size != want.size {
						t.Fatalf("%v: places %v, count %d, size %d; want %+v", got, places, count, size, want)
					}
					if junk == 0 && want.unfit {
						t.Fatalf("%v: no count fits, with no false grant", got)
					}
					checkBounds(t, c, places, size)
				}
			}
		}
	})
}

func checkBounds(t *testing.T, c *Coder, places []int, size int) {
	t.Helper()
	last := -1
	for _, place := range places {
		if place <= last || place >= size || size > c.MaxSize() {
			t.Fatalf("places %v, size %d, MaxSize %d", places, size, c.MaxSize())
		}
		last = place
	}
}

// One value repeated in a full window makes a counter wrap as often as it can.
func TestSizeIsBounded(t *testing.T) {
	eachScheme(t, func(t *testing.T, s *Scheme) {
		for _, shape := range [][2]int{{1, 1}, {1, 32}, {9, 1}, {9, 32}} {
			window, carriers := shape[0], shape[1]
			c := NewCoder(s, window*carriers, window)
			got := sent(c, slices.Repeat([]int{carriers}, window)...)
			for value := range uint8(1 << s.Bits) {
				for i := range got {
					got[i].Value = value
				}
				places, _, size := decode(c, got)
				checkBounds(t, c, places, size)
			}
		}
	})
}

// A coder serves UEs with any number of carriers, so its bound must not colour their results.
func TestOneFalseGrantStaysWithinTheHeadroom(t *testing.T) {
	for name := range published {
		s := ByName(name)
		wide := NewCoder(s, 64, 1)
		for n := 1; n <= 12; n++ {
			tight := NewCoder(s, n+1, 1)
			for at := range n + 1 {
				for value := range uint8(1 << s.Bits) {
					got := slices.Insert(sent(tight, n), at, Received{Value: value})
					_, count, _ := decode(tight, got)
					if _, want, _ := decode(wide, got); count != want {
						t.Fatalf("%s, %v: count %d, but %d with a wider bound", name, got, count, want)
					}
				}
			}
		}
	}
}

func TestRel13FailsOnlyAfterFourMissesOrALostLastSubframe(t *testing.T) {
	c := NewCoder(ByName("rel13"), 32, 4)
	all := sent(c, 5, 0, 4, 3)
	for missed := range 1<<len(all) - 1 {
		got, origin := without(all, missed)
		_, sizeError, mappingError := judge(c, all, got, origin)
		fourInARow := missed&(missed>>1)&(missed>>2)&(missed>>3) != 0
		if want := fourInARow || missed>>9 == 7; (sizeError || mappingError) != want {
			t.Fatalf("missed %012b: size error %v, mapping error %v", missed, sizeError, mappingError)
		}
	}
}

func TestDecodingAllocatesNothing(t *testing.T) {
	eachScheme(t, func(t *testing.T, s *Scheme) {
		c := NewCoder(s, 64, 2)
		got, _ := without(sent(c, 32, 20), 0b10110)
		places := make([]int, len(got))
		if n := testing.AllocsPerRun(5, func() {
			count, _ := c.Decode(got, places)
			c.Implausible(got, places, count, roomOf(32), 64)
		}); n != 0 {
			t.Errorf("%v allocations", n)
		}
	})
}

func BenchmarkDecode32(b *testing.B) {
	for _, name := range []string{"rel13", "direction"} {
		b.Run(name, func(b *testing.B) {
			c := NewCoder(ByName(name), 32, 1)
			got, places := sent(c, 32), make([]int, 32)
			for b.Loop() {
				c.Decode(got, places)
			}
		})
	}
}

func BenchmarkNewCoder(b *testing.B) {
	for b.Loop() {
		NewCoder(ByName("direction-g2"), 32*9, 9)
	}
}
