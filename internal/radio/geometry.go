// Package radio is the channel: where UEs are, how their links fade, and the SINR that follows.
package radio

import (
	"math"
	"slices"

	"netsim/internal/num/fmath"
	"netsim/internal/num/rng"
)

// 3GPP case 1 (TR 36.814 A.2.1.1).
const (
	mostSites = 19
	sectors   = 3

	penetrationDB    = 20
	antennaGainDB    = 14
	shadowingDB      = 8
	minDistanceM     = 35
	heightM          = 32 - 1.5
	handoverMarginDB = 1

	noisePerPRBDBM   = -174 + 52.552725 // 180 kHz
	ueNoiseFigureDB  = 9
	enbNoiseFigureDB = 5
)

type point struct{ x, y float64 }

// grid is 7 or 19 sites of three sectors with wrap-around, so that every cell is like every other.
type grid struct {
	distance float64
	tilted   bool
	tiltDeg  float64
	sites    []point                    // the centre first
	images   []point                    // shifts to the six copies of the cluster around it
	numbers  [mostSites * sectors][]int // by cell: see renumbering; nil until it is needed
}

func newGrid(sites int, c *Config) *grid {
	distance := c.SiteDistanceM
	g := &grid{distance: distance, tilted: c.Tilted, tiltDeg: c.DowntiltDeg, sites: []point{{}}}
	// rotations returns the six rotations of the point (q, r) of the hexagonal lattice.
	rotations := func(q, r int) (points []point) {
		for range 6 {
			points = append(points, point{distance * (float64(q) + float64(r)/2), distance * float64(r) * math.Sqrt(3) / 2})
			q, r = -r, q+r
		}
		return points
	}
	g.sites = append(g.sites, rotations(1, 0)...)
	g.images = rotations(2, 1)
	if sites == mostSites {
		g.sites = append(g.sites, rotations(2, 0)...)
		g.sites = append(g.sites, rotations(1, 1)...)
		g.images = rotations(3, 2)
	}
	return g
}

// location is where one UE stands, and its coupling gains at 2 GHz.
type location struct {
	cell   int                          // the serving cell
	offset point                        // from the serving cell's site
	gainDB [mostSites * sectors]float64 // by cell
}

// drop puts a UE at a uniformly random point around a site, and attaches it to a random cell within
// the handover margin of the best.
func (g *grid) drop(site int, random *rng.Stream) (p location) {
	ue := g.inCentralHexagon(random)
	ue = point{ue.x + g.sites[site].x, ue.y + g.sites[site].y}
	var from [mostSites]point
	common := random.Normal() // the part of the shadowing that all sites share
	best := math.Inf(-1)
	for s, site := range g.sites {
		from[s] = g.wrap(point{ue.x - site.x, ue.y - site.y})
		shadowing := shadowingDB * (common + random.Normal()) / math.Sqrt2 // correlation 0.5 between sites
		for k, gain := range g.gainsDB(from[s]) {
			p.gainDB[s*sectors+k] = gain + shadowing
			best = max(best, gain+shadowing)
		}
	}
	candidates := 0
	for c, gain := range p.gainDB[:g.cells()] {
		if gain >= best-handoverMarginDB {
			candidates++
			if random.IntN(candidates) == 0 { // leaves every candidate equally likely
				p.cell = c
			}
		}
	}
	p.offset = from[p.cell/sectors]
	return p
}

func (g *grid) cells() int { return len(g.sites) * sectors }

// asFirstCell is the UE's position if its cell were the first, which symmetry allows.
func (p *location) asFirstCell() point { return p.offset.turnedBack(p.cell % sectors) }

// turnedBack turns an offset from a site so that a sector faces as the first does.
func (p point) turnedBack(sector int) point {
	sin, cos := math.Sincos(float64(sector) * 2 * math.Pi / sectors)
	return point{p.x*cos + p.y*sin, p.y*cos - p.x*sin}
}

// seenFrom reorders values by cell, as they would be if a cell were the first.
func (g *grid) seenFrom(cell int, byCell []float32) []float32 {
	if g.numbers[cell] == nil {
		g.numbers[cell] = g.renumbering(cell)
	}
	seen := make([]float32, len(byCell))
	for other, number := range g.numbers[cell] {
		seen[number] = byCell[other]
	}
	return seen
}

// renumbering returns each cell's number once the grid is shifted and turned to make a cell the first.
func (g *grid) renumbering(first int) (numbers []int) {
	origin := g.sites[first/sectors]
	for _, site := range g.sites {
		moved := g.wrap(point{site.x - origin.x, site.y - origin.y}).turnedBack(first % sectors)
		index := slices.IndexFunc(g.sites, func(p point) bool { return math.Abs(p.x-moved.x)+math.Abs(p.y-moved.y) < g.distance/2 })
		for sector := range sectors {
			numbers = append(numbers, index*sectors+(sector+sectors-first%sectors)%sectors)
		}
	}
	return numbers
}

// gains returns the linear gain to the serving cell, each other cell's gain relative to it, and the
// sum of those relative gains.
func (g *grid) gains(p *location) (serving float64, cross []float32, others float64) {
	cross = make([]float32, g.cells())
	for c := range cross {
		if c != p.cell {
			ratio := fmath.Linear(p.gainDB[c] - p.gainDB[p.cell])
			cross[c] = float32(ratio)
			others += ratio
		}
	}
	return fmath.Linear(p.gainDB[p.cell]), cross, others
}

func (g *grid) inCentralHexagon(random *rng.Stream) point {
	for {
		x := g.distance * (random.Float64() - 0.5)
		y := g.distance * (2*random.Float64() - 1) / math.Sqrt(3)
		if math.Abs(x)+math.Abs(y)*math.Sqrt(3) <= g.distance && x*x+y*y >= minDistanceM*minDistanceM {
			return point{x, y}
		}
	}
}

// wrap applies wrap-around: it returns the offset from the nearest copy of a site.
func (g *grid) wrap(d point) point {
	best := d
	for _, shift := range g.images {
		if x, y := d.x+shift.x, d.y+shift.y; x*x+y*y < best.x*best.x+best.y*best.y {
			best = point{x, y}
		}
	}
	return best
}

// gainsDB is path loss and antenna gain from a site's sectors, whose boresights face neighbouring sites.
func (g *grid) gainsDB(d point) (gains [sectors]float64) {
	const degrees = 180 / math.Pi
	distance := math.Sqrt(d.x*d.x + d.y*d.y)
	loss := 128.1 + 37.6*math.Log10(distance/1000) + penetrationDB
	vertical := 0.0 // the attenuation of the vertical pattern
	frontToBack := 20.0
	if g.tilted {
		off := (math.Atan(heightM/distance)*degrees - g.tiltDeg) / 10
		vertical = min(12*off*off, 20)
		frontToBack = 25
	}
	azimuth := math.Atan2(d.y, d.x) * degrees
	for k := range gains {
		off := azimuth - 120*float64(k)
		if off < -180 {
			off += 360
		}
		gains[k] = antennaGainDB - loss - min(12*off*off/(70*70)+vertical, frontToBack)
	}
	return gains
}
