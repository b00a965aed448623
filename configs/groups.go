package configs

import (
	"fmt"
	"slices"

	"netsim/internal/input/keys"
	"netsim/traffic"
)

// maxUEs bounds the UEs of all cells together.
const maxUEs = 20000

// Places returns how many UEs of the group a cell can hold: max_ues if they come and go, and else count.
func (g *Group) Places() int {
	places, _ := g.places()
	return places
}

// places also returns the key that decides them.
func (g *Group) places() (int, keys.Path) {
	for _, d := range g.directions() {
		if g.Count > 0 && d.Kind().Visitors {
			return d.MaxUEs, g.key(d.name, "max_ues")
		}
	}
	return g.Count, g.key("count")
}

// direction is a group's traffic under one of its keys.
type direction struct {
	*traffic.Spec
	name string
}

func (g *Group) directions() [2]direction { return [2]direction{{&g.DL, "dl"}, {&g.UL, "ul"}} }

func (g *Group) hasTraffic() bool { return g.DL.Model != "none" || g.UL.Model != "none" }

func (g *Group) key(names ...string) keys.Path { return append(keys.Path{"ues", g.Name}, names...) }

func (s *Scenario) checkGroups(fail failFunc) {
	for i := range s.UEs {
		s.UEs[i].checkCarriers(1+s.SCells.Count, fail)
		s.UEs[i].checkVisitors(fail)
	}
	s.checkPopulation(fail)
}

func (g *Group) checkCarriers(inCell int, fail failFunc) {
	count := keys.Path{"scells", "count"}
	configured := g.Carriers.Or(inCell)
	if configured > inCell {
		fail(fmt.Sprintf("group %s has %d carriers, but the cell has %d (the PCell and scells.count); use at most that, or all", g.Name, configured, inCell), g.key("carriers"), count)
	}
	if activated := g.Activated.Or(configured); activated > configured {
		fail(fmt.Sprintf("group %s has %d activated carriers, but only %d configured; use at most that, or all", g.Name, activated, configured), g.key("activated"), g.key("carriers"), count)
	}
}

func (g *Group) checkVisitors(fail failFunc) {
	both := g.directions()
	for i, d := range both {
		if other := both[1-i]; d.Kind().Visitors && other.Model != "none" {
			fail(fmt.Sprintf("under %s a UE leaves with its file, so group %s cannot also have %s in the %s; set %s.model to none, and give that traffic a group of its own",
				d.Model, g.Name, other.Model, other.name, other.name), g.key(other.name, "model"), g.key(d.name, "model"))
			return
		}
	}
}

func (s *Scenario) checkPopulation(fail failFunc) {
	var inCell, most int
	var blamed []keys.Path // the largest group first
	for i := range s.UEs {
		places, key := s.UEs[i].places()
		if inCell += places; places > most {
			most, blamed = places, slices.Insert(blamed, 0, key)
		} else {
			blamed = append(blamed, key)
		}
	}
	switch cells := s.Layout.Cells(); {
	case inCell == 0:
		fail("there are no UEs; give a group a count of at least 1", append(blamed, keys.Path{"ues"})...)
	case inCell > maxUEs:
		fail(fmt.Sprintf("the groups have %d UEs in all; the limit is %d", inCell, maxUEs), blamed...)
	case cells*inCell > maxUEs:
		fail(fmt.Sprintf("the groups have %d UEs in each of %d cells, %d in all; the limit is %d", inCell, cells, cells*inCell, maxUEs), append(blamed, keys.Path{"layout", "sites"})...)
	}
}
