package traffic

import (
	"time"

	"netsim/sim"
)

// The NGMN model of AMR 12.2 with compressed headers.
const (
	voiceFrame   = 20 * time.Millisecond
	voiceBytes   = 40
	sidBytes     = 15 // a silence descriptor
	framesPerSID = 8
	switchChance = 0.01 // after each frame, from talk to silence or back
)

func voip() Model {
	return Model{
		Name:       "voip",
		Doc:        "AMR 12.2 speech at 50% activity (NGMN). Each packet is a flow.",
		Keys:       []string{"queue_limit"},
		start:      startVoIP,
		leastBytes: func(*Spec) int64 { return sidBytes },
		flows: func(_ *Spec, in time.Duration) (float64, string) {
			return float64(in) / float64(voiceFrame) * (1 + 1.0/framesPerSID) / 2, "model"
		},
	}
}

// speaker steps from packet to packet.
type speaker struct {
	*source
	talking bool
	left    int64 // frames that remain of this talk spurt or silence
}

func startVoIP(s *source) {
	s.queue.sduSize = voiceBytes
	v := &speaker{source: s, talking: s.random.Chance(0.5)}
	v.left = v.spell()
	first := span(s.random.Float64() * float64(voiceFrame))
	if !v.talking { // the silence is some frames old already
		age := s.random.Gap(switchChance)
		first += v.pass((framesPerSID - age%framesPerSID) % framesPerSID)
	}
	repeat(s.sim, first, v.step)
}

// spell draws the length of a talk spurt or silence, in frames.
func (v *speaker) spell() int64 { return 1 + v.random.Gap(switchChance) }

func (v *speaker) step() sim.Time {
	if v.talking {
		v.queue.Offer(voiceBytes)
		return v.pass(1)
	}
	v.queue.Offer(sidBytes)
	return v.pass(framesPerSID)
}

// pass lets some frames go by, or fewer if the state changes first, and returns their length.
func (v *speaker) pass(frames int64) sim.Time {
	frames = min(frames, v.left)
	v.left -= frames
	if v.left == 0 {
		v.talking = !v.talking
		v.left = v.spell()
	}
	return sim.Time(frames) * voiceFrame
}
