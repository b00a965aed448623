package enb

import (
	"math/bits"

	"netsim/internal/vector"
)

// ranking is the UEs that compete for one carrier in one subframe.
type ranking struct {
	clients []*client
	bids    []vector.Bid // the weight of one that has dropped out is negative

	byRate   bool
	subbands uint16 // those that are ranked, as a mask
	known    uint16 // those whose winner holds
	winners  [16]int
}

// Without rates all subbands rank alike, so only the first is ranked.
var equalRates = vector.Row{1}

func (r *ranking) reset(subbands int, byRate bool) {
	r.clients, r.bids, r.byRate, r.subbands, r.known = r.clients[:0], r.bids[:0], byRate, 1, 0
	if byRate {
		r.subbands = 1<<subbands - 1
	}
}

func (r *ranking) add(c *client, rates *vector.Row) {
	if !r.byRate {
		rates = &equalRates
	}
	r.clients, r.bids = append(r.clients, c), append(r.bids, vector.Bid{Rates: rates, Weight: c.dl.weight})
}

// winner returns the index of the best UE on a subband, or -1 if all have dropped out. Among
// equals it is the one whose turn comes first.
func (r *ranking) winner(subband int) int {
	if !r.byRate {
		subband = 0
	}
	if r.known>>subband&1 == 1 && r.bids[r.winners[subband]].Weight >= 0 {
		return r.winners[subband]
	}
	vector.Rank(r.bids)
	r.known = 0
	for i, bid := range r.bids {
		for rest := bid.Wins & r.subbands; rest != 0; rest &= rest - 1 {
			if b := bits.TrailingZeros16(rest) & 15; r.known>>b&1 == 0 || r.clients[i].dl.turn < r.clients[r.winners[b]].dl.turn {
				r.winners[b], r.known = i, r.known|1<<b
			}
		}
	}
	if r.known == 0 {
		return -1
	}
	return r.winners[subband]
}

func (r *ranking) drop(i int) { r.bids[i].Weight = -1 }

func (r *ranking) dropUnassigned(carrier int, t int64) {
	for i, c := range r.clients {
		if c.links[carrier].assignedAt != t {
			r.drop(i)
		}
	}
}
