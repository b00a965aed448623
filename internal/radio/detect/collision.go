package detect

import "netsim/internal/num/fmath"

// Collision is Errors when a second UE sends another word in the same format on the same
// resource. Both SINRs are over noise alone, and sinr is 0 if the awaited UE is silent; the
// three results then sum to 1.
//
// captured is the chance of hearing exactly the other UE's word. Only the format 1 family
// allows that, since all other formats are scrambled by UE.
func (m *Model) Collision(u UCI, sinr, other float32) (dtx, wrong, captured float64) {
	const huge = 1e30 // keeps sums and ratios finite
	sinr, other = min(sinr, huge), min(other, huge)
	switch {
	case other <= 0:
		dtx, wrong = m.Errors(u, sinr)
	case u.Format <= ChannelSelection:
		dtx, wrong, captured = m.contest(u, sinr, other)
	case u.Format == OnPUSCH:
		dtx, wrong = m.Errors(u, sinr/(1+float32(other*m.loss)))
	default:
		dtx, wrong = m.jammed(u, sinr, other)
	}
	if sinr <= 0 {
		wrong = max(1-dtx-captured, 0)
	}
	return dtx, wrong, captured
}

// jammed handles the scrambled formats. For each error rate, the power that a UE needs is
// what it needs against the noise plus what it needs against the other UE.
func (m *Model) jammed(u UCI, sinr, other float32) (dtx, wrong float64) {
	e := m.entry(u)
	if e == nil {
		return 1, 0
	}
	var both Knots
	for k := range both {
		both[k] = e.Noise[k]
		if noise, jam := max(e.Noise[k], 0), e.Jammed[k]; jam > 0 {
			both[k] = sqrt(float32(noise*noise) + float32(other*m.loss*jam*jam))
		}
	}
	failed := both.errorRate(m.amplitude(sinr))
	if u.Format == Format3 {
		// Either UE's energy can lift the metric over the DTX threshold.
		alone, _ := m.Errors(u, sinr)
		dtx = min(failed, alone*e.Stray.errorRate(m.amplitude(other))/e.Stray.errorRate(0))
	} else {
		dtx = float64(failed * (1 - u.FalseAlarm()))
	}
	return dtx, failed - dtx
}

// contest handles the format 1 family, where both words are legal.
func (m *Model) contest(u UCI, sinr, other float32) (dtx, wrong, captured float64) {
	if sinr <= 0 {
		dtx, wrong = m.Errors(u, other)
		return dtx, wrong, 1 - dtx - wrong
	}
	if u.Choices() == 1 {
		dtx, wrong = m.Errors(u, sinr+other)
		return dtx, wrong, 0
	}
	// The eNB hears silence if neither word's metric passes the threshold.
	strong, weak := max(sinr, other), min(sinr, other)
	strongDTX, _ := m.Errors(u, strong)
	weakDTX, _ := m.Errors(u, weak)
	noiseDTX, _ := m.Errors(u, 0)
	dtx = strongDTX * min(weakDTX/noiseDTX, 1)

	grid := m.contests[0] // BPSK, unless a resource has more than two points
	if u.Choices() > 2*u.Resources() {
		grid = m.contests[1]
	}
	total := fmath.FastDB((strong + weak) * m.loss)
	i, v := gridInterval((total-grid[0].TotalDB)/(grid[1].TotalDB-grid[0].TotalDB), len(grid))
	low, high := &grid[i], &grid[i+1]
	const nodes = len(low.Weaker)
	j, w := gridInterval(float32(nodes-1)*(strong-weak)/(strong+weak), nodes)
	share := func(low, high *[nodes]float32) float64 {
		ofDetected := lerp(lerp(low[j], low[j+1], w), lerp(high[j], high[j+1], w), v)
		return float64((1 - dtx) * float64(ofDetected))
	}
	wrong = share(&low.Third, &high.Third)
	captured = share(&low.Weaker, &high.Weaker)
	if other > sinr { // the weaker word is the awaited one, and the other UE's has what remains
		captured = max(1-dtx-wrong-captured, 0)
	}
	return dtx, wrong, captured
}
