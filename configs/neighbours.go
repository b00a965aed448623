package configs

import (
	"slices"

	"netsim/internal/input/keys"
)

// The values of layout.neighbours.
const (
	matchedNeighbours = "matched"
	fixedNeighbours   = "fixed"
)

// MatchedNeighbours reports whether one cell is simulated, among neighbours that are as busy as it is.
func (s *Scenario) MatchedNeighbours() bool {
	return s.Layout.Sites == 1 && s.neighbours() == matchedNeighbours
}

// neighbours is what Layout.Neighbours means. A Go program that does not know that field leaves it
// empty, or changes NeighbourLoad in a scenario that it has loaded. Both mean fixed neighbours.
func (s *Scenario) neighbours() string {
	l := &s.Layout
	loadChanged := l.Neighbours == matchedNeighbours && l.NeighbourLoad != 1 && !s.matchedBesideLoad
	switch {
	case l.Neighbours != "" && !loadChanged:
		return l.Neighbours
	case s.hasNeighbours():
		return fixedNeighbours
	}
	return matchedNeighbours // the default, which draws no warning
}

// hasNeighbours reports whether cells that are not simulated can disturb a UE.
func (s *Scenario) hasNeighbours() bool {
	return s.Layout.Sites == 1 && slices.ContainsFunc(s.UEs, func(g Group) bool { return g.SINRDB.Word != "" })
}

// resolveNeighbours makes a neighbour_load without layout.neighbours mean fixed neighbours.
func (l *loader) resolveNeighbours() {
	s := l.scenario
	_, chosen := l.decoder.Origin(keys.Path{"layout", "neighbours"})
	_, hasLoad := l.decoder.Origin(keys.Path{"layout", "neighbour_load"})
	if hasLoad && !chosen && s.hasNeighbours() {
		s.Layout.Neighbours = fixedNeighbours
	}
	s.matchedBesideLoad = s.Layout.Neighbours == matchedNeighbours && s.Layout.NeighbourLoad != 1 && s.hasNeighbours()
}
