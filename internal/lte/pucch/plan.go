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

// Choice returns what an ARI value selects for a UE: the first of a set of width resources.
// Successive UEs take successive runs of four sets, shifted by one at each round of the pool.
func (p Pool) Choice(ue, ari, width int) Resource {
	sets := uint32(p.Size) / uint32(width)
	if sets == 0 {
		return NoResource
	}
	return p.First + Resource((uint32(4*ue+ari)+uint32(4*ue)/sets)%sets)*Resource(width)
}

// After returns the set that the next ARI value selects.
func (p Pool) After(set Resource, width int) Resource {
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
	perPRB1 = 36
	perPRB2 = 12
	perPRB3 = 5
	perPRB5 = 2
)

// NewPlan lays the pools out, and fails if they leave the PUSCH nothing of a band of bandPRBs.
func NewPlan(d Demand, bandPRBs int) (Plan, error) {
	p := Plan{LargeFormat: d.LargeFormat, LargePRBs: d.LargePRBs}
	pool := func(size int) Pool {
		p.Resources += size
		return Pool{Resource(p.Resources - size), size}
	}
	p.Implicit, p.SR, p.Selection = pool(d.Implicit), pool(d.SR), pool(d.Selection)
	p.CSI, p.Format3, p.Large = pool(d.CSI), pool(d.Format3), pool(d.Large)

	one, two, three := ceilDiv(d.Implicit+d.SR+d.Selection, perPRB1), max(d.CSIPRBs, ceilDiv(d.CSI, perPRB2)), ceilDiv(d.Format3, perPRB3)
	large := d.Large * d.LargePRBs
	if d.LargeFormat == F5 {
		large = ceilDiv(d.Large, perPRB5)
	}
	// A pair hops between the edges, so an odd one still spoils a PRB at each.
	p.PRBs = 2 * ceilDiv(one+two+three+large, 2)
	if p.PRBs >= bandPRBs {
		return p, fmt.Errorf("the PUCCH needs %d PRBs (%d for format 1 and SR, %d for CSI, %d for format 3, %d for the large format) "+
			"and leaves the PUSCH none of the PCell's %d", p.PRBs, one, two, three, large, bandPRBs)
	}
	// Within a pool, successive resources lie on different PRBs, which evens out the interference.
	place := func(count int, pair func(i int) int) {
		for i := range count {
			p.Pairs = append(p.Pairs, pair(i))
		}
	}
	place(d.Implicit+d.SR+d.Selection, func(i int) int { return i / perPRB1 })
	place(d.CSI, func(i int) int { return one + i%two })
	place(d.Format3, func(i int) int { return one + two + i%three })
	place(d.Large, func(i int) int { return one + two + three + i*d.LargePRBs%large })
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
