package radio

import (
	"math"

	"netsim/internal/fmath"
	"netsim/internal/rng"
)

// Config is the deployment, the link budget and the channel.
type Config struct {
	Seed          uint64
	SiteDistanceM float64
	Tilted        bool
	NeighbourLoad float64
	Channel       string // a delay profile, or "none"
	SpeedKMH      float64
	Ports         int
	ENBPowerDBM   float64 // per 50 PRBs
	UEPowerDBM    float64
	PUSCHP0DBM    float64
	PUSCHAlpha    float64
	PUCCHP0DBM    float64
	Carriers      []Carrier
}

// Carrier is one carrier's place in the spectrum.
type Carrier struct {
	FrequencyMHz float64
	SubbandPRBs  int
	OffsetDB     float64
}

// Network makes the links of one cell among neighbours that only interfere.
type Network struct {
	Config
	grid    *grid
	flat    []sample
	traces  map[int][]sample // by subband size
	ulFloor float64          // noise and interference per PRB, mW; 0 until needed
}

// NewNetwork is cheap: traces and interference are worked out when a link first needs them.
func NewNetwork(c Config) *Network {
	return &Network{Config: c, grid: newGrid(c.SiteDistanceM, c.Tilted), flat: flatTrace(), traces: map[int][]sample{}}
}

// Drop returns the link of a UE at a random place. The address names the UE.
func (n *Network) Drop(carriers int, address ...uint64) *Link {
	random := rng.New(n.Seed, "position", address...)
	p := n.grid.drop(&random)
	gain := p.serving * n.frequencyGain(0)
	l := &Link{X: p.x, Y: p.y, CouplingGainDB: fmath.DB(gain), ports: n.Ports, dl: make([]downlink, carriers)}

	random = rng.New(n.Seed, "fading", address...)
	l.ul = n.fader(0, &random)
	perPRB := fmath.Linear(n.ENBPowerDBM) / 50
	for c := range l.dl {
		noise := fmath.Linear(noisePerPRBDBM+ueNoiseFigureDB) / (perPRB * n.frequencyGain(c))
		geometry := p.serving / (p.others*n.NeighbourLoad + noise) * fmath.Linear(n.Carriers[c].OffsetDB)
		l.dl[c] = downlink{n.fader(c, &random), float32(geometry)}
	}
	l.GeometryDB = fmath.DB(float64(l.dl[0].mean))

	floor := n.uplinkFloor()
	l.limit = float32(fmath.Linear(n.UEPowerDBM) * gain / floor)
	l.pusch = float32(n.puschDensity(gain) * gain / floor)
	l.pucch = float32(fmath.Linear(n.PUCCHP0DBM) / floor)
	return l
}

// Pin returns a link that has one SINR after combining, on every channel and at all times.
func (n *Network) Pin(carriers int, sinrDB float64) *Link {
	perAntenna := fmath.Linear(sinrDB) / 2
	none := math.NaN()
	l := &Link{
		X: none, Y: none, CouplingGainDB: none, GeometryDB: none, ports: n.Ports, pinned: true,
		dl: make([]downlink, carriers), ul: fader{trace: n.flat},
		limit: float32(math.Inf(1)), pusch: float32(perAntenna), pucch: float32(perAntenna),
	}
	for c := range l.dl {
		l.dl[c] = downlink{l.ul, float32(perAntenna * fmath.Linear(n.Carriers[c].OffsetDB))}
	}
	return l
}

// frequencyGain is the 21 log10(f) term of the macro path loss (TR 36.942 4.5.2), against 2 GHz.
func (n *Network) frequencyGain(carrier int) float64 {
	return fmath.Pow(n.Carriers[carrier].FrequencyMHz/2000, -2.1)
}

// puschDensity is the power per PRB, in mW, that 36.213 5.1.1.1 asks for.
func (n *Network) puschDensity(gain float64) float64 {
	return fmath.Linear(n.PUSCHP0DBM) * fmath.Pow(gain, -n.PUSCHAlpha)
}

// uplinkFloor adds to the noise what a cell hears, on average, of one UE in each other cell.
// By symmetry that is what all other cells hear of one of its own.
func (n *Network) uplinkFloor() float64 {
	if n.ulFloor == 0 {
		const drops = 1000
		random := rng.New(0, "neighbours")
		sum := 0.0
		for range drops {
			p := n.grid.drop(&random)
			density := min(n.puschDensity(p.serving*n.frequencyGain(0)), fmath.Linear(n.UEPowerDBM))
			sum += density * p.others * n.frequencyGain(0)
		}
		n.ulFloor = fmath.Linear(noisePerPRBDBM+enbNoiseFigureDB) + n.NeighbourLoad*sum/drops
	}
	return n.ulFloor
}

func (n *Network) fader(carrier int, random *rng.Stream) fader {
	taps, fades := profiles[n.Channel]
	if !fades {
		return fader{trace: n.flat}
	}
	c := n.Carriers[carrier]
	if n.traces[c.SubbandPRBs] == nil {
		source := rng.New(n.Seed, "trace", uint64(c.SubbandPRBs))
		n.traces[c.SubbandPRBs] = newTrace(taps, float64(c.SubbandPRBs)*180e3, &source)
	}
	const lightSpeed = 299792458
	return newFader(n.traces[c.SubbandPRBs], n.SpeedKMH/3.6*c.FrequencyMHz*1e6/lightSpeed, random)
}
