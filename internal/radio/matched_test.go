package radio

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"netsim/internal/num/rng"
)

func matchedCell(seed uint64, channel string) *Network {
	c := case1(1, true, channel).Config
	c.Seed = seed
	c.Matched = true
	return NewNetwork(c)
}

// send has the lone cell use a share of its power, in the control region and on every subband.
func send(n *Network, t int64, share float32) {
	var data Subbands
	fill(&data, share)
	n.EndUplink(t)
	n.Transmit(0, 0, t, share, &data, MaxSubbands)
}

// heardLoads returns the interference on a link without fading, as a share of that at full load.
func heardLoads(l *Link, t int64) (data, control float64) {
	var sinrs Subbands
	l.Data(0, t, false, &sinrs)
	d := &l.dl[0]
	load := func(sinr float32) float64 { return float64((2/sinr - d.noise) / (1/d.mean - d.noise)) }
	return load(sinrs[0]), load(l.Control(0, t).At(0))
}

const idleShare = 0.2 // of reference signals

func TestMatchedNeighboursHaveTheCellsLoadButNotItsTiming(t *testing.T) {
	const period, busy, seconds = 200, 60, 100 // the run is longer than the log
	n := matchedCell(1, "none")
	l := n.Drop(AnyCell, 1)
	var own, heard []float64
	for now := range int64(1000 * seconds) {
		share := float32(idleShare)
		if now%period < busy {
			share = 1
		}
		send(n, now, share)
		data, control := heardLoads(l, now)
		if math.Abs(data-control) > 1e-3 {
			t.Fatalf("subframe %d: load %v in the data region, and %v in the control region", now, data, control)
		}
		if now >= 2000 {
			own = append(own, float64(share))
			heard = append(heard, data)
		}
	}
	if got, want := stat.Mean(heard, nil), stat.Mean(own, nil); math.Abs(got-want) > 0.01 {
		t.Errorf("the neighbours' load is %.3f, and the cell's %.3f", got, want)
	}
	// Each second draws the neighbours' phases anew.
	if c := stat.Correlation(own, heard, nil); math.Abs(c) > 3/math.Sqrt(seconds) {
		t.Errorf("the neighbours' load has a correlation of %.2f with the cell's", c)
	}
	strongestShare := float64(l.interferers.gains[0] / (1/l.dl[0].mean - l.dl[0].noise))
	if swing := slices.Max(heard) - slices.Min(heard); swing < (1-idleShare)*strongestShare {
		t.Errorf("the load swings by %.2f, less than the strongest neighbour's switching", swing)
	}
}

func TestAFileDoesNotSwitchItsOwnNeighboursOn(t *testing.T) {
	const fileAt = 5000
	n := matchedCell(1, "none")
	l := n.Drop(AnyCell, 1)
	for now := range int64(fileAt + longestStretch) {
		share := float32(idleShare)
		if now >= fileAt {
			share = 1
			l.Radiate(now, 0, 50, l.PUSCHLevel(50))
		}
		send(n, now, share)
		if load, _ := heardLoads(l, now); now >= fileAt && (math.Abs(load-idleShare) > 1e-3 || l.IoT(now)[0] != n.uplink.noise) {
			t.Fatalf("%d ms into the file, the neighbours' load is %v and the IoT %v", now-fileAt, load, l.IoT(now)[0]/n.uplink.noise)
		}
	}
}

func TestMatchedNeighboursKeepTheFrameOfTDD(t *testing.T) {
	n := matchedCell(1, "none")
	l := n.Drop(AnyCell, 1)
	for now := range int64(3000) {
		if now%5 == 2 {
			send(n, now, 0)
			continue
		}
		send(n, now, 1)
		if load, _ := heardLoads(l, now); math.Abs(load-1) > 1e-3 {
			t.Fatalf("subframe %d: load %v", now, load)
		}
	}
}

func TestLookingBackFindsTheSameInterference(t *testing.T) {
	n := matchedCell(1, "eva")
	l := n.Drop(AnyCell, 1)
	random := rng.New(1, "load")
	type look struct {
		data    Subbands
		control float32
	}
	lookAt := func(t int64) (k look) {
		l.Data(0, t, true, &k.data)
		k.control = l.Control(0, t).At(0)
		return k
	}
	var first []look
	for now := range int64(2 * logLength) {
		var data Subbands
		for b := range data {
			data[b] = float32(random.Float64())
		}
		n.Transmit(0, 0, now, data[0], &data, MaxSubbands)
		first = append(first, lookAt(now))
		if then := max(now-downlinkHistory+1, 0); lookAt(then) != first[then] {
			t.Fatalf("subframe %d looks different from %d", then, now)
		}
	}
}

// With a UE on every PRB, the floor is the network's mean interference in dB.
func TestMatchedNeighboursUEsGiveTheNetworksUplinkInterference(t *testing.T) {
	const seeds, ues, now = 40, 50 / neighbourPRBs, 100
	var iotDB []float64
	for seed := range uint64(seeds) {
		n := matchedCell(seed, "none")
		var links []*Link
		for i := range uint64(ues) {
			links = append(links, n.Drop(AnyCell, 1, i))
		}
		for subframe := range int64(now + 1) {
			for i, l := range links {
				l.Radiate(subframe, i*neighbourPRBs, neighbourPRBs, l.PUSCHLevel(neighbourPRBs))
			}
			n.EndUplink(subframe)
		}
		for i := range ues {
			iotDB = append(iotDB, 10*math.Log10(float64(links[0].IoT(now)[i*neighbourPRBs])))
		}
	}
	// A PRB's interference varies by about 2 dB, so the mean of 400 has a deviation of 0.1 dB.
	mean, deviation := stat.MeanStdDev(iotDB, nil)
	t.Logf("%.2f dB above the floor, with a deviation of %.2f dB", mean, deviation)
	if math.Abs(mean) > 0.4 || deviation < 1 {
		t.Fail()
	}
}

func TestUplinkLogKeepsItsPastWhenItForgets(t *testing.T) {
	const perSubframe = 100 // too many for the longest past
	var log uplinkLog
	for now := range int64(longestPast + 10*longestStretch) {
		for range perSubframe * (now % 2) {
			log.add(now, burst{ue: uint32(now)})
		}
		if now%longestStretch != 0 {
			continue
		}
		past := log.keep(span{max(now-longestPast, 0), now})
		for then := past.first; then < past.end; then++ {
			if got := log.at(then); int64(len(got)) != perSubframe*(then%2) || len(got) > 0 && got[0].ue != uint32(then) {
				t.Fatalf("at %d, subframe %d has %v", now, then, got)
			}
		}
		if len(log.bursts) > 2*mostBursts || past.length() < min(now, mostBursts/perSubframe) {
			t.Fatalf("at %d, %d bursts are kept for a past of %d subframes", now, len(log.bursts), past.length())
		}
	}
}

func TestEveryCellSeesTheSameGrid(t *testing.T) {
	g := newGrid(mostSites, &Config{SiteDistanceM: 500})
	// gainsAt are the cells' gains at a place in front of a cell.
	gainsAt := func(cell int) (gains []float32) {
		offset := point{170, 40}.turnedBack(-(cell % sectors))
		home := g.sites[cell/sectors]
		for _, site := range g.sites {
			for _, db := range g.gainsDB(g.wrap(point{home.x + offset.x - site.x, home.y + offset.y - site.y})) {
				gains = append(gains, float32(db))
			}
		}
		return gains
	}
	for cell := range g.cells() {
		if !slices.EqualFunc(g.seenFrom(cell, gainsAt(cell)), gainsAt(0), func(a, b float32) bool { return math.Abs(float64(a-b)) < 0.01 }) {
			t.Errorf("cell %d sees other gains than the first", cell)
		}
	}
}
