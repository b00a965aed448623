package report

import (
	"math"
	"strconv"

	"netsim/internal/report/chart"
)

// rounded is a mean and its interval, to the digits that the interval supports. What is unknown is "".
type rounded struct {
	mean, low, high string
	half            string // of the interval's width, if the mean is its middle
}

// round keeps two significant digits of the interval's half-width, and ends the others at the same place.
func round(p chart.Point) rounded {
	half := (p.High - p.Low) / 2
	switch {
	case math.IsNaN(half):
		return rounded{roundedAlone(p.Y), roundedAlone(p.Low), roundedAlone(p.High), ""}
	case half <= 1e-12*math.Abs(p.Y): // every replication gave the same, but for the last bits
		mean := roundedAlone(p.Y)
		return rounded{mean, mean, mean, "0"}
	}
	place := lastPlace(half, 2)
	r := rounded{mean: roundedAt(p.Y, place), low: roundedAt(p.Low, place), high: roundedAt(p.High, place)}
	if math.Abs(p.High-half-p.Y) <= half/100 {
		r.half = roundedAt(half, place)
	}
	return r
}

func (r rounded) String() string {
	switch {
	case r.mean == "":
		return "-"
	case r.half != "":
		return r.mean + " ± " + r.half
	case r.low != "" && r.high != "":
		return r.mean + " [" + r.low + ", " + r.high + "]"
	}
	return r.mean
}

// lastPlace returns the power of ten of the last of so many significant digits of x.
func lastPlace(x float64, digits int) int {
	x, _ = strconv.ParseFloat(strconv.FormatFloat(math.Abs(x), 'e', digits-1, 64), 64) // 0.0996 has the digits of 0.10
	return int(math.Floor(math.Log10(x)+1e-9)) - digits + 1
}

// roundedAlone writes a number that has no interval: three significant digits, or all before the point.
func roundedAlone(x float64) string {
	switch {
	case math.IsNaN(x):
		return ""
	case x == math.Trunc(x):
		return roundedAt(x, 0)
	}
	return roundedAt(x, min(0, lastPlace(x, 3)))
}

// roundedAt writes x as a multiple of a power of ten.
func roundedAt(x float64, place int) string {
	if math.IsNaN(x) {
		return ""
	}
	unit := math.Pow10(place)
	multiple := math.Round(x / unit)
	if multiple == 0 {
		multiple = 0 // and not -0
	}
	return strconv.FormatFloat(multiple*unit, 'f', max(0, -place), 64)
}
