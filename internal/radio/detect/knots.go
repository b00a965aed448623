package detect

// Knots holds a value for each of the error rates Q(Level(k)).
//
// An error curve holds the amplitude √SINR at which it has these rates. The probit of an
// error rate is nearly linear in amplitude, so few knots do. A curve that never gets as bad as
// a level has a negative amplitude there.
type Knots [len(levels)]float32

var levels = [...]float32{-maxZ, -2, -1.5, -1, -0.5, 0, 0.5, 1, 1.5, 2, 2.5, 3, maxZ}

// Level is the probit of the error rate at knot k.
func Level(k int) float32 { return levels[k] }

// position is a point on a curve: the share w of the way from knot k to the next.
type position struct {
	k int
	w float32
}

// find returns the position at which the curve has an amplitude. It searches from the top, because
// most receptions are good.
func (c *Knots) find(amplitude float32) position {
	const last = len(c) - 1
	if amplitude >= c[last] {
		return position{last - 1, 1}
	}
	for k := last - 1; k >= 0; k-- {
		if amplitude >= c[k] {
			return position{k, (amplitude - c[k]) / (c[k+1] - c[k])}
		}
	}
	return position{}
}

func (c *Knots) at(p position) float32 { return lerp(c[p.k], c[p.k+1], p.w) }

func (p position) probit() float32 { return (*Knots)(&levels).at(p) }

func (c *Knots) errorRate(amplitude float32) float64 { return tail(c.find(amplitude).probit()) }

// amplitude is the inverse of the curve, at probit z.
func (c *Knots) amplitude(z float32) float32 { return c.at((*Knots)(&levels).find(z)) }

// clears reports whether a draw in [0, 1) lies above the error rate at a knot below the amplitude
// √power, and so above the curve. That settles most receptions without working the rate out.
func (c *Knots) clears(power float32, draw float64) bool {
	a := c[knotBelow[int(draw*drawBins)]]
	return power > a*a
}

const drawBins = 256

// knotBelow divides [0, 1) into equal bins. For each it has the first knot whose error rate is well
// below every draw in the bin.
var knotBelow = func() (knots [drawBins]uint8) {
	for bin := range knots {
		for int(knots[bin]) < len(levels)-1 && 1.01*tail(levels[knots[bin]]) >= float64(bin)/drawBins {
			knots[bin]++
		}
	}
	return knots
}()
