package pucch

import "fmt"

// Resource is one orthogonal PUCCH resource, numbered through all pools of a cell.
type Resource int32

// NoResource stands where none is known.
const NoResource Resource = -1

// Pool is a run of resources.
type Pool struct {
	First Resource
	Size  int
}

// At returns member i, counting round the pool, or NoResource if it is empty.
func (p Pool) At(i int) Resource {
	if p.Size == 0 {
		return NoResource
	}
	return p.First + Resource(i%p.Size)
}

// ForARI returns what an ARI value selects for a UE: the first of a set of width resources.
// Successive UEs take successive runs of four sets, shifted by one at each round of the pool.
func (p Pool) ForARI(ue, ari, width int) Resource {
	sets := uint32(p.Size) / uint32(width)
	if sets == 0 {
		return NoResource
	}
	start := uint32(4 * ue)
	round := start / sets
	set := (start + round + uint32(ari)) % sets
	return p.First + Resource(set)*Resource(width)
}

// NextSet returns the set that the next ARI value selects.
func (p Pool) NextSet(set Resource, width int) Resource {
	if next := set + Resource(width); int(next-p.First)+width <= p.Size {
		return next
	}
	return p.First
}

// Demand is how many resources of each kind a cell needs.
type Demand struct {
	Implicit, SR, Selection, CSI, Format3, Large int

	LargeFormat Format
	LargePRBs   int // of one resource
	CSIPRBs     int // over which the CSI resources are spread
}

// Plan is a cell's PUCCH region, the same in every uplink subframe.
type Plan struct {
	Implicit, SR, Selection, CSI, Format3, Large Pool

	LargeFormat Format
	LargePRBs   int
	Resources   int   // in all pools
	PRBs        int   // taken from the PUSCH, half at each edge of the band
	Pairs       []int // for each resource, the first pair of PRBs that it occupies
}

// Resources that share a pair of PRBs (36.211 5.4.3), at a cyclic-shift spacing of 1.
const (
	perPRB1 = 36 // format 1
	perPRB2 = 12 // format 2
	perPRB3 = 5  // format 3
	perPRB5 = 2  // format 5
)

// NewPlan lays the pools out, and fails if they leave the PUSCH nothing of a band of bandPRBs.
func NewPlan(d Demand, bandPRBs int) (Plan, error) {
	p := Plan{LargeFormat: d.LargeFormat, LargePRBs: d.LargePRBs}
	pool := func(size int) Pool {
		p.Resources += size
		return Pool{Resource(p.Resources - size), size}
	}
	p.Implicit = pool(d.Implicit)
	p.SR = pool(d.SR)
	p.Selection = pool(d.Selection)
	p.CSI = pool(d.CSI)
	p.Format3 = pool(d.Format3)
	p.Large = pool(d.Large)

	// The pairs of PRBs that each format takes.
	format1 := ceilDiv(d.Implicit+d.SR+d.Selection, perPRB1)
	format2 := max(d.CSIPRBs, ceilDiv(d.CSI, perPRB2))
	format3 := ceilDiv(d.Format3, perPRB3)
	large := d.Large * d.LargePRBs
	if d.LargeFormat == F5 {
		large = ceilDiv(d.Large, perPRB5)
	}
	// A pair hops between the edges, so an odd one still spoils a PRB at each.
	p.PRBs = 2 * ceilDiv(format1+format2+format3+large, 2)
	if p.PRBs >= bandPRBs {
		return p, fmt.Errorf("the PUCCH needs %d PRBs (%d for format 1 and SR, %d for CSI, %d for format 3, %d for the large format) "+
			"and leaves the PUSCH none of the PCell's %d", p.PRBs, format1, format2, format3, large, bandPRBs)
	}
	// Within a pool, successive resources lie on different PRBs, which evens out the interference.
	assignPairs := func(count int, pair func(i int) int) {
		for i := range count {
			p.Pairs = append(p.Pairs, pair(i))
		}
	}
	assignPairs(d.Implicit+d.SR+d.Selection, func(i int) int { return i / perPRB1 })
	assignPairs(d.CSI, func(i int) int { return format1 + i%format2 })
	assignPairs(d.Format3, func(i int) int { return format1 + format2 + i%format3 })
	assignPairs(d.Large, func(i int) int { return format1 + format2 + format3 + i*d.LargePRBs%large })
	return p, nil
}

func ceilDiv(a, b int) int { return (a + b - 1) / b }

// Periodic is a UE's standing reservation, for SR or for CSI. The zero value is none.
type Periodic struct {
	Period, Offset int32
	Resource       Resource
}

// Due reports whether subframe t is an occasion.
func (p *Periodic) Due(t int64) bool { return p.Period > 0 && t%int64(p.Period) == int64(p.Offset) }

// Next returns the first occasion from t on. There must be a period.
func (p *Periodic) Next(t int64) int64 {
	next := t - t%int64(p.Period) + int64(p.Offset)
	if next < t {
		next += int64(p.Period)
	}
	return next
}
