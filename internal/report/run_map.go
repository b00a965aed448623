package report

import (
	"fmt"
	"math"
	"slices"
	"sort"

	"netsim/internal/report/chart"
)

// mostDots is about what a map can show.
const mostDots = 3000

// placed is a value at a position.
type placed struct{ x, y, value float64 }

func (r *run) maps() error {
	d := 0
	if !r.active(0) && r.active(1) {
		d = 1
	}
	var sinr, rate []placed
	pinned := 0
	err := r.eachUE(d, func(u *ue) {
		if math.IsNaN(u.x + u.y) {
			pinned++
			return
		}
		if !math.IsNaN(u.sinr) {
			sinr = append(sinr, placed{u.x, u.y, u.sinr})
		}
		if u.active {
			rate = append(rate, placed{u.x, u.y, u.mbps})
		}
	})
	s, dir := r.section("Map"), directions()[d]
	if pinned > 0 {
		s.note(fmt.Sprintf("With a pinned SINR, and so on no map: %s.", count(pinned, "UE")))
	} else if len(sinr) == 0 {
		s.note("No UE came.")
	}
	r.addMap(s, "map-sinr", "Mean downlink SINR", "dB", "UE", sinr)
	r.addMap(s, "map-"+dir.key+"-throughput", dir.name+" UE throughput", "Mbit/s", "active UE", rate)
	return err
}

// addMap shades the UEs by quantile, so that a few large values do not leave the rest in one shade.
func (r *run) addMap(s *section, name, title, unit, noun string, ues []placed) {
	if len(ues) == 0 {
		return
	}
	values := make([]float64, len(ues))
	for i, u := range ues {
		values[i] = u.value
	}
	slices.Sort(values)
	var starts []float64
	for i := range chart.Shades {
		starts = append(starts, values[i*len(values)/chart.Shades])
	}
	starts = slices.Compact(starts)
	c := &chart.XY{
		Frame: chart.Frame{Legend: fmt.Sprintf("%s (%s)", title, unit)}, Map: true,
		X: chart.Axis{Label: "x (m)", Tight: true}, Y: chart.Axis{Label: "y (m)", Tight: true},
	}
	for i, from := range starts {
		to := append(starts[1:len(starts):len(starts)], values[len(values)-1])[i]
		text := number(from, 3)
		if to > from {
			text += " to " + number(to, 3)
		}
		c.Series = append(c.Series, chart.Series{Name: text, Style: chart.Dots, Colour: chart.Shade(i * (chart.Shades - 1) / max(1, len(starts)-1))})
	}
	shown := min(len(ues), mostDots)
	for i := range shown {
		u := ues[i*len(ues)/shown]
		class := &c.Series[sort.Search(len(starts), func(k int) bool { return starts[k] > u.value })-1]
		class.Points = append(class.Points, chart.At(u.x, u.y))
	}
	c.Series = append(c.Series, chart.Series{Name: "site", Look: 2, Colour: 0xd55e00, Points: r.sites()})
	caption := count(len(ues), noun) + ", about equally many in each shade."
	if shown < len(ues) {
		caption += fmt.Sprintf(" An even sample of %d is drawn.", shown)
	}
	if r.summary.Cells == 1 {
		caption += " The sector faces along x. Shadowing lets it serve some UEs that lie nearer to another site."
	}
	s.add(name, title, caption, c)
}

// sites returns the simulated sites: the nearest points of a hexagonal lattice that has a row along x.
func (r *run) sites() (sites []chart.Point) {
	rings, distance := 0, 0.0
	if r.scenario != nil {
		rings, distance = map[int]int{7: 1, 19: 2}[r.scenario.Layout.Sites], r.scenario.Layout.SiteDistanceM
	}
	for row := -rings; row <= rings; row++ {
		across := float64(2*rings - max(row, -row))
		for x := -across / 2; x <= across/2; x++ {
			sites = append(sites, chart.At(distance*x, distance*float64(row)*math.Sqrt(3)/2))
		}
	}
	return sites
}
