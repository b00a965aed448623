package dai

import (
	"encoding/binary"
	"slices"
)

// automaton runs all of a coder's readings of one subframe side by side. Lists of values that leave
// the same readings alive lead to the same state, which is what makes the exact analysis affordable.
// States are made as they are needed; state 0 is that of nothing received.
type automaton struct {
	coder  *Coder
	states [][]reading // the live readings, the UE's belief first and the open one last
	moves  [][]int     // by state and value; nil until explored
	ids    map[string]int
}

func newAutomaton(c *Coder) *automaton {
	var readings []reading
	for count := 1; count <= c.limit+1; count++ {
		readings = append(readings, c.start(0, count))
	}
	return &automaton{coder: c, states: [][]reading{readings}, moves: [][]int{nil}, ids: map[string]int{}}
}

// movesFrom returns the state that each value leads to.
func (a *automaton) movesFrom(state int) []int {
	if a.moves[state] == nil {
		a.explore(state)
	}
	return a.moves[state]
}

func (a *automaton) explore(state int) {
	moves := make([]int, 1<<a.coder.scheme.Bits)
	alive := make([]reading, 0, 64)
	key := make([]byte, 0, 128)
	for value := range moves {
		alive = alive[:0]
		key = key[:0]
		for _, r := range a.states[state] {
			if r, fits := a.coder.step(r, uint8(value)); fits {
				alive = append(alive, r)
				key = binary.AppendUvarint(key, uint64(r.count))
				key = binary.AppendUvarint(key, uint64(r.next))
			}
		}
		id, known := a.ids[string(key)]
		if !known {
			id = len(a.states)
			a.ids[string(key)] = id
			a.states = append(a.states, slices.Clone(alive))
			a.moves = append(a.moves, nil)
		}
		moves[value] = id
	}
	a.moves[state] = moves
}

// position returns where the reading that began as first put the value that led to state, or -1 if
// that reading is dead.
func (a *automaton) position(state int, first reading) int {
	for _, r := range a.states[state] {
		if r.descendsFrom(first) {
			return a.coder.position(r)
		}
	}
	return -1
}

func (r reading) descendsFrom(first reading) bool {
	return r.open == first.open && (r.open || r.count == first.count)
}
