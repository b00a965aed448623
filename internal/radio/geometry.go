// Package radio is the channel: where UEs are, how their links fade, and the SINR that follows.
package radio

import (
	"math"

	"netsim/internal/fmath"
	"netsim/internal/rng"
)

// 3GPP case 1 (TR 36.814 A.2.1.1).
const (
	sites   = 19
	sectors = 3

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

// grid is 19 sites of three sectors with wrap-around, so that every cell is like every other.
type grid struct {
	distance float64
	tilted   bool
	sites    []point
	images   []point // shifts to the copies of the cluster around it, and none
}

func newGrid(distance float64, tilted bool) *grid {
	g := &grid{distance: distance, tilted: tilted, images: []point{{}}}
	at := func(q, r int) point {
		return point{distance * (float64(q) + float64(r)/2), distance * float64(r) * math.Sqrt(3) / 2}
	}
	for q := -2; q <= 2; q++ {
		for r := max(-2, -2-q); r <= min(2, 2-q); r++ {
			g.sites = append(g.sites, at(q, r))
		}
	}
	for q, r := 3, 2; len(g.images) < 7; q, r = -r, q+r {
		g.images = append(g.images, at(q, r))
	}
	return g
}

// place is where one UE stands, at 2 GHz.
type place struct {
	point                   // from the serving site, with the sector's boresight along x
	serving, others float64 // coupling gain to the serving cell, and summed over the rest
}

// drop puts a UE at a uniform place and attaches it to a cell within the handover margin of the best.
func (g *grid) drop(random *rng.Stream) place {
	ue := g.inCentralHexagon(random)
	var gainDB [sites * sectors]float64
	var from [sites]point
	common, best := random.Normal(), math.Inf(-1)
	for s, site := range g.sites {
		from[s] = g.wrap(point{ue.x - site.x, ue.y - site.y})
		shadowing := shadowingDB * (common + random.Normal()) / math.Sqrt2 // correlation 0.5 between sites
		for k, gain := range g.gainsDB(from[s]) {
			gainDB[s*sectors+k] = gain + shadowing
			best = max(best, gain+shadowing)
		}
	}
	cell, near := 0, 0
	for c, gain := range gainDB {
		if gain >= best-handoverMarginDB {
			if near++; random.IntN(near) == 0 {
				cell = c
			}
		}
	}
	sin, cos := math.Sincos(float64(cell%sectors) * 2 * math.Pi / sectors)
	d := from[cell/sectors]
	p := place{point: point{d.x*cos + d.y*sin, d.y*cos - d.x*sin}, serving: fmath.Linear(gainDB[cell])}
	for c, gain := range gainDB {
		if c != cell {
			p.others += fmath.Linear(gain)
		}
	}
	return p
}

func (g *grid) inCentralHexagon(random *rng.Stream) point {
	for {
		x, y := g.distance*(random.Float64()-0.5), g.distance*(2*random.Float64()-1)/math.Sqrt(3)
		if math.Abs(x)+math.Abs(y)*math.Sqrt(3) <= g.distance && x*x+y*y >= minDistanceM*minDistanceM {
			return point{x, y}
		}
	}
}

// wrap returns the shortest of an offset's images.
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
	vertical, frontToBack := 0.0, 20.0
	if g.tilted {
		off := (math.Atan(heightM/distance)*degrees - 15) / 10
		vertical, frontToBack = min(12*off*off, 20), 25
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
