package control

import (
	"netsim/internal/lte/dci"
	"netsim/internal/lte/rrc"
	"netsim/internal/num/bitset"
)

// NoPHICH stands where a process holds no PHICH resource.
const NoPHICH = -1

// PHICHs are the resources that will answer the PUSCHs of one uplink subframe. The zero value has all free.
type PHICHs struct{ taken bitset.Wide }

// Hold keeps a resource for a retransmission that reads it already.
func (p *PHICHs) Hold(resource int) { p.taken.Add(resource) }

// Release frees a resource.
func (p *PHICHs) Release(resource int) { p.taken.Remove(resource) }

// Take sets a grant's cyclic shift. It picks the one that leads to the resource which the process holds, or else the
// first that leads to a free one.
func (p *PHICHs) Take(carrier *rrc.UplinkCarrier, g *dci.Grant, held int) (resource int, ok bool) {
	for shift := 0; held != NoPHICH && shift < dci.CyclicShifts; shift++ {
		g.CyclicShift = shift
		if carrier.PHICHResource(g) == held {
			return held, true
		}
	}
	for shift := range dci.CyclicShifts {
		g.CyclicShift = shift
		if resource := carrier.PHICHResource(g); !p.taken.Has(resource) {
			p.taken.Add(resource)
			return resource, true
		}
	}
	return NoPHICH, false
}
