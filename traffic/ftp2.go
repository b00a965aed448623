package traffic

func ftp2() Model {
	return Model{
		Name: "ftp2",
		Doc:  "One file at a time, with an exponential reading time from its end to the next (FTP model 2).",
		Keys: []string{"file_size", "reading_time", "sdu_size", "queue_limit"},
		start: func(s *source) {
			request := s.sim.NewTimer(0, func() { s.queue.Offer(s.FileSize) })
			read := func() { request.Set(s.sim.Now() + span(s.random.Exponential()*float64(s.ReadingTime))) }
			s.queue.afterFlow = read
			read()
		},
	}
}
