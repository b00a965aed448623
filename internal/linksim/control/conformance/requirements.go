package main

import (
	"netsim/internal/num/fmath"
	"netsim/internal/num/rng"
	"netsim/internal/radio/detect"
)

// requirement is an error rate that a receiver must reach at a mean SNR per antenna.
type requirement struct {
	name, table string
	channel     channel
	target      float64
	txAntennas  int
	profile     profile
	dopplerHz   float64
	limitDB     float64
}

// requirements lists those of 36.104 8.3 and of 36.101 8.4.1 and 8.5.1 for one or two transmit antennas.
func requirements() (all []requirement) {
	type condition struct {
		profile            profile
		dopplerHz, limitDB float64
	}
	add := func(name, table string, c channel, target float64, txAntennas int, conditions ...condition) {
		for _, at := range conditions {
			all = append(all, requirement{name, table, c, target, txAntennas, at.profile, at.dopplerHz, at.limitDB})
		}
	}
	uci := func(f detect.Format, bits, prbs int, c criterion) pucch {
		return pucch{detect.UCI{Format: f, Bits: bits, PRBs: prbs}, c}
	}
	add("1a, ACK missed", "8.3.2.1-1", uci(detect.Format1a, 1, 0, ackMissed), 0.01, 1,
		condition{epa, 5, -5.4}, condition{eva, 5, -5}, condition{eva, 70, -5.1}, condition{etu, 300, -5})
	add("1a among other users, ACK missed", "8.3.4.1-1", uci(detect.Format1a, 1, 0, ackMissed), 0.01, 1, condition{etu, 70, -4.6})
	add("channel selection, 4 bits, ACK missed", "8.3.5.1-1", uci(detect.ChannelSelection, 4, 0, ackMissed), 0.01, 1,
		condition{epa, 5, -4.5}, condition{eva, 70, -4.3})
	add("2, 4 bits, block error", "8.3.3.1-1", uci(detect.Format2, 4, 0, blockError), 0.01, 1, condition{eva, 5, -4}, condition{etu, 70, -4.4})
	add("3, 4 bits, ACK missed", "8.3.6.1-1", uci(detect.Format3, 4, 0, ackMissed), 0.01, 1, condition{epa, 5, -3.7}, condition{eva, 70, -3.5})
	add("3, 16 bits, ACK missed", "8.3.6.1-2", uci(detect.Format3, 16, 0, ackMissed), 0.01, 1, condition{epa, 5, -1.3}, condition{eva, 70, -0.8})
	add("3, 16 bits, NACK to ACK", "8.3.7.1-1", uci(detect.Format3, 16, 0, nackToACK), 0.001, 1, condition{epa, 5, 1.4}, condition{eva, 70, 2.1})
	add("4, 24 bits, 1 PRB, ACK missed", "8.3.10.1-1", uci(detect.Format4, 24, 1, ackMissed), 0.01, 1, condition{epa, 5, 1.2}, condition{eva, 70, 1.4})
	add("4, 64 bits, 2 PRBs, ACK missed", "8.3.10.1-2", uci(detect.Format4, 64, 2, ackMissed), 0.01, 1, condition{epa, 5, 1.7}, condition{eva, 70, 2.1})
	add("5, 24 bits, ACK missed", "8.3.11.1-1", uci(detect.Format5, 24, 0, ackMissed), 0.01, 1, condition{epa, 5, 1.6}, condition{eva, 70, 1.6})
	add("PDCCH, 8 CCEs, 31 bits", "8.4.1.1-1", pdcch{8, 31}, 0.01, 1, condition{etu, 70, -1.7})
	add("PDCCH, 4 CCEs, 43 bits", "8.4.1.2.1-1", pdcch{4, 43}, 0.01, 2, condition{eva, 70, -0.6})
	add("PHICH R.18", "8.5.1.1-1", phichAmong(-4, 0, -3), 0.001, 1, condition{etu, 70, 5.5})
	add("PHICH R.24", "8.5.1.1-1", phichAmong(3, 0), 0.001, 1, condition{etu, 70, 0.6})
	add("PHICH R.19", "8.5.1.2.1-1", phichAmong(-4, 0, -3), 0.001, 2, condition{eva, 70, 4.4})
	return all
}

// subframes is a run of fading, as power gains at a channel's places.
type subframes [][]float32

func (q requirement) fading(r *rng.Stream, n int) subframes {
	return q.profile.fading(r, q.dopplerHz, q.txAntennas, q.channel.places(), n)
}

// mean is the mean of an error rate at a mean SNR.
func (s subframes) mean(snrDB float64, errors func(sinrs []float32) float64) float64 {
	snr, sinrs, sum := float32(fmath.Linear(snrDB)), make([]float32, len(s[0])), 0.0
	for _, gains := range s {
		for i, g := range gains {
			sinrs[i] = snr * g
		}
		sum += errors(sinrs)
	}
	return sum / float64(len(s))
}

// neededDB is the SNR at which the system's curves reach the target, if within 8 dB of the limit.
func (q requirement) neededDB(m *detect.Model, s subframes) float64 {
	snrDB := q.limitDB
	for step := 4.0; step > 0.01; step /= 2 {
		if s.mean(snrDB, func(sinrs []float32) float64 { return q.channel.predict(m, sinrs) }) > q.target {
			snrDB += step
		} else {
			snrDB -= step
		}
	}
	return snrDB
}
