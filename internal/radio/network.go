package radio

import (
	"math"

	"netsim/internal/num/fmath"
	"netsim/internal/num/rng"
)

// Config is the deployment, the link budget and the channel.
type Config struct {
	Seed          uint64
	Cells         int // 1, 21 or 57
	ULPRBs        int
	SiteDistanceM float64
	Tilted        bool
	DowntiltDeg   float64
	Matched       bool    // a lone cell's neighbours are as busy as it is
	NeighbourLoad float64 // of a lone cell's neighbours that are not matched
	Channel       string  // a delay profile, or "none"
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
	PRBs         int
	SubbandPRBs  int
	OffsetDB     float64
}

// Network makes the links, and knows what all cells send. A lone cell has 56 neighbours that only interfere.
type Network struct {
	Config
	grid   *grid
	flat   *trace
	traces map[int]*trace // by PRBs

	floor    float64                     // see uplinkFloor; 0 until that is first called
	leakage  float64                     // the mean power of a UE in all other cells together, relative to its serving cell
	activity [][downlinkHistory]activity // by carrier; nil for a lone cell
	matched  *matched                    // nil unless a lone cell has matched neighbours
	uplink   uplinkInterference
}

// NewNetwork is cheap: traces and interference are worked out when a link first needs them.
func NewNetwork(c Config) *Network {
	n := &Network{Config: c, flat: flatTrace(), traces: map[int]*trace{}, uplink: newUplinkInterference(c.Cells, c.ULPRBs)}
	if c.Cells == 1 {
		n.grid = newGrid(mostSites, &c)
		if c.Matched {
			n.NeighbourLoad = 1 // the geometry and the uplink floor are those of a full network
			n.matched = newMatched(&c)
		}
		return n
	}
	n.grid = newGrid(c.Cells/sectors, &c)
	n.NeighbourLoad = 1 // simulated neighbours have their own activity
	n.activity = make([][downlinkHistory]activity, len(c.Carriers))
	for carrier := range n.activity {
		for t := range downlinkHistory {
			n.activity[carrier][t] = activity{
				control: make([]float32, c.Cells),
				flat:    make([]float32, c.Cells),
				extra:   make([]Subbands, c.Cells),
			}
		}
	}
	return n
}

// FollowsActivity reports whether interference depends on what cells send, so that they must call Transmit.
func (n *Network) FollowsActivity() bool { return n.Cells > 1 || n.matched != nil }

// AnyCell lets a UE attach where it falls.
const AnyCell = -1

// Drop returns the link of a UE at a random position in a cell, or in the whole network for AnyCell.
// The address selects the UE's random streams.
func (n *Network) Drop(cell, carriers int, address ...uint64) *Link {
	random := rng.New(n.Seed, "position", address...)
	l := &Link{network: n, dl: make([]downlink, carriers)}
	p := n.grid.drop(random.IntN(len(n.grid.sites)), &random)
	for n.Cells > 1 && cell != AnyCell && p.cell != cell {
		p = n.grid.drop(random.IntN(len(n.grid.sites)), &random)
	}
	serving, cross, others := n.grid.gains(&p)
	position := p.asFirstCell()
	if n.Cells > 1 {
		site := n.grid.sites[p.cell/sectors]
		position = point{site.x + p.offset.x, site.y + p.offset.y}
		l.Cell = p.cell
		l.cross = cross
		l.strongest = strongest(cross)
	}
	if n.matched != nil {
		key := rng.New(n.Seed, "twins", address...)
		l.key = uint32(key.Uint64())
		l.interferers = newInterferers(n.grid.seenFrom(p.cell, cross))
	}
	l.X, l.Y = position.x, position.y

	random = rng.New(n.Seed, "fading", address...)
	l.ul = n.fader(0, 1, &random)
	perPRB := fmath.Linear(n.ENBPowerDBM) / 50
	for c := range l.dl {
		noise := fmath.Linear(noisePerPRBDBM+ueNoiseFigureDB) / (perPRB * serving * n.frequencyGain(c))
		offset := fmath.Linear(n.Carriers[c].OffsetDB)
		l.dl[c] = downlink{
			fader:  n.fader(c, n.Ports, &random),
			mean:   float32(offset / (others*n.NeighbourLoad + noise)),
			offset: float32(offset),
			noise:  float32(noise),
		}
	}
	gain := serving * n.frequencyGain(0)
	l.CouplingGainDB = fmath.DB(gain)
	l.GeometryDB = fmath.DB(float64(l.dl[0].mean))

	l.pusch, l.limit = n.uplinkLevels(gain)
	l.pucch = float32(fmath.Linear(n.PUCCHP0DBM) / n.uplinkFloor())
	return l
}

// uplinkLevels returns, for a coupling gain, the PUSCH's level under power control and that of one PRB at full power.
func (n *Network) uplinkLevels(gain float64) (pusch, limit float32) {
	floor := n.uplinkFloor()
	return float32(n.puschDensity(gain) * gain / floor), float32(fmath.Linear(n.UEPowerDBM) * gain / floor)
}

// Pin returns a link that has one SINR after combining, on every channel and at all times.
func (n *Network) Pin(cell, carriers int, sinrDB float64) *Link {
	perAntenna := fmath.Linear(sinrDB) / 2
	none := math.NaN()
	l := &Link{
		Cell: cell, X: none, Y: none, CouplingGainDB: none, GeometryDB: none, network: n, pinned: true,
		dl: make([]downlink, carriers), ul: steadyFader(n.flat, 1),
		limit: float32(math.Inf(1)), pusch: float32(perAntenna), pucch: float32(perAntenna),
	}
	for c := range l.dl {
		l.dl[c] = downlink{fader: l.ul, mean: float32(perAntenna * fmath.Linear(n.Carriers[c].OffsetDB))}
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

func (n *Network) fader(carrier, ports int, random *rng.Stream) fader {
	taps, fades := profiles[n.Channel]
	if !fades {
		return steadyFader(n.flat, ports)
	}
	c := n.Carriers[carrier]
	if n.traces[c.PRBs] == nil {
		source := rng.New(n.Seed, "trace", uint64(c.PRBs))
		n.traces[c.PRBs] = newTrace(newMultipath(taps, &source), c)
	}
	const lightSpeed = 299792458
	return newFader(n.traces[c.PRBs], ports, n.SpeedKMH/3.6*c.FrequencyMHz*1e6/lightSpeed, random)
}
