package dai

import (
	"math/bits"
	"testing"

	"netsim/internal/num/rng"
)

// roomOf is the room of a window in which the lowest carriers are activated.
func roomOf(carriers int) func(int64, uint8) int {
	return func(subframe int64, carrier uint8) int { return int(subframe)*carriers + min(int(carrier), carriers) }
}

// grid is a window whose pairs of subframe and carrier are the bits of a set, in DAI order.
type grid struct{ window, carriers int }

var grids = []grid{{1, 7}, {2, 3}, {3, 2}}

func (g grid) pairs() int { return g.window * g.carriers }

func (g grid) totalAt(scheduled uint, subframe int) int {
	return bits.OnesCount(scheduled & (1<<((subframe+1)*g.carriers) - 1))
}

func (g grid) send(c *Coder, scheduled uint) []Received {
	var all []Received
	for pair := range g.pairs() {
		if subframe := pair / g.carriers; scheduled>>pair&1 == 1 {
			all = append(all, Received{c.Value(len(all), g.totalAt(scheduled, subframe)), int64(subframe), uint8(pair % g.carriers)})
		}
	}
	return all
}

func (g grid) implausible(c *Coder, got []Received) bool {
	places, count, _ := decode(c, got)
	return c.Implausible(got, places, count, roomOf(g.carriers), g.pairs())
}

// possible searches all schedules for one that bears out a belief.
func (g grid) possible(got []Received, b belief) bool {
schedules:
	for scheduled := range uint(1) << g.pairs() {
		for i, dci := range got {
			pair := int(dci.Subframe)*g.carriers + int(dci.Carrier)
			if scheduled>>pair&1 == 0 || bits.OnesCount(scheduled&(1<<pair-1)) != b.ranks[i] ||
				g.totalAt(scheduled, int(dci.Subframe)) < b.totals[i] {
				continue schedules
			}
		}
		return !b.unfit
	}
	return false
}

func TestMissesAloneNeverCostCorrectFeedback(t *testing.T) {
	eachScheme(t, func(t *testing.T, s *Scheme) {
		for _, g := range grids {
			c := NewCoder(s, g.pairs(), g.window)
			for scheduled := range uint(1) << g.pairs() {
				all := g.send(c, scheduled)
				for missed := range 1<<len(all) - 1 {
					got, origin := without(all, missed)
					_, sizeError, mappingError := judge(c, all, got, origin)
					dropped := g.implausible(c, got)
					if dropped && (s.standard || !sizeError && !mappingError) {
						t.Fatalf("%+v: sent %v, got %v: dropped", g, all, got)
					}
					if dropped == g.possible(got, plain{s, g.pairs(), g.window}.decode(got)) {
						t.Fatalf("%+v: sent %v, got %v: implausible is %v", g, all, got, dropped)
					}
				}
			}
		}
	})
}

func TestImplausibleMeansNoScheduleBearsOutTheBelief(t *testing.T) {
	eachScheme(t, func(t *testing.T, s *Scheme) {
		r := rng.New(1, "implausible")
		for _, g := range grids {
			c := NewCoder(s, g.pairs(), g.window)
			for range 1500 {
				got := g.send(c, uint(1+r.IntN(1<<g.pairs()-1)))
				got, _ = without(got, r.IntN(1<<len(got)-1))
				got[r.IntN(len(got))].Value = uint8(r.IntN(1 << s.Bits))
				if g.implausible(c, got) == g.possible(got, plain{s, g.pairs(), g.window}.decode(got)) {
					t.Fatalf("%+v, %v: implausible is %v", g, got, g.implausible(c, got))
				}
			}
		}
	})
}

func TestImplausibleCases(t *testing.T) {
	for _, tc := range []struct {
		why, scheme string
		grid        grid
		got         []Received
		want        bool
	}{
		{"the third DCI on the second carrier", "counter", grid{1, 4}, []Received{{2, 0, 1}}, true},
		{"the third DCI on the third carrier", "counter", grid{1, 4}, []Received{{2, 0, 2}}, false},
		{"a gap between neighbours", "counter", grid{1, 8}, []Received{{0, 0, 3}, {2, 0, 4}}, true},
		{"the empty first place needs no room", "counter-g4", grid{1, 4}, []Received{{1, 0, 0}}, false},
		{"first of two on the last carrier", "rel13", grid{1, 4}, []Received{{4, 0, 3}}, true},
		{"a total does not reach into the next subframe", "rel13", grid{2, 4}, []Received{{4, 0, 3}}, true},
		{"flags that no sequence holds", "parity-flag", grid{1, 32}, []Received{{0, 0, 0}, {5, 0, 9}}, true},
		{"the first of four missed, and the rest placed too early", "total-last4", grid{1, 4}, []Received{{0, 0, 1}, {0, 0, 2}, {0, 0, 3}}, true},
	} {
		c := NewCoder(ByName(tc.scheme), tc.grid.pairs(), tc.grid.window)
		if got := tc.grid.implausible(c, tc.got); got != tc.want {
			t.Errorf("%s, %s: %v, want %v", tc.scheme, tc.why, got, tc.want)
		}
	}
}
