package vector

import "golang.org/x/sys/cpu"

var hasAVX = cpu.X86.HasAVX && cpu.X86.HasPOPCNT

//go:noescape
func rankAVX(bids []Bid)

//go:noescape
func topAVX(values []float32) (index, count int)

//go:noescape
func reachedAVX(s *Steps, x float32) int
