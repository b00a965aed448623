package radio

import (
	"math"

	"gonum.org/v1/gonum/dsp/fourier"

	"netsim/internal/num/fmath"
	"netsim/internal/num/rng"
	"netsim/internal/num/vector"
)

// MaxSubbands is the number of CQI subbands at 20 MHz.
const MaxSubbands = 13

// maxPRBs is the width of 20 MHz.
const maxPRBs = 100

type tap struct{ delayNS, powerDB float64 }

// Delay profiles of 36.101 B.2.1.
var profiles = map[string][]tap{
	"epa": {{0, 0}, {30, -1}, {70, -2}, {90, -3}, {110, -8}, {190, -17.2}, {410, -20.8}},
	"eva": {{0, 0}, {30, -1.5}, {150, -1.4}, {310, -3.6}, {370, -0.6}, {710, -9.1}, {1090, -7}, {1730, -12}, {2510, -16.9}},
	"etu": {{0, -1}, {50, -1}, {120, -1}, {200, 0}, {230, 0}, {500, 0}, {1600, -3}, {2300, -5}, {5000, -7}},
}

// The taps change slowly, so they are drawn for every fourth instant of a trace, and interpolated.
const (
	drawnEvery    = 4
	drawnInstants = traceLength / drawnEvery
)

// paths is the number of entries of H. The first two are its first column.
const paths = 4

// multipath is a 2x2 channel as a tapped delay line.
type multipath struct {
	taps  []tap
	gains [][paths][]complex128 // by tap, path and drawn instant
}

// newMultipath draws Rayleigh taps with the classical Doppler spectrum. Their mean powers sum to 1.
func newMultipath(taps []tap, random *rng.Stream) *multipath {
	total := 0.0
	for _, t := range taps {
		total += fmath.Linear(t.powerDB)
	}
	m := &multipath{taps: taps, gains: make([][paths][]complex128, len(taps))}
	amplitudes := dopplerAmplitudes()
	for k, t := range taps {
		scale := math.Sqrt(fmath.Linear(t.powerDB) / total)
		for path := range paths {
			bins := make([]complex128, drawnInstants)
			for i, a := range amplitudes {
				re, im := random.NormalPair()
				bins[(i-traceCycles+drawnInstants)%drawnInstants] = complex(scale*a*re, scale*a*im)
			}
			m.gains[k][path] = fourier.SequenceRadix4(bins)
		}
	}
	return m
}

// dopplerAmplitudes integrates the spectrum 1/(π√(1−f²)) over each bin, per real dimension.
func dopplerAmplitudes() []float64 {
	a := make([]float64, 2*traceCycles+1)
	edge := func(i int) float64 { return math.Asin(max(-1, min(1, (float64(i-traceCycles)-0.5)/traceCycles))) }
	for i := range a {
		a[i] = math.Sqrt((edge(i+1) - edge(i)) / math.Pi / 2)
	}
	return a
}

// spectrum is a complex value at each point in frequency: the real parts, then the imaginary ones.
type spectrum = [2 * maxPoints]float32

// response is H at one instant, by path.
type response [paths]spectrum

func (h *response) at(path, point int) (re, im float32) {
	return h[path][point], h[path][maxPoints+point]
}

// turns is the phase that a tap's delay gives each frequency, as the response to a gain of 1 and of i.
type turns struct{ ofReal, ofImaginary spectrum }

func (t tap) turns(frequencies []float64) (u turns) {
	for k, hz := range frequencies {
		sin, cos := math.Sincos(-2 * math.Pi * hz * t.delayNS * 1e-9)
		u.ofReal[k] = float32(cos)
		u.ofReal[maxPoints+k] = float32(sin)
		u.ofImaginary[k] = float32(-sin)
		u.ofImaginary[maxPoints+k] = float32(cos)
	}
	return u
}

// respond writes the frequency response at a drawn instant, which wraps around.
func (m *multipath) respond(instant int, byTap []turns, h *response) {
	instant = (instant + drawnInstants) % drawnInstants
	*h = response{}
	for k := range byTap {
		for path := range h {
			gain := m.gains[k][path][instant]
			vector.AddScaled(h[path][:], byTap[k].ofReal[:], float32(real(gain)))
			vector.AddScaled(h[path][:], byTap[k].ofImaginary[:], float32(imag(gain)))
		}
	}
}

// eachInstant visits the frequency response at each instant of a trace.
func (m *multipath) eachInstant(frequencies []float64, visit func(instant int, h *response)) {
	var byTap []turns
	for _, t := range m.taps {
		byTap = append(byTap, t.turns(frequencies))
	}
	var around [4]response // at the drawn instants from one before the current to two after
	for k := range around {
		m.respond(k-1, byTap, &around[k])
	}
	var between response
	for drawn := range drawnInstants {
		visit(drawn*drawnEvery, &around[1])
		for step := 1; step < drawnEvery; step++ {
			between.interpolate(&around, float32(step)/drawnEvery)
			visit(drawn*drawnEvery+step, &between)
		}
		copy(around[:], around[1:])
		m.respond(drawn+3, byTap, &around[3])
	}
}

// interpolate finds the response at x, between around[1] at 0 and around[2] at 1, with cubic (Lagrange) weights.
func (h *response) interpolate(around *[4]response, x float32) {
	weights := [4]float32{-x * (x - 1) * (x - 2) / 6, (x + 1) * (x - 1) * (x - 2) / 2, -(x + 1) * x * (x - 2) / 2, (x + 1) * x * (x - 1) / 6}
	*h = response{}
	for k, weight := range weights {
		for path := range h {
			vector.AddScaled(h[path][:], around[k][path][:], weight)
		}
	}
}

// fader is one link's walk through a shared trace. The channel is thus a function of time
// alone, whenever and however often it is looked at.
type fader struct {
	gains       []gains // the gains of one layer: trace.single or trace.dual, by the antenna ports
	start, step uint64  // the position at time 0 and its advance per subframe, in 2^-64 of the trace
	trace       *trace
}

func newFader(trace *trace, ports int, dopplerHz float64, random *rng.Stream) fader {
	f := steadyFader(trace, ports)
	f.start = random.Uint64()
	f.step = uint64(dopplerHz / 1000 / traceCycles * (1 << 64))
	return f
}

func steadyFader(trace *trace, ports int) fader {
	if ports == 1 {
		return fader{gains: trace.single, trace: trace}
	}
	return fader{gains: trace.dual, trace: trace}
}

// at returns the one-layer gains in subframe t.
func (f *fader) at(t int64) *gains { return &f.gains[f.index(t)] }

// byPRB returns the gain of one transmit antenna on each PRB in subframe t.
func (f *fader) byPRB(t int64) []float32 {
	prbs := f.trace.prbs
	return f.trace.byPRB[f.index(t)*prbs:][:prbs]
}

// index is the instant for subframe t in a trace of traceLength, or 0 in the flat trace of one.
func (f *fader) index(t int64) int { return f.indexFrom(f.start, t) }

func (f *fader) indexFrom(start uint64, t int64) int {
	position := start + uint64(t)*f.step // wraps at the end of the trace
	return int(position>>(64-traceBits)) & (len(f.gains) - 1)
}

// interferer is the downlink fading of the link's ith strongest interferer.
func (f *fader) interferer(i int, t int64) *Subbands {
	return &f.trace.dlLeak[f.indexFrom(f.otherStart(i), t)].Subbands
}

// victim is the uplink fading towards a cell that is disturbed, for a walk from start.
func (f *fader) victim(start uint64, t int64) *Subbands {
	return &f.trace.ulLeak[f.indexFrom(start, t)].Subbands
}

// otherStart is where the walk starts for the ith strongest of the other cells.
func (f *fader) otherStart(i int) uint64 {
	const apart = 0x9e3779b97f4a7c15 // the golden ratio, which scatters the starts
	return (f.start + 1) * (apart + 2*uint64(i))
}
