package radio

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/dsp/fourier"

	"netsim/internal/num/fmath"
	"netsim/internal/num/rng"
)

// MaxSubbands is the number of CQI subbands at 20 MHz, and the resolution of the fading.
const MaxSubbands = 13

type tap struct{ delayNS, powerDB float64 }

// Delay profiles of 36.101 B.2.1.
var profiles = map[string][]tap{
	"epa": {{0, 0}, {30, -1}, {70, -2}, {90, -3}, {110, -8}, {190, -17.2}, {410, -20.8}},
	"eva": {{0, 0}, {30, -1.5}, {150, -1.4}, {310, -3.6}, {370, -0.6}, {710, -9.1}, {1090, -7}, {1730, -12}, {2510, -16.9}},
	"etu": {{0, -1}, {50, -1}, {120, -1}, {200, 0}, {230, 0}, {500, 0}, {1600, -3}, {2300, -5}, {5000, -7}},
}

// A trace spans traceCycles periods of the Doppler frequency, and then repeats without a seam.
const (
	traceBits   = 14
	traceLength = 1 << traceBits
	traceCycles = 400
)

// trace is a 2x2 channel H over time and subbands. Its entries have unit mean power.
type trace struct {
	single []row // |first column|²: one transmit antenna, and two combined at the receiver
	dual   []row // the mean of |column|² over both columns: transmit diversity
	det    []row // |det H|², which the SINR of two layers needs
	// leak is the power of the second column that passes a combiner matched to the first. It is
	// exponentially distributed, and serves as the fading of an interferer.
	leak []row
}

// row is one instant of a trace, padded to fill one cache line.
type row struct {
	Subbands Subbands
	least    float32 // the minimum of Subbands; set only in single and dual
	_        [15 - MaxSubbands]float32
}

func emptyTrace(length int) *trace {
	return &trace{make([]row, length), make([]row, length), make([]row, length), make([]row, length)}
}

// flatTrace stands for no fading: orthogonal columns of the mean power.
func flatTrace() *trace {
	t := emptyTrace(1)
	fill(&t.single[0].Subbands, 2)
	fill(&t.dual[0].Subbands, 2)
	fill(&t.det[0].Subbands, 4)
	fill(&t.leak[0].Subbands, 1)
	t.single[0].least = 2
	t.dual[0].least = 2
	return t
}

// newTrace draws Rayleigh taps with the classical Doppler spectrum, and samples their
// frequency response at the centres of the subbands.
func newTrace(taps []tap, subbandHz float64, random *rng.Stream) *trace {
	// The taps change slowly, so they are drawn at a quarter of the rate and interpolated.
	const coarse = traceLength / 4
	total := 0.0
	for _, t := range taps {
		total += fmath.Linear(t.powerDB)
	}
	amplitude := dopplerAmplitudes()
	response := make([][MaxSubbands][4]complex64, coarse)
	gains := make([]complex128, coarse)
	paths := make([][4]complex128, coarse)
	for _, t := range taps {
		for path := range 4 {
			clear(gains)
			for i, a := range amplitude {
				re, im := random.NormalPair()
				gains[(i-traceCycles+coarse)%coarse] = complex(a*re, a*im)
			}
			for i, g := range fourier.SequenceRadix4(gains) {
				paths[i][path] = g
			}
		}
		var turn [MaxSubbands]complex128 // the tap's amplitude, and the phase that its delay gives each subband
		for b := range turn {
			sin, cos := math.Sincos(-2 * math.Pi * float64(b) * subbandHz * t.delayNS * 1e-9)
			a := math.Sqrt(fmath.Linear(t.powerDB) / total)
			turn[b] = complex(a*cos, a*sin)
		}
		for i := range response {
			for b := range turn {
				for path, g := range &paths[i] {
					response[i][b][path] += complex64(g * turn[b])
				}
			}
		}
	}
	return interpolate(response)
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

// interpolate fills in the trace with cubic (Lagrange) weights.
func interpolate(response [][MaxSubbands][4]complex64) *trace {
	n := len(response)
	step := traceLength / n
	t := emptyTrace(traceLength)
	for i := range traceLength {
		x := float32(i%step) / float32(step)
		w0, w1, w2, w3 := -x*(x-1)*(x-2)/6, (x+1)*(x-1)*(x-2)/2, -(x+1)*x*(x-2)/2, (x+1)*x*(x-1)/6
		k := i / step
		r0, r1, r2, r3 := &response[(k+n-1)%n], &response[k], &response[(k+1)%n], &response[(k+2)%n]
		for b := range MaxSubbands {
			var re, im, power [4]float32
			for p := range 4 {
				re[p] = w0*real(r0[b][p]) + w1*real(r1[b][p]) + w2*real(r2[b][p]) + w3*real(r3[b][p])
				im[p] = w0*imag(r0[b][p]) + w1*imag(r1[b][p]) + w2*imag(r2[b][p]) + w3*imag(r3[b][p])
				power[p] = re[p]*re[p] + im[p]*im[p]
			}
			detRe := re[0]*re[3] - im[0]*im[3] - re[1]*re[2] + im[1]*im[2]
			detIm := re[0]*im[3] + im[0]*re[3] - re[1]*im[2] - im[1]*re[2]
			single := power[0] + power[1]
			det := detRe*detRe + detIm*detIm
			t.single[i].Subbands[b] = single
			t.dual[i].Subbands[b] = (single + power[2] + power[3]) / 2
			t.det[i].Subbands[b] = det
			t.leak[i].Subbands[b] = det / single
		}
		t.single[i].least = slices.Min(t.single[i].Subbands[:])
		t.dual[i].least = slices.Min(t.dual[i].Subbands[:])
	}
	return t
}

// fader is one link's walk through a shared trace. The channel is thus a function of time
// alone, whenever and however often it is looked at.
type fader struct {
	gains       []row  // the gains of one layer: trace.single or trace.dual, by the antenna ports
	start, step uint64 // the position at time 0 and its advance per subframe, in 2^-64 of the trace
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

// at picks subframe t from one of the trace's quantities.
func (f *fader) at(rows []row, t int64) *Subbands { return &rows[f.index(t, len(rows))].Subbands }

// row returns the one-layer gains in subframe t.
func (f *fader) row(t int64) *row { return &f.gains[f.index(t, len(f.gains))] }

// index is the row for subframe t in a trace of traceLength rows, or 0 in the flat trace of one.
func (f *fader) index(t int64, rows int) int {
	position := f.start + uint64(t)*f.step // wraps at the end of the trace
	return int(position>>(64-traceBits)) & (rows - 1)
}

// interferer is the fading of the link's ith strongest interferer, from elsewhere in the trace.
func (f *fader) interferer(i int, t int64) *Subbands {
	const apart = 0x9e3779b97f4a7c15 // the golden ratio, which scatters the interferers' starts
	other := fader{start: (f.start + 1) * (apart + 2*uint64(i)), step: f.step}
	return other.at(f.trace.leak, t)
}
