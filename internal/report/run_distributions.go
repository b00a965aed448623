package report

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"netsim/internal/report/scan"
)

// ue is one direction of a row of ues.arrow.
type ue struct {
	group            string
	cell             int64
	x, y, sinr, mbps float64
	active           bool
}

// eachUE marks as active the UEs that the summary's edge throughput counts.
func (r *run) eachUE(d int, visit func(*ue)) error {
	var u ue
	key := directions()[d].key
	return scan.Rows(r.path("ues"), scan.Into{
		"group": &u.group, "cell": &u.cell, "x_m": &u.x, "y_m": &u.y, "geometry_db": &u.sinr,
		key + "_throughput_mbps": &u.mbps, key + "_had_traffic": &u.active,
	}, func() { visit(&u) })
}

// voiceBesideFiles returns the groups whose traffic in a direction is voice, if another's is files.
// The rate of a voice packet means nothing, and would squeeze the curves of the files.
func (r *run) voiceBesideFiles(d int) map[string]bool {
	if r.scenario == nil {
		return nil
	}
	voice, files := map[string]bool{}, false
	for _, g := range r.scenario.UEs {
		model := [2]string{g.DL.Model, g.UL.Model}[d]
		voice[g.Name] = model == "voip"
		files = files || strings.HasPrefix(model, "ftp")
	}
	if !files {
		return nil
	}
	return voice
}

func (r *run) distributions() error {
	var groups []string
	var ueRates, flowRates, delays [2]byGroup
	var allFlows [2]int64
	unrated := [2]map[string]bool{r.voiceBesideFiles(0), r.voiceBesideFiles(1)}
	for d := range ueRates {
		err := r.eachUE(d, func(u *ue) {
			if !slices.Contains(groups, u.group) {
				groups = append(groups, u.group)
			}
			if u.active {
				ueRates[d].add(u.group, u.mbps)
			}
		})
		if err != nil {
			return err
		}
	}
	var group, link string
	var delay, rate float64
	err := scan.Rows(r.path("flows"), scan.Into{"group": &group, "direction": &link, "delay_ms": &delay, "throughput_mbps": &rate}, func() {
		d := 0
		if link == "ul" {
			d = 1
		}
		allFlows[d]++
		if !unrated[d][group] {
			flowRates[d].add(group, rate)
		}
		if !math.IsNaN(delay) {
			delays[d].add(group, delay)
		}
	})

	s := r.section("Throughput and delay")
	for d, dir := range directions() {
		users, flows, completed := ueRates[d].all.total, flowRates[d].all.total, delays[d].all.total
		if users == 0 {
			s.note(dir.name + ": no UE had traffic.")
			continue
		}
		s.add(dir.key+"-ue-throughput", dir.name+" throughput of UEs",
			fmt.Sprintf("Throughput of %s with traffic, each over the whole measured time, idle or not, or under ftp1 over its stay.", count(users, "UE")),
			ueRates[d].plot(groups, dir.name+" UE throughput (Mbit/s)", "Share of UEs at or below", false))
		if flows > 0 {
			caption := fmt.Sprintf("Size over delay, for %s. An unfinished one counts with its rate so far, and one that lost bytes as 0.", count(flows, "flow"))
			if flows < allFlows[d] {
				caption += " Voice packets are left out."
			}
			s.add(dir.key+"-flow-throughput", dir.name+" user-perceived throughput (UPT)",
				caption,
				flowRates[d].plot(groups, dir.name+" UPT (Mbit/s)", "Share of flows at or below", false))
		}
		if completed == 0 {
			s.note(dir.name + ": no flow was completed, so there are no delays. A full buffer has no flows.")
			continue
		}
		s.add(dir.key+"-flow-delay", dir.name+" delay of flows",
			fmt.Sprintf("Arrival to last byte, for %s. Left out as unfinished or dropped: %d.", count(completed, "completed flow"), allFlows[d]-completed),
			delays[d].plot(groups, dir.name+" flow delay (ms)", "Share of flows that took longer", true))
	}
	return err
}
