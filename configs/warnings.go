package configs

import (
	"fmt"
	"slices"

	"netsim/internal/input/keys"
	"netsim/internal/input/problem"
	"netsim/traffic"
)

// Warnings says how ambiguous numbers were read, and names the keys that are set to other than their
// default but cannot apply, and settings that look like a mistake. A scenario that is not valid has none.
func (s *Scenario) Warnings() []string {
	if s.Validate() != nil {
		return nil
	}
	warnings := declared().Warnings(s, s.readings)
	if s.emptyFile != "" { // as a failed export leaves it
		warnings = append(warnings, s.emptyFile+": the file is empty, so it changes no default")
	}
	rules := s.rules()
	for _, v := range declared().Changed(s) {
		if reason := s.whyIdle(v.Path, rules); reason != "" {
			warnings = append(warnings, fmt.Sprintf("%v: %s has no effect, because %s", v.Path, v.Text, reason))
		}
	}
	return slices.Concat(warnings, s.pitfalls(), s.memoryWarnings(), s.mistypedGroups())
}

// whyIdle returns why a key cannot apply, or "".
func (s *Scenario) whyIdle(path keys.Path, rules []rule) string {
	if path[0] == "ues" {
		g := s.UEs[slices.IndexFunc(s.UEs, func(g Group) bool { return g.Name == path[1] })]
		switch path[2] {
		case "dl":
			return unusedByModel(g.DL, path[3])
		case "ul":
			return unusedByModel(g.UL, path[3])
		}
		return ""
	}
	for _, r := range rules {
		if r.holds && r.covers(path.String()) {
			return r.reason
		}
	}
	return ""
}

func unusedByModel(spec traffic.Spec, key string) string {
	switch {
	case key != "model" && !slices.Contains(spec.Kind().Keys, key):
		return "model " + spec.Model + " does not use it"
	case key == "pareto_shape" && spec.Distribution != "pareto":
		return "distribution is " + spec.Distribution
	}
	return ""
}

// pitfalls names the settings that apply, but hardly as they were meant to.
func (s *Scenario) pitfalls() (warnings []string) {
	if r := &s.RLC; r.Mode == "am" && r.TPollRetransmit <= r.TStatusProhibit {
		warnings = append(warnings, fmt.Sprintf("rlc.t_poll_retransmit: %v is not above rlc.t_status_prohibit, %v, so a poll can time out before it may be answered; "+
			"expect needless retransmissions, and link failures even on a perfect link", r.TPollRetransmit, r.TStatusProhibit))
	}
	if l := &s.Layout; l.Antenna == "3d" && l.SiteDistanceM > 750 && l.DowntiltDeg >= 15 && s.usage().placed {
		warnings = append(warnings, fmt.Sprintf("layout.site_distance_m: at %v m most UEs lie beyond a beam that is tilted by %v degrees; lower layout.downtilt_deg",
			l.SiteDistanceM, l.DowntiltDeg))
	}
	for i := range s.UEs {
		g := &s.UEs[i]
		for _, d := range g.directions() {
			if s.RLC.Mode == "um" && (d.Model == "ftp1" || d.Model == "ftp2") {
				warnings = append(warnings, fmt.Sprintf("%v: %s waits for the end of each file, and rlc.mode um cannot tell that a file's last block is lost; "+
					"such a UE stalls, and its file stays unfinished", g.key(d.name, "model"), d.Model))
			}
			warnings = append(warnings, s.traceWarnings(g, d)...)
		}
	}
	return warnings
}

// mistypedGroups catches --set ues.hevy.count=8, which adds idle UEs instead of changing heavy.
func (s *Scenario) mistypedGroups() []string {
	var busy, warnings []string
	for _, g := range s.UEs {
		if g.hasTraffic() {
			busy = append(busy, g.Name)
		}
	}
	names := problem.NewNames(busy)
	for _, g := range s.UEs {
		if g.hasTraffic() {
			continue
		}
		if near := names.Nearest(g.Name); near != "" {
			warnings = append(warnings, fmt.Sprintf("%v: this group has no traffic; did you mean %s?", keys.Path{"ues", g.Name}, near))
		}
	}
	return warnings
}
