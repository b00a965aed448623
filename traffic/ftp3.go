package traffic

import "time"

func ftp3() Model {
	return Model{
		Name: "ftp3",
		Doc:  "Files of one size arrive as a Poisson process (FTP model 3).",
		Keys: []string{"file_size", "files_per_s", "sdu_size", "queue_limit"},
		start: func(s *source) {
			poisson(s.sim, s.FilesPerS, &s.random, func() { s.queue.Offer(s.FileSize) })
		},
		flows:      poissonFiles,
		leastBytes: func(s *Spec) int64 { return min(s.FileSize, s.SDUSize) },
	}
}

func poissonFiles(s *Spec, in time.Duration) (float64, string) {
	return s.FilesPerS * in.Seconds(), "files_per_s"
}
