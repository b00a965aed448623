package main

import (
	"fmt"

	"netsim/internal/num/fmath"
)

// trial is one transmission at an SINR. It returns 0 for success, or the kind of error.
type trial func(sinr float64) int

const (
	maxKinds            = 11
	lowestDB, highestDB = -50, 40
	// fewErrors is the count below which a point says too little about its error rate.
	fewErrors = 12
)

// point counts the outcomes of trials at one SINR.
type point struct {
	sinr   float64
	trials int
	kinds  [maxKinds]int
}

func (p point) errors() int   { return p.trials - p.kinds[0] }
func (p point) rate() float64 { return float64(p.errors()) / float64(p.trials) }

// effort bounds the work on one curve.
type effort struct {
	trials int // a point ends after this many trials,
	errors int // or this many errors
	stepDB float64
}

func (e effort) point(try trial, sinr float64) point {
	p := point{sinr: sinr}
	for ; p.trials < e.trials && p.errors() < e.errors; p.trials++ {
		p.kinds[try(sinr)]++
	}
	return p
}

// sweep measures a falling error rate from SINR 0 up to where errors become too few to count.
func (e effort) sweep(try trial) (curve, error) {
	silence := e.point(try, 0)
	low, high := lowestDB, highestDB
	for high-low > 1 { // find where the rate has about halved
		mid := (low + high) / 2
		if (effort{trials: 40, errors: 40}).point(try, fmath.Linear(float64(mid))).rate() > silence.rate()/2 {
			low = mid
		} else {
			high = mid
		}
	}
	var below curve
	for db := float64(low); db > lowestDB; db -= e.stepDB + (float64(low)-db)/4 {
		p := e.point(try, fmath.Linear(db))
		below = append(curve{p}, below...)
		if p.rate() > 0.98*silence.rate() {
			break
		}
	}
	c := append(curve{silence}, below...)
	for db := float64(low) + e.stepDB; db <= highestDB; db += e.stepDB {
		p := e.point(try, fmath.Linear(db))
		if c = append(c, p); p.errors() < 4*fewErrors {
			return c, nil
		}
	}
	return nil, fmt.Errorf("the error rate stays at %.2g", c[len(c)-1].rate())
}

// tenPercentDB is the SINR at which a tenth of the trials fail, by the Robbins-Monro
// procedure with averaging. It is at most 30 dB above the guess.
func tenPercentDB(try trial, guessDB float64, trials int) float64 {
	db, sum, settle := guessDB, 0.0, trials/4
	for i := -settle; i < trials; i++ {
		step := 0.15
		if i < -settle/2 {
			step = 1
		}
		if try(fmath.Linear(db)) != 0 {
			db += step
		}
		db = min(db-step/10, guessDB+30)
		if i >= 0 {
			sum += db
		}
	}
	return sum / float64(trials)
}
