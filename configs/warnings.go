package configs

import (
	"fmt"
	"slices"

	"netsim/internal/keys"
	"netsim/internal/problem"
	"netsim/traffic"
)

// Warnings names the keys that are set to other than their default but cannot apply, and a group
// that looks like a slip of the keyboard. A scenario that is not valid has none.
func (s *Scenario) Warnings() []string {
	if s.Validate() != nil {
		return nil
	}
	var warnings []string
	rules := s.rules()
	for _, v := range declared().Changed(s) {
		if reason := s.whyIdle(v.Path, rules); reason != "" {
			warnings = append(warnings, fmt.Sprintf("%v: %s has no effect, because %s", v.Path, v.Text, reason))
		}
	}
	return append(warnings, s.mistypedGroups()...)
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
	for _, m := range traffic.Models() {
		if m.Name == spec.Model && key != "model" && !slices.Contains(m.Keys, key) {
			return "model " + m.Name + " does not use it"
		}
	}
	return ""
}

// mistypedGroups catches --set ues.hevy.count=8, which adds idle UEs instead of changing heavy.
func (s *Scenario) mistypedGroups() []string {
	var busy, warnings []string
	for _, g := range s.UEs {
		if g.hasTraffic() {
			busy = append(busy, g.Name)
		}
	}
	for _, g := range s.UEs {
		if g.hasTraffic() {
			continue
		}
		if near := problem.Nearest(g.Name, busy); near != "" {
			warnings = append(warnings, fmt.Sprintf("%v: this group has no traffic; did you mean %s?", keys.Path{"ues", g.Name}, near))
		}
	}
	return warnings
}
