package falsegrants

import (
	"slices"
	"testing"

	"netsim/internal/air"
	"netsim/internal/simtest"
)

// A packet every 300 ms takes some tens of subframes, so the SCells lapse after each.
var bursts = newStory("duration=1s", "pcell.bandwidth_mhz=5", "scells={count: 2, bandwidth_mhz: 1.4, deactivation_timer: 40ms}",
	"ues={one: {sinr_db: 0, layers: 1, dl: {model: cbr, packet_size: 9000, rate_mbps: 0.24}}}")

// wakings returns, for each burst that finds the SCells off, its first subframe and the first on an SCell.
func wakings(r *simtest.Result) (found [][2]int64) {
	var last int64
	for _, row := range r.Table("trace_dl") {
		at := row.Int("subframe")
		if at > last+40 {
			found = append(found, [2]int64{at, -1})
		}
		if n := len(found) - 1; n >= 0 && found[n][1] < 0 && row.Int("carrier") > 0 {
			found[n][1] = at
		}
		last = at
	}
	return found
}

func TestDataWakesSCellsEightSubframesAfterTheElementArrives(t *testing.T) {
	r := bursts.tell(t, nil)
	clean := wakings(r)
	if len(clean) < 3 || r.SCellActivations != int64(len(clean)) || slices.ContainsFunc(clean, func(w [2]int64) bool { return w[1] != w[0]+8 }) {
		t.Fatalf("%d elements, and bursts with their first SCell subframes %v", r.SCellActivations, clean)
	}
	at := clean[0][0]
	r = bursts.tell(t, &air.Script{Steps: []air.Step{{Subframe: at, Fault: air.FailPDSCH}}})
	if got := wakings(r)[0]; got[1] != at+16 || r.DL.Counts.DCIsMissed > 0 {
		t.Errorf("with the element sent twice: %v, and %d DCIs missed", got, r.DL.Counts.DCIsMissed)
	}
}

// With no DCI loss, a miss can only be an assignment on a carrier that the UE has switched off.
func TestTheENBNeverAssignsASleepingSCell(t *testing.T) {
	for _, frame := range []string{"fdd", "tdd1", "tdd5"} {
		s := simtest.Summary(t, "saturated", simtest.Perfect("duration=5s", "pcell.frame="+frame, "errors.pdsch=0.4", "errors.pucch=0.3",
			"scells={count: 3, deactivation_timer: 20ms}", "ues={users: {count: 10, sinr_db: 10, dl: {model: ftp3, file_size: 100kB, files_per_s: 2}}}")...)
		if c := s.DL.Counts; s.SCellActivations < 50 || c.DCIsMissed > 0 || c.FlowsCompleted < 5*c.FlowsUnfinished {
			t.Errorf("%s: %d activations, %d DCIs missed, %d files completed and %d not", frame, s.SCellActivations, c.DCIsMissed, c.FlowsCompleted, c.FlowsUnfinished)
		}
	}
}

// Carrier 3 can hold the fourth DCI only while carriers 1 and 2 are on. False grants keep it alive here.
func TestSleepingSCellsLeaveNoRoomForMissedDCIs(t *testing.T) {
	script := invent(30, 0, 3, rel13(3, 4), 0)
	script.Steps = append(script.Steps, air.Step{Subframe: 41, Carrier: 3, Fault: air.FalseAssignment})
	r := newStory("scells={count: 3, deactivation_timer: 40ms}", "ues={idle: {sinr_db: 10}}", implausible).tell(t, script)
	if early, late := answer(t, r, 0, 30).Text("withheld"), answer(t, r, 0, 41).Text("withheld"); early != "no" || late != "implausible-dai" {
		t.Errorf("withheld: %s before the timers run out, %s after", early, late)
	}
}
