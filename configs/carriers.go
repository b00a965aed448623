package configs

// Carrier is a component carrier with every auto resolved.
type Carrier struct {
	BandwidthMHz float64
	PRBs         int
	Frame        string
	FrequencyMHz float64
	SINROffsetDB float64
}

// carrierSpacingMHz separates SCells that are given no frequency.
const carrierSpacingMHz = 20

// Carriers returns the PCell and then the SCells, so that an SCell's number is its index.
func (s *Scenario) Carriers() []Carrier {
	p := s.PCell
	carriers := []Carrier{{p.BandwidthMHz, prbs(p.BandwidthMHz), p.Frame, p.FrequencyMHz, p.SINROffsetDB}}
	for n := 1; n <= s.SCells.Count; n++ {
		c := Carrier{
			BandwidthMHz: s.SCells.BandwidthMHz.Or(p.BandwidthMHz),
			Frame:        s.SCells.Frame.Or(p.Frame),
			FrequencyMHz: p.FrequencyMHz + float64(carrierSpacingMHz*n),
		}
		if o, ok := s.SCells.Overrides[n]; ok {
			c.BandwidthMHz, c.Frame = o.BandwidthMHz.Or(c.BandwidthMHz), o.Frame.Or(c.Frame)
			c.FrequencyMHz, c.SINROffsetDB = o.FrequencyMHz.Or(c.FrequencyMHz), o.SINROffsetDB
		}
		c.PRBs = prbs(c.BandwidthMHz)
		carriers = append(carriers, c)
	}
	return carriers
}

// prbs is 36.101 Table 5.6-1.
func prbs(bandwidthMHz float64) int {
	if bandwidthMHz == 1.4 {
		return 6
	}
	return int(5 * bandwidthMHz)
}
