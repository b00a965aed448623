package explain

import (
	"cmp"
	"fmt"
	"slices"
)

// misjudged reports whether the UE took a codeword for another block than it was.
func (w *codeword) misjudged() bool {
	return w.dci == "heard" && (w.outcome == "mixed" || w.outcome == "not-tried" && !w.needless)
}

// dlRungs joins the DCIs of a subframe that were sent for the same reason and had the same fate.
func (s *story) dlRungs(everyDCI bool) (rungs []rung) {
	type kind struct {
		t, carrier int64
		dci, cause string
	}
	slices.SortStableFunc(s.dl, func(a, b codeword) int { return cmp.Or(cmp.Compare(a.t, b.t), cmp.Compare(a.carrier, b.carrier)) })
	dcis := grouped(s.dl, func(w *codeword) kind { return kind{w.t, w.carrier, w.dci, ""} })
	for _, alike := range grouped(dcis, func(words *[]codeword) kind {
		first := &(*words)[0]
		k := kind{first.t, -1, first.dci, ""}
		for _, w := range *words {
			if k.cause = cmp.Or(k.cause, because(w.cause)); everyDCI || w.dci != "heard" || w.misjudged() {
				k.carrier = w.carrier
			}
		}
		return k
	}) {
		rungs = append(rungs, dciRung(slices.Concat(alike...), len(alike)))
	}
	return rungs
}

func dciRung(words []codeword, dcis int) rung {
	first := &words[0]
	var carriers []int64
	var fresh, had int64
	outcomes := map[string]int64{}
	for _, w := range words {
		carriers = append(carriers, w.carrier)
		if !w.repeat {
			fresh++
		}
		if w.needless {
			had++
		} else {
			outcomes[w.outcome]++
		}
	}
	where := "CC " + ranges(carriers)
	if dcis == 1 {
		where += fmt.Sprintf(", process %d, DAI %d", first.process, first.dai)
	}
	r := rung{t: first.t, enb: where, arrow: down("DCI")}
	if first.dci == "false" {
		r.enb, r.arrow, r.ue = "", invented("DCI"), where+"\nfinds nothing to decode"
		r.part("a false DCI: the UE believes in an assignment that the eNB never sent")
		return r
	}
	if fresh > 0 {
		r.enb += "\n" + count(fresh, "new block")
	}
	if sns := only(words, func(w *codeword) bool { return !w.repeat && w.sn >= 0 }); dcis == 1 && sns != nil {
		r.enb += ", SN " + ranges([]int64{sns[0].sn, sns[len(sns)-1].sn})
	}
	for _, repeats := range grouped(only(words, func(w *codeword) bool { return w.repeat }), func(w *codeword) string { return w.cause }) {
		r.enb += "\n" + count(len(repeats), "retransmission")
		if dcis == 1 && len(repeats) == 1 {
			r.enb += fmt.Sprint(", RV ", repeats[0].rv)
		}
		r.enb += because(repeats[0].cause)
	}
	switch first.dci {
	case "missed":
		r.arrow, r.ue = downLost("DCI"), "misses it"
		r.part("the UE does not know of this assignment")
	case "displaced":
		r.arrow, r.ue = downLost("DCI"), "keeps a false DCI instead"
		r.part("the UE does not know of this assignment")
	default:
		r.ue = amounts([]string{"decoded", "failed", "had already", "skipped", "mixed up"},
			outcomes["decoded"], outcomes["failed"], had, outcomes["not-tried"], outcomes["mixed"])
	}
	if first.dci == "heard" && outcomes["not-tried"] > 0 {
		r.part("by its NDI the UE takes a block that it lacks for one that it has")
	}
	if outcomes["mixed"] > 0 {
		r.part("by its NDI the UE combines the block with another")
	}
	return r
}

func (v *view) place() string {
	if v.format == "pusch" {
		return count(v.bits, "bit") + " on the PUSCH"
	}
	if v.format == "1b-selection" {
		return fmt.Sprintf("%s, selection #%d", count(v.bits, "bit"), v.resource)
	}
	return fmt.Sprintf("%s, format %s #%d", count(v.bits, "bit"), v.format, v.resource)
}

// listensOn reports whether the eNB listened on a PUCCH resource for this feedback.
func (f *feedback) listensOn(resource int64) bool {
	return resource >= 0 && (resource == f.expected.resource || slices.Contains(f.choices[:], resource))
}

// astray reports whether the UE sent its HARQ-ACK where the eNB did not listen for it.
func (f *feedback) astray() bool {
	return f.sent.bits > 0 && !f.listensOn(f.sent.resource) && (f.sent.format != "pusch" || f.expected.format != "pusch")
}

func (s *story) feedbackRungs() (rungs []rung) {
	for i := range s.feedback {
		f := &s.feedback[i]
		r := rung{t: f.t, enb: "awaits nothing", ue: "sends no HARQ-ACK"}
		if f.expected.dcis > 0 {
			r.enb = "awaits " + f.expected.place() + "\nreads " +
				amounts([]string{"ACK", "NACK", "DTX", "unreadable"}, f.readACKs, f.readNACKs, f.readDTX, f.readErased)
		}
		if f.sent.bits > 0 {
			channel := "PUCCH"
			if f.sent.format == "pusch" {
				channel = "UCI"
			}
			if r.ue, r.arrow = "sends "+f.sent.place(), up(channel); f.astray() {
				r.arrow = upLost(channel)
			}
		} else if f.withheld != "no" {
			r.ue = "stays silent (" + f.withheld + ")"
		}
		if f.sent.dcis > 0 {
			r.ue += "\nhas " + amounts([]string{"ACK", "NACK"}, f.sentACKs, f.sentNACKs)
		}
		f.differences(&r)
		s.pucchCollisions(f, &r)
		if lost := amounts([]string{"ACK not read as such", "ACK read for a block that the UE lacks"}, f.acksLost, f.falseACKs); lost != "" {
			r.part("%s%s", lost, because(f.cause))
		}
		rungs = append(rungs, r)
	}
	return rungs
}

func (f *feedback) differences(r *rung) {
	switch {
	case f.expected.dcis == 0:
		return
	case f.size:
		r.part("the codebooks differ: the eNB's has %s for %s, the UE's %d for %d",
			count(f.expected.bits, "bit"), count(f.expected.dcis, "DCI"), f.sent.bits, f.sent.dcis)
	case f.mapping:
		r.part("the codebooks have one size, but a DCI's bits are at different codebook positions")
	}
	if f.astray() {
		r.part("the UE sends where the eNB does not listen for it")
	}
}

func (s *story) pucchCollisions(f *feedback, r *rung) {
	for i := range s.strays {
		switch other := &s.strays[i]; {
		case other.t != f.t:
		case f.collided && f.listensOn(other.sent.resource):
			r.part("collision: UE %d also sends on #%d%s", other.ue, other.sent.resource, s.motive(other))
		case other.collided && other.listensOn(f.sent.resource):
			r.part("collision: the eNB listens on #%d for UE %d, which loses %d of its %s",
				f.sent.resource, other.ue, other.acksLost, count(other.sentACKs, "ACK"))
		}
	}
}

// motive says why another UE's feedback went astray.
func (s *story) motive(f *feedback) string {
	for _, w := range s.falseDCIs {
		if w.ue == f.ue && w.feedback == f.t {
			return fmt.Sprintf(", after a false DCI on CC %d at %d ms", w.carrier, w.t)
		}
	}
	if f.astray() && f.sent.dcis < f.expected.dcis {
		return fmt.Sprintf(", having missed %d of its %s", f.expected.dcis-f.sent.dcis, count(f.expected.dcis, "DCI"))
	}
	return ""
}
