package main

import (
	"math"
	"strconv"

	"netsim/internal/radio/detect"
)

// curve is a sweep's points, in order of SINR.
type curve []point

type xy struct{ x, y float64 }

// polyline is a function through two or more points of rising x, continued straight at both ends.
type polyline []xy

func (l polyline) at(x float64) float64 {
	i := 0
	for i+2 < len(l) && l[i+1].x <= x {
		i++
	}
	return l[i].y + (x-l[i].x)*(l[i+1].y-l[i].y)/(l[i+1].x-l[i].x)
}

// knots resamples the curve as amplitude over the probit of the error rate. Beyond the last
// point with enough errors it goes on with the slope of the last unit of probit.
func (c curve) knots() (k detect.Knots) {
	probit := func(errors float64, p point) float64 { return float64(detect.Probit(errors / float64(p.trials))) }
	var line polyline
	for _, p := range c {
		// A point without a success counts as having half of one.
		next := xy{probit(min(float64(p.errors()), float64(p.trials)-0.5), p), math.Sqrt(p.sinr)}
		switch {
		case p.errors() == p.trials:
			line = polyline{next}
		case p.errors() >= fewErrors && (len(line) == 0 || next.x > line[len(line)-1].x):
			line = append(line, next)
		}
	}
	end := line[len(line)-1]
	slope := end.y - line.at(end.x-1)
	// A last point with few errors still bounds the rate, which matters if it falls abruptly.
	if p := c[len(c)-1]; p.errors() < fewErrors {
		n := float64(p.errors())
		bound := xy{probit(n+2*math.Sqrt(n)+3, p), math.Sqrt(p.sinr)}
		if bound.x > end.x+(bound.y-end.y)/slope {
			slope = (bound.y - end.y) / (bound.x - end.x)
		}
	}
	line = append(line, xy{end.x + 1, end.y + slope})
	i := len(k) - 1
	for ; float64(detect.Level(i)) > line[0].x; i-- {
		k[i] = round(line.at(float64(detect.Level(i))))
	}
	// The segment that holds the first point must pass through it.
	line = polyline{line[0], {float64(detect.Level(i + 1)), float64(k[i+1])}}
	for ; i >= 0; i-- {
		k[i] = round(line.at(float64(detect.Level(i))))
	}
	if c[0].errors() == c[0].trials { // no luck at SINR 0, so go down as steeply as the curve starts
		start := polyline{{float64(detect.Level(1)), float64(k[1])}, {float64(detect.Level(3)), float64(k[3])}}
		k[0] = round(max(start.at(float64(detect.Level(0))), 0))
	}
	return k
}

// knots sweeps a curve of which nothing else is needed.
func (e effort) knots(try trial) (detect.Knots, error) {
	c, err := e.sweep(try)
	if err != nil {
		return detect.Knots{}, err
	}
	return c.knots(), nil
}

// share is one kind's share of the errors at each knot. It is constant beyond the last point
// with enough errors to divide up.
func (c curve) share(kind int, at detect.Knots) (shares detect.Knots) {
	var line polyline
	for _, p := range c {
		if p.errors() >= 4*fewErrors {
			line = append(line, xy{math.Sqrt(p.sinr), float64(p.kinds[kind]) / float64(p.errors())})
		}
	}
	for k, amplitude := range at {
		x := min(max(float64(amplitude), 0), line[len(line)-1].x)
		shares[k] = fraction(line.at(x))
	}
	return shares
}

// exactAtSilence adjusts the knot below amplitude 0, so that the shares interpolate to the one
// measured there. That share is the receiver's false alarms.
func exactAtSilence(shares, at detect.Knots) detect.Knots {
	for k := range len(at) - 1 {
		if at[k] < 0 && at[k+1] > 0 {
			shares[k] = fraction(polyline{{0, float64(shares[k])}, {float64(at[k+1]), float64(shares[k+1])}}.at(float64(at[k])))
		}
	}
	return shares
}

// round keeps four digits, which is finer than the sampling error.
func round(x float64) float32 {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'g', 4, 64), 32)
	return float32(rounded)
}

func fraction(x float64) float32 { return float32(math.Round(x*1e4) / 1e4) }
