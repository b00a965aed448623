package ulharq

import (
	"fmt"
	"math"
	"testing"

	"netsim/internal/simtest"
)

// chain is the fate of one block over its occasions, at each of which the UE sends or is silent.
type chain struct {
	occasions            int
	fail                 float64
	nackToACK, ackToNACK float64
	afterFailure         float64 // the chance of sending at the occasion after a failure
	afterSilence         float64
}

// fate sums over the chain's paths.
type fate struct{ repeats, squares, lost, localNACK float64 }

// walk adds the paths that reach occasion k with probability p after so many transmissions.
func (c chain) walk(f *fate, k, sent int, sends bool, p float64) {
	end := func(p, lost, localNACK float64) {
		repeats := float64(sent - 1)
		f.repeats, f.squares = f.repeats+p*repeats, f.squares+p*repeats*repeats
		f.lost, f.localNACK = f.lost+p*lost, f.localNACK+p*localNACK
	}
	last, next, nackRead := k == c.occasions, c.afterSilence, 0.0
	if sends {
		if sent++; last {
			end(p*(1-c.fail), 0, c.ackToNACK)
		} else {
			end(p*(1-c.fail), 0, 0)
		}
		p, next, nackRead = p*c.fail, c.afterFailure, 1-c.nackToACK
	}
	if last {
		end(p, 1, nackRead)
		return
	}
	c.walk(f, k+1, sent, true, p*next)
	c.walk(f, k+1, sent, false, p*(1-next))
}

// A lone UE with a full buffer has a new grant beside each ACK, so a misread ACK costs it no repeat
// unless it also misses that grant. No row has both errors.
func TestMarkovChain(t *testing.T) {
	const fail, nackToACK = 0.5, 0.2
	for _, row := range []struct {
		mode, frame                string
		keep                       bool
		occasions                  int
		miss, ackToNACK            float64
		afterFailure, afterSilence float64
	}{
		{"adaptive", "fdd", true, 4, 0, 0.3, 1 - nackToACK, 1},
		{"adaptive", "fdd", true, 4, 0.3, 0, 1 - nackToACK, 0.7},
		{"adaptive", "tdd0", true, 3, 0.3, 0, 1 - nackToACK, 0.7},
		{"adaptive", "tdd6", true, 5, 0.3, 0, 1 - nackToACK, 0.7},
		{"adaptive", "fdd", true, 1, 0, 0.3, 0, 0},
		{"adaptive", "fdd", false, 4, 0.3, 0, 1 - nackToACK, 0},
		{"non-adaptive", "fdd", true, 4, 0, 0.3, 1 - nackToACK, 0},
		{"always-grant", "fdd", true, 4, 0.3, 0, 0.7, 0.7},
		{"always-grant", "tdd1", false, 4, 0.3, 0, 0.7, 0},
	} {
		t.Run(fmt.Sprint(row), func(t *testing.T) {
			s := simtest.Summary(t, "saturated", uploaders(1, "duration=40s", "rlc.max_retransmissions=32",
				"ul_harq.mode="+row.mode, "pcell.frame="+row.frame, "ul_split=equal",
				fmt.Sprint("ul_harq.keep_buffer_on_ack=", row.keep), fmt.Sprint("ul_harq.max_transmissions=", row.occasions),
				fmt.Sprint("errors.pusch=", fail), fmt.Sprint("errors.dci_miss=", row.miss),
				fmt.Sprint("errors.phich_nack_to_ack=", nackToACK), fmt.Sprint("errors.phich_ack_to_nack=", row.ackToNACK))...)
			var want fate
			chain{row.occasions, fail, nackToACK, row.ackToNACK, row.afterFailure, row.afterSilence}.walk(&want, 1, 0, true, 1)

			got := &s.UL.Counts
			n := float64(got.TransportBlocks)
			t.Logf("%d blocks: repeats %.4f (%.4f), lost %.4f (%.4f), local NACKs %.4f (%.4f)", got.TransportBlocks,
				float64(got.HARQRetransmissions)/n, want.repeats, float64(got.BlocksLost)/n, want.lost, float64(s.ULLocalNACKs)/n, want.localNACK)
			simtest.Near(t, "repeats per block", float64(got.HARQRetransmissions)/n, want.repeats,
				simtest.Sigmas*math.Sqrt((want.squares-want.repeats*want.repeats)/n))
			simtest.Binomial(t, "blocks lost", got.BlocksLost, got.TransportBlocks, want.lost)
			simtest.Binomial(t, "local NACKs", s.ULLocalNACKs, got.TransportBlocks, want.localNACK)
		})
	}
}
