package traffic

import (
	"time"

	"netsim/internal/num/fmath"
)

func onOff() Model {
	return Model{
		Name:       "on-off",
		Doc:        "Packets at a constant bit rate during on periods, with exponential or Pareto on and off times.",
		Keys:       []string{"rate_mbps", "packet_size", "packet_flows", "on_time", "off_time", "distribution", "pareto_shape", "queue_limit"},
		start:      startOnOff,
		leastBytes: onePacket,
		flows: func(s *Spec, in time.Duration) (float64, string) {
			cycles := float64(in) / float64(s.OnTime+s.OffTime)
			if s.PacketFlows {
				return packetFlows(s, span(cycles*float64(s.OnTime)))
			}
			return cycles, "on_time"
		},
	}
}

func startOnOff(s *source) {
	first := true
	startPackets(s, func() (off, on float64) {
		if !first {
			return s.period(s.OffTime), s.period(s.OnTime)
		}
		first = false
		// The run begins at a random instant of a source that has always been going.
		dutyCycle := float64(s.OnTime) / float64(s.OnTime+s.OffTime)
		if s.random.Chance(dutyCycle) {
			return 0, s.restOfPeriod(s.OnTime)
		}
		return s.restOfPeriod(s.OffTime), s.period(s.OnTime)
	})
}

// period draws the length of a period, in nanoseconds.
func (s *source) period(mean time.Duration) float64 {
	if s.Distribution != "pareto" {
		return s.random.Exponential() * float64(mean)
	}
	return s.shortest(mean) * fmath.Pow(1-s.random.Float64(), -1/s.ParetoShape)
}

// restOfPeriod draws what is left of the period that is under way at a random instant. Its
// density is the periods' tail probability over their mean.
func (s *source) restOfPeriod(mean time.Duration) float64 {
	if s.Distribution != "pareto" {
		return s.period(mean)
	}
	u := s.random.Float64()
	shortest := s.shortest(mean)
	if rest := u * float64(mean); rest < shortest {
		return rest
	}
	return shortest * fmath.Pow(s.ParetoShape*(1-u), -1/(s.ParetoShape-1))
}

// shortest is the scale, and so the shortest period, of the Pareto law with the given mean.
func (s *source) shortest(mean time.Duration) float64 {
	return float64(mean) * (s.ParetoShape - 1) / s.ParetoShape
}
