package main

import (
	"math"
	"testing"

	"netsim/configs"
	"netsim/internal/num/rng"
	"netsim/internal/radio/detect"
)

// The limits hold a few dB for real receivers, of which the default margin may take a part.
func TestCurvesMeetTheMinimumRequirements(t *testing.T) {
	scenario, err := configs.Parse("defaults", []byte("{}"))
	if err != nil {
		t.Fatal(err)
	}
	m := detect.New(scenario.Radio.ControlMarginDB)
	for i, q := range requirements() {
		r := rng.New(2, "conformance", uint64(i))
		spare := q.limitDB - q.neededDB(m, q.fading(&r, 20_000))
		if spare < 0 || spare > 5 {
			t.Errorf("%s, %s%g: %.1f dB to spare", q.name, q.profile.name, q.dopplerHz, spare)
		}
	}
}

// highRates lean most on the effective SINR, and the standard has no test for them.
var highRates = []requirement{
	{name: "format 2", channel: pucch{detect.UCI{Format: detect.Format2, Bits: 8}, blockError}, txAntennas: 1, profile: eva, limitDB: 3},
	{name: "format 3", channel: pucch{detect.UCI{Format: detect.Format3, Bits: 21}, blockError}, txAntennas: 1, profile: eva, limitDB: 3},
	{name: "format 4", channel: pucch{detect.UCI{Format: detect.Format4, Bits: 180, PRBs: 1}, blockError}, txAntennas: 1, profile: eva, limitDB: 9},
	{name: "1 CCE", channel: pdcch{1, 31}, txAntennas: 1, profile: eva, limitDB: 9},
	{name: "2 CCEs", channel: pdcch{2, 55}, txAntennas: 2, profile: etu, limitDB: 7},
}

// At 10% errors, so that few trials do.
func TestCurvesPredictTheLinkUnderFading(t *testing.T) {
	const n, withinDB = 2000, 0.4
	seen := map[channel]bool{}
	for i, q := range append(requirements(), highRates...) {
		if seen[q.channel] {
			continue
		}
		seen[q.channel] = true
		r := rng.New(3, "conformance", uint64(i))
		q.target, q.limitDB = 0.1, q.limitDB-7
		fading := q.fading(&r, n)
		needed, link, sampling := q.neededDB(detect.New(0), fading), q.channel.link(&r), 3*math.Sqrt(0.1*0.9/n)
		if below, above := fading.mean(needed-withinDB, link), fading.mean(needed+withinDB, link); below < q.target-sampling || above > q.target+sampling {
			t.Errorf("%s: around the predicted SNR the link falls from %.3f to %.3f", q.name, below, above)
		}
	}
}

// Two receive antennas give each place a mean gain of 2 and a variance of 2, which a second
// transmit antenna halves.
func TestFadingMoments(t *testing.T) {
	const n = 20_000
	for _, tx := range []int{1, 2} {
		r := rng.New(1, "moments")
		var mean, variance float64
		for _, g := range eva.fading(&r, 70, tx, []place{{7, 1}}, n) {
			mean += float64(g[0]) / n
			variance += float64((g[0]-2)*(g[0]-2)) / n
		}
		if math.Abs(mean-2) > 4*math.Sqrt(2.0/n) || math.Abs(variance-2/float64(tx)) > 4*math.Sqrt(20.0/n) {
			t.Errorf("%d antennas: mean %.3f, variance %.3f", tx, mean, variance)
		}
	}
}
