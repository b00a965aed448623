package uci

import (
	"slices"

	"netsim/internal/lte/pucch"
)

// Ledger says of each PUCCH resource of one uplink subframe whether the eNB has given it to a UE.
type Ledger []bool

// Booking is the set of resources that one UE holds. The zero value is none.
type Booking struct {
	ARI int

	pool pucch.Pool
	set  []bool // its part of the Ledger
}

// Find returns the ARI of a set that meets a need and is free or already the UE's, or -1.
// UEs with different layers or carriers take sets of different widths from one pool.
func (l Ledger) Find(b *Booking, need *Need, ue int) int {
	if b.set != nil && b.pool == need.Pool {
		return b.ARI
	}
	first := need.Pool.ForARI(ue, 0, need.Width)
	if first == pucch.NoResource {
		return -1
	}
	for ari := range 4 {
		if !slices.Contains(l[first:][:need.Width], true) {
			return ari
		}
		first = need.Pool.NextSet(first, need.Width)
	}
	return -1
}

// Take books the set that Find gave, in place of any that the UE has in another pool.
func (l Ledger) Take(b *Booking, need *Need, ue, ari int) {
	if need.Format == pucch.None || b.pool == need.Pool {
		return
	}
	b.Release()
	first := need.Pool.ForARI(ue, ari, need.Width)
	*b = Booking{ARI: ari, pool: need.Pool, set: l[first:][:need.Width]}
	for i := range b.set {
		b.set[i] = true
	}
}

// Release frees the set.
func (b *Booking) Release() {
	if b.set != nil {
		clear(b.set)
		*b = Booking{}
	}
}
