package uci_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"netsim/internal/lte/pucch"
	"netsim/internal/lte/uci"
)

func TestNoResourceIsGivenTwice(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	pools := []pucch.Pool{{First: 0, Size: 14}, {First: 14, Size: 5}}
	ledger, refusals := make(uci.Ledger, 19), 0
	for range 200 {
		var bookings [12]uci.Booking
		owners := map[pucch.Resource]int{}
		for range 30 {
			ue, pool := random.IntN(len(bookings)), pools[random.IntN(2)]
			need := uci.Need{Format: pucch.Selection, Pool: pool, Width: 1 + ue%4}
			free := func(ari int) bool {
				for i := range pucch.Resource(need.Width) {
					if owner, taken := owners[pool.ForARI(ue, ari, need.Width)+i]; taken && owner != ue {
						return false
					}
				}
				return true
			}
			ari := ledger.Find(&bookings[ue], &need, ue)
			if ari < 0 {
				if refusals++; slices.ContainsFunc([]int{0, 1, 2, 3}, free) {
					t.Fatalf("UE %d is refused though a set is free: %v", ue, owners)
				}
				continue
			}
			if !free(ari) {
				t.Fatalf("UE %d is given ARI %d of %+v, beside %v", ue, ari, pool, owners)
			}
			ledger.Take(&bookings[ue], &need, ue, ari)
			for r, owner := range owners {
				if owner == ue {
					delete(owners, r)
				}
			}
			for i := range pucch.Resource(need.Width) {
				owners[pool.ForARI(ue, bookings[ue].ARI, need.Width)+i] = ue
			}
		}
		for ue := range bookings {
			bookings[ue].Release()
		}
		if slices.Contains(ledger, true) {
			t.Fatalf("resources stay taken: %v", ledger)
		}
	}
	if refusals == 0 {
		t.Error("the pools never ran out")
	}
}

// What the eNB sets aside before each DCI must cover what the UE may then use.
func TestNeedCoversWhatTheUEUses(t *testing.T) {
	eachWindow(t, func(r rig, o uci.Occasion, with company) {
		var need uci.Need
		for i, d := range o.DCIs {
			before := o
			before.DCIs = o.DCIs[:i]
			if n := r.Need(&before, int(d.Carrier)); n.Format != pucch.None {
				need = n
			}
		}
		if o.PUSCH || len(o.DCIs) > 5 {
			return
		}
		for _, fates := range allFates("AND", len(o.DCIs)) {
			m := &r.run(o, fates).sent
			switch pool := r.pool(m); pool {
			case "selection", "3", "large":
				if first := need.Pool.ForARI(0, 2, max(need.Width, 1)); need.Format != m.Format || m.Resource < first || int(m.Resource-first) >= need.Width {
					t.Fatalf("%s, company %d, %v, %s: resource %d is outside %+v", r.name, with, o.DCIs, fates, m.Resource, need)
				}
			case "implicit":
				if !slices.ContainsFunc(detect(o, fates).DCIs, func(d uci.DCI) bool {
					offset := int(m.Resource - r.ImplicitResource(&d, o.Subframe))
					return d.Carrier == 0 && offset >= 0 && offset < r.ImplicitSpan(o.Subframe)
				}) {
					t.Fatalf("%s, %v, %s: no DCI that the UE has points to resource %d", r.name, o.DCIs, fates, m.Resource)
				}
			}
		}
	})
}
