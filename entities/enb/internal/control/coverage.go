package control

import (
	"netsim/internal/lte/rrc"
)

// ChooseFeedback returns the first of a group's feedback configurations whose largest codebook the UE's uplink can
// carry. A weak UE thus gets spatial bundling, and under the fixed codebook fewer carriers. If none fits, the last is
// left, and FindRoom limits the UE's assignments.
func (c *Channels) ChooseFeedback(u *UE) *rrc.Feedback {
	c.readHeadroom(u)
	choices := u.RRC.Choices
	for i := range choices {
		if c.carries(u, &choices[i]) {
			return &choices[i]
		}
	}
	return &choices[len(choices)-1]
}

func (c *Channels) carries(u *UE, f *rrc.Feedback) bool {
	need := f.LargestNeed()
	return need.Bits == 0 || c.Agenda.neededDB(u, need.Format, need.Bits) <= u.coverageDB
}
