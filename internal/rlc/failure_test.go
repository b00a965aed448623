package rlc

import "testing"

func TestFailureIsStillIndicatedAfterAReset(t *testing.T) {
	l := amBearer(t)
	indications := 0
	l.a.OnFailure(func() { indications++ })
	l.a.data.offer(100)
	for outage := 1; outage <= 3; outage++ {
		for range 1000 {
			l.block(l.a, 1000)
			l.wait(1)
		}
		equal(t, "indications", indications, outage)
		Reset(l.a.Entity, l.b.Entity)
	}
}
