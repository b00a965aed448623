package metrics

import (
	"fmt"
	"math"
	"strings"

	"netsim/configs"
	"netsim/internal/lte/tbs"
	"netsim/traffic"
)

// checks is what a run gathers to judge its own figures. It covers the measured time, and changes no result.
type checks struct {
	drift  [2]drift
	groups [][2]groupCheck // by group and direction
}

// groupCheck is for one direction of one group, in all cells.
type groupCheck struct {
	// The shares of first transmissions that the data channel made fail: of all that were heard, and of those that
	// could have carried more at a higher MCS.
	errors, errorsWithRoom mean

	shortOfSDUs mean // the share of the UEs that were served, always had data, and completed few SDUs
}

var directionNames = [2]string{dl: "downlink", ul: "uplink"}

func specs(g *configs.Group) [2]*traffic.Spec { return [2]*traffic.Spec{dl: &g.DL, ul: &g.UL} }

func (b *bearer) groupCheck() *groupCheck { return &b.cell.checks.groups[b.groupIndex][b.direction] }

// checkFirstTransmission takes one that the receiver tried to decode, from so many resource elements.
func (b *bearer) checkFirstTransmission(mcs tbs.MCS, res int, failed bool) {
	if !b.cell.measuring {
		return
	}
	// Where control symbols take much of a subframe, the highest MCS that can be decoded is not the table's last.
	const highestBitsPerRE = 0.8 * 6
	const manyBlocks = 10
	g := b.groupCheck()
	g.errors.count(failed)
	highest := mcs.Index == tbs.MaxMCS || float64(mcs.TBS) > highestBitsPerRE*float64(res)
	backlogged := b.fullBuffer() || b.backlog() > manyBlocks*int64(mcs.Bytes())
	if backlogged && !highest {
		g.errorsWithRoom.count(failed)
	}
}

func (b *bearer) fullBuffer() bool { return b.model == "full-buffer" }

func (b *bearer) backlog() int64 { return b.bytes.Offered - b.bytes.Delivered - b.bytes.Dropped }

// Only whole SDUs are delivered, so a UE that completes fewer than so many has its rate wrong by up to a tenth or more.
const fewSDUs = 10

// checkSDUs takes a bearer at the end of the run. Sources of files and bursts have the warning of unfinished flows.
func (b *bearer) checkSDUs() {
	spec := specs(&b.cell.sc.UEs[b.groupIndex])[b.direction]
	switch {
	case b.counts.TransportBlocks == 0:
	case b.fullBuffer():
		b.groupCheck().shortOfSDUs.count(b.measured < fewSDUs*spec.SDUSize)
	case b.model == "cbr":
		few := fewSDUs * spec.PacketSize
		b.groupCheck().shortOfSDUs.count(b.measured < few && b.backlog() > few)
	}
}

// findings returns the warnings of the run's checks, one to a line.
func (r *Recorder) findings() string {
	var all []string
	for d := dl; d <= ul; d++ {
		all = append(all, r.driftWarning(d), r.errorRateWarning(d), r.fixedRateWarning(d), r.sduWarning(d))
	}
	var lines strings.Builder
	for _, warning := range all {
		if warning != "" {
			lines.WriteString(warning + "\n")
		}
	}
	return lines.String()
}

// fixedRate returns the key of a direction's data channel errors, and whether it is a number.
func (r *Recorder) fixedRate(d direction) (key string, fixed bool) {
	if d == dl {
		return "errors.pdsch", r.sc.Errors.PDSCH.Word == ""
	}
	return "errors.pusch", r.sc.Errors.PUSCH.Word == ""
}

// fixedRateWarning spares groups with a fixed SINR, which are for studies of the protocol.
func (r *Recorder) fixedRateWarning(d direction) string {
	key, fixed := r.fixedRate(d)
	if !fixed {
		return ""
	}
	for i := range r.sc.UEs {
		g := &r.sc.UEs[i]
		if g.Count > 0 && g.SINRDB.Word != "" && specs(g)[d].Model != "none" {
			return fmt.Sprintf("%s throughput not comparable: with a number for %s, an MCS that is too high for the channel costs nothing; "+
				"compare only with runs that have the same number", directionNames[d], key)
		}
	}
	return ""
}

func (r *Recorder) errorRateWarning(d direction) string {
	if _, fixed := r.fixedRate(d); fixed {
		return ""
	}
	target := r.sc.Radio.BLERTarget
	groups := r.describeGroups(d, func(g *groupCheck) string {
		rate, off := g.offTarget(target)
		if !off {
			return ""
		}
		return fmt.Sprintf("%s%% of the first transmissions failed", figure(100*rate))
	})
	if groups == "" {
		return ""
	}
	return fmt.Sprintf("%s error rate far from the target: %s, where radio.bler_target is %s%%; "+
		"link adaptation has not settled, or the links are beyond its range", directionNames[d], groups, figure(100*target))
}

// offTarget reports whether the odds of a failure are surely over twice the target's, or under a third. Few errors
// matter only where most blocks had room for a higher MCS.
func (g *groupCheck) offTarget(target float64) (rate float64, off bool) {
	timesTheOdds := func(factor float64) float64 { return factor * target / (1 - target + float64(factor*target)) }
	const fewBlocks, sure = 200, 3 // standard deviations
	switch all, withRoom := &g.errors, &g.errorsWithRoom; {
	case all.n < fewBlocks:
	case deviations(all, timesTheOdds(2)) > sure:
		return all.value(), true
	case 2*withRoom.n > all.n && deviations(withRoom, timesTheOdds(1.0/3)) < -sure && all.value() < timesTheOdds(1.0/3):
		return all.value(), true
	}
	return 0, false
}

// deviations is how far a share of events lies above a probability, in binomial standard deviations.
func deviations(share *mean, p float64) float64 {
	return (share.value() - p) / math.Sqrt(p*(1-p)/float64(share.n))
}

// sduWarning comes when enough UEs are affected to decide the edge, which is the 5th percentile.
func (r *Recorder) sduWarning(d direction) string {
	groups := r.describeGroups(d, func(g *groupCheck) string {
		if short := g.shortOfSDUs; 20*short.sum > float64(short.n) {
			return fmt.Sprintf("%.0f of %s completed fewer than %d SDUs", short.sum, plural(short.n, "UE"), fewSDUs)
		}
		return ""
	})
	if groups == "" {
		return ""
	}
	return fmt.Sprintf("few whole %s SDUs: %s, and only whole SDUs count, so their throughput is coarse or too low; run longer, or with smaller SDUs",
		directionNames[d], groups)
}

// describeGroups names the first group of which there is something to say, and counts the others.
func (r *Recorder) describeGroups(d direction, describe func(*groupCheck) string) (text string) {
	var others int64
	for i := range r.checks.groups {
		switch finding := describe(&r.checks.groups[i][d]); {
		case finding == "":
		case text == "":
			text = fmt.Sprintf("in group %q %s", r.sc.UEs[i].Name, finding)
		default:
			others++
		}
	}
	if others > 0 {
		text += fmt.Sprintf(" (likewise in %s)", plural(others, "other group"))
	}
	return text
}
