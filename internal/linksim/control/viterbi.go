package control

import "math/bits"

const (
	memory = 6
	states = 1 << memory
)

// outputs is the three coded bits for each value of the shift register, whose newest bit is
// bit 0 (36.212 5.1.3.1).
var outputs = func() (t [2 * states]uint8) {
	for register := range t {
		for stream, generator := range [3]uint8{0o133, 0o171, 0o165} {
			taps := bits.Reverse8(generator) >> 1
			t[register] |= uint8(bits.OnesCount8(uint8(register)&taps)&1) << stream
		}
	}
	return t
}()

// tailBiting encodes a word from the state in which it ends.
func tailBiting(word, coded []uint8) {
	var register uint8
	for _, b := range word[len(word)-memory:] {
		register = register<<1 | b
	}
	for i, b := range word {
		register = register<<1 | b
		out := outputs[register%(2*states)]
		coded[3*i], coded[3*i+1], coded[3*i+2] = out&1, out>>1&1, out>>2
	}
}

// viterbi decodes the tail-biting code on a trellis that wraps around both ends of the word.
type viterbi struct {
	input   []int32 // three soft bits a step, positive for 0
	wrap    int
	metrics [][states]int32 // kept for every step, so that the forward pass records no decisions
}

func newViterbi(steps int, rate float64) viterbi {
	wrap := int(96 * max(rate, 1.0/3)) // paths take longer to merge when bits are punctured
	return viterbi{make([]int32, 3*steps), wrap, make([][states]int32, steps+2*wrap+1)}
}

// branches is the correlation of one step's input with each value of its three coded bits.
func (v *viterbi) branches(step int) [8]int32 {
	a, b, c := v.input[3*step], v.input[3*step+1], v.input[3*step+2]
	return [8]int32{a + b + c, -a + b + c, a - b + c, -a - b + c, a + b - c, -a + b - c, a - b - c, -a - b - c}
}

func (v *viterbi) decode(word []uint8) {
	n, last := len(word), len(v.metrics)-1
	offset := n - v.wrap%n
	for t := range last {
		branches := v.branches((t + offset) % n)
		advance(&v.metrics[t], &v.metrics[t+1], &branches)
	}
	state := 0
	for s, m := range v.metrics[last] {
		if m > v.metrics[last][state] {
			state = s
		}
	}
	for t := last - 1; t >= v.wrap; t-- {
		step := (t + offset) % n
		word[step] = uint8(state & 1) // the pass through the middle comes last and stands
		m := v.branches(step)[outputs[state]]
		state /= 2
		if v.metrics[t][state+states/2]-m > v.metrics[t][state]+m {
			state += states / 2
		}
	}
}

// advance does one step. Every generator taps both ends of the register, so the four branches
// of a butterfly have one metric, up to its sign.
func advance(from, to *[states]int32, branches *[8]int32) {
	for j := range states / 2 {
		m, low, high := branches[outputs[2*j]&7], from[j], from[j+states/2]
		to[2*j], to[2*j+1] = max(low+m, high-m), max(low-m, high+m)
	}
}
