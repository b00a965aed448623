package dai

// Channel is what befalls the DCIs of one FDD subframe, independently on each carrier.
type Channel struct {
	Miss       float64 // chance that a real DCI is missed
	FalseGrant float64 // chance of a false DCI, with a uniform value, on a carrier
}

// Outcome is what a UE makes of a subframe.
type Outcome struct {
	Heard        float64 // chance that it detects any DCI
	SizeError    float64 // chance that it does, and takes another size than the eNB
	MappingError float64 // chance of the right size with a real DCI in the wrong position
	MeanSize     float64 // of its codebook when it detects any DCI; 0 if it never does
}

// Exact returns the chances of a size error and of a mapping error when each of n DCIs of one
// subframe is missed with probability p, and there is no false grant.
func Exact(s *Scheme, n int, p float64) (sizeError, mappingError float64) {
	o := NewAnalysis(s, n).Outcome(n, Channel{Miss: p})
	return o.SizeError, o.MappingError
}

// Analysis sums over everything that a UE can receive in one FDD subframe, by dynamic programming
// over the decoder's states. It only adds and multiplies chances, so tiny ones keep their precision.
// It is not safe for concurrent use.
type Analysis struct {
	*automaton
	carriers  int
	now, next []chance // by state
}

// chance is that of a state, split by whether the watched reading has misplaced a real DCI.
type chance struct{ placed, misplaced float64 }

func (c *chance) add(from chance, p float64) {
	c.placed += from.placed * p
	c.misplaced += from.misplaced * p
}

// NewAnalysis returns the analysis of a UE with that many activated carriers.
func NewAnalysis(s *Scheme, carriers int) *Analysis {
	return &Analysis{automaton: newAutomaton(NewCoder(s, carriers, 1)), carriers: carriers}
}

// Outcome is exact for n DCIs, sent on the n lowest carriers. Of a real and a false DCI on one
// carrier the UE keeps either with equal chance.
func (a *Analysis) Outcome(n int, ch Channel) Outcome {
	c := a.coder
	size := c.Size(n)
	var o Outcome
	// Which reading the UE believes is known only at the end, so there is one pass for each that
	// could have the right size, in which its positions are watched. The open one always could.
	for _, watched := range a.states[0] {
		if !watched.open && c.Size(watched.count) != size {
			continue
		}
		a.run(n, ch, watched)
		o = Outcome{MappingError: o.MappingError}
		for state := 1; state < len(a.now); state++ {
			belief := a.states[state][0]
			p := a.now[state].placed + a.now[state].misplaced
			o.Heard += p
			o.MeanSize += p * float64(c.Size(belief.count))
			if c.Size(belief.count) != size {
				o.SizeError += p
			} else if belief.descendsFrom(watched) {
				o.MappingError += a.now[state].misplaced
			}
		}
	}
	if o.Heard > 0 {
		o.MeanSize /= o.Heard
	}
	return o
}

// run leaves in a.now the chances after the last carrier.
func (a *Analysis) run(n int, ch Channel, watched reading) {
	c := a.coder
	a.now = append(a.now[:0], chance{placed: 1})
	for carrier := range a.carriers {
		heard, missed := 0.0, 1.0
		if carrier < n {
			heard, missed = 1-ch.Miss, ch.Miss
		}
		pNothing := missed * (1 - ch.FalseGrant)
		pReal := heard * (1 - ch.FalseGrant/2)
		pEachFalse := (missed + heard/2) * ch.FalseGrant / float64(int(1)<<c.scheme.Bits)

		a.next = a.next[:0]
		for state, p := range a.now {
			if p == (chance{}) {
				continue
			}
			moves := a.movesFrom(state)
			if short := len(a.states) - len(a.next); short > 0 {
				a.next = append(a.next, make([]chance, short)...)
			}
			a.next[state].add(p, pNothing)
			if pEachFalse > 0 {
				for _, to := range moves {
					a.next[to].add(p, pEachFalse)
				}
			}
			if pReal > 0 {
				to := moves[c.Value(carrier, n)]
				if p.placed > 0 && a.position(to, watched) != carrier+c.skip(n) {
					p = chance{misplaced: p.placed + p.misplaced}
				}
				a.next[to].add(p, pReal)
			}
		}
		a.now, a.next = a.next, a.now
	}
}
