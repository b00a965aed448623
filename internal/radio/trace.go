package radio

import (
	"math"
	"slices"

	"netsim/internal/num/vector"
)

// A trace spans traceCycles periods of the Doppler frequency, and then repeats without a seam.
const (
	traceBits   = 14
	traceLength = 1 << traceBits
	traceCycles = 400
)

// trace is what the receivers need of a 2x2 channel H over time and frequency. The entries of H have
// unit mean power.
type trace struct {
	single []gains // |first column|²: one transmit antenna, and two combined at the receiver
	dual   []gains // the mean of |column|² over both columns: transmit diversity, and two layers

	// An interferer's fading is the power of the second column that passes a combiner matched to the
	// first. On one subcarrier it is exponentially distributed.
	dlLeak []row // by subband, as effectiveLeak weighs it
	ulLeak []row // by subband, as it raises an equaliser's mean squared error: the plain mean

	prbs  int
	byPRB []float32 // the gain of single by instant and PRB, since a PUSCH can be of any width
}

// gains is one instant of a trace, by subband. What is read together shares a pair of cache lines.
type gains struct {
	mean   row // over the subband
	soft   row // softMeanOf the subband
	narrow row // at one frequency in the subband, as a control channel's group of 4 REs meets it
	det    row // |det H|², as twoLayerDet weighs it over the subband; set only in dual
}

// row is a value for each subband, padded to fill one cache line.
type row struct {
	Subbands Subbands
	least    float32 // the minimum of Subbands; set only in gains.narrow
	_        [15 - MaxSubbands]float32
}

func emptyTrace(length, prbs int) *trace {
	return &trace{
		single: make([]gains, length), dual: make([]gains, length), dlLeak: make([]row, length), ulLeak: make([]row, length),
		prbs: prbs, byPRB: make([]float32, length*prbs),
	}
}

// flatTrace stands for no fading: orthogonal columns of the mean power.
func flatTrace() *trace {
	t := emptyTrace(1, maxPRBs)
	g := &t.single[0]
	fill(&g.mean.Subbands, 2)
	fill(&g.soft.Subbands, 2)
	fill(&g.narrow.Subbands, 2)
	fill(&g.det.Subbands, 4)
	g.narrow.least = 2
	t.dual[0] = *g
	fill(&t.dlLeak[0].Subbands, 1)
	fill(&t.ulLeak[0].Subbands, 1)
	t.byPRB = slices.Repeat([]float32{2}, maxPRBs)
	return t
}

// newTrace evaluates a channel at several points in each subband of a carrier.
func newTrace(channel *multipath, c Carrier) *trace {
	t := emptyTrace(traceLength, c.PRBs)
	frequencies, pointOfPRB := c.points()
	subbands := len(frequencies) / pointsPerSubband
	channel.eachInstant(frequencies, func(i int, h *response) {
		var p powers
		p.set(h, len(frequencies))
		t.setSubbands(i, &p, subbands)
		byPRB := t.byPRB[i*c.PRBs:][:len(pointOfPRB)]
		for prb, point := range pointOfPRB {
			byPRB[prb] = p.single[point]
		}
	})
	return t
}

// pointsPerSubband puts the points at most 360 kHz apart, which follows the fades of EVA and ETU.
const (
	pointsPerSubband = 4
	maxPoints        = MaxSubbands * pointsPerSubband
)

// points returns the middles of equal parts of each subband, in Hz from the band's edge, and the
// part that holds the middle of each PRB.
func (c Carrier) points() (frequencies []float64, pointOfPRB []int) {
	const prbHz = 180e3
	for first := 0; first < c.PRBs; first += c.SubbandPRBs {
		width := min(c.SubbandPRBs, c.PRBs-first)
		for prb := range width {
			pointOfPRB = append(pointOfPRB, len(frequencies)+(2*prb+1)*pointsPerSubband/(2*width))
		}
		for part := range pointsPerSubband {
			prbs := float64(first) + float64(width)*(float64(part)+0.5)/pointsPerSubband
			frequencies = append(frequencies, prbs*prbHz)
		}
	}
	return frequencies, pointOfPRB
}

// powers is one instant of the channel at each point.
type powers struct{ single, dual, det [maxPoints]float32 }

func (p *powers) set(h *response, points int) {
	for k := range min(points, maxPoints) {
		aRe, aIm := h.at(0, k)
		bRe, bIm := h.at(1, k)
		cRe, cIm := h.at(2, k)
		dRe, dIm := h.at(3, k)
		detRe := aRe*dRe - aIm*dIm - bRe*cRe + bIm*cIm
		detIm := aRe*dIm + aIm*dRe - bRe*cIm - bIm*cRe
		p.single[k] = aRe*aRe + aIm*aIm + bRe*bRe + bIm*bIm
		p.dual[k] = (p.single[k] + cRe*cRe + cIm*cIm + dRe*dRe + dIm*dIm) / 2
		p.det[k] = detRe*detRe + detIm*detIm
	}
}

// part is a quantity at the points of one subband.
type part = [pointsPerSubband]float32

func meanOf(x *part) float32 { return (x[0] + x[1] + x[2] + x[3]) / pointsPerSubband }

// softMeanOf is the power mean of order -1/2. A constant SINR of that size carries the same mutual
// information as a high SINR that varies, under the modulation that suits it. The geometric mean, which
// Shannon's formula would give, is too high: a modulation gains less from the peaks.
func softMeanOf(x *part) float32 {
	inverse := pointsPerSubband / (1/sqrt(x[0]) + 1/sqrt(x[1]) + 1/sqrt(x[2]) + 1/sqrt(x[3]))
	return inverse * inverse
}

func sqrt(x float32) float32 { return float32(math.Sqrt(float64(x))) }

// setSubbands sums up instant i. Subbands that the carrier lacks stay 0.
func (t *trace) setSubbands(i int, p *powers, subbands int) {
	for b := range subbands {
		first := b * pointsPerSubband
		single, dual, det := (*part)(p.single[first:]), (*part)(p.dual[first:]), (*part)(p.det[first:])
		t.single[i].set(b, single)
		t.dual[i].set(b, dual)
		t.dual[i].det.Subbands[b] = twoLayerDet(dual, det)

		leak := part{det[0] / single[0], det[1] / single[1], det[2] / single[2], det[3] / single[3]}
		t.ulLeak[i].Subbands[b] = meanOf(&leak)
		t.dlLeak[i].Subbands[b] = effectiveLeak(&leak)
	}
}

// effectiveLeak is the constant power of an interferer that does the harm of one that varies within a
// subband. That depends on its share of all interference. The interferers that fade are the strongest,
// so it is taken to equal the rest.
func effectiveLeak(leak *part) float32 {
	// The geometric mean of all interference lies between what is right at a low SINR and at a high one.
	return sqrt(sqrt((1+leak[0])*(1+leak[1])*(1+leak[2])*(1+leak[3]))) - 1
}

// set takes the subbands in rising order.
func (g *gains) set(subband int, x *part) {
	g.mean.Subbands[subband] = meanOf(x)
	g.soft.Subbands[subband] = softMeanOf(x)
	narrow := x[pointsPerSubband/2]
	g.narrow.Subbands[subband] = narrow
	if subband == 0 || narrow < g.narrow.least {
		g.narrow.least = narrow
	}
}

// twoLayerDet returns the |det H|² that, beside the mean of dual, gives two layers the mutual information
// of a subband's points. That is exact at one level, here the middle of the range in which two layers
// are used, and changes little with the level.
func twoLayerDet(dual, det *part) float32 {
	const perLayer = 10 // the level of each layer
	var ratios part     // 1 + SINR
	for k := range ratios {
		ratios[k] = 1 + vector.LayerSINR(2*perLayer, dual[k], det[k])
	}
	g := perLayer * meanOf(dual)
	sinr := softMeanOf(&ratios) - 1
	return max(sinr*(1+g)-g, 0) / (perLayer * perLayer)
}
