package traffic

func cbr() Model {
	return Model{
		Name: "cbr",
		Doc:  "Packets of one size at a constant bit rate.",
		Keys: []string{"rate_mbps", "packet_size", "packet_flows", "queue_limit"},
		start: func(s *source) {
			s.queue.unreported = !s.PacketFlows // its one burst would never end
			startPackets(s, func() (off, on float64) { return 0, float64(horizon) })
		},
		flows:      packetFlows,
		leastBytes: onePacket,
	}
}
