package main

import (
	"fmt"

	"netsim/internal/linksim/control"
	"netsim/internal/num/fmath"
	"netsim/internal/num/rng"
	"netsim/internal/radio/detect"
)

// The kinds of error of a single word.
const (
	lost = 1 + iota
	wrong
)

func kind(o control.Outcome) int {
	switch {
	case o.Rejected:
		return lost
	case o.BitErrors > 0:
		return wrong
	}
	return 0
}

func equal(sinr float64) [2]float64 { return [2]float64{sinr, sinr} }

// split gives the SINRs of two slots, of which the first has a share of the sum of their amplitudes.
func split(mean, first float64) [2]float64 {
	a, b := first*first, (1-first)*(1-first)
	return [2]float64{2 * mean * a / (a + b), 2 * mean * b / (a + b)}
}

func measurePDCCH(r *rng.Stream, level, bits int, e effort) (*detect.Entry, error) {
	l := control.NewPDCCH(level, bits)
	noise, err := e.knots(func(sinr float64) int { return kind(l.Send(r, sinr)) })
	return &detect.Entry{Size: level, Bits: bits, Noise: noise}, err
}

func measureUCI(r *rng.Stream, u detect.UCI, e effort) (*detect.Entry, error) {
	l := control.NewUplink(u, r, e.trials)
	c, err := e.sweep(func(sinr float64) int { return kind(l.Send(r, equal(sinr), 0)) })
	if err != nil {
		return nil, fmt.Errorf("%+v: %w", u, err)
	}
	entry := &detect.Entry{Size: u.PRBs + u.Points + u.Symbols, Bits: u.Bits, Noise: c.knots()}
	if !u.HasCRC() {
		entry.Wrong = exactAtSilence(c.share(wrong, entry.Noise), entry.Noise)
	}
	// Under fading most errors happen at about this SINR.
	var typical float64
	for _, p := range c {
		if p.rate() > 0.2 {
			typical = p.sinr
		}
	}
	entry.WrongBits = wrongBits(r, l, typical, e.errors)
	if u.Format < detect.Format2 || u.Format == detect.OnPUSCH {
		return entry, nil
	}
	entry.Slots = slotGains(r, l, fmath.DB(typical), min(e.trials/3, 4000))

	const loud = 1e4 // an intruder that leaves the noise no part
	brief := effort{trials: min(e.trials/2, 4000), errors: e.errors / 2, stepDB: 1}
	entry.Jammed, err = brief.knots(func(ratio float64) int { return kind(l.Send(r, equal(ratio*loud), loud)) })
	if err == nil && u.Format == detect.Format3 {
		entry.Stray, err = brief.knots(func(other float64) int {
			if l.Send(r, equal(0), other).Rejected {
				return lost
			}
			return 0
		})
	}
	return entry, err
}

// wrongBits is the share of bits that differ in wrongly decoded words, or 0 if there are none.
func wrongBits(r *rng.Stream, l *control.Uplink, sinr float64, words int) float32 {
	var bits, of int
	for range 5 * words {
		if o := l.Send(r, equal(sinr), 0); o.BitErrors > 0 {
			bits, of = bits+o.BitErrors, of+l.Bits
		}
	}
	return fraction(float64(bits) / float64(max(of, 1)))
}

// slotGains compares the mean SINRs that equal and unequal slots need for 10% errors.
func slotGains(r *rng.Stream, l *control.Uplink, guessDB float64, trials int) (gains [9]float32) {
	need := func(i, trials int) float64 {
		first := float64(i) / float64(len(gains)-1)
		return tenPercentDB(func(mean float64) int { return kind(l.Send(r, split(mean, first), 0)) }, guessDB, trials)
	}
	const middle = len(gains) / 2
	balanced := need(middle, 2*trials)
	for i := range gains {
		lossDB := 0.0
		if i != middle {
			lossDB = need(i, trials) - balanced
		}
		if lossDB < 20 { // otherwise there is an error floor, and no gain
			gains[i] = fraction(fmath.Linear(-lossDB / 2))
		}
	}
	return gains
}

func measureContest(r *rng.Stream, points int, totalDB float64) *detect.Contest {
	const accepted = 4000
	l := control.NewUplink(detect.UCI{Format: detect.Format1b, Points: points}, r, 50_000)
	c := &detect.Contest{Points: points, TotalDB: float32(totalDB)}
	for i := range c.Weaker {
		total := fmath.Linear(totalDB)
		weak := total * (1 - float64(i)/float64(len(c.Weaker)-1)) / 2
		var weaker, third float64
		for n := 0; n < accepted; {
			o := l.Send(r, equal(total-weak), weak)
			switch {
			case o.Rejected:
				continue
			case o.Captured:
				weaker++
			case o.Failed():
				third++
			}
			n++
		}
		c.Weaker[i], c.Third[i] = fraction(weaker/accepted), fraction(third/accepted)
	}
	return c
}

func measureWithCQI(r *rng.Stream, s detect.Scheme, bits int, sent detect.Hypothesis, skew int, e effort) (*detect.CQIEntry, error) {
	l := control.NewWithCQI(s, bits)
	ways := []detect.CQIError{{Heard: sent, CQIOK: true}} // success is kind 0
	var kinds [detect.DTX + 1]struct{ withCQI, without int }
	for _, h := range l.Hypotheses {
		kinds[h].without, ways = len(ways), append(ways, detect.CQIError{Heard: h})
		if h != sent {
			kinds[h].withCQI, ways = len(ways), append(ways, detect.CQIError{Heard: h, CQIOK: true})
		}
	}
	c, err := e.sweep(func(sinr float64) int {
		// Either slot is as likely to be the weaker.
		heard, ok := l.Send(r, sent, split(sinr, 0.5+float64(skew*(2*r.IntN(2)-1))/(2*detect.Skews)))
		if ok {
			return kinds[heard].withCQI
		}
		return kinds[heard].without
	})
	if err != nil {
		return nil, err
	}
	entry := &detect.CQIEntry{Scheme: s, Bits: bits, Sent: sent, Skew: skew, Noise: c.knots(), Errors: ways[1:]}
	for k := range ways {
		ways[k].Share = c.share(k, entry.Noise)
	}
	return entry, nil
}
