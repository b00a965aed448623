package dai

import "testing"

// plain is a decoder written straight from the rules, with nothing of Coder in it.
type plain struct {
	*Scheme
	maxDCIs, window int
}

type belief struct {
	places, ranks []int // rank: DCIs believed to come before
	totals        []int // by DCI, the count up to and including its subframe; 0 where unknown
	count, size   int
	unfit         bool
}

func (p plain) skip(n int) int {
	if p.Skip == nil || p.window > 1 {
		return 0
	}
	return p.Skip(n)
}

func (p plain) decode(got []Received) belief {
	if p.Name == "rel13" {
		return standardProcedure(got)
	}
	var b belief
	for len(got) > 0 {
		m := 0
		for m < len(got) && got[m].Subframe == got[0].Subframe {
			m++
		}
		ranks, n := p.smallestFit(b.count, got[:m])
		skip := p.skip(n)
		if ranks == nil {
			b.unfit, n, skip = true, b.count+m, 0
			for i := range m {
				ranks = append(ranks, b.count+i)
			}
		}
		for _, rank := range ranks {
			b.ranks, b.places, b.totals = append(b.ranks, rank), append(b.places, rank+skip), append(b.totals, n)
		}
		b.count, got = n, got[m:]
	}
	for b.size < b.count+p.skip(b.count) {
		b.size += p.Granularity
	}
	return b
}

func (p plain) smallestFit(k int, got []Received) (ranks []int, n int) {
	for n = k + 1; n <= p.maxDCIs+16; n++ {
		ranks = ranks[:0]
		for i := k; i < n && len(ranks) < len(got); i++ {
			if uint8(p.Sequence(i+p.skip(n), n))%(1<<p.Bits) == got[len(ranks)].Value {
				ranks = append(ranks, i)
			}
		}
		if len(ranks) == len(got) {
			return ranks, n
		}
	}
	return nil, 0
}

// standardProcedure is 36.213 7.3.1 and 7.3.2.1, with counter and total from 1 to 4.
func standardProcedure(got []Received) belief {
	var b belief
	var wraps, counter, total int
	for _, dci := range got {
		if int(dci.Value%4)+1 <= counter {
			wraps++
		}
		counter, total = int(dci.Value%4)+1, int(dci.Value/4)+1
		b.places = append(b.places, 4*wraps+counter-1)
	}
	if total < counter {
		wraps++
	}
	b.ranks, b.count, b.size = b.places, 4*wraps+total, 4*wraps+total
	b.totals = make([]int, len(got))
	b.totals[len(got)-1] = b.count
	return b
}

// sent returns the eNB's DCIs for a window with so many in each subframe, on the lowest carriers.
func sent(c *Coder, perSubframe ...int) []Received {
	var dcis []Received
	for subframe, n := range perSubframe {
		total := len(dcis) + n
		for carrier := range n {
			dcis = append(dcis, Received{c.Value(len(dcis), total), int64(subframe), uint8(carrier)})
		}
	}
	return dcis
}

func decode(c *Coder, got []Received) (places []int, count, size int) {
	places = make([]int, len(got))
	count, size = c.Decode(got, places)
	return places, count, size
}

// judge decodes got as the UE and all as the eNB. origin[i] is the index of got[i] in all, or -1 for a false grant.
func judge(c *Coder, all, got []Received, origin []int) (size int, sizeError, mappingError bool) {
	wantPlaces, _, wantSize := decode(c, all)
	places, _, size := decode(c, got)
	for i, from := range origin {
		mappingError = mappingError || from >= 0 && places[i] != wantPlaces[from]
	}
	return size, size != wantSize, size == wantSize && mappingError
}

// without returns the DCIs that are not in the bit set, and their indices.
func without(all []Received, missed int) (got []Received, origin []int) {
	got, origin = make([]Received, 0, len(all)), make([]int, 0, len(all))
	for i, dci := range all {
		if missed>>i&1 == 0 {
			got, origin = append(got, dci), append(origin, i)
		}
	}
	return got, origin
}

func eachScheme(t *testing.T, test func(*testing.T, *Scheme)) {
	for i := range All {
		t.Run(All[i].Name, func(t *testing.T) { test(t, &All[i]) })
	}
}
