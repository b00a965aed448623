package explain

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

func (p prbs) String() string {
	if p.count == 1 {
		return fmt.Sprint("PRB ", p.first)
	}
	return fmt.Sprintf("PRBs %d-%d", p.first, p.first+p.count-1)
}

func (p prbs) shared(q prbs) prbs {
	first := max(p.first, q.first)
	return prbs{first, min(p.first+p.count, q.first+q.count) - first}
}

func (s *story) ulRungs() (rungs []rung) {
	order := []string{"phich", "grant", "pusch"} // the answer to one block before the grant for the next
	slices.SortStableFunc(s.ul, func(a, b uplink) int {
		return cmp.Or(cmp.Compare(a.t, b.t), cmp.Compare(slices.Index(order, a.channel), slices.Index(order, b.channel)))
	})
	for i := range s.ul {
		switch u := &s.ul[i]; u.channel {
		case "grant":
			rungs = append(rungs, u.grantRung())
		case "phich":
			rungs = append(rungs, u.phichRung())
		default:
			r := u.puschRung()
			s.puschCollisions(u, &r)
			rungs = append(rungs, r)
		}
	}
	return rungs
}

// contents names what a grant asks for, or a PUSCH holds.
func (u *uplink) contents() string {
	return map[string]string{
		"new": "new data", "adaptive-repeat": "granted retransmission", "non-adaptive-repeat": "retransmission", "csi": "CSI",
	}[u.what]
}

func (u *uplink) where() string { return fmt.Sprintf("UL process %d, %v", u.process, u.used) }

func (u *uplink) grantRung() rung {
	r := rung{t: u.t, enb: u.where() + "\nasks for " + strings.Replace(u.contents(), "granted", "a", 1), arrow: down("grant"), ue: "hears it"}
	switch u.outcome {
	case "false":
		r.enb, r.arrow, r.ue = "", invented("grant"), u.where()
		r.part("a false grant: the UE believes in a PUSCH that the eNB never granted")
	case "missed":
		r.arrow, r.ue = downLost("grant"), "misses it"
		r.part("the UE does not know of this grant")
	case "displaced":
		r.arrow, r.ue = downLost("grant"), "keeps a false grant instead"
		r.part("the UE does not know of this grant")
	}
	return r
}

func (u *uplink) phichRung() rung {
	signal := strings.NewReplacer("nack", "NACK", "ack", "ACK").Replace
	r := rung{t: u.t, enb: fmt.Sprintf("UL process %d, %s", u.process, signal(u.what)), arrow: down("PHICH"), ue: "reads " + signal(u.outcome)}
	switch {
	case u.owner < 0:
		if r.enb, r.arrow = "", invented("PHICH"); u.outcome != "silence" {
			r.part("the UE reads noise for process %d, where the eNB sent no PHICH", u.process)
		}
	case u.owner != u.ue:
		r.enb = fmt.Sprintf("%s for UE %d", signal(u.what), u.owner)
		r.part("the UE takes UE %d's PHICH for that of its process %d", u.owner, u.process)
	case u.cause != "none":
		r.part("the UE misreads the PHICH%s", because(u.cause))
	}
	return r
}

func (u *uplink) puschRung() rung {
	r := rung{t: u.t, enb: "awaits nothing", arrow: up("PUSCH"), ue: u.where() + "\n" + u.contents()}
	if u.what == "new" && u.sn >= 0 {
		r.ue += fmt.Sprint(", SN ", u.sn)
	}
	if u.awaited.count > 0 {
		r.enb = fmt.Sprint("awaits ", u.awaited)
	}
	switch u.outcome {
	case "unused":
		r.arrow, r.ue = "", "sends no PUSCH"
		r.part("the PRBs kept for process %d go unused%s", u.process, because(u.cause))
	case "unbidden":
		r.arrow = upLost("PUSCH")
		r.part("the eNB did not order this PUSCH%s", because(u.cause))
	default:
		r.ue += because(u.cause)
		r.enb += map[string]string{"decoded": "\ndecodes it", "failed": "\nfails to decode it"}[u.outcome]
	}
	return r
}

func (s *story) puschCollisions(u *uplink, r *rung) {
	for i := range s.overlaps {
		other := &s.overlaps[i]
		if shared := u.used.shared(other.used); u.overlapped && other.t == u.t && shared.count > 0 {
			fate := map[string]string{
				"unbidden": " unscheduled" + because(other.cause), "decoded": ", and is decoded", "failed": ", and is not decoded",
			}[other.outcome]
			r.part("collision: UE %d also sends on %v%s", other.ue, shared, fate)
		}
	}
}
