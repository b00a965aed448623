package radio

import (
	"encoding/csv"
	"math"
	"os"
	"slices"
	"strconv"
	"testing"

	"gonum.org/v1/gonum/stat"
)

func case1(cells int, tilted bool, channel string) *Network {
	return NewNetwork(Config{
		Seed: 1, Cells: cells, ULPRBs: 50, SiteDistanceM: 500, Tilted: tilted, DowntiltDeg: 15, NeighbourLoad: 1, Channel: channel, SpeedKMH: 3, Ports: 1,
		ENBPowerDBM: 46, UEPowerDBM: 23, PUSCHP0DBM: -106, PUSCHAlpha: 1, PUCCHP0DBM: -110, Carriers: []Carrier{{2000, 50, 6, 0}},
	})
}

// published reads the curves of TR 36.814 Figures A.2.2-1 and -2, which are good to about 0.3 dB.
func published(t *testing.T) map[string][]float64 {
	file, err := os.Open("testdata/case1.csv")
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	rows, err := csv.NewReader(file).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	columns := map[string][]float64{}
	for _, row := range rows[1:] {
		for i, name := range rows[0] {
			x, err := strconv.ParseFloat(row[i], 64)
			if err != nil {
				t.Fatal(err)
			}
			columns[name] = append(columns[name], x)
		}
	}
	return columns
}

// With 40,000 UEs the standard error of a percentile from 5% to 95% is at most 0.13 dB.
func TestCouplingGainAndGeometryFollowTR36814(t *testing.T) {
	const ues, toleranceDB = 40000, 0.7
	want := published(t)
	for _, c := range []struct {
		antenna string
		cells   int
	}{{"3d", 57}, {"2d", 57}, {"3d", 1}} {
		n, got := case1(c.cells, c.antenna == "3d", "none"), map[string][]float64{}
		for i := range ues {
			l := n.Drop(AnyCell, 1, uint64(i))
			got["coupling_gain"], got["geometry"] = append(got["coupling_gain"], l.CouplingGainDB), append(got["geometry"], l.GeometryDB)
		}
		for _, name := range []string{"coupling_gain", "geometry"} {
			slices.Sort(got[name])
			worst := 0.0
			for i, p := range want["percentile"] {
				if p >= 5 && p <= 95 {
					worst = max(worst, math.Abs(stat.Quantile(p/100, stat.Empirical, got[name], nil)-want[c.antenna+"_"+name+"_db"][i]))
				}
			}
			if t.Logf("%s, %d cells: %s is within %.2f dB", c.antenna, c.cells, name, worst); worst > toleranceDB {
				t.Fail()
			}
		}
	}
}

func TestWrapAroundMakesEverySiteAlike(t *testing.T) {
	for _, sites := range []int{7, 19} {
		g := newGrid(sites, &Config{SiteDistanceM: 500, Tilted: true, DowntiltDeg: 15})
		distances := func(from point) (d []float64) {
			for _, to := range g.sites {
				p := g.wrap(point{to.x - from.x, to.y - from.y})
				d = append(d, math.Round(math.Hypot(p.x, p.y)))
			}
			slices.Sort(d)
			return d
		}
		want := slices.Concat([]float64{0}, slices.Repeat([]float64{500}, 6), slices.Repeat([]float64{866}, 6), slices.Repeat([]float64{1000}, 6))
		for _, site := range g.sites {
			if got := distances(site); !slices.Equal(got, want[:sites]) {
				t.Errorf("%d sites: the others are %v m from %v", sites, got, site)
			}
		}
	}
}

func TestPowerControlMakesUpForPathLossUntilThePowerLimit(t *testing.T) {
	n, limited := case1(1, true, "none"), 0
	for i := range 200 {
		l := n.Drop(AnyCell, 1, uint64(i))
		for _, prbs := range []int{1, 10, 50} {
			perPRB := 23 - 10*math.Log10(float64(prbs)) + l.CouplingGainDB
			if perPRB < -106 {
				limited++
			}
			if got, want := 10*math.Log10(float64(l.PUSCHLevel(prbs))*n.floor), min(-106, perPRB); math.Abs(got-want) > 0.001 {
				t.Fatalf("coupling gain %.1f dB, %d PRBs: %.2f dBm received, want %.2f", l.CouplingGainDB, prbs, got, want)
			}
		}
	}
	if limited == 0 {
		t.Error("no UE reached its limit")
	}
}
