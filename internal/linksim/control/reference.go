package control

import (
	"context"
	"math"
	"math/bits"

	"netsim/internal/linksim"
	"netsim/internal/num/fmath"
	"netsim/internal/num/rng"
	"netsim/internal/radio/detect"
)

// ReferenceCase compares the schemes of DTX signalling over a channel in which each slot and
// antenna has its own Rayleigh gain.
type ReferenceCase struct {
	SNRDB   float64 // mean, per subcarrier and antenna
	CQIBits int
	Trials  int // for each of: a grant received, a grant missed, nothing scheduled
	Seed    uint64
}

// DTXRates are one scheme's error rates. Those of HARQ-ACK are per bit, and NaN if no such bit was sent.
type DTXRates struct {
	Scheme detect.Scheme

	CQIError, ACKMissed, NACKToACK float64 // the UE received its grant
	DTXToACK, DTXDetected          float64 // it missed its grant
	CQIErrorUnscheduled            float64 // there was no grant, and the eNB assumes DTX
}

// dtxCounts are the events behind DTXRates.
type dtxCounts struct{ cqi, acks, missed, nackToACK, dtxToACK, detected, unscheduled int }

// Run returns a row for each scheme.
func (c ReferenceCase) Run(ctx context.Context) ([]DTXRates, error) {
	const schemes, batches = int(detect.MIMOB) + 1, 20
	var counts [schemes][batches]dtxCounts
	err := link.Points("DTX signalling", schemes*batches, func(i int) (err error) {
		s, batch := i/batches, i%batches
		counts[s][batch], err = c.batch(ctx, detect.Scheme(s), batch, (c.Trials+batch)/batches)
		return err
	})
	if err != nil {
		return nil, err
	}
	rows := make([]DTXRates, schemes)
	for s := range rows {
		var t dtxCounts
		for _, b := range counts[s] {
			t = dtxCounts{t.cqi + b.cqi, t.acks + b.acks, t.missed + b.missed, t.nackToACK + b.nackToACK,
				t.dtxToACK + b.dtxToACK, t.detected + b.detected, t.unscheduled + b.unscheduled}
		}
		ratio := func(events, of int) float64 { return float64(events) / float64(of) }
		ackBits := c.Trials * detect.Scheme(s).ACKBits()
		rows[s] = DTXRates{
			Scheme:   detect.Scheme(s),
			CQIError: ratio(t.cqi, c.Trials), ACKMissed: ratio(t.missed, t.acks), NACKToACK: ratio(t.nackToACK, ackBits-t.acks),
			DTXToACK: ratio(t.dtxToACK, ackBits), DTXDetected: ratio(t.detected, c.Trials),
			CQIErrorUnscheduled: ratio(t.unscheduled, c.Trials),
		}
	}
	return rows, nil
}

// batch draws the same channels and noise for every scheme, so that schemes compare in pairs.
func (c ReferenceCase) batch(ctx context.Context, s detect.Scheme, batch, trials int) (n dtxCounts, err error) {
	r, l := rng.New(c.Seed, "dtx reference", uint64(batch)), NewWithCQI(s, c.CQIBits)
	amplitude := math.Sqrt(fmath.Linear(c.SNRDB))
	send := func(sent detect.Hypothesis, legal []detect.Hypothesis) (detect.Hypothesis, bool) {
		return l.send(&r, sent, &channel{gaussians(&r).scaled(amplitude), gaussians(&r).scaled(amplitude)}, legal)
	}
	acks := func(h detect.Hypothesis) int { return bits.OnesCount8(uint8(h &^ detect.DTX)) }
	for range trials {
		if err := ctx.Err(); err != nil {
			return n, err
		}
		sent := detect.Hypothesis(r.IntN(1 << s.ACKBits()))
		heard, ok := send(sent, l.Hypotheses)
		n.acks += acks(sent)
		n.missed += acks(sent &^ heard)
		n.nackToACK += acks(heard &^ sent)
		if !ok {
			n.cqi++
		}
		heard, _ = send(detect.DTX, l.Hypotheses)
		n.dtxToACK += acks(heard)
		if heard == detect.DTX {
			n.detected++
		}
		if _, ok := send(detect.DTX, []detect.Hypothesis{detect.DTX}); !ok {
			n.unscheduled++
		}
	}
	return n, nil
}
