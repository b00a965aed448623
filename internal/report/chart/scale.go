package chart

import (
	"math"
	"slices"
	"strconv"
	"strings"
)

// Axis describes one dimension of a figure. Its range is that of the data.
type Axis struct {
	Label   string // with the unit
	Log     bool
	Whole   bool      // ticks fall on whole numbers
	Tight   bool      // the range is not widened to round numbers
	Include []float64 // values that the range spans too
	Ticks   []Tick    // rising; they replace round numbers, as far as their labels have room
}

// Tick is a labelled place on an axis.
type Tick struct {
	Value float64
	Label string
}

// scale maps values to pixels.
type scale struct {
	log       bool
	low, high float64
	from, to  float64
	ticks     []Tick
}

func (a *Axis) shows(v float64) bool { return finite(v) && (!a.Log || v > 0) }

func finite(v float64) bool { return !math.IsNaN(v) && !math.IsInf(v, 0) }

func (a *Axis) scale(values []float64) scale {
	values = slices.DeleteFunc(slices.Concat(values, a.Include), func(v float64) bool { return !a.shows(v) })
	for _, t := range a.Ticks {
		values = append(values, t.Value)
	}
	if len(values) == 0 {
		values = []float64{1}
	}
	s := scale{log: a.Log, low: slices.Min(values), high: slices.Max(values), ticks: a.Ticks}
	if s.high-s.low <= 1e-9*math.Abs(s.high) {
		switch {
		case a.Log:
			s.low, s.high = s.low/2, s.high*2
		case s.high == 0:
			s.high = 1
		default:
			s.low, s.high = s.low-math.Abs(s.low)/10, s.high+math.Abs(s.high)/10
		}
	}
	switch {
	case a.Ticks != nil:
	case a.Log:
		s.logTicks()
	default:
		s.linearTicks(a)
	}
	return s
}

func (s *scale) linearTicks(a *Axis) {
	rough := (s.high - s.low) / 6
	unit := math.Pow10(int(math.Floor(math.Log10(rough))))
	step := 10 * unit
	for _, m := range []float64{5, 2, 1} {
		if m*unit >= rough {
			step = m * unit
		}
	}
	if a.Whole {
		step = max(step, 1)
	}
	const slack = 1e-9 // of a step, for rounding errors
	if !a.Tight {
		s.low, s.high = step*math.Floor(s.low/step+slack), step*math.Ceil(s.high/step-slack)
	}
	for i := math.Ceil(s.low/step - slack); i <= s.high/step+slack; i++ {
		s.ticks = append(s.ticks, Tick{i * step, tickLabel(i*step, max(-s.low, s.high))})
	}
}

func (s *scale) logTicks() {
	multiples := []float64{1}
	if s.high < 100*s.low {
		multiples = []float64{1, 2, 5}
	}
	for e := int(math.Floor(math.Log10(s.low))) - 1; ; e++ {
		for _, m := range multiples {
			v := m * math.Pow10(e)
			if v <= s.low*(1+1e-9) {
				s.ticks = s.ticks[:0]
			}
			if s.ticks = append(s.ticks, Tick{v, tickLabel(v, v)}); v >= s.high*(1-1e-9) {
				s.low, s.high = s.ticks[0].Value, v
				return
			}
		}
	}
}

// tickLabel writes a round number in the form that suits the largest on its axis.
func tickLabel(v, largest float64) string {
	suffix := ""
	for _, prefix := range []struct {
		from, unit float64
		name       string
	}{{1e9, 1e9, "G"}, {1e6, 1e6, "M"}, {1e4, 1e3, "k"}} {
		if largest >= prefix.from && suffix == "" {
			v, suffix = v/prefix.unit, prefix.name
		}
	}
	v, _ = strconv.ParseFloat(strconv.FormatFloat(v, 'g', 12, 64), 64)
	text := strconv.FormatFloat(v, 'f', -1, 64)
	switch {
	case v == 0:
		return "0"
	case largest < 0.00099:
		text = strings.Replace(strconv.FormatFloat(v, 'e', -1, 64), "e-0", "e-", 1)
	}
	return strings.ReplaceAll(text, "-", "−") + suffix
}

// at puts a value that a log axis cannot show on the plot's edge, beyond the lowest tick.
func (s *scale) at(v float64) float64 {
	share := (v - s.low) / (s.high - s.low)
	if s.log && v <= 0 {
		return s.from - math.Copysign(inset, s.to-s.from)
	} else if s.log {
		share = math.Log(v/s.low) / math.Log(s.high/s.low)
	}
	return s.from + share*(s.to-s.from)
}

// spaced returns every nth tick, for the least n that keeps the labels apart.
func (s *scale) spaced(extent func(string) float64) []Tick {
	for n := 1; ; n++ {
		var kept []Tick
		apart := true
		for i := 0; i < len(s.ticks); i += n {
			if t := s.ticks[i]; i > 0 {
				last := s.ticks[i-n]
				apart = apart && math.Abs(s.at(t.Value)-s.at(last.Value)) >= (extent(t.Label)+extent(last.Label))/2+6
			}
			kept = append(kept, s.ticks[i])
		}
		if apart {
			return kept
		}
	}
}

// overhang is the room that a label at either end of a horizontal axis needs beyond it.
func (s *scale) overhang() (pixels float64) {
	for _, t := range s.ticks {
		pixels = max(pixels, measure(t.Label)/2)
	}
	return pixels
}

// horizontal draws the grid of a plot between two corners, and below it the axis with its label.
func (d *Drawing) horizontal(s *scale, name string, a, b spot) {
	for _, t := range s.spaced(measure) {
		x := s.at(t.Value)
		d.line(grid, 1, spot{x, a.y}, spot{x, b.y})
		d.line(ink, 1, spot{x, b.y}, spot{x, b.y + 4})
		d.write(spot{x, b.y + 13}, middle, t.Label)
	}
	d.line(ink, 1, spot{a.x, b.y}, b)
	d.height = b.y + 24
	d.paragraph((a.x+b.x)/2, name)
}

// Short writes a number as a tick would have it.
func Short(v float64) string { return tickLabel(v, math.Abs(v)) }
